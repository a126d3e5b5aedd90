// Finds the other sheets of a workbook that may be the roster, when the one that was read is only an excerpt.

import { TeamsheetError } from '../../../domain/errors.js';
import { spelling } from '../../../domain/sport/names.js';
import type { Sheet } from '../../2-rows/grid.js';
import { findHeader, type Header, type HeaderPicker, rowsBelow } from '../header.js';

const MAX_SHEETS_SEARCHED = 20;

export interface FullerSheet {
  readonly name: string;
  readonly rows: number;
}

/** The sheets that have most of this one's headings and over twice its rows, the longest first. */
export async function fullerSheets(
  sheets: readonly Sheet[],
  header: Header,
  rows: number,
  pick: HeaderPicker,
): Promise<FullerSheet[]> {
  const headings = header.headings.filter(Boolean).map(spelling);
  const found: FullerSheet[] = [];
  for (const sheet of sheets.filter((each) => each !== header.sheet).slice(0, MAX_SHEETS_SEARCHED)) {
    const count = await rowsUnder(headings, sheet, pick);
    if (sheet.name && count > 2 * rows) found.push({ name: sheet.name, rows: count });
  }
  return found.sort((a, b) => b.rows - a.rows);
}

/** Gives 0 for another kind of table, and for a sheet that cannot be read, which must not stop the import of this one. */
async function rowsUnder(headings: readonly string[], sheet: Sheet, pick: HeaderPicker): Promise<number> {
  try {
    const other = await findHeader([sheet], pick);
    const its = new Set(other?.headings.map(spelling));
    if (!other || headings.filter((heading) => its.has(heading)).length <= headings.length / 2) return 0;
    let count = 0;
    for await (const _row of rowsBelow(other)) count++;
    return count;
  } catch (error) {
    if (error instanceof TeamsheetError) return 0;
    throw error;
  }
}
