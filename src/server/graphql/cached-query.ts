// Recognises a request for a query in Yoga's document cache, for the shortcuts of the roster and the gateway.

import { type DocumentNode, getOperationAST, type OperationDefinitionNode } from 'graphql';
import type { GraphQLParams } from 'graphql-yoga';
import { parseJson } from '../../domain/json.js';
import type { HttpRequest } from '../request.js';
import type { GraphQLEndpoint } from './endpoint.js';
import type { PersistedQueries } from './plugins/persisted-queries.js';
import { checkedParams, paramsInUrl } from './plugins/use-request-reader.js';

/** On a miss the pipeline parses the body again, so a large one is not tried. */
const MAX_BODY_BYTES = 64 * 1024;

export interface QueryCaches {
  readonly endpoint: GraphQLEndpoint;
  readonly persisted: PersistedQueries;
  readonly hasPlugins: boolean;
}

interface CachedQuery {
  readonly params: GraphQLParams;
  readonly document: DocumentNode;
  readonly operation: OperationDefinitionNode;
}

/** Undefined if the request must go through the pipeline, as all must if the user has plugins. */
export function findCachedQuery(
  request: HttpRequest,
  body: Buffer,
  { endpoint, persisted, hasPlugins }: QueryCaches,
): CachedQuery | undefined {
  if (hasPlugins || body.length > MAX_BODY_BYTES) return undefined;
  try {
    const params = checkedParams(request.isRead ? paramsInUrl(request.query) : parseJson(body));
    const text = params.extensions?.persistedQuery ? persisted.find(params) : params.query;
    const document = text ? endpoint.documents.get(text) : undefined;
    const operation = document && getOperationAST(document, params.operationName);
    return document && operation?.operation === 'query' ? { params, document, operation } : undefined;
  } catch {
    return undefined; // the pipeline will report the error
  }
}
