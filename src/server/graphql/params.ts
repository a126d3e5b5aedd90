// The parameters of a GraphQL request over HTTP, with automatic persisted queries: a client sends a query's hash, and
// its text only when the server says that it does not know the hash.

import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { isObject } from '../../domain/checker.js';
import { LIMITS } from '../../domain/limits.js';
import type { GraphQLRequest } from '../../graphql/run.js';
import { HttpError } from '../http.js';

export function paramsInUrl(query: string): object {
  const search = new URLSearchParams(query);
  const parsed = (name: string): unknown => {
    try {
      return JSON.parse(search.get(name) || 'null');
    } catch {
      throw new HttpError(400, 'BAD_REQUEST', `The parameter ${name} is not valid JSON`);
    }
  };
  return {
    query: search.get('query'),
    operationName: search.get('operationName'),
    variables: parsed('variables'),
    extensions: parsed('extensions'),
  };
}

function badRequest(message: string, code = 'BAD_REQUEST'): HttpError {
  return new HttpError(400, code, message);
}

/** Gives a function that checks one request's parameters, and fills in a persisted query. It throws `HttpError`. */
export function requestReader(): (params: unknown) => GraphQLRequest {
  const persisted = new LRUCache<string, string>({
    max: LIMITS.persistedQueries,
    maxSize: LIMITS.persistedCharacters,
    sizeCalculation: (query) => query.length + 1,
  });

  function queryOf(query: string | undefined, extension: unknown): string {
    if (!isObject(extension) || extension.version !== 1 || typeof extension.sha256Hash !== 'string')
      throw badRequest('PersistedQueryNotSupported', 'PERSISTED_QUERY_NOT_SUPPORTED');
    const key = extension.sha256Hash.toLowerCase();
    if (!query) {
      const known = persisted.get(key);
      // Clients know this answer by its message, and not all of them read the body of a 4xx.
      if (known === undefined) throw new HttpError(200, 'PERSISTED_QUERY_NOT_FOUND', 'PersistedQueryNotFound');
      return known;
    }
    if (hash('sha256', query) !== key)
      throw badRequest('sha256Hash is not the hash of the query.', 'PERSISTED_QUERY_HASH_MISMATCH');
    persisted.set(key, query);
    return query;
  }

  return (params) => {
    if (!isObject(params)) throw badRequest('A request must be a JSON object, with a query.');
    // GraphQL over HTTP has a server ignore other members, such as the `id` that Relay sends.
    const { query = null, operationName = null, variables = null, extensions = null } = params;
    if (query !== null && typeof query !== 'string') throw badRequest('query must be text.');
    if (operationName !== null && typeof operationName !== 'string') throw badRequest('operationName must be text.');
    if (variables !== null && !isObject(variables)) throw badRequest('variables must be an object.');
    if (extensions !== null && !isObject(extensions)) throw badRequest('extensions must be an object.');
    const text = extensions?.persistedQuery ? queryOf(query ?? undefined, extensions.persistedQuery) : query;
    if (text === null) throw badRequest('Must provide query string.');
    return { query: text, operationName, variables };
  };
}
