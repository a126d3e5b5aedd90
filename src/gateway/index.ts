// `teamsheet/gateway`: a GraphQL schema whose resolvers ask a JSON:API server.

import { addResolversToSchema, makeExecutableSchema } from '@graphql-tools/schema';
import type { DocumentNode, GraphQLSchema } from 'graphql';
import type { Resolvers } from '../graphql/resolver-types.js';
import { describeGateway } from './model.js';
import { withOwnResolvers } from './own-resolvers.js';
import { resolversFor } from './resolvers.js';
import { completeSdl } from './sdl.js';
import { type SessionOptions, sessionFinder } from './session.js';

export { type DraftOptions, draftSchema } from './draft.js';
export type { GatewayLimits } from './limits.js';

export interface GatewayOptions<Context = unknown> extends SessionOptions {
  /** Types marked with `@resource`. Without a `Query` type, it gets the usual queries and mutations for each. */
  readonly typeDefs: string | DocumentNode;
  /** Resolvers of your own, by type and field. A field that has one needs no `@resource`. */
  readonly resolvers?: Resolvers<Context> | undefined;
}

/** Throws if the SDL has a field that the gateway could not resolve, and names it. */
export function createGatewaySchema<Context = unknown>({
  typeDefs,
  resolvers = {},
  ...options
}: GatewayOptions<Context>): GraphQLSchema {
  const schema = makeExecutableSchema({ typeDefs: completeSdl(typeDefs, resolvers) });
  const gateway = describeGateway(schema, resolvers);
  const sessionOf = sessionFinder(options);
  const proxying = addResolversToSchema({ schema, resolvers: resolversFor(gateway, sessionOf) });
  return withOwnResolvers(proxying, gateway, resolvers, sessionOf);
}
