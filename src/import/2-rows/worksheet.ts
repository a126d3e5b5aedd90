// Reads one sheet of a workbook as rows of cells, with the text that saving it as CSV would give.

import { counted } from '../../domain/counted.js';
import { overLimit } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import type { Archive } from '../1-file/archive.js';
import { MAX_ROW_LENGTH, notAWorkbook, unreadable } from '../1-file/errors.js';
import { isTrue } from '../1-file/xml.js';
import type { NumberFormatter } from './cell-formats.js';
import { CellText } from './cell-text.js';
import { type CellNote, type Grid, LINES_TO_SEARCH, OPEN_AND_SAVE, type Row, tooWide } from './grid.js';
import { fillMergedCells, joinHeaderTiers, type Merge, parseMerge } from './merged-cells.js';
import { columnIn, lettersOf } from './references.js';

const MAX_MERGES = 500_000;

export interface Book {
  readonly archive: Archive;
  readonly strings: readonly string[];
  readonly formatNumber: NumberFormatter;
  /** Whether the program that wrote it asked for every formula to be calculated when it is opened. */
  readonly needsCalculation: boolean;
}

/** What must be known of the whole sheet before its first row is read. */
interface Survey {
  /** Sorted by their first row. */
  readonly merges: readonly Merge[];
  readonly hiddenColumns: ReadonlySet<number>;
  /** Some programs that cannot calculate store 0 as the result of every formula. */
  readonly hasPlaceholders: boolean;
  readonly uncalculated: number;
}

export async function readWorksheet(book: Book, part: string): Promise<Grid> {
  const survey = await surveySheet(book, part);
  const stored: Row[] = [];
  for await (const row of storedRows(book, part, survey))
    if (row.number > LINES_TO_SEARCH || stored.push(row) > LINES_TO_SEARCH) break;
  const inHead = survey.merges.filter(({ top }) => top <= LINES_TO_SEARCH).slice(0, LIMITS.columns);
  const tiers = joinHeaderTiers(stored, inHead);

  async function* rowsOf(rows: AsyncIterable<Row> | Iterable<Row>, first: number): AsyncGenerator<Row> {
    for await (const filled of fillMergedCells(rows, survey.merges)) {
      const row = tiers.has(filled.number) ? tiers.get(filled.number) : filled;
      if (!row || row.number < first) continue;
      if (row.cells.reduce((length, cell) => length + cell.length, 0) > MAX_ROW_LENGTH) throw tooLong(row.number);
      yield row;
    }
  }
  const head: Row[] = [];
  for await (const row of rowsOf(stored, 1)) head.push(row);
  const { uncalculated, hiddenColumns } = survey;
  return {
    head,
    hiddenColumns,
    problem:
      uncalculated > 0
        ? `The sheet has ${counted(uncalculated, 'formula')} with no stored result. ${OPEN_AND_SAVE}`
        : undefined,
    rowsFrom: (first) => rowsOf(storedRows(book, part, survey), first),
  };
}

/** Merged cells are listed after the last row, so this takes a pass of its own. */
async function surveySheet({ archive, needsCalculation }: Book, part: string): Promise<Survey> {
  const merges: Merge[] = [];
  const hiddenColumns = new Set<number>();
  const formulas = { all: 0, empty: 0, zero: 0 };
  let formula: CellText | undefined;
  let [type, column] = ['n', 1];
  await archive.read(part, {
    open(element, attributes) {
      if (element === 'c') type = attributes.t ?? 'n';
      if (element === 'f') formula = new CellText();
      formula?.open(element);
      if (element === 'col' && isTrue(attributes.hidden)) {
        const last = Math.min(Number(attributes.max), LIMITS.columns);
        for (column = Math.max(column, Number(attributes.min)); column <= last; column++) hiddenColumns.add(column - 1);
      }
      const merge = element === 'mergeCell' && parseMerge(attributes.ref ?? '');
      const matters = merge && (merge.bottom > merge.top || merge.top <= LINES_TO_SEARCH);
      if (matters && merges.push(merge) > MAX_MERGES) throw overLimit('merged cells in a sheet', MAX_MERGES);
    },
    text: (more) => formula?.add(more),
    close(element) {
      formula?.close(element);
      if (element !== 'c' || !formula) return;
      const result = formula.content(type === 'inlineStr');
      formulas.all++;
      if (isMissing(result, type)) formulas.empty++;
      if (result === '0') formulas.zero++;
      formula = undefined;
    },
  });
  const hasPlaceholders = needsCalculation && formulas.empty + formulas.zero === formulas.all;
  const uncalculated = hasPlaceholders ? formulas.all : formulas.empty;
  return { merges: merges.sort((a, b) => a.top - b.top), hiddenColumns, hasPlaceholders, uncalculated };
}

/** Only a formula that gives text can have an empty result. */
function isMissing(result: string | undefined, type: string): boolean {
  return result === undefined || (result === '' && type !== 'str' && type !== 'inlineStr');
}

async function* storedRows(book: Book, part: string, { hasPlaceholders }: Survey): AsyncGenerator<Row> {
  const ready: Row[] = [];
  let row = { number: 0, cells: [] as string[], notes: [] as CellNote[], isHidden: false };
  let cell = { column: -1, type: '', style: 0, text: new CellText() };
  let length = 0;

  function addCell(): void {
    const { column, type, style, text } = cell;
    const value = text.content(type === 'inlineStr');
    if (text.hasFormula && (hasPlaceholders || isMissing(value, type))) {
      if (row.notes.length < LIMITS.columns && column < LIMITS.columns)
        row.notes.push({ column, uncalculated: `${lettersOf(column)}${row.number}` });
      return;
    }
    if (!value?.trim()) return;
    const { text: content, shown } = contentOf(book, value.trim(), type, style);
    if (content === '') return;
    length += content.length;
    if (column >= LIMITS.columns) throw tooWide(row.number);
    if (length > MAX_ROW_LENGTH) throw tooLong(row.number);
    while (row.cells.length < column) row.cells.push('');
    row.cells[column] = content;
    if (shown !== undefined) row.notes.push({ column, shown });
  }

  const chunks = book.archive.scan(part, {
    open(element, { r, t = 'n', s, hidden }) {
      cell.text.open(element);
      if (element === 'c')
        cell = { column: columnIn(r) ?? cell.column + 1, type: t, style: Number(s ?? 0), text: new CellText() };
      if (element !== 'row') return;
      row = { number: Number(r) || row.number + 1, cells: [], notes: [], isHidden: isTrue(hidden) };
      [cell.column, length] = [-1, 0];
    },
    text: (more) => cell.text.add(more),
    close(element) {
      cell.text.close(element);
      if (element === 'c') addCell();
      if (element === 'row' && row.cells.length > 0) ready.push(row);
    },
  });
  for await (const _chunk of chunks) yield* ready.splice(0);
}

function contentOf(book: Book, value: string, type: string, style: number): ReturnType<NumberFormatter> {
  if (type === 'b') return { text: isTrue(value) ? 'TRUE' : 'FALSE' };
  if (type === 'n' && Number.isFinite(Number(value))) return book.formatNumber(Number(value), style);
  const text = type === 's' ? book.strings[Number(value)] : value;
  if (text === undefined) throw notAWorkbook();
  return { text: text.trim() };
}

function tooLong(line: number): Error {
  return unreadable(`Line ${line} is longer than 256 KiB.`);
}
