export function formatNumber(value: number | null | undefined): string {
  return value?.toLocaleString('en', { maximumFractionDigits: 2 }) ?? '–';
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Gives null for empty text, and NaN for invalid text. The comma is decimal in `4,5`, but not in `50,000`. */
export function parseNumber(text: string): number | null {
  const bare = text.replace(/\s/g, '');
  if (bare === '') return null;
  const plain = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(bare) ? bare.replaceAll(',', '') : bare.replace(',', '.');
  return /^-?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : Number.NaN;
}
