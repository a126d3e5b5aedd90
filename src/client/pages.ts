// Follows a collection's pagination links, and detects its end. The clients and the gateway share it.

import type { Document } from './document.js';
import { MalformedResponseError } from './errors.js';

export interface PageLink {
  readonly url: URL;
  /** How many empty pages came just before it. */
  readonly emptyBefore: number;
}

/**
 * The next page's `emptyBefore`, or undefined after more than `max` consecutive empty pages, which ends the collection.
 * A server that filters after paginating returns empty pages with more to come, but others send a next link for ever.
 */
export function emptyPagesAfter({ data }: Document, emptyBefore: number, max: number): number | undefined {
  const empty = Array.isArray(data) && data.length === 0 ? emptyBefore + 1 : 0;
  return empty > max ? undefined : empty;
}

/** Yields every page from `start`. `next` returns the following link, and is called only when another page is needed. */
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
