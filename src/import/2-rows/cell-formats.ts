// A workbook keeps dates and percentages as plain numbers, and only a cell's format tells them apart. The format may also
// show fewer decimals than the number has.

import { rounded } from '../../domain/decimals.js';
import type { Archive } from '../1-file/archive.js';

/** A number is the most decimals that the format shows. */
type CellFormat = 'date' | 'percent' | number | undefined;

/** Gives a number's text under a cell's style number, and the rounded number that is shown if that differs. */
export type NumberFormatter = (value: number, style: number) => { text: string; shown?: string };

const MAX_CODE_LENGTH = 255;
const DAY_MS = 24 * 60 * 60 * 1000;
const BUILT_IN_FORMATS: readonly (readonly [ids: RegExp, CellFormat])[] = [
  [/^(1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/, 'date'],
  [/^(9|10)$/, 'percent'],
  [/^([1356]|3[78]|4[12])$/, 0],
  [/^([2478]|39|4[034])$/, 2],
];

export async function readCellFormats(
  archive: Archive,
  part: string | undefined,
  startsIn1904: boolean,
): Promise<NumberFormatter> {
  const custom = new Map<string, CellFormat>();
  const formats: CellFormat[] = [];
  let section = '';
  const formatOfId = (id: string): CellFormat =>
    custom.has(id) ? custom.get(id) : BUILT_IN_FORMATS.find(([ids]) => ids.test(id))?.[1];
  if (part) {
    await archive.read(part, {
      open(element, { numFmtId: id = '0', formatCode = '' }) {
        if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(element)) section = element;
        if (element === 'numFmt' && section === 'numFmts')
          custom.set(id, formatOfCode(formatCode.slice(0, MAX_CODE_LENGTH)));
        if (element === 'xf' && section === 'cellXfs') formats.push(formatOfId(id));
      },
    });
  }
  const epoch = startsIn1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  // Spreadsheets show fifteen digits, which hides floating-point error.
  const textOf = (number: number): string => String(Number(number.toPrecision(15)));
  return (value, style) => {
    const [format, text] = [formats[style], textOf(value)];
    if (format === 'percent') return { text: `${textOf(100 * value)}%` };
    if (format === 'date') {
      // The usual calendar has a 29 February 1900, which is its day 60.
      const days = !startsIn1904 && value >= 1 && value < 60 ? value + 1 : value;
      return { text: new Date(epoch + Math.round(days * DAY_MS)).toJSON()?.replace('T00:00:00.000Z', '') ?? text };
    }
    const shown = format === undefined ? text : textOf(rounded(value, format));
    return shown === text ? { text } : { text, shown };
  };
}

/** The quoted, escaped and bracketed parts of a format code do not affect the value. */
function formatOfCode(code: string): CellFormat {
  const bare = code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]/g, '');
  if (/[dmyhs]/i.test(bare)) return 'date';
  if (bare.includes('%')) return 'percent';
  // The first section is for positive numbers. Fractions, exponents and numbers in thousands do not match.
  const digits = /^[^\d#?;]*[#0,]*[#0](?:\.([#0?]*))?[^\d#?;,/eE]*(;|$)/.exec(bare);
  return digits ? (digits[1]?.length ?? 0) : undefined;
}
