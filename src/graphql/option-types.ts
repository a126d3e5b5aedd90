// The public types that the roster's options share with the gateway's. The gateway's own package ships them, so they
// name nothing of the roster's.

import type { DocumentNode } from 'graphql';
import type { Caller } from '../domain/access.js';
import type { Plugin } from './plugin-types.js';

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

export interface ServerOptions<Context extends object, Given> {
  /** Configuration variables, such as `PORT`. `createTeamsheet` takes them in place of `process.env`. */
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
