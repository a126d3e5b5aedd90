/** Ids are 32-bit integers in the database. */
export const LARGEST_ID = 2 ** 31 - 1;

/** The id that `text` encodes, or `undefined` when no row could have it. */
export function parseId(text: string): number | undefined {
  const id = /^[1-9]\d{0,9}$/.test(text) ? Number(text) : undefined;
  return id !== undefined && id <= LARGEST_ID ? id : undefined;
}

/** The distinct ids among `texts` that a row could have. */
export function parseIds(texts: readonly string[]): number[] {
  return [...new Set(texts.flatMap((text) => parseId(text) ?? []))];
}
