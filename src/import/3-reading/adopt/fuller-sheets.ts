// Finds the other sheets of a workbook that may be the roster, when the one that was read is an excerpt or a legend.

import { TeamsheetError } from '../../../domain/errors.js';
import { spelling } from '../../../domain/sport/names.js';
import type { Sheet } from '../../2-rows/grid.js';
import { isNameColumn, type SheetColumn } from '../columns.js';
import { findHeader, type Header, type HeaderPicker, rowsBelow } from '../header.js';

const MAX_SHEETS_SEARCHED = 20;

export interface FullerSheet {
  readonly name: string;
  readonly rows: number;
}

/**
 * The sheets that have most of this one's headings and over twice its rows, the longest first. If this one gave nothing
 * but names, they are all the longer sheets that have a column of names.
 */
export async function fullerSheets(
  sheets: readonly Sheet[],
  { header, columns, rows }: { header: Header; columns: readonly SheetColumn[]; rows: number },
  pick: HeaderPicker,
): Promise<FullerSheet[]> {
  const isBare = columns.every((column) => !column.role || isNameColumn(column));
  const headings = header.headings.filter(Boolean).map(spelling);
  function fits(other: Header): boolean {
    const its = new Set(other.headings.map(spelling));
    return isBare ? other.isSure : headings.filter((heading) => its.has(heading)).length > headings.length / 2;
  }
  const found: FullerSheet[] = [];
  for (const sheet of sheets.filter((each) => each !== header.sheet).slice(0, MAX_SHEETS_SEARCHED)) {
    const count = await countRows(sheet, pick, fits);
    if (sheet.name && count > (isBare ? rows : 2 * rows)) found.push({ name: sheet.name, rows: count });
  }
  return found.sort((a, b) => b.rows - a.rows);
}

/** Gives 0 if the header does not fit, and for a sheet that cannot be read, which must not stop the import of another. */
async function countRows(sheet: Sheet, pick: HeaderPicker, fits: (header: Header) => boolean): Promise<number> {
  try {
    const header = await findHeader([sheet], pick);
    let count = 0;
    if (header && fits(header)) for await (const _row of rowsBelow(header)) count++;
    return count;
  } catch (error) {
    if (error instanceof TeamsheetError) return 0;
    throw error;
  }
}
