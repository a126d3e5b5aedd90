// Follows a collection from page to page, and knows when to stop. The clients and the gateway share it.

import type { Document } from './document.js';
import { MalformedResponseError } from './errors.js';

/** The way to a page. */
export interface PageLink {
  readonly url: URL;
  /** How many empty pages came just before it. */
  readonly emptyBefore: number;
}

/**
 * The `emptyBefore` of the page after this one. A server that filters after paging gives empty pages with more to come, and
 * others give a next link for ever. So it is undefined after more than `most` in a row, where the collection is taken to end.
 */
export function emptyPagesAfter({ data }: Document, emptyBefore: number, most: number): number | undefined {
  const empty = Array.isArray(data) && data.length === 0 ? emptyBefore + 1 : 0;
  return empty > most ? undefined : empty;
}

/** Every page from `start` on. `next` gives the way on from each, and is asked only when another page is wanted. */
export async function* walkPages<Link extends PageLink, Page extends { readonly status: number }>(
  start: Link,
  read: (link: Link) => Promise<Page>,
  next: (link: Link, page: Page) => Link | undefined | Promise<Link | undefined>,
): AsyncGenerator<Page> {
  const seen = new Set<string>();
  for (let link: Link | undefined = start; link; ) {
    seen.add(link.url.href);
    const page = await read(link);
    yield page;
    link = await next(link, page);
    if (!link || !seen.has(link.url.href)) continue;
    // An empty last page may link to itself.
    if (link.emptyBefore > 0) return;
    throw new MalformedResponseError('its next page is itself, or an earlier one', page.status);
  }
}
