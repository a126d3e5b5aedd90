// Automatic persisted queries: a client sends a query's hash, and its text only when the server says that it does not
// know the hash. Yoga's plugin for them has other messages, and a cache that does not count sizes.

import { hash } from 'node:crypto';
import type { GraphQLParams } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import { isObject } from '../../../domain/checker.js';
import { LIMITS } from '../../../domain/limits.js';
import { HttpError } from '../../http.js';
import { RequestFault, type ServerPlugin } from '../context.js';

function fault(status: number, code: string, message: string): RequestFault {
  return new RequestFault(new HttpError(status, code, message));
}

/** Undefined unless the parameters ask for a persisted query. */
function hashIn(params: GraphQLParams | null): string | undefined {
  const extension: unknown = params?.extensions?.persistedQuery;
  if (!extension) return undefined;
  if (!isObject(extension) || extension.version !== 1 || typeof extension.sha256Hash !== 'string')
    throw fault(400, 'PERSISTED_QUERY_NOT_SUPPORTED', 'PersistedQueryNotSupported');
  return extension.sha256Hash.toLowerCase();
}

/**
 * It has two plugins, which go on either side of the user's. A response cache then sees the text of a known query, and a
 * plugin with a list of trusted queries can supply an unknown one, or refuse to have one stored.
 */
export class PersistedQueries {
  private readonly queries = new LRUCache<string, string>({
    max: LIMITS.persistedQueries,
    maxSize: LIMITS.persistedCharacters,
    sizeCalculation: (query) => query.length + 1,
  });
  /** By the operation's context. */
  private readonly offered = new WeakMap<object, { readonly key: string; readonly query: string }>();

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
          throw fault(400, 'PERSISTED_QUERY_HASH_MISMATCH', 'sha256Hash is not the hash of the query.');
        this.offered.set(context, { key, query: params.query });
      },
    };
  }

  useStore(): ServerPlugin {
    return {
      onParams: ({ params, context }) => {
        const offer = this.offered.get(context);
        if (offer) this.queries.set(offer.key, offer.query);
        // Clients know this answer by its message, and not all of them read the body of a 4xx.
        else if (hashIn(params) !== undefined && !params.query)
          throw fault(200, 'PERSISTED_QUERY_NOT_FOUND', 'PersistedQueryNotFound');
      },
    };
  }
}
