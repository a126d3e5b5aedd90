// Detects the rows that are not players: totals, staff, section titles, notes and repeated headers.

import type { Row } from '../../2-rows/grid.js';
import { cachedByCell, isBlank } from '../cells.js';
import { columnFor, isNameColumn, type SheetColumn } from '../columns.js';
import type { Header } from '../header.js';
import type { Layout } from '../layout.js';
import { parseFormattedNumber } from '../numbers.js';
import type { PositionWord } from '../positions.js';
import { hintsAt, inAllLanguages, isHeadingFor, isStaff, isStaffCode, wordKeyOf } from '../vocabulary.js';
import { headerRepeatTest, profileOf, type SheetProfile } from './profile.js';
import type { SheetPositions } from './sheet-positions.js';

const TOTALS = new Set(inAllLanguages(({ totals }) => totals).map(wordKeyOf));
const DATE = /^(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{2,4})$/;
/** Shorter ones, such as `Al` or `Max`, are also names. */
const MIN_TITLE_LENGTH = 6;
const MIN_SECOND_HEADINGS = 4;

const isWord = (cell: string): boolean => !isBlank(cell) && !parseFormattedNumber(cell);
const isCertain = ({ position, isGuess }: PositionWord): boolean => Boolean(position) && !isGuess;

export function nonPlayerRowDetector(
  { headings }: Header,
  columns: readonly SheetColumn[],
  sheet: SheetProfile,
  { positionsIn, isStaffCell }: SheetPositions,
): Layout['reasonToSkip'] {
  const position = columnFor(columns, 'position');
  const shirt =
    columnFor(columns, 'number') ??
    columns.find(({ role, heading }) => !role && (isHeadingFor('number', heading) || hintsAt('number', heading)));
  const marksStaff = cachedByCell((cell) => isStaff(cell) || isStaffCode(cell));
  const numeric = columns.filter(({ role, index }) => role === 'skill' && profileOf(sheet, index).isNumeric);
  // A translation of the header has its own word over each column of numbers, where `Did not play` is the same in all.
  const isSecondHeader = (cells: readonly string[]): boolean =>
    numeric.length >= MIN_SECOND_HEADINGS &&
    numeric.every(({ index }) => isWord(cells[index] ?? '')) &&
    new Set(numeric.map(({ index }) => cells[index])).size === numeric.length;
  const repeatsHeader = headerRepeatTest(headings);
  return (cells, name) => {
    if (repeatsHeader(cells) || isSecondHeader(cells)) return 'the header again';
    const cell = cells[position?.index ?? -1] ?? '';
    const hasPosition = !isBlank(cell);
    if ((hasPosition && isStaffCell(cell)) || marksStaff(cells[shirt?.index ?? -1] ?? '')) return 'staff, not a player';
    if (name === '') return hasPosition && positionsIn(cell).some(isCertain) ? undefined : 'no player, having no name';
    if (DATE.test(name)) return 'no player, having a date for a name';
    if (!hasPosition && TOTALS.has(wordKeyOf(name))) return 'a total';
    const hasOneCell = columns.length > 1 && cells.filter(Boolean).length === 1;
    if (hasOneCell && /^(`{3}\w*|[-=_*~]{3,})$/.test(name)) return 'a rule or a fence';
    const [word] = hasOneCell && name.length >= MIN_TITLE_LENGTH ? positionsIn(name) : [];
    return word && isCertain(word) ? 'the title of a section' : undefined;
  };
}

/** Filters out rows without a name, which must not widen the scale or add positions. Undefined if there are none. */
export function namedRows(
  columns: readonly SheetColumn[],
  profile: SheetProfile,
  rows: AsyncIterable<Row>,
): AsyncIterable<Row> | undefined {
  const named = columns.filter((column) => isNameColumn(column) || column.role === 'spareName');
  const isName = (cell = ''): boolean => cell !== '' && !TOTALS.has(wordKeyOf(cell));
  const isFull = ({ index }: SheetColumn): boolean => {
    const { filled, values } = profileOf(profile, index);
    return filled === profile.rows && [...values.keys()].every(isName);
  };
  if (named.some(isFull)) return undefined;
  return (async function* () {
    for await (const row of rows) if (named.some(({ index }) => isName(row.cells[index]))) yield row;
  })();
}
