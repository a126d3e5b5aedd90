// Finds the row that names the columns, and with it the sheet and the separator.

import { quote } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import { exampleRequirement } from '../../domain/selection/request.js';
import { spelling } from '../../domain/sport/names.js';
import type { Sport } from '../../domain/sport/sport.js';
import { unreadable } from '../1-file/errors.js';
import { type Grid, LINES_TO_SEARCH, type Row, type Sheet, tooWide } from '../2-rows/grid.js';
import { fieldsNamed, type Mapping } from './columns.js';
import { parseFormattedNumber } from './numbers.js';
import { isKnownHeading, isNameHeading } from './vocabulary.js';

export interface Header {
  readonly sheet: Sheet;
  readonly grid: Grid;
  /** The header's line, or that of the first row if there is no header. */
  readonly line: number;
  readonly headings: readonly string[];
  /** Whether the sheet has no header, so that the headings are generated. */
  readonly isMissing?: boolean;
  /** Whether it is certain enough to stop searching later sheets. */
  readonly isSure: boolean;
}

type HeaderCandidate = Row & { readonly grid: Grid };
export type HeaderPicker = (candidates: readonly HeaderCandidate[]) => Omit<Header, 'sheet'> | undefined;

/** The first sheet with a header, or else the first with anything like one. */
export async function findHeader(sheets: readonly Sheet[], pick: HeaderPicker): Promise<Header | undefined> {
  let nearest: Header | undefined;
  for (const sheet of sheets) {
    const candidates = (await sheet.grids()).flatMap((grid) => grid.head.map((line) => ({ ...line, grid })));
    const header = pick(candidates.filter(({ cells }) => cells.some(Boolean)).sort((a, b) => a.number - b.number));
    // A line may be too wide only under a separator that the file does not use.
    const wide = candidates.find(({ grid, cells }) => cells.length > LIMITS.columns && grid === (header?.grid ?? grid));
    if (wide) throw tooWide(wide.number);
    if (header?.isSure) return { ...header, sheet };
    nearest ??= header && { ...header, sheet };
  }
  return nearest;
}

function headerAt({ grid, number, cells }: HeaderCandidate, isSure: boolean): Omit<Header, 'sheet'> {
  return { grid, line: number, headings: cells, isSure };
}

/** Picks the first line that is certainly a header, or else the best one, under the separator that gives most fields. */
export function byExactHeadings(mapping: Mapping, sport: Sport): HeaderPicker {
  return (candidates) => {
    let best: HeaderCandidate | undefined;
    let most = 0;
    let isSure = false;
    for (const candidate of candidates) {
      if (isSure && candidate.number !== best?.number) break;
      const fields = fieldsNamed(candidate.cells, mapping, sport);
      const count = fields.size + (candidate.cells.length > 1 ? 0.5 : 0);
      if (count < 1 || count <= most) continue;
      [best, most] = [candidate, count];
      isSure = (fields.has('name') && fields.has('position')) || (fields.has('id') && fields.size > 1);
    }
    return best && headerAt(best, isSure);
  };
}

/** For `--adopt`: picks a line with headings in any language, or else the first that is as wide as the rows. */
export function byAnyHeadings(mapping: Pick<Mapping, 'get'>, sport: Sport): HeaderPicker {
  const widthOf = ({ cells }: Row): number => cells.filter(Boolean).length;
  const isName = (cell: string): boolean => mapping.get(spelling(cell))?.role === 'name' || isNameHeading(cell);
  const isKnown = (cell: string): boolean => isKnownHeading(cell) || fieldsNamed([cell], mapping, sport).size > 0;
  const numbersIn = ({ cells }: Row): number => cells.filter((cell) => parseFormattedNumber(cell)).length;

  return (candidates) => {
    const grid = likeliestGrid(candidates);
    const lines = candidates.filter((each) => each.grid === grid);
    const widths = lines.map(widthOf).sort((a, b) => a - b);
    const usual = widths[widths.length >> 1] ?? 0;
    const wide = lines.filter((line) => widthOf(line) >= 0.6 * usual);
    const scoreOf = (line: Row): number => line.cells.filter(isKnown).length - numbersIn(line) / 2;

    const named = wide.find((line) => line.cells.some(isName) && (scoreOf(line) >= 1.5 || line === wide[0]));
    if (named) return headerAt(named, true);
    const likely = wide.find((line) => scoreOf(line) >= 2);
    const [first] = wide;
    if (likely || !first) return likely && headerAt(likely, false);

    // pandas heads columns that have no names 0, 1, 2 and so on.
    const isNumbered = first.cells.filter(Boolean).every((cell, index) => cell === String(index));
    const isRow =
      !isNumbered &&
      scoreOf(first) < 1 &&
      (usual === 1 || numbersIn(first) > 0 || repeatsBelow(first, lines) || looksLikeRowsBelow(first, lines));
    const generated = Array.from(
      { length: Math.max(...lines.map(({ cells }) => cells.length)) },
      (_, index) => `Column ${index + 1}`,
    );
    return isRow ? { ...headerAt(first, false), headings: generated, isMissing: true } : headerAt(first, false);
  };
}

