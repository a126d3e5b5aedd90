// `teamsheet/gateway`: a GraphQL schema whose resolvers ask a JSON:API server.

import { addResolversToSchema } from '@graphql-tools/schema';
import { type DocumentNode, type GraphQLSchema, parse } from 'graphql';
import { withFederationDirectives } from '../graphql/federation-directives.js';
import type { Resolvers } from '../graphql/resolver-types.js';
import { describeGateway } from './model/index.js';
import { gatewaySubgraph } from './resolvers/entities.js';
import { resolversFor } from './resolvers/index.js';
import { withOwnResolvers } from './resolvers/own-resolvers.js';
import { type OperationOptions, operationFinder } from './upstream/operation.js';
import { readServices, type ServiceOptions } from './upstream/services.js';

export { type DraftOptions, draftSchema } from './draft/index.js';
export type { GatewayLimits } from './limits.js';
export type { UpstreamOptions } from './upstream/services.js';

export interface GatewayOptions<Context = unknown> extends ServiceOptions<Context>, OperationOptions {
  /** Types marked with `@resource`. Without a `Query` type, it gets the usual queries and mutations for each. */
  readonly typeDefs: string | DocumentNode;
  /** Resolvers of your own, by type and field. A field that has one needs no `@resource`. */
  readonly resolvers?: Resolvers<Context> | undefined;
  /** Be an Apollo Federation 2 subgraph. */
  readonly federation?: boolean | undefined;
}

/** Throws if the SDL cannot be served. The error names each problem, by type and field. */
export function createGatewaySchema<Context = unknown>(options: GatewayOptions<Context>): GraphQLSchema {
  const { typeDefs, resolvers = {}, federation } = options;
  const services = readServices(options);
  const document = typeof typeDefs === 'string' ? parse(typeDefs) : typeDefs;
  const gateway = describeGateway(federation ? withFederationDirectives(document) : document, resolvers, services);
  const operationOf = operationFinder(services, gateway, options);
  const proxying = addResolversToSchema({ schema: gateway.schema, resolvers: resolversFor(gateway, operationOf) });
  const schema = withOwnResolvers(proxying, gateway, resolvers, operationOf);
  return federation ? gatewaySubgraph(schema, gateway, resolvers, operationOf) : schema;
}
