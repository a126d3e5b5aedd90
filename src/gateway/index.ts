// `teamsheet/gateway` and `teamsheet-gateway`: a GraphQL schema whose resolvers call a JSON:API server.

import { addResolversToSchema } from '@graphql-tools/schema';
import { type DocumentNode, type GraphQLSchema, parse } from 'graphql';
import { withFederationDirectives } from '../graphql/federation-directives.js';
import type { Resolvers } from '../graphql/resolver-types.js';
import { describeGateway } from './model/index.js';
import { withCustomResolvers } from './resolvers/custom-resolvers.js';
import { gatewaySubgraph } from './resolvers/entities.js';
import { resolversFor } from './resolvers/index.js';
import { type OperationOptions, operationFinder } from './upstream/operation-finder.js';
import { readServices, type ServiceOptions } from './upstream/services.js';

export type { Caller, Role } from '../domain/access.js';
export type { GatewayContext, Logger } from '../graphql/option-types.js';
export { type DraftOptions, draftSchema } from './draft/index.js';
export type { GatewayLimits } from './limits.js';
export type { GatewayServerOptions } from './server-options.js';
export type { UpstreamOptions } from './upstream/services.js';

export interface GatewayOptions<Context = unknown> extends ServiceOptions<Context>, OperationOptions {
  /** Types marked with `@resource`. Without a `Query` type, each gets the default queries and mutations. */
  readonly typeDefs: string | DocumentNode;
  /** Custom resolvers, by type and field. A field that has one needs no `@resource`. */
  readonly resolvers?: Resolvers<Context> | undefined;
  /** Builds the schema as an Apollo Federation 2 subgraph. */
  readonly federation?: boolean | undefined;
}

/** Throws if the SDL is invalid. The error lists each problem, by type and field. */
export function createGatewaySchema<Context = unknown>(options: GatewayOptions<Context>): GraphQLSchema {
  const { typeDefs, resolvers = {}, federation } = options;
  const services = readServices(options);
  const document = typeof typeDefs === 'string' ? parse(typeDefs) : typeDefs;
  const gateway = describeGateway(federation ? withFederationDirectives(document) : document, resolvers, services);
  const operationOf = operationFinder(services, gateway, options);
  const generated = addResolversToSchema({ schema: gateway.schema, resolvers: resolversFor(gateway, operationOf) });
  const schema = withCustomResolvers(generated, gateway, resolvers, operationOf);
  return federation ? gatewaySubgraph(schema, gateway, resolvers, operationOf) : schema;
}
