// The roster as an Apollo Federation subgraph, whose entities are players and teams.

import { assertObjectType, type GraphQLSchema } from 'graphql';
import { type Collection, PLAYERS, TEAMS } from '../store/read/collections.js';
import type { RequestContext } from './context.js';
import { directivesNamed } from './federation-directives.js';
import { oneOf } from './resolvers/lookups.js';
import { asSubgraph, type EntityResolver } from './subgraph.js';

/** Call it before the resolvers are guarded. `resolvers` are the user's. */
export function rosterSubgraph(schema: GraphQLSchema, resolvers?: Readonly<Record<string, object>>): GraphQLSchema {
  function entityOf<Item extends { id: number }>(
    typeName: string,
    collection: Collection<Item>,
  ): EntityResolver<RequestContext> {
    const find = oneOf(collection);
    const external = Object.values(assertObjectType(schema.getType(typeName)).getFields())
      .filter(({ astNode }) => directivesNamed(astNode, 'external').length > 0)
      .map(({ name }) => name);
    return async (id, context, _info, representation) => {
      const item = await find(undefined, { id }, context);
      if (!item || external.length === 0) return item;
      // Other requests may share the item, so the other subgraphs' values go on a copy.
      return { ...Object.fromEntries(external.map((name) => [name, representation[name]])), ...item };
    };
  }
  return asSubgraph<RequestContext>(schema, {
    entities: { Player: entityOf('Player', PLAYERS), Team: entityOf('Team', TEAMS) },
    resolvers,
    userContextOf: ({ userContext }) => userContext,
    admit: (count, { budget }) => budget.expect(count),
    directives: '@requires(role: READER)',
  });
}
