// GraphQL over WebSockets.

import { setMaxListeners } from 'node:events';
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { type ExecutionArgs, type ExecutionResult, GraphQLError } from 'graphql';
import { useServer } from 'graphql-ws/use/ws';
import { type WebSocket, WebSocketServer } from 'ws';
import { assertRole, type Caller } from '../../domain/access.js';
import { isObject } from '../../domain/checker.js';
import { overLimit } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import { RequestErrors } from '../../graphql/errors.js';
import { operationsFor, type PreparedOperation } from '../../graphql/operations.js';
import { type GraphQLOutcome, type GraphQLRequest, run } from '../../graphql/run.js';
import { CallerLeft } from '../../runtime/deadline.js';
import { assertLocal, baseUrlOf, clientAddress } from '../access/hosts.js';
import { isForeign } from '../access/origins.js';
import type { Services } from '../call.js';
import { HttpError, toHttpError } from '../http.js';
import { declineUpgrade, fromNode, isWebSocket, refuseOnSocket } from './node.js';

export interface WebSockets {
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  close(): Promise<void>;
}

type Results = AsyncIterableIterator<ExecutionResult>;

const GOODBYE_MS = 1_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** GraphQL over the graphql-ws protocol. The token comes in `connectionParams`. */
export function createWebSockets({ config, gate, store, logger }: Services): WebSockets {
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LIMITS.bodyBytes });
  const report = (error: unknown): void => {
    if (!(error instanceof CallerLeft)) logger.error({ err: error }, 'WebSocket operation failed');
  };
  const addressOf = (request: IncomingMessage): string => clientAddress(fromNode(request), config);
  const start = ({ contextValue }: ExecutionArgs): Results => (contextValue as () => Results)();

  /** An operation that is not cached may use a word that the sport has just gained. */
  const prepare = async ({ query, operationName }: GraphQLRequest): Promise<PreparedOperation> =>
    operationsFor(store.sport.last.sport).known(query, operationName) ??
    store.run(async ({ sport }) => operationsFor(sport).prepare(query, operationName));

  const server = useServer<Record<string, unknown>, { caller: Caller }>(
    {
      async onConnect({ connectionParams = {}, extra }) {
        try {
          const caller = await gate.admit(
            authorizationIn(connectionParams) ?? extra.request.headers.authorization,
            addressOf(extra.request),
          );
          assertRole(caller, 'reader');
          extra.caller = caller;
          if (caller.expiresAt !== undefined) closeAt(caller.expiresAt, extra.socket);
          return true;
        } catch (error) {
          // Refusing closes with 4403, which tells the client that its token is bad. These two statuses say nothing of the token.
          if ([429, 503].includes(toHttpError(error).status)) extra.socket.close(1013, 'Try again later');
          return false;
        }
      },
      async onSubscribe({ extra: { caller, request }, subscriptions }, _id, payload) {
        try {
          if (!caller) throw new HttpError(401, 'UNAUTHENTICATED', 'The connection is not acknowledged');
          gate.count(caller, addressOf(request));
          if (Object.keys(subscriptions).length > LIMITS.subscriptionsPerSocket)
            throw overLimit('operations on one WebSocket', LIMITS.subscriptionsPerSocket);
          const { schema, document } = await prepare(payload);
          const { requestTimeoutMs: timeoutMs, solveTimeoutMs } = config;
          const contextValue = (): Results =>
            cancellable((left) =>
              run(payload, { store, caller, report, solveTimeoutMs, deadline: store.deadline({ timeoutMs, left }) }),
            );
          return { schema, document, operationName: payload.operationName || undefined, contextValue };
        } catch (error) {
          if (error instanceof RequestErrors) return error.errors;
          const { message, code, status } = toHttpError(error);
          if (status >= 500) report(error);
          return [new GraphQLError(message, { extensions: { code } })];
        }
      },
      execute: start,
      subscribe: start,
    },
    sockets,
  );

  return {
    upgrade(request, socket, head) {
      if (!isWebSocket(request)) return declineUpgrade(request, socket, head);
      try {
        const incoming = fromNode(request);
        assertLocal(incoming, config);
        if (!/\/graphql\/?(\?|$)/.test(incoming.url))
          throw new HttpError(404, 'NOT_FOUND', 'WebSockets are served at /graphql');
        // Browsers do not apply CORS to WebSockets, so the server must.
        if (isForeign(incoming, baseUrlOf(incoming, config), config))
          throw new HttpError(403, 'FORBIDDEN', 'This Origin is not allowed');
        sockets.handleUpgrade(request, socket, head, (client) => sockets.emit('connection', client, request));
      } catch (error) {
        refuseOnSocket(socket, toHttpError(error));
      }
    },
    async close() {
      const impatience = setTimeout(() => {
        for (const client of sockets.clients) client.terminate();
      }, GOODBYE_MS);
      await server.dispose();
      clearTimeout(impatience);
    },
  };
}

/**
 * Any operation as a stream of results. graphql-ws ends a stream when the client completes its operation or closes the
 * socket, whereas it would let a promise run on.
 */
function cancellable(start: (left: AbortSignal) => Promise<GraphQLOutcome>): Results {
  const left = new AbortController();
  setMaxListeners(0, left.signal);
  const started = start(left.signal).then((outcome) =>
    Symbol.asyncIterator in outcome ? outcome : [outcome].values(),
  );
  const results: Results = {
    async next() {
      const result = await (await started).next();
      return left.signal.aborted ? { done: true, value: undefined } : result;
    },
    async return() {
      left.abort();
      void started.then((source) => source.return?.());
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: () => results,
  };
  return results;
}

/** After 4403 a client connects again, and so has the chance to bring a new token. */
function closeAt(expiresAt: number, socket: WebSocket): void {
  if (socket.readyState !== socket.OPEN) return;
  const timer = setTimeout(
    () => socket.close(4403, 'The token has expired'),
    Math.min(expiresAt - Date.now(), LONGEST_TIMER_MS),
  );
  socket.once('close', () => clearTimeout(timer));
}

/** Clients put it under several names. */
function authorizationIn(params: Readonly<Record<string, unknown>>): string | undefined {
  const holder = isObject(params.headers) ? { ...params.headers, ...params } : params;
  const value = holder.authorization ?? holder.Authorization ?? holder.token ?? holder.authToken;
  if (typeof value !== 'string' || value === '') return undefined;
  return value.includes(' ') ? value : `Bearer ${value}`;
}
