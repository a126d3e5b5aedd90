// Collects statistics on each column in one pass over the rows. Its memory use does not grow with their number.

import { toSteps } from '../../../domain/decimals.js';
import { LIMITS } from '../../../domain/limits.js';
import { spelling } from '../../../domain/sport/names.js';
import { isErrorValue, type Row } from '../../2-rows/grid.js';
import { isBlank } from '../cells.js';
import { type DecimalMark, parseFormattedNumber } from '../numbers.js';
import { isNameHeading } from '../vocabulary.js';

const SAMPLE_ROWS = 200;
/** Enough for every list of positions that a sheet has. Numbers need fewer, to tell codes from ratings. */
const DISTINCT_TEXTS = 3_000;
/** A very wide sheet divides this budget among its columns. */
const TEXTS_IN_A_SHEET = 600_000;
const DISTINCT_NUMBERS = 100;
const MAX_VALUE_LENGTH = 200;

export interface NumberRange {
  min: number;
  max: number;
  /** The most decimal places of any value, after rounding to the limit. */
  decimals: number;
}

export class ColumnProfile {
  filled = 0;
  numbers = 0;
  money = 0;
  /** Numbers such as `1,234`, whose value depends on the decimal separator. */
  ambiguous = 0;
  readonly marks = { '.': 0, ',': 0 };
  readonly ranges: Record<DecimalMark, NumberRange> = { '.': emptyRange(), ',': emptyRange() };
  /** The number of rows with each value, for the first distinct values only. */
  readonly values = new Map<string, number>();
  /** Whether each number has been one more than the last. */
  isSequence = true;
  isRising = true;
  private last: number | undefined;

  constructor(readonly maxTexts: number) {}

  get isNumeric(): boolean {
    return this.numbers > this.filled / 2;
  }

  /** Whether `values` holds every cell. */
  get isComplete(): boolean {
    return this.rowsWith(() => true) === this.filled;
  }

  /** The share of the filled cells that pass a test, judging by those in `values`. */
  shareOf(test: (cell: string) => boolean): number {
    return this.rowsWith(test) / (this.rowsWith(() => true) || 1);
  }

  rowsWith(test: (cell: string) => boolean): number {
    let count = 0;
    for (const [cell, rows] of this.values) if (test(cell)) count += rows;
    return count;
  }

  add(cell: string): void {
    if (isBlank(cell) || isErrorValue(cell)) return;
    this.filled++;
    const number = parseFormattedNumber(cell);
    const rows = this.values.get(cell);
    if (rows || (this.values.size < (number ? DISTINCT_NUMBERS : this.maxTexts) && cell.length <= MAX_VALUE_LENGTH))
      this.values.set(cell, (rows ?? 0) + 1);
    if (!number) return;

    const { value, mark, isMoney } = number;
    this.numbers++;
    this.money += Number(isMoney ?? false);
    this.ambiguous += Number(value['.'] !== value[',']);
    if (mark) this.marks[mark]++;
    widen(this.ranges['.'], value['.']);
    widen(this.ranges[','], value[',']);
    this.isSequence &&= value['.'] === (this.last ?? value['.'] - 1) + 1;
    this.isRising &&= this.last === undefined || value['.'] > this.last;
    this.last = value['.'];
  }
}

export function emptyRange(): NumberRange {
  return { min: Number.POSITIVE_INFINITY, max: Number.NEGATIVE_INFINITY, decimals: 0 };
}

export function widen(range: NumberRange, value: number): void {
  range.min = Math.min(range.min, value);
  range.max = Math.max(range.max, value);
  if (Number.isInteger(value) || range.decimals === LIMITS.decimals) return;
  const steps = toSteps(value, LIMITS.decimals);
  while (steps % 10 ** (LIMITS.decimals - range.decimals) !== 0) range.decimals++;
}

export interface SheetProfile {
  readonly rows: number;
  readonly columns: readonly ColumnProfile[];
  /** The first rows. */
  readonly sample: readonly Row[];
}

/**
 * Tables from web pages repeat their header every so many rows, and a template may reword it, as `Player name` does under
 * `Name`. A player's row can have `Paid` under `Paid` and `First team` under `Team`, but it has a name of its own.
 */
export function headerRepeatTest(headings: readonly string[]): (cells: readonly string[]) => boolean {
  const half = headings.filter(Boolean).length / 2;
  const spelt = headings.map(spelling);
  const name = headings.findIndex(isNameHeading);
  return (cells) => {
    const same = cells.filter((cell, index) => cell !== '' && cell === headings[index]).length;
    if (same === 0 || name < 0) return same > half;
    const isAlike = (index: number): boolean => spelling(cells[index] ?? '').endsWith(spelt[index] ?? '');
    return isAlike(name) && headings.filter((heading, index) => heading !== '' && isAlike(index)).length > half;
  };
}

export async function profileSheet(
  source: AsyncIterable<Row> | Iterable<Row>,
  headings: readonly string[],
  only: readonly { readonly index: number }[] = headings.map((_, index) => ({ index })),
): Promise<SheetProfile> {
  const maxTexts = Math.min(DISTINCT_TEXTS, Math.floor(TEXTS_IN_A_SHEET / headings.length));
  const columns = headings.map(() => new ColumnProfile(maxTexts));
  const sample: Row[] = [];
  const repeatsHeader = headerRepeatTest(headings);
  let rows = 0;
  for await (const row of source) {
    if (repeatsHeader(row.cells)) continue;
    if (rows++ < SAMPLE_ROWS) sample.push(row);
    for (const { index } of only) columns[index]?.add(row.cells[index] ?? '');
  }
  return { rows, columns, sample };
}

/** Each column's decimal separator, inferred from its own cells or else from the whole sheet's. The default is `.`. */
export function decimalMarksOf({ columns }: SheetProfile, separator: string | undefined): DecimalMark[] {
  const commaLead = ({ marks }: ColumnProfile): number => marks[','] - marks['.'];
  const sheetLead = columns.reduce((sum, column) => sum + commaLead(column), 0);
  return columns.map((column) => {
    const isPrice =
      column.money > 0 && separator === ';' && ![...column.values.keys()].some((cell) => /\d,\d/.test(cell));
    return (commaLead(column) || sheetLead || Number(isPrice)) > 0 ? ',' : '.';
  });
}

export function profileOf({ columns }: SheetProfile, index: number): ColumnProfile {
  return columns[index] as ColumnProfile;
}
