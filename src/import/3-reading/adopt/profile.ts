// One pass over a sheet's rows, to learn what its columns hold. It takes about as much memory for any number of rows.

import { toSteps } from '../../../domain/decimals.js';
import { LIMITS } from '../../../domain/limits.js';
import type { Line } from '../../2-rows/grid.js';
import { isBlank } from '../cells.js';
import { type DecimalMark, writtenNumberIn } from '../numbers.js';

const SAMPLE_ROWS = 200;
/** Enough for every list of positions that a sheet has. Numbers need fewer, to tell codes from ratings. */
const DISTINCT_TEXTS = 3_000;
/** A very wide sheet shares these out among its columns. */
const TEXTS_IN_A_SHEET = 600_000;
const DISTINCT_NUMBERS = 100;
const LONGEST_WORD = 200;

export interface NumberRange {
  min: number;
  max: number;
  /** The most that any value has, once rounded to as many as a sport can keep. */
  decimals: number;
}

export class ColumnSurvey {
  filled = 0;
  numbers = 0;
  money = 0;
  /** Numbers such as `1,234`, whose value depends on the decimal mark. */
  ambiguous = 0;
  readonly marks = { '.': 0, ',': 0 };
  readonly ranges: Record<DecimalMark, NumberRange> = { '.': emptyRange(), ',': emptyRange() };
  /** The rows that have each value, for the first values that were met. */
  readonly values = new Map<string, number>();
  /** Whether each number has been one more than the last. */
  countsRows = true;
  private last: number | undefined;

  constructor(readonly mostTexts: number) {}

  get isNumeric(): boolean {
    return this.numbers > this.filled / 2;
  }

  add(cell: string): void {
    if (isBlank(cell)) return;
    this.filled++;
    const number = writtenNumberIn(cell);
    const rows = this.values.get(cell);
    if (rows || (this.values.size < (number ? DISTINCT_NUMBERS : this.mostTexts) && cell.length <= LONGEST_WORD))
      this.values.set(cell, (rows ?? 0) + 1);
    if (!number) return;

    const { value, mark, isMoney } = number;
    this.numbers++;
    this.money += Number(isMoney ?? false);
    this.ambiguous += Number(value['.'] !== value[',']);
    if (mark) this.marks[mark]++;
    widen(this.ranges['.'], value['.']);
    widen(this.ranges[','], value[',']);
    this.countsRows &&= value['.'] === (this.last ?? value['.'] - 1) + 1;
    this.last = value['.'];
  }
}

function emptyRange(): NumberRange {
  return { min: Number.POSITIVE_INFINITY, max: Number.NEGATIVE_INFINITY, decimals: 0 };
}

function widen(range: NumberRange, value: number): void {
  range.min = Math.min(range.min, value);
  range.max = Math.max(range.max, value);
  if (Number.isInteger(value) || range.decimals === LIMITS.decimals) return;
  const steps = toSteps(value, LIMITS.decimals);
  while (steps % 10 ** (LIMITS.decimals - range.decimals) !== 0) range.decimals++;
}

export interface SheetSurvey {
  readonly rows: number;
  readonly columns: readonly ColumnSurvey[];
  /** The first rows. */
  readonly sample: readonly Line[];
}

/** Tables from web pages repeat their header every so many rows. */
export function repeatsHeader(cells: readonly string[], headings: readonly string[]): boolean {
  return (
    cells.filter((cell, index) => cell !== '' && cell === headings[index]).length > headings.filter(Boolean).length / 2
  );
}

export async function survey(
  lines: AsyncIterable<Line> | Iterable<Line>,
  headings: readonly string[],
): Promise<SheetSurvey> {
  const mostTexts = Math.min(DISTINCT_TEXTS, Math.floor(TEXTS_IN_A_SHEET / headings.length));
  const columns = headings.map(() => new ColumnSurvey(mostTexts));
  const sample: Line[] = [];
  let rows = 0;
  for await (const line of lines) {
    if (repeatsHeader(line.cells, headings)) continue;
    if (rows++ < SAMPLE_ROWS) sample.push(line);
    for (const [index, column] of columns.entries()) column.add(line.cells[index] ?? '');
  }
  return { rows, columns, sample };
}

/** A column shows its decimal mark, or else the rest of its sheet does. Failing both, a point is one and a comma is not. */
export function decimalMarkOf(
  column: ColumnSurvey,
  { columns }: SheetSurvey,
  separator: string | undefined,
): DecimalMark {
  const lean = (some: readonly ColumnSurvey[]): number =>
    some.reduce((sum, { marks }) => sum + marks[','] - marks['.'], 0);
  const isWrittenWithCommas = [...column.values.keys()].some((cell) => /\d,\d/.test(cell));
  const isPrice = column.money > 0 && !isWrittenWithCommas && separator === ';';
  return (lean([column]) || lean(columns) || Number(isPrice)) > 0 ? ',' : '.';
}

export function surveyOf({ columns }: SheetSurvey, index: number): ColumnSurvey {
  return columns[index] as ColumnSurvey;
}
