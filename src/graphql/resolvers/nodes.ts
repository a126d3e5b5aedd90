// Relay's global ids. A `nodeId` is a type's name and an `id`, in a form that clients are not meant to read.

import { type GraphQLResolveInfo, isObjectType } from 'graphql';
import { ALL_ENTITIES, VERSIONED_ENTITIES } from '../../store/entities.js';
import { type Item, schemaNamesOf } from '../../store/entity.js';
import { SPORT_ID } from '../../store/sport-cache.js';
import type { RequestContext } from '../context.js';
import type { Resolvers } from '../generated/types.js';
import { assertPermitted, roleFor } from '../permissions.js';
import { oneOf } from './lookups.js';
import { currentSport } from './sport.js';

type NodeFinder = (root: unknown, args: { id: string }, context: RequestContext) => Promise<object | null>;

const FINDERS = new Map<string, NodeFinder>([
  ...[...ALL_ENTITIES, ...VERSIONED_ENTITIES.map(({ archive }) => archive)].map(
    (collection) => [schemaNamesOf(collection).type, oneOf(collection)] as const,
  ),
  ['Sport', async (_root, { id }, context) => (id === String(SPORT_ID) ? currentSport(context) : null)],
]);

/** The types of the items that `node` has found, as an item does not record its own. */
const typeNames = new WeakMap<object, string>();

export function nodeIdOf(type: string, id: number | string): string {
  return Buffer.from(`${type}:${id}`).toString('base64url');
}

export const nodeResolvers = {
  Sport: { nodeId: ({ id }: Item) => nodeIdOf('Sport', id) },
  Node: { __resolveType: (item: object) => typeNames.get(item) },
  Query: {
    async node(root: unknown, { nodeId }: { nodeId: string }, context: RequestContext, { schema }: GraphQLResolveInfo) {
      const [name = '', id = ''] = Buffer.from(nodeId, 'base64url').toString().split(':');
      const [find, type] = [FINDERS.get(name), schema.getType(name)];
      if (!find || !isObjectType(type) || nodeIdOf(name, id) !== nodeId) return null;
      assertPermitted(context.caller, roleFor(schema, type, type.getFields().nodeId), 'nodeId');
      const item = await find(root, { id }, context);
      if (item) typeNames.set(item, name);
      return item;
    },
  },
} as Resolvers;
