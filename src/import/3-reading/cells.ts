// What a cell's text means, whichever column it is in.

import { tidySpaces } from '../../domain/fold.js';

const NO_VALUE = /^(|#?n\/?a|n\.a\.|null|nan|none|[-–—]{1,2})$/i;

/** What a spreadsheet would take for a formula, and the same after the apostrophes that guard it. */
const FORMULA = /^'*[=+\-@＝＋－＠]/;

export function isBlank(cell: string): boolean {
  return NO_VALUE.test(cell);
}

/** East Asian keyboards type full-width letters and digits. */
export function narrowed(cell: string): string {
  return cell.replace(/[！-～]/g, (character) => character.normalize('NFKC'));
}

/** Makes a spreadsheet show text as text. `nameInCell` undoes it. */
export function guard(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function nameInCell(cell: string): string {
  return tidySpaces(cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell);
}

/** Several names in one cell. One that holds the separator is quoted, as in CSV. */
export function joinNames(names: readonly string[]): string {
  return names.map((name) => (/[;"]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name)).join('; ');
}

export function splitNames(cell: string): string[] {
  return [...cell.matchAll(/\s*(?:"((?:[^"]|"")*)"\s*(?=;|$)|([^;]+))/g)]
    .map(([, quoted, plain = '']) => quoted?.replaceAll('""', '"') ?? plain.trim())
    .filter(Boolean);
}
