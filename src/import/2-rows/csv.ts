// Parses CSV text into rows of cells, without holding it in memory.

import { pipeline, Readable } from 'node:stream';
import { CsvError, type Options, type Parser, parse } from 'csv-parse';
import { parse as parseAtOnce } from 'csv-parse/sync';
import { LIMITS } from '../../domain/limits.js';
import { MAX_ROW_LENGTH, unreadable } from '../1-file/errors.js';
import { type Grid, LINES_TO_SEARCH, type Row, type Sheet, tooWide } from './grid.js';
import { assertNotPacked } from './packed-rows.js';

const SEPARATORS = [',', ';', '\t', '|'];
const LENIENT: Options = {
  record_delimiter: '\n',
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  max_record_size: MAX_ROW_LENGTH,
};

export async function csvSheet(openText: () => AsyncIterable<string>): Promise<Sheet> {
  const texts = await firstLines(openText());
  const grids = SEPARATORS.map(
    (separator): Grid => ({
      separator,
      // A heading in quotes may wrap onto the next lines.
      head: texts.map((text, index) => ({
        number: index + 1,
        cells: firstRecord(text, separator) ?? firstRecord(texts.slice(index).join('\n'), separator) ?? [],
      })),
      rowsFrom: (number) => readRows(openText(), number, separator),
    }),
  );
  // Without the quotes, every CSV file would be one cell a line under the separators that it does not use.
  if (texts.every((text) => /^("([^"]|"")*")?[,;]*$/.test(text.trim())))
    for (const { head } of grids) assertNotPacked(head);
  return { grids: async () => grids };
}

async function firstLines(chunks: AsyncIterable<string>): Promise<string[]> {
  let head = '';
  for await (const chunk of chunks) {
    head += chunk;
    if (head.length > MAX_ROW_LENGTH) break;
  }
  if (head.trim() === '') throw unreadable('The file is empty.');
  return head.split('\n', LINES_TO_SEARCH);
}

function firstRecord(text: string, delimiter: string): string[] | undefined {
  try {
    return cellsOf(parseAtOnce(text, { ...LENIENT, delimiter, to: 1 })[0] ?? []);
  } catch {
    return undefined;
  }
}

/** Empty cells past the last column that a sheet may have are dropped. A record that is too wide keeps one cell too many. */
function cellsOf(record: readonly string[]): string[] {
  const cells = record.map(tidy);
  if (cells.length <= LIMITS.columns) return cells;
  const extra = cells.slice(LIMITS.columns).find(Boolean);
  return [...cells.slice(0, LIMITS.columns), ...(extra ? [extra] : [])];
}

/** Spaces after a closing quote make the parser keep the quotes, so they are taken off here. */
function tidy(cell: string): string {
  return (/^"(.*)"\s+$/s.exec(cell)?.[1] ?? cell).trim();
}

async function* fromLine(chunks: AsyncIterable<string>, line: number): AsyncGenerator<string> {
  let skip = line - 1;
  for await (let chunk of chunks) {
    for (; skip > 0 && chunk.includes('\n'); skip--) chunk = chunk.slice(chunk.indexOf('\n') + 1);
    if (skip === 0) yield chunk;
  }
}

/** The parser's own limit on a record counts its cells' text, and so allows any number of empty cells. */
async function* limitRecordLength(chunks: AsyncIterable<string>, parser: Parser): AsyncGenerator<string> {
  let [records, length] = [0, 0];
  for await (const chunk of chunks) {
    if (parser.info.records > records) [records, length] = [parser.info.records, 0];
    length += chunk.length;
    if (length > 4 * MAX_ROW_LENGTH) throw new CsvError('CSV_MAX_RECORD_SIZE', 'The record is too long');
    yield chunk;
  }
}

async function* readRows(chunks: AsyncIterable<string>, first: number, delimiter: string): AsyncGenerator<Row> {
  const parser = parse({ ...LENIENT, delimiter });
  const source = Readable.from(limitRecordLength(fromLine(chunks, first), parser), { highWaterMark: 1 });
  pipeline(source, parser, () => {}); // its errors reach the loop
  let number = first;
  try {
    for await (const record of parser as AsyncIterable<string[]>) {
      const cells = cellsOf(record);
      if (cells.length > LIMITS.columns) throw tooWide(number);
      if (cells.some((cell) => cell !== '')) yield { number, cells };
      number += record.reduce((count, cell) => count + (cell.includes('\n') ? cell.split('\n').length - 1 : 0), 1);
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // Records that were parsed but not yet consumed are lost with the stream, so the parser's count is more accurate.
    const start = Math.max(number, first + parser.info.records);
    throw unreadable(
      `Line ${start} cannot be read as CSV: it opens a quotation mark that is never closed, or is longer than 256 KiB.`,
    );
  }
}
