// The output of stage 2, which is the same for every format: sheets of numbered rows of cells.

import { LIMITS } from '../../domain/limits.js';
import { unreadable } from '../1-file/errors.js';

export interface Row {
  /** The line of the file on which it starts. */
  readonly number: number;
  /** Trimmed. */
  readonly cells: readonly string[];
  readonly notes?: readonly CellNote[];
  readonly isHidden?: boolean;
}

/** What a workbook says about a cell, besides its text. */
export interface CellNote {
  readonly column: number;
  /** The cell's reference, such as `C2`, if it is a formula with no stored result. Its text is then empty. */
  readonly uncalculated?: string;
  /** The number as it is shown, if its format hides some decimals. */
  readonly shown?: string;
}

/** One way to split a sheet into cells. A CSV file has one for each possible separator, and stage 3 chooses. */
export interface Grid {
  /** The first lines, which are searched for the header. */
  readonly head: readonly Row[];
  readonly separator?: string;
  readonly hiddenColumns?: ReadonlySet<number>;
  /** Says why some cells are empty that should not be. It is a notice, or part of the error if the sheet cannot be read. */
  readonly problem?: string;
  /** Streams the rows that are not blank, from this line on. It can be called again. */
  rowsFrom(number: number): AsyncIterable<Row>;
}

export interface Sheet {
  /** Only a workbook's sheets have names. */
  readonly name?: string;
  readonly isHidden?: boolean;
  /** The size of a workbook's sheet, once unpacked. */
  readonly bytes?: number;
  grids(): Promise<readonly Grid[]>;
}

export interface SheetFile {
  readonly sheets: readonly Sheet[];
  readonly notices: readonly string[];
}

export const LINES_TO_SEARCH = 50;

export const OPEN_AND_SAVE = 'Open the workbook in a spreadsheet program, save it, and import it again.';

/** What a formula gives when it fails, such as `#DIV/0!`. It is saved as that text in CSV too. */
export function isErrorValue(cell: string): boolean {
  return /^(#N\/A|#[A-Z][A-Z_/0]+[!?]|Err:5\d\d)$/.test(cell);
}

export function tooWide(line: number): Error {
  return unreadable(`Line ${line} has more than ${LIMITS.columns} columns, which is the limit.`);
}