/** A heading is not also a value of its own column, as a position or a team is. */
function repeatsBelow(first: Row, lines: readonly Row[]): boolean {
  return lines.some(
    ({ number, cells }) =>
      number > first.number && cells.some((cell, index) => cell !== '' && cell === first.cells[index]),
  );
}

/** Whether it has a full name, and each cell has the shape of most of its column: `Ana Ruiz, KC` over `Bo Lund, STL`. */
function looksLikeRowsBelow(first: Row, lines: readonly Row[]): boolean {
  const shapeOf = (cell = ''): string => {
    if (parseFormattedNumber(cell)) return 'number';
    if (/\S\s+\p{Lu}/u.test(cell)) return 'full name';
    return /\p{Ll}/u.test(cell) ? 'word' : 'code';
  };
  const below = lines.filter(({ number }) => number > first.number);
  const isUsual = (cell: string, index: number): boolean =>
    below.filter(({ cells }) => shapeOf(cells[index]) === shapeOf(cell)).length > below.length / 2;
  return first.cells.some((cell) => shapeOf(cell) === 'full name') && first.cells.every(isUsual);
}

/** The separator that splits most lines into the same number of cells, where that is more than one. */
function likeliestGrid(candidates: readonly HeaderCandidate[]): Grid | undefined {
  const tallies = new Map<Grid, Map<number, number>>();
  for (const { grid, cells } of candidates) {
    const tally = tallies.get(grid) ?? new Map<number, number>();
    tallies.set(grid, tally.set(cells.length, (tally.get(cells.length) ?? 0) + 1));
  }
  const scoreOf = (grid: Grid): number => {
    const even = Math.max(
      0,
      ...[...(tallies.get(grid) ?? [])].map(([width, lines]) => (width > 1 ? lines + width / 1000 : 0)),
    );
    const headings = Math.max(
      ...grid.head.map(({ cells }) => (cells.length > 1 ? cells.filter(isKnownHeading).length : 0)),
    );
    return even + (headings > 1 ? LINES_TO_SEARCH : headings);
  };
  return [...tallies.keys()].map((grid) => ({ grid, score: scoreOf(grid) })).sort((a, b) => b.score - a.score)[0]?.grid;
}

/** Quotes the first line that is not blank, and says what it lacks. */
export async function noHeaderError(sheets: readonly Sheet[], sport: Sport, advice: string): Promise<Error> {
  const [grid] = (await sheets[0]?.grids()) ?? [];
  const first = grid?.head.find(({ cells }) => cells.some(Boolean));
  if (!first) return unreadable('The file is empty.');
  return unreadable(
    `No header was found in the first ${LINES_TO_SEARCH} lines. Line ${first.number} is "${quote(first.cells.join(','))}", which has no column for name, position or any skill. ` +
      `One row must name the columns, such as: name, position, ${exampleRequirement(sport).mainSkill}. ` +
      `If they have other names, give them with --map COLUMN=FIELD.${advice}`,
  );
}

/** Whether the headings are those of an export in this sport. */
export function isExportHeader(headings: readonly string[], { skills }: Sport): boolean {
  return headings.slice(0, 3).join() === 'id,name,position' && skills.every(({ name }) => headings.includes(name));
}

export async function* rowsBelow({ grid, line, isMissing }: Header): AsyncGenerator<Row> {
  for await (const each of grid.rowsFrom(line)) if (isMissing || each.number > line) yield each;
}
