// Finds the other sheets of a workbook that may be the roster, when the one that was read is an excerpt or a legend.

import { TeamsheetError } from '../../../domain/errors.js';
import { spelling } from '../../../domain/sport/names.js';
import type { Sheet } from '../../2-rows/grid.js';
import { isNameColumn, type SheetColumn } from '../columns.js';
import { findHeader, type Header, type HeaderPicker, rowsBelow } from '../header.js';
import { isNameHeading } from '../vocabulary.js';

/** Opening a sheet takes a pass over all of it, so this bounds what the search adds to an import. */
const MAX_BYTES_SEARCHED = 4 * 2 ** 20;

export interface FullerSheet {
  readonly name: string;
  readonly players: number;
}

/**
 * The visible sheets that have most of this one's headings and over twice its players, the fullest first. If this one
 * gave nothing but names, any that has more names will do.
 */
export async function fullerSheets(
  sheets: readonly Sheet[],
  { header, columns, rows }: { header: Header; columns: readonly SheetColumn[]; rows: number },
  pick: HeaderPicker,
): Promise<FullerSheet[]> {
  const isBare = columns.every((column) => !column.role || isNameColumn(column));
  const headings = header.headings.filter(Boolean).map(spelling);
  const ofNames = columns.filter(isNameColumn).map(({ heading }) => spelling(heading));

  async function playersIn(sheet: Sheet): Promise<number> {
    const other = await findHeader([sheet], pick);
    const its = other?.headings.map(spelling) ?? [];
    const isAlike = headings.filter((heading) => its.includes(heading)).length > headings.length / 2;
    if (!other || !(isAlike || isBare)) return 0;
    const indexes = other.headings.flatMap((heading, index) =>
      isNameHeading(heading) || ofNames.includes(spelling(heading)) ? index : [],
    );
    const names = new Set<string>();
    for await (const { cells } of rowsBelow(other)) names.add(indexes.map((index) => cells[index] ?? '').join(''));
    names.delete('');
    return names.size;
  }

  const found: FullerSheet[] = [];
  let budget = MAX_BYTES_SEARCHED;
  for (const sheet of sheets) {
    const { name = '', bytes = 0, isHidden } = sheet;
    if (sheet === header.sheet || isHidden || bytes > budget) continue;
    budget -= bytes;
    // A sheet that cannot be read must not stop the import of another.
    const players = await playersIn(sheet).catch((error) =>
      error instanceof TeamsheetError ? 0 : Promise.reject(error),
    );
    if (players > (isBare ? rows : 2 * rows)) found.push({ name, players });
  }
  return found.sort((a, b) => b.players - a.players);
}
