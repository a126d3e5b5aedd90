// The lines of a sheet that are no players: totals, section titles, notes, and the header again.

import type { Line } from '../../2-rows/grid.js';
import { isBlank } from '../cells.js';
import { columnFor, hasNames, type SheetColumn } from '../columns.js';
import type { Header } from '../header.js';
import type { Layout } from '../layout.js';
import type { PositionWord } from '../positions.js';
import { merged, wordKeyOf } from '../vocabulary.js';
import { repeatsHeader, type SheetSurvey, surveyOf } from './profile.js';

const TOTALS = new Set(merged(({ totals }) => totals).map(wordKeyOf));
/** Shorter ones, such as `Al` or `Max`, are also names. */
const SHORTEST_TITLE = 6;

export function strayRows(
  { headings }: Header,
  columns: readonly SheetColumn[],
  positionsIn: (cell: string) => readonly PositionWord[],
): Layout['reasonToSkip'] {
  const position = columnFor(columns, 'position');
  const looksLikeAPlayer = (cells: readonly string[]): boolean => {
    const cell = cells[position?.index ?? -1] ?? '';
    return !isBlank(cell) && positionsIn(cell).some((word) => word.position && !word.isGuess);
  };

  return (cells, name) => {
    if (repeatsHeader(cells, headings)) return 'the header again';
    const hasPosition = !isBlank(cells[position?.index ?? -1] ?? '');
    if (name === '') return looksLikeAPlayer(cells) ? undefined : 'no player, having no name';
    if (!hasPosition && TOTALS.has(wordKeyOf(name))) return 'a total';
    const isAlone = columns.length > 1 && cells.filter(Boolean).length === 1;
    if (isAlone && /^(`{3}\w*|[-=_*~]{3,})$/.test(name)) return 'a rule or a fence';
    const [word] = isAlone && name.length >= SHORTEST_TITLE ? positionsIn(name) : [];
    return word?.position && !word.isGuess ? 'the title of a section' : undefined;
  };
}

/** The lines that have a name, if there are others: those must not widen the scale, or bring positions of their own. */
export function namedLines(
  columns: readonly SheetColumn[],
  survey: SheetSurvey,
  lines: AsyncIterable<Line>,
): AsyncIterable<Line> | undefined {
  const named = columns.filter((column) => hasNames([column]) || column.role === 'spareName');
  const isName = (cell = ''): boolean => cell !== '' && !TOTALS.has(wordKeyOf(cell));
  const isFull = ({ index }: SheetColumn): boolean => {
    const { filled, values } = surveyOf(survey, index);
    return filled === survey.rows && [...values.keys()].every(isName);
  };
  if (named.some(isFull)) return undefined;
  return (async function* () {
    for await (const line of lines) if (named.some(({ index }) => isName(line.cells[index]))) yield line;
  })();
}
