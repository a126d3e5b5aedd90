// Stage 2, the rows: splits an opened file into sheets of rows, which are parsed only as they are streamed.

import { TeamsheetError } from '../../domain/errors.js';
import { unreadable } from '../1-file/errors.js';
import type { FileOptions, OpenedFile } from '../1-file/open-file.js';
import { csvSheet } from './csv.js';
import type { SheetFile } from './grid.js';

export async function splitRows(file: OpenedFile, { sheet }: FileOptions): Promise<SheetFile> {
  if (!file.archive) return { sheets: [await csvSheet(file.text)], notices: file.notices };
  return { sheets: await (await import('./workbook.js')).workbookSheets(file.archive, sheet), notices: [] };
}

/** A sheet that seems to lack headings or names may hold them in formulas that were never calculated. */
export async function throwWithCause(error: unknown, { sheets }: SheetFile): Promise<never> {
  if (!(error instanceof TeamsheetError)) throw error;
  const [grid] = (await sheets[0]?.grids().catch(() => [])) ?? [];
  if (!grid?.problem) throw error;
  throw unreadable(grid.head.length > 0 ? `${error.message} ${grid.problem}` : grid.problem);
}
