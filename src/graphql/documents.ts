// The cache of parsed queries. Anything compiled or validated for a document is freed when it is evicted.

import type { DocumentNode } from 'graphql';
import { LRUCache } from 'lru-cache';

export type DocumentCache = LRUCache<string, DocumentNode>;

/** An LRU cache by query text, of up to `max` documents with 500 characters each on average. */
export function documentCache(max = 200): DocumentCache {
  return new LRUCache({
    max,
    maxSize: 500 * max,
    maxEntrySize: 20_000,
    sizeCalculation: (_document, text) => text.length + 1,
  });
}
