// The output of stage 2, which is the same for every format: sheets of numbered rows of cells.

import { LIMITS } from '../../domain/limits.js';
import { unreadable } from '../1-file/errors.js';

export interface Row {
  /** The line of the file on which it starts. */
  readonly number: number;
  /** Trimmed. */
  readonly cells: readonly string[];
}

/** One way to split a sheet into cells. A CSV file has one for each possible separator, and stage 3 chooses. */
export interface Grid {
  /** The first lines, which are searched for the header. */
  readonly head: readonly Row[];
  readonly separator?: string;
  /** Streams the rows that are not blank, from this line on. It can be called again. */
  rowsFrom(number: number): AsyncIterable<Row>;
}

export interface Sheet {
  /** Only a workbook's sheets have names. */
  readonly name?: string;
  grids(): Promise<readonly Grid[]>;
}

export interface SheetFile {
  readonly sheets: readonly Sheet[];
  readonly notices: readonly string[];
}

export const LINES_TO_SEARCH = 50;

export function tooWide(line: number): Error {
  return unreadable(`Line ${line} has more than ${LIMITS.columns} columns, which is the limit.`);
}
