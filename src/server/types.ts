// The public types of a server and of its options.

import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Caller } from '../domain/access.js';
import type { Membership, Player, Skill, Team } from '../domain/entities.js';
import type { Readers } from '../domain/readers.js';
import type { GatewayContext, Logger, ServerOptions } from '../graphql/option-types.js';
import type { FieldResolvers, Resolvers } from '../graphql/resolver-types.js';

export type { GatewayContext, Logger };

/** A Teamsheet server to embed. It does not listen on a port. */
export interface Teamsheet {
  /** Handles a Fetch API request. */
  fetch(input: Request | string | URL, init?: RequestInit): Promise<Response>;
  /** For `http.createServer`, Express and the like. */
  listener(request: IncomingMessage, response: ServerResponse): void;
  /** For a Node server's `upgrade` event, to serve GraphQL over WebSockets. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  /** Ends subscriptions, waits for requests in flight, disposes of the plugins, and closes the database. */
  close(): Promise<void>;
}

/** The context of the roster's plugins and added resolvers. */
export interface TeamsheetContext extends GatewayContext, Readers {
  readonly caller: Readonly<Caller>;
  /** On a WebSocket, the parameters that its client connected with. */
  readonly connectionParams?: Readonly<Record<string, unknown>>;
}

export type TeamsheetResolvers<Context = TeamsheetContext> = Resolvers<Context> & {
  readonly Player?: FieldResolvers<Player, Context>;
  readonly Team?: FieldResolvers<Team, Context>;
  readonly Skill?: FieldResolvers<Skill, Context>;
  readonly Membership?: FieldResolvers<Membership, Context>;
};

/** For `createTeamsheet`, and the default export of the file that `teamsheet serve --config` takes. */
export type TeamsheetOptions<Added extends object = object> = ServerOptions<
  TeamsheetContext & Added,
  TeamsheetResolvers<TeamsheetContext & Added>
>;
