// The conventions for a cell's text in any column. The export writes what these functions parse.

import { tidySpaces } from '../../domain/fold.js';

const NO_VALUE = /^(|#?n\/?a|n\.a\.|null|nan|none|[-–—]{1,2})$/i;

/** Text that a spreadsheet would evaluate as a formula, with any apostrophes that already escape it. */
const FORMULA = /^'*[=+\-@＝＋－＠]/;

export function isBlank(cell: string): boolean {
  return NO_VALUE.test(cell);
}

/** East Asian keyboards type full-width letters and digits. */
export function toHalfWidth(cell: string): string {
  return cell.replace(/[！-～]/g, (character) => character.normalize('NFKC'));
}

/** Prevents formula injection. `parseName` undoes it. */
export function escapeFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function parseName(cell: string): string {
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

/** A sheet has many rows but few distinct cells in most columns. The cache stops growing at a fixed size. */
export function cachedByCell<Value>(parse: (cell: string) => Value): (cell: string) => Value {
  const cache = new Map<string, Value>();
  return (cell) => {
    const value = cache.has(cell) ? (cache.get(cell) as Value) : parse(cell);
    if (cache.size < 10_000) cache.set(cell, value);
    return value;
  };
}
