// What every kind of file comes down to: numbered lines of cells.

import { TeamsheetError } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';

export interface Line {
  readonly number: number;
  /** Trimmed. */
  readonly cells: readonly string[];
}

/** One way to see a sheet as cells. A CSV file has one for each separator that it might use. */
export interface Grid {
  /** The first lines, among which the header is looked for. */
  readonly head: readonly Line[];
  readonly separator?: string;
  /** Streams the lines that are not blank, from this one on. It can be called again. */
  linesFrom(number: number): AsyncIterable<Line>;
}

export interface Sheet {
  /** In a workbook. */
  readonly name?: string;
  grids(): Promise<readonly Grid[]>;
}

export interface SheetFile {
  readonly sheets: readonly Sheet[];
  readonly notices: readonly string[];
  close(): void;
}

export const LINES_TO_SEARCH = 50;
export const LONGEST_ROW = 256 * 1024;

/** The error for a file that cannot be read at all. */
export function unreadable(message: string): TeamsheetError {
  return new TeamsheetError('BAD_USER_INPUT', message);
}

export function tooWide(line: number): TeamsheetError {
  return unreadable(`Line ${line} has more than ${LIMITS.columns} columns, which is the limit.`);
}
