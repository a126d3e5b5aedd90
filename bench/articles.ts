// The data of the canned upstream.

export const ARTICLES = 1_000;
export const PAGES = 500;
export const PAGE_SIZE = 50;
export const LARGE_SIZES = [500, 5_000] as const;

export interface Named {
  readonly id: string;
  readonly name: string;
}

export interface Article {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly words: number;
  readonly author: Named;
  readonly tags: readonly Named[];
}

/** Neighbouring articles share authors and tags, so `included` grows in proportion to the page. */
export function article(id: number): Article {
  const named = (kind: string, number: number): Named => ({ id: String(number), name: `${kind} ${number}` });
  return {
    id: String(id),
    title: `The report of match ${id}`,
    summary: `Match ${id} was level at half time, and a late header from a corner settled it for the home side.`,
    words: 300 + (id % 700),
    author: named('Author', Math.ceil(id / 5)),
    tags: [0, 1, 2].map((step) => named('Tag', Math.ceil(id / 2) + step)),
  };
}

export function articles(offset: number, count: number): Article[] {
  return Array.from({ length: count }, (_each, index) => article(offset + index + 1));
}
