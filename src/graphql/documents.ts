// The cache of parsed queries. What is compiled or checked for a document is kept only as long as the document is.

import type { DocumentNode } from 'graphql';
import { LRUCache } from 'lru-cache';

export type DocumentCache = LRUCache<string, DocumentNode>;

/** Keeps the documents that were used lately, by their text. */
export function documentCache(): DocumentCache {
  return new LRUCache({
    max: 200,
    maxSize: 100_000,
    maxEntrySize: 20_000,
    sizeCalculation: (_document, text) => text.length + 1,
  });
}
