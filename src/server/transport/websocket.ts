// GraphQL over WebSockets, with the graphql-ws protocol. The token comes in `connectionParams`.

import type { IncomingMessage } from 'node:http';
import { parse } from 'graphql';
import { useServer } from 'graphql-ws/use/ws';
import { type WebSocket, WebSocketServer } from 'ws';
import { assertRole, type Caller } from '../../domain/access.js';
import { isObject } from '../../domain/checker.js';
import { overLimit } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import { RequestErrors } from '../../graphql/errors.js';
import { assertLocal, baseUrlOf, clientAddress } from '../access/hosts.js';
import { isForeign } from '../access/origins.js';
import { HttpError, toHttpError } from '../http.js';
import { HttpRequest } from '../request.js';
import type { Roster } from '../roster/roster.js';
import type { WebSockets } from '../site.js';
import { declineUpgrade, endWithError, fromNode, isWebSocket } from './node.js';
import { operateOnSocket, type SocketOperation, socketErrors } from './websocket-operation.js';

const CLOSE_TIMEOUT_MS = 1_000;
const MAX_TIMER_MS = 2 ** 31 - 1;

/** graphql-ws needs a document to start an operation, but the pipeline has not parsed the real one yet. */
const PLACEHOLDER = parse('subscription { placeholder }');

export function createWebSockets(roster: Roster): WebSockets {
  const { config, gate, logger, pipeline, store } = roster;
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LIMITS.bodyBytes });
  const handshakeOf = (request: IncomingMessage): HttpRequest => new HttpRequest(fromNode(request), logger);
  const addressOf = (request: IncomingMessage): string => clientAddress(handshakeOf(request), config);

  const server = useServer<Record<string, unknown>, { caller: Caller; authorization: string | undefined }>(
    {
      async onConnect({ connectionParams = {}, extra }) {
        try {
          extra.authorization = authorizationIn(connectionParams) ?? extra.request.headers.authorization;
          const caller = await gate.admit(extra.authorization, addressOf(extra.request));
          assertRole(caller, 'reader');
          extra.caller = caller;
          if (caller.expiresAt !== undefined) closeAt(caller.expiresAt, extra.socket);
          return true;
        } catch (error) {
          // Returning false closes with 4403, which means a bad token. These two statuses are not about the token.
          if ([429, 503].includes(toHttpError(error).status)) extra.socket.close(1013, 'Try again later');
          return false;
        }
      },
      onSubscribe({ extra: { caller, request, authorization }, subscriptions, connectionParams }, _id, params) {
        try {
          if (!caller) throw new HttpError(401, 'UNAUTHENTICATED', 'The connection is not acknowledged');
          gate.count(caller, addressOf(request));
          if (Object.keys(subscriptions).length > LIMITS.subscriptionsPerSocket)
            throw overLimit('operations on one WebSocket', LIMITS.subscriptionsPerSocket);
          const contextValue = { handshake: fromNode(request), caller, authorization, connectionParams, params };
          return { schema: pipeline.schemaFor(store.sport.last.sport), document: PLACEHOLDER, contextValue };
        } catch (error) {
          return socketErrors(error, handshakeOf(request));
        }
      },
      subscribe: ({ contextValue }) => operateOnSocket(roster, contextValue as SocketOperation),
      // graphql-ws wraps whatever a stream throws in one error of its own.
      onError: (_context, _id, _payload, [first]) =>
        first?.originalError instanceof RequestErrors
          ? first.originalError.errors.map((error) => error.toJSON())
          : undefined,
    },
    sockets,
  );

  return {
    upgrade(request, socket, head) {
      if (!isWebSocket(request)) return declineUpgrade(request, socket, head);
      try {
        const handshake = handshakeOf(request);
        assertLocal(handshake, config);
        if (!/\/graphql\/?$/.test(handshake.path))
          throw new HttpError(404, 'NOT_FOUND', 'WebSockets are served at /graphql');
        // Browsers do not apply CORS to WebSockets, so the server must.
        if (isForeign(handshake, baseUrlOf(handshake, config), config))
          throw new HttpError(403, 'FORBIDDEN', 'This Origin is not allowed');
        sockets.handleUpgrade(request, socket, head, (client) => sockets.emit('connection', client, request));
      } catch (error) {
        endWithError(socket, toHttpError(error));
      }
    },
    async close() {
      const forceClose = setTimeout(() => {
        for (const client of sockets.clients) client.terminate();
      }, CLOSE_TIMEOUT_MS);
      await server.dispose();
      clearTimeout(forceClose);
    },
  };
}

/** After 4403 a client reconnects, and can then send a new token. */
function closeAt(expiresAt: number, socket: WebSocket): void {
  if (socket.readyState !== socket.OPEN) return;
  const delay = Math.min(expiresAt - Date.now(), MAX_TIMER_MS);
  const timer = setTimeout(() => socket.close(4403, 'The token has expired'), delay);
  socket.once('close', () => clearTimeout(timer));
}

/** Clients send the token under several names. */
function authorizationIn(params: Readonly<Record<string, unknown>>): string | undefined {
  const holder = isObject(params.headers) ? { ...params.headers, ...params } : params;
  const value = holder.authorization ?? holder.Authorization ?? holder.token ?? holder.authToken;
  if (typeof value !== 'string' || value === '') return undefined;
  return value.includes(' ') ? value : `Bearer ${value}`;
}
