// Runs one operation on a WebSocket. It goes through the full pipeline as a POST with the handshake's headers, so that
// a plugin which guards requests guards it too.

import { context as tracing } from '@opentelemetry/api';
import { type ExecutionResult, GraphQLError } from 'graphql';
import type { SubscribePayload } from 'graphql-ws';
import { type GraphQLParams, isAsyncIterable } from 'graphql-yoga';
import type { Caller } from '../../domain/access.js';
import { RequestErrors } from '../../graphql/errors.js';
import { parentFrom } from '../../runtime/tracing.js';
import { baseUrlOf } from '../access/hosts.js';
import type { Transport } from '../graphql/context.js';
import { type Reply, toHttpError } from '../http.js';
import { HttpRequest, type RawHttpRequest } from '../request.js';
import type { Roster } from '../roster/roster.js';

export interface SocketOperation {
  readonly handshake: RawHttpRequest;
  readonly caller: Caller;
  /** The credential that authenticated the caller, which need not be in the handshake. */
  readonly authorization: string | undefined;
  readonly connectionParams: object | undefined;
  readonly params: SubscribePayload;
}

type Results = AsyncIterableIterator<ExecutionResult>;

/**
 * Runs any operation as a stream, because graphql-ws cancels a stream when the client completes it or disconnects, but
 * cannot cancel a promise. A rejected request makes the stream throw `RequestErrors`.
 */
export function operateOnSocket(roster: Roster, operation: SocketOperation): Results {
  const completed = new AbortController();
  const started = tracing.with(parentFrom(operation.handshake.headers), () =>
    start(roster, operation, completed.signal),
  );
  const results: Results = {
    async next() {
      const { done, value } = await (await started).next();
      return done || completed.signal.aborted ? { done: true, value: undefined } : { value: withoutHttp(value) };
    },
    async return() {
      completed.abort();
      started.then((source) => source.return?.()).catch(() => {});
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: () => results,
  };
  return results;
}

async function start(
  roster: Roster,
  { handshake, caller, authorization, connectionParams, params }: SocketOperation,
  signal: AbortSignal,
): Promise<AsyncIterator<ExecutionResult> | Iterator<ExecutionResult>> {
  const overrides = { 'content-type': 'application/json', accept: '*/*', ...(authorization && { authorization }) };
  const headers = { ...handshake.headers, ...overrides };
  const http = new HttpRequest({ ...handshake, method: 'POST', headers, signal }, roster.logger);
  http.baseUrl = baseUrlOf(http, roster.config);
  let result: ExecutionResult | Results | undefined;
  const deliver = (delivered: unknown): void => {
    result = delivered as typeof result;
  };
  const transport: Transport = { http, socket: { params: params as GraphQLParams, deliver } };

  try {
    const context = roster.contextFor(http, caller);
    const reply = await roster.handleGraphQL(transport, context, undefined, { connectionParams });
    result ??= resultIn(reply);
  } catch (error) {
    const errors = socketErrors(error, http);
    http.cleanUp();
    throw new RequestErrors(errors);
  }
  if (isAsyncIterable(result)) return result[Symbol.asyncIterator]();
  http.cleanUp();
  if (!transport.isValid && !('data' in result)) throw new RequestErrors(withoutHttp(result).errors ?? []);
  return [result].values();
}

export function socketErrors(error: unknown, { report }: HttpRequest): GraphQLError[] {
  const { message, code, status } = toHttpError(error);
  if (status >= 500) report(error);
  return [new GraphQLError(message, { extensions: { code } })];
}

/** The result in a response that a plugin sent instead of running the operation. */
function resultIn({ status, headers, body }: Reply): ExecutionResult {
  const { errors = [], ...rest } = headers['content-type']?.includes('json') ? JSON.parse(String(body)) : {};
  const parsed = (errors as GraphQLError[]).map(({ message, extensions }) => new GraphQLError(message, { extensions }));
  if (parsed.length > 0) return { ...rest, errors: parsed };
  return 'data' in rest ? rest : { errors: [new GraphQLError(`The request was answered with the status ${status}.`)] };
}

/** The `http` extension only tells Yoga a response's status and headers. */
function withoutHttp(result: ExecutionResult): ExecutionResult {
  const { errors, extensions: { http: _http, ...extensions } = {}, ...rest } = result;
  for (const error of errors ?? []) delete error.extensions.http;
  return { ...rest, ...(errors && { errors }), ...(Object.keys(extensions).length > 0 && { extensions }) };
}
