// The cache of parsed queries. What is compiled or checked for a document is kept only as long as the document is.

import type { DocumentNode } from 'graphql';
import { LRUCache } from 'lru-cache';

export type DocumentCache = LRUCache<string, DocumentNode>;

/** Keeps the documents that were used lately, by their text, up to this many and 500 characters for each. */
export function documentCache(max = 200): DocumentCache {
  return new LRUCache({
    max,
    maxSize: 500 * max,
    maxEntrySize: 20_000,
    sizeCalculation: (_document, text) => text.length + 1,
  });
}
