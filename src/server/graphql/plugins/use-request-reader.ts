// Parses a request's parameters from its URL, its JSON body or its WebSocket message.

import type { GraphQLParams } from 'graphql-yoga';
import { isObject } from '../../../domain/checker.js';
import { parseJson } from '../../../domain/json.js';
import { HttpError } from '../../http.js';
import { RequestFault, requestFault, type ServerPlugin, TRANSPORT } from '../context.js';

export function checkedParams(params: unknown): GraphQLParams {
  if (!isObject(params)) throw requestFault('A request must be a JSON object, with a query.');
  const { query, operationName, variables, extensions } = params;
  if (query != null && typeof query !== 'string') throw requestFault('query must be text.');
  if (operationName != null && typeof operationName !== 'string') throw requestFault('operationName must be text.');
  if (variables != null && !isObject(variables)) throw requestFault('variables must be an object.');
  if (extensions != null && !isObject(extensions)) throw requestFault('extensions must be an object.');
  return operationName === '' ? { ...params, operationName: undefined } : params;
}

export function paramsInUrl(query: string): GraphQLParams {
  const search = new URLSearchParams(query);
  const parsed = (name: string): GraphQLParams['variables'] => {
    try {
      return JSON.parse(search.get(name) || 'null') ?? undefined;
    } catch {
      throw new HttpError(400, 'BAD_REQUEST', `The parameter ${name} is not valid JSON`);
    }
  };
  return {
    query: search.get('query') ?? undefined,
    operationName: search.get('operationName') || undefined,
    variables: parsed('variables'),
    extensions: parsed('extensions'),
  };
}

/**
 * Unlike Yoga's parsers, it limits nesting, supports UTF-16, and says what is wrong. Parameters that fail `accepts` are
 * left to Yoga's parsers, which reject them with their own messages.
 */
export function useRequestReader(accepts: (params: unknown, request: Request) => boolean = () => true): ServerPlugin {
  return {
    onRequestParse({ serverContext, requestParser, setRequestParser }) {
      const { socket } = serverContext[TRANSPORT];
      setRequestParser(async (request) => {
        if (socket) return socket.params;
        const body = request.method === 'GET' ? undefined : Buffer.from(await request.arrayBuffer());
        let params: unknown;
        try {
          params = body ? parseJson(body) : paramsInUrl(request.url.replace(/^[^?]*/, ''));
        } catch (error) {
          throw new RequestFault(error);
        }
        return accepts(params, request) || !requestParser ? (params as GraphQLParams) : requestParser(request);
      });
    },
  };
}
