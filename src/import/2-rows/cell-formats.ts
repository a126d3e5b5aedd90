// A workbook keeps dates and percentages as plain numbers, and only a cell's format tells them apart.

import type { Archive } from '../1-file/archive.js';

type CellKind = 'date' | 'percent' | undefined;

/** Gives a number's text under a cell's style number. */
export type NumberFormatter = (value: number, style: number) => string;

const DAY_MS = 24 * 60 * 60 * 1000;
const BUILT_IN_DATES = /^(1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/;
const BUILT_IN_PERCENTAGES = /^(9|10)$/;

export async function readCellFormats(
  archive: Archive,
  part: string | undefined,
  startsIn1904: boolean,
): Promise<NumberFormatter> {
  const custom = new Map<string, CellKind>();
  const kinds: CellKind[] = [];
  let section = '';
  const kindOfId = (id: string): CellKind =>
    BUILT_IN_DATES.test(id) ? 'date' : BUILT_IN_PERCENTAGES.test(id) ? 'percent' : undefined;
  if (part) {
    await archive.read(part, {
      open(element, { numFmtId: id = '0', formatCode = '' }) {
        if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(element)) section = element;
        if (element === 'numFmt' && section === 'numFmts') custom.set(id, kindOfCode(formatCode));
        if (element === 'xf' && section === 'cellXfs') kinds.push(custom.has(id) ? custom.get(id) : kindOfId(id));
      },
    });
  }
  const epoch = startsIn1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  // Spreadsheets show fifteen digits, which hides floating-point error.
  const format = (number: number): string => String(Number(number.toPrecision(15)));
  return (value, style) => {
    if (kinds[style] === 'percent') return `${format(100 * value)}%`;
    if (kinds[style] !== 'date') return format(value);
    return new Date(epoch + Math.round(value * DAY_MS)).toJSON()?.replace('T00:00:00.000Z', '') ?? format(value);
  };
}

/** The quoted, escaped and bracketed parts of a format code do not affect the type of the value. */
function kindOfCode(code: string): CellKind {
  const bare = code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]/g, '');
  if (/[dmyhs]/i.test(bare)) return 'date';
  return bare.includes('%') ? 'percent' : undefined;
}
