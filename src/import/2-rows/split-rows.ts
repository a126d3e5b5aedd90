// Stage 2, the rows: splits an opened file into sheets of rows, which are parsed only as they are streamed.

import type { FileOptions, OpenedFile } from '../1-file/open-file.js';
import { csvSheet } from './csv.js';
import type { SheetFile } from './grid.js';

export async function splitRows(file: OpenedFile, { sheet }: FileOptions): Promise<SheetFile> {
  if (!file.archive) return { sheets: [await csvSheet(file.text)], notices: file.notices };
  return { sheets: await (await import('./workbook.js')).workbookSheets(file.archive, sheet), notices: [] };
}
