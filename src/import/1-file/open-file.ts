// Opens a file as CSV or as a workbook, by its contents.

import { createReadStream } from 'node:fs';
import { openCsv } from '../2-rows/csv.js';
import { type SheetFile, unreadable } from '../2-rows/grid.js';
import { firstChunk } from './encoding.js';

export interface FileOptions {
  readonly encoding?: string;
  /** A workbook's sheet, by its name or its number. */
  readonly sheet?: string;
}

const ZIP = '504b0304';
/** The older Excel format, which is also how a workbook with a password is wrapped. */
const COMPOUND_FILE = 'd0cf11e0';
const GZIP = '1f8b';

/** Tells a workbook from CSV by its first bytes, whatever it is called. */
export async function openFile(path: string, { encoding, sheet }: FileOptions): Promise<SheetFile> {
  const open = () => createReadStream(path);
  const start = (await firstChunk(open)).toString('hex', 0, 4);
  if (start === ZIP) {
    if (encoding) throw unreadable('--encoding is for CSV, and this file is a workbook.');
    return (await import('../2-rows/workbook.js')).openWorkbook(path, sheet);
  }
  if (start === COMPOUND_FILE) {
    throw unreadable(
      'This is an .xls workbook, or one with a password. Open it, choose File → Save As, pick "CSV UTF-8" or .xlsx, and import that file.',
    );
  }
  if (start.startsWith(GZIP)) throw unreadable('This file is compressed. Unpack it, and import the CSV file inside.');
  if (sheet !== undefined) throw unreadable('--sheet is for workbooks, and this file is CSV.');
  return openCsv(open, encoding);
}
