// Detects CSV rows whose cells do not line up with the header, which would otherwise be silently misread.

import { quote } from '../../domain/errors.js';
import { columnFor } from './columns.js';
import type { Layout } from './layout.js';

export function describeMalformed(cells: readonly string[], layout: Layout): string | undefined {
  const { separator } = layout.header.grid;
  // A workbook has no separators to go wrong.
  if (separator === undefined) return undefined;
  return describeOverflow(cells, layout.columns.length, separator) ?? describeSwallowedRow(cells, layout, separator);
}

/** A stray quotation mark makes one cell of all that follows, up to the next. An ignored column would hide that. */
function describeSwallowedRow(
  cells: readonly string[],
  { columns, positionsIn }: Layout,
  separator: string,
): string | undefined {
  const looksLikeRow = (line: string): boolean => {
    const parts = line.split(separator).map((part) => part.trim());
    const [position, id] = [columnFor(columns, 'position'), columnFor(columns, 'id')].map(
      (column) => parts[column?.index ?? -1],
    );
    const hasPosition = Boolean(position) && positionsIn(position ?? '')[0]?.position !== undefined;
    return parts.length > 1 && (hasPosition || /^\d+$/.test(id ?? ''));
  };
  const swallowed = cells.flatMap((cell) => (cell.includes('\n') ? cell.split('\n').slice(1) : [])).find(looksLikeRow);
  return (
    swallowed &&
    `A quotation mark in this row runs on over what looks like another row (${quote(swallowed)}). Remove it, or close it.`
  );
}

/** Empty cells past the header's end do no harm, unless `80,0` was split and shifted the others. */
function describeOverflow(cells: readonly string[], count: number, separator: string): string | undefined {
  if (cells.length <= count) return undefined;
  const maySplit =
    separator === ',' && cells.some((cell, index) => /^0+$/.test(cell) && /^\d+$/.test(cells[index - 1] ?? ''));
  if (!maySplit && cells.slice(count).every((cell) => cell === '')) return undefined;
  const named = separator === '\t' ? 'a tab' : `"${separator}"`;
  return `The row has ${cells.length} cells, and the header ${count}. Put quotes around any value that holds ${named}${maySplit ? ', such as "80,0"' : ''}.`;
}
