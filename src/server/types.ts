// The public types of a server and of its options.

import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { DocumentNode } from 'graphql';
import type { Caller } from '../domain/access.js';
import type { Membership, Player, Skill, Team } from '../domain/entities.js';
import type { Readers } from '../domain/readers.js';
import type { GatewayOptions } from '../gateway/index.js';
import type { FieldResolvers, Resolvers } from '../graphql/resolver-types.js';
import type { Plugin } from './plugin-types.js';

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

/** A pino logger is one, and so is `console`. */
export interface Logger {
  debug(fields: object, message: string): void;
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
  error(fields: object, message: string): void;
}

/** The context of the gateway's plugins and added resolvers. */
export interface GatewayContext {
  readonly request: Request;
  /** As in the log and in `X-Request-Id`. */
  readonly requestId: string;
  readonly logger: Logger;
  /** With `--guard`. */
  readonly caller?: Readonly<Caller>;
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

interface ServerOptions<Context extends object, Given> {
  /** Configuration variables, such as `DATABASE_URL`. `createTeamsheet` takes them in place of `process.env`. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  readonly logger?: Logger;
  /** Yoga and Envelop plugins. Entries that are false or null are skipped. */
  readonly plugins?: readonly (Plugin<Context> | false | null | undefined)[];
  /** Types and fields to add. */
  readonly typeDefs?: string | DocumentNode | readonly (string | DocumentNode)[];
  readonly resolvers?: Given;
  /** Whether to serve an Apollo Federation 2 subgraph. */
  readonly federation?: boolean;
}

/** For `createTeamsheet`, and the default export of the file that `teamsheet serve --config` takes. */
export type TeamsheetOptions<Added extends object = object> = ServerOptions<
  TeamsheetContext & Added,
  TeamsheetResolvers<TeamsheetContext & Added>
>;

/** The default export of the file that `teamsheet gateway --config` takes. */
export type GatewayServerOptions<Added extends object = object> = ServerOptions<
  GatewayContext & Added,
  Resolvers<GatewayContext & Added>
> &
  Pick<GatewayOptions<GatewayContext & Added>, 'headers' | 'forward' | 'aliases' | 'upstreams'> & {
    /** The same as `--guard`. */
    readonly guard?: boolean;
  };
