// Parses numeric cells: strictly, or under `--adopt` with currencies, digit grouping and suffixes.

import { toHalfWidth } from './cells.js';

export type DecimalMark = '.' | ',';

const FRACTIONS: Readonly<Record<string, string>> = { '¼': '.25', '½': '.5', '¾': '.75', ' 1/2': '.5' };

function withPlainDigits(cell: string): string {
  return toHalfWidth(cell).replace(/^(\d*) ?([¼½¾]| 1\/2)$/, (_, whole, part) => `${whole || 0}${FRACTIONS[part]}`);
}

/** Parses `80`, `80.5`, `80,0`, `7½` or `8.0E+01`. Anything else is returned unchanged, and then fails validation. */
export function parseStrictNumber(cell: string): number | string {
  const text = withPlainDigits(cell);
  return /^[+-]?\d+([.,](0*|\d{1,2})|([.,]\d+)?e[+-]?0?\d)?$/i.test(text) ? Number(text.replace(',', '.')) : cell;
}

interface FormattedNumber {
  /** The value under each decimal separator. The two differ only for an ambiguous number such as `1,234`. */
  readonly value: Readonly<Record<DecimalMark, number>>;
  /** The decimal separator, if the cell is well formed under only one. */
  readonly mark?: DecimalMark;
  readonly isMoney?: boolean;
}

const CURRENCY = /R\$|\p{Sc}|\b(EUR|USD|GBP|CHF|BRL)\b/gu;
/** A spreadsheet's accounting format shows zero as `$ -` or `- €`. */
const ACCOUNTING_ZERO = /^(R?\p{Sc}\s*-|-\s*\p{Sc})$/u;
const MULTIPLIERS: Readonly<Record<string, number>> = {
  k: 1e3,
  tsd: 1e3,
  th: 1e3,
  mil: 1e3,
  m: 1e6,
  mio: 1e6,
  mill: 1e6,
  mln: 1e6,
  bn: 1e9,
};
/** After the digits may come an exponent, a bonus as in `85+2`, a sign such as `%`, or a word for thousands or millions. */
const NUMBER = /^([+-]?)([.,]?\d[\d.,]*)(e[+-]?\d{1,2}|\+\d{1,2}|[%★*]|[a-z]{1,4}\.?)?$/i;

export function parseFormattedNumber(cell: string): FormattedNumber | undefined {
  if (/^-?\d+$/.test(cell)) return { value: { '.': Number(cell), ',': Number(cell) } };
  if (ACCOUNTING_ZERO.test(cell)) return { value: { '.': 0, ',': 0 }, isMoney: true };
  if (cell.length > 40 || !/[\d０-９¼½¾]/.test(cell)) return undefined;
  const text = withPlainDigits(cell).replace('−', '-');
  const bare = text.replace(CURRENCY, '');
  const [, sign, digits, after = ''] =
    NUMBER.exec(bare.replace(/(?<=\d)[\s'’](?=\d{3}(\D|$))|(?<!\d)\s+|\s+(?!\d)/g, '')) ?? [];
  const suffix = after.toLowerCase().replace('.', '');
  const size = /^[a-z]+$/.test(suffix) ? (Object.hasOwn(MULTIPLIERS, suffix) ? MULTIPLIERS[suffix] : undefined) : 1;
  if (digits === undefined || size === undefined) return undefined;

  const read = (mark: DecimalMark): number => {
    const [whole = '', fraction = '', ...more] = digits.split(mark);
    const isWellFormed = more.length === 0 && /^\d*$/.test(fraction) && /^(\d*|[1-9]\d{0,2}([.,]\d{3})+)$/.test(whole);
    const exponent = /^e[+-]?\d/.test(suffix) ? suffix : '';
    return isWellFormed ? size * Number(`${sign}0${whole.replace(/[.,]/g, '')}.${fraction}0${exponent}`) : Number.NaN;
  };
  const [byPoint, byComma] = [read('.'), read(',')];
  const isMoney = bare !== text || size > 1;
  if (Number.isNaN(byPoint) && Number.isNaN(byComma)) return undefined;
  if (Number.isNaN(byComma)) return { value: { '.': byPoint, ',': byPoint }, mark: '.', isMoney };
  if (Number.isNaN(byPoint)) return { value: { '.': byComma, ',': byComma }, mark: ',', isMoney };
  return { value: { '.': byPoint, ',': byComma }, isMoney };
}
