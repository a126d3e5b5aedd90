// GraphQL over WebSockets.

import type { IncomingMessage } from 'node:http';
import { GraphQLError, parse } from 'graphql';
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
import { declineUpgrade, fromNode, isWebSocket, refuseOnSocket } from './node.js';
import { operateOnSocket, type SocketOperation } from './websocket-operation.js';

const GOODBYE_MS = 1_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** graphql-ws wants a document before it starts an operation, but the pipeline is yet to parse the real one. */
const PLACEHOLDER = parse('subscription { placeholder }');

/** GraphQL over the graphql-ws protocol. The token comes in `connectionParams`. */
export function createWebSockets(roster: Roster): WebSockets {
  const { config, gate, logger } = roster;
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
          // Refusing closes with 4403, which tells the client that its token is bad. These two statuses say nothing of the token.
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
          return { schema: roster.schemaFor(roster.store.sport.last.sport), document: PLACEHOLDER, contextValue };
        } catch (error) {
          const { message, code, status } = toHttpError(error);
          if (status >= 500) handshakeOf(request).report(error);
          return [new GraphQLError(message, { extensions: { code } })];
        }
      },
      subscribe: ({ contextValue }) => operateOnSocket(roster, contextValue as SocketOperation),
      // It wraps what a stream throws in one error of its own.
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
