// Converts between a workbook's cell references, such as `C2`, and columns counted from 0.

/** `A1` is in column 0, and `AA1` in column 26. */
export function columnIn(reference: string | undefined): number | undefined {
  const letters = /^[A-Z]+/i.exec(reference ?? '')?.[0].toUpperCase();
  return letters ? [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0) - 1 : undefined;
}

export function lettersOf(column: number): string {
  return column < 0 ? '' : lettersOf(Math.floor(column / 26) - 1) + String.fromCharCode(65 + (column % 26));
}
