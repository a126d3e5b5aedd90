// Reads a column about attendance or injury as whether each player is available.

import { cachedByCell, isBlank } from './cells.js';
import type { Marking, SheetColumn } from './columns.js';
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

function meaningOf(
  reply: Reply | undefined,
  replies: ReadonlySet<Reply | undefined>,
  isReversed: boolean,
  isCrossYes: boolean | undefined,
): boolean | undefined {
  if (reply === 'in' || reply === 'out') return reply === 'in';
  // A column of injuries may name each one.
  if (reply === undefined) return isReversed && !replies.has('yes') ? false : undefined;
  const isYes = { yes: true, no: false, maybe: undefined, cross: isCrossYes }[reply];
  return isYes === undefined ? undefined : isYes !== isReversed;
}

/** `cells` are the column's distinct cells, without the empty one. */
export function markingOf(
  { isReversed = false }: SheetColumn,
  cells: readonly string[],
  hasBlanks: boolean,
  before: Marking = {},
): Marking {
  const replies = new Set(cells.map(replyIn));
  // A cross is a mark, unless other rows have a tick. Beside a yes and empty cells, it may be either.
  const hasTicks = cells.some((cell) => replyIn(cell) === 'yes' && !/\p{L}/u.test(cell));
  const isEither = replies.has('yes') && hasBlanks && !hasTicks && !replies.has('no');
  const isCrossYes = before.isCrossYes ?? (replies.has('cross') && !isEither ? !replies.has('yes') : undefined);
  if (isReversed) return { isCrossYes };
  const marked = new Set([...replies].map((reply) => meaningOf(reply, replies, false, isCrossYes)));
  const isBlankOut = marked.has(false) ? false : (marked.has(true) && hasBlanks) || undefined;
  return { isBlankOut: before.isBlankOut ?? isBlankOut, isCrossYes };
}

/** Undefined means that the cell is unclear. */
export function availabilityReader(
  column: SheetColumn,
  cells: readonly string[],
  values: WordValues,
  hasBlanks = false,
): (cell: string) => boolean | undefined {
  const { isReversed = false, marking = markingOf(column, cells, hasBlanks) } = column;
  const replies = new Set(cells.map(replyIn));
  const plainly = (reply: Reply | undefined): boolean | undefined =>
    meaningOf(reply, replies, isReversed, marking.isCrossYes);
  // Where both those who play and those who do not are marked, an empty cell is no answer.
  const isUnanswered = !isReversed && [...replies].some(plainly);
  const whenBlank = marking.isBlankOut ? false : isUnanswered ? undefined : true;

  return cachedByCell((cell) => {
    const given = values.of(cell);
    if (typeof given === 'boolean' || given === 0 || given === 1) return Boolean(given);
    return isBlank(cell) ? whenBlank : plainly(replyIn(cell));
  });
}
