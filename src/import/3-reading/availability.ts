// Reads a column about attendance or injury as whether each player is available.

import { cachedByCell, isBlank } from './cells.js';
import type { SheetColumn } from './columns.js';
import { hintsAt, inAllLanguages, isHeadingFor, isNegated } from './vocabulary.js';
import { valueKeyOf, type WordValues } from './word-values.js';

/** `in` and `out` are words such as `Injured`, which mean the same under any heading. */
type Reply = 'yes' | 'no' | 'maybe' | 'cross' | 'in' | 'out';

const MAX_REPLY_LENGTH = 30;
const REPLIES = new Map<string, Reply>([
  ['x', 'cross'],
  ['×', 'cross'],
  ...(['yes', 'no', 'maybe'] as const).flatMap((reply) =>
    inAllLanguages((language) => language[reply]).map((word) => [valueKeyOf(word), reply] as const),
  ),
]);

export function replyIn(cell: string): Reply | undefined {
  const reply = REPLIES.get(valueKeyOf(cell).replace(/(?<=^[01])[.,]0$/, ''));
  if (reply || cell.length > MAX_REPLY_LENGTH) return reply;
  if (isHeadingFor('unavailable', cell) || (hintsAt('unavailable', cell) && !isNegated(cell))) return 'out';
  return isHeadingFor('available', cell) ? 'in' : undefined;
}

/** Undefined means that the cell is unclear. `cells` are the column's distinct cells, without the empty one. */
export function availabilityReader(
  { isReversed = false }: SheetColumn,
  cells: Iterable<string>,
  values: WordValues,
): (cell: string) => boolean | undefined {
  const replies = new Set([...cells].map(replyIn));
  // A cross is a mark, unless other rows have a tick.
  const crossMeans = !replies.has('yes');
  const plainly = (reply: Reply | undefined): boolean | undefined => {
    if (reply === 'in' || reply === 'out') return reply === 'in';
    // A column of injuries may name each one.
    if (reply === undefined) return isReversed && !replies.has('yes') ? false : undefined;
    return reply === 'maybe' ? undefined : (reply === 'cross' ? crossMeans : reply === 'yes') !== isReversed;
  };
  // Where only those who play are marked, the others do not. Where both are, an empty cell is no answer.
  const marked = new Set([...replies].map(plainly));
  const whenBlank = isReversed || !marked.has(true) ? true : marked.has(false) ? undefined : false;

  const read = cachedByCell((cell) => {
    const given = values.of(cell);
    if (typeof given === 'boolean' || given === 0 || given === 1) return { isAvailable: Boolean(given) };
    return { isAvailable: isBlank(cell) ? whenBlank : plainly(replyIn(cell)) };
  });
  return (cell) => read(cell).isAvailable;
}
