// `teamsheet/gateway`: a GraphQL schema whose resolvers ask a JSON:API server.

import { addResolversToSchema } from '@graphql-tools/schema';
import type { DocumentNode, GraphQLSchema } from 'graphql';
import type { Resolvers } from '../graphql/resolver-types.js';
import { describeGateway } from './model/index.js';
import { resolversFor } from './resolvers/index.js';
import { withOwnResolvers } from './resolvers/own-resolvers.js';
import { Boundary } from './upstream/boundary.js';
import { type SessionOptions, sessionFinder } from './upstream/sessions.js';

export { type DraftOptions, draftSchema } from './draft/index.js';
export type { GatewayLimits } from './limits.js';

export interface GatewayOptions<Context = unknown> extends SessionOptions<Context> {
  /** The JSON:API server's base URL. */
  readonly upstream: string | URL;
  /** Other base URLs that its links may have. Requests still go only to `upstream`. */
  readonly aliases?: readonly (string | URL)[] | undefined;
  /** Types marked with `@resource`. Without a `Query` type, it gets the usual queries and mutations for each. */
  readonly typeDefs: string | DocumentNode;
  /** Resolvers of your own, by type and field. A field that has one needs no `@resource`. */
  readonly resolvers?: Resolvers<Context> | undefined;
}

/** Throws if the SDL cannot be served. The error names each problem, by type and field. */
export function createGatewaySchema<Context = unknown>(options: GatewayOptions<Context>): GraphQLSchema {
  const { typeDefs, resolvers = {}, upstream, aliases } = options;
  const boundary = new Boundary(upstream, aliases);
  const gateway = describeGateway(typeDefs, resolvers, boundary);
  const sessionOf = sessionFinder(boundary, gateway.conventions, options);
  const proxying = addResolversToSchema({ schema: gateway.schema, resolvers: resolversFor(gateway, sessionOf) });
  return withOwnResolvers(proxying, gateway, resolvers, sessionOf);
}
