// Automatic persisted queries: a client sends a query's hash, and its text only after a cache miss. Yoga's plugin for
// them has other messages, and a cache that is not bounded by size.

import { hash } from 'node:crypto';
import type { GraphQLParams } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import { isObject } from '../../../domain/checker.js';
import { LIMITS } from '../../../domain/limits.js';
import { requestFault, type ServerPlugin } from '../context.js';

/** Undefined unless the parameters ask for a persisted query. */
function hashIn(params: GraphQLParams | null): string | undefined {
  const extension: unknown = params?.extensions?.persistedQuery;
  if (!extension) return undefined;
  if (!isObject(extension) || extension.version !== 1 || typeof extension.sha256Hash !== 'string')
    throw requestFault('PersistedQueryNotSupported', 'PERSISTED_QUERY_NOT_SUPPORTED');
  return extension.sha256Hash.toLowerCase();
}

/**
 * Its two plugins go on either side of the user's. A response cache then sees the text of a known query, and a trusted
 * documents plugin can supply an unknown one, or prevent one from being stored.
 */
export class PersistedQueries {
  private readonly queries = new LRUCache<string, string>({
    max: LIMITS.persistedQueries,
    maxSize: LIMITS.persistedCharacters,
    sizeCalculation: (query) => query.length + 1,
  });
  /** By the operation's context. */
  private readonly toStore = new WeakMap<object, { readonly key: string; readonly query: string }>();

  /** The text of a request that sends only a hash, if that is known. */
  find(params: GraphQLParams): string | undefined {
    const key = hashIn(params);
    return key === undefined || params.query ? undefined : this.queries.get(key);
  }

  useLookUp(): ServerPlugin {
    return {
      onParams: ({ params, setParams, context }) => {
        const [key, known] = [hashIn(params), this.find(params)];
        if (known) return setParams({ ...params, query: known });
        if (key === undefined || !params.query || typeof params.query !== 'string') return;
        if (hash('sha256', params.query) !== key)
          throw requestFault('sha256Hash is not the hash of the query.', 'PERSISTED_QUERY_HASH_MISMATCH');
        this.toStore.set(context, { key, query: params.query });
      },
    };
  }

  useStore(): ServerPlugin {
    return {
      onParams: ({ params, context }) => {
        const entry = this.toStore.get(context);
        if (entry) this.queries.set(entry.key, entry.query);
        // Clients recognise this error by its message, and not all of them read the body of a 4xx.
        else if (hashIn(params) !== undefined && !params.query)
          throw requestFault('PersistedQueryNotFound', 'PERSISTED_QUERY_NOT_FOUND', 200);
      },
    };
  }
}
