// A spreadsheet program that opens CSV with the wrong separator puts each whole row in its first cell, and saves it so.

import { quote } from '../../domain/errors.js';
import { unreadable } from '../1-file/errors.js';
import type { Row } from './grid.js';

/** Throws if each of these rows is one cell that holds several. A list of names such as `Silva, Ana` is not that. */
export function assertNotPacked(head: readonly Row[]): void {
  const rows = head.map(({ cells }) => cells.filter(Boolean)).filter((cells) => cells.length > 0);
  if (rows.length < 2 || rows.some((cells) => cells.length > 1)) return;
  const texts = rows.flat();
  for (const separator of [',', ';', '\t']) {
    const [first = [], ...rest] = texts.map((text) => text.split(separator));
    if (first.length < 2 || rest.some((parts) => parts.length < first.length)) continue;
    const hasNumbers = rest.some((parts) => parts.some((part) => /^\s*[\d.]+$/.test(part)));
    const hasHeadings = first.some((part) => /^(name|player|position)$/i.test(part.trim()));
    if (first.length === 2 && !hasNumbers && !hasHeadings) continue;
    throw unreadable(
      `Each whole row is in one cell, such as "${quote(texts[0] ?? '')}", so the sheet has only one column. ` +
        'In a spreadsheet program, split it with Data → Text to Columns, and save it again.',
    );
  }
}
