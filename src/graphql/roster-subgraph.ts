// The roster as an Apollo Federation subgraph, whose entities are the versioned ones, such as players and teams.

import { assertObjectType, type GraphQLSchema } from 'graphql';
import { VERSIONED_ENTITIES } from '../store/entities.js';
import { type Entity, schemaNamesOf } from '../store/entity.js';
import type { RequestContext } from './context.js';
import { directivesNamed } from './federation-directives.js';
import { oneOf } from './resolvers/lookups.js';
import { asSubgraph, type EntityResolver } from './subgraph.js';

/** Call it before the resolvers are guarded. `resolvers` are the user's. */
export function rosterSubgraph(schema: GraphQLSchema, resolvers?: Readonly<Record<string, object>>): GraphQLSchema {
  function resolverEntry(entity: Entity): [string, EntityResolver<RequestContext>] {
    const [typeName, find] = [schemaNamesOf(entity).type, oneOf(entity)];
    const external = Object.values(assertObjectType(schema.getType(typeName)).getFields())
      .filter(({ astNode }) => directivesNamed(astNode, 'external').length > 0)
      .map(({ name }) => name);
    const resolve: EntityResolver<RequestContext> = async (id, context, _info, representation) => {
      const item = await find(undefined, { id }, context);
      if (!item || external.length === 0) return item;
      // Other requests may share the item, so the other subgraphs' values go on a copy.
      return { ...Object.fromEntries(external.map((name) => [name, representation[name]])), ...item };
    };
    return [typeName, resolve];
  }
  return asSubgraph<RequestContext>(schema, {
    entities: Object.fromEntries(VERSIONED_ENTITIES.map(resolverEntry)),
    resolvers,
    userContextOf: ({ userContext }) => userContext,
    admit: (count, { budget }) => budget.expect(count),
    directives: '@requires(role: READER)',
  });
}
