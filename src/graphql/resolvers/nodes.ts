// Relay's global ids. A `nodeId` is a type's name and an `id`, in a form that clients are not meant to read.

import { assertRole, type Role } from '../../domain/access.js';
import { SPORT_ID } from '../../store/known-sport.js';
import { DELETED_PLAYERS, DELETED_TEAMS, MEMBERSHIPS, PLAYERS, SKILLS, TEAMS } from '../../store/read/collections.js';
import type { RequestContext } from '../context.js';
import type { Resolvers } from '../generated/types.js';
import { oneOf } from './lookups.js';
import { currentSport } from './sport.js';

type NodeFinder = (root: unknown, args: { id: string }, context: RequestContext) => Promise<object | null>;

const NODE_TYPES: ReadonlyMap<string, { readonly find: NodeFinder; readonly role: Role }> = new Map([
  ['Player', { find: oneOf(PLAYERS), role: 'reader' }],
  ['Skill', { find: oneOf(SKILLS), role: 'reader' }],
  ['Team', { find: oneOf(TEAMS), role: 'reader' }],
  ['Membership', { find: oneOf(MEMBERSHIPS), role: 'reader' }],
  ['DeletedPlayer', { find: oneOf(DELETED_PLAYERS), role: 'admin' }],
  ['DeletedTeam', { find: oneOf(DELETED_TEAMS), role: 'admin' }],
  [
    'Sport',
    {
      find: async (_root, { id }, context) => (id === String(SPORT_ID) ? currentSport(context) : null),
      role: 'reader',
    },
  ],
]);

/** What `node` has found. An item does not say which type it is. */
const typeNames = new WeakMap<object, string>();

export function nodeIdOf(type: string, id: number | string): string {
  return Buffer.from(`${type}:${id}`).toString('base64url');
}

export const nodeResolvers = {
  ...Object.fromEntries(
    [...NODE_TYPES.keys()].map((type) => [type, { nodeId: ({ id }: { id: number }) => nodeIdOf(type, id) }]),
  ),
  Node: { __resolveType: (item: object) => typeNames.get(item) },
  Query: {
    async node(root: unknown, { nodeId }: { nodeId: string }, context: RequestContext) {
      const [name = '', id = ''] = Buffer.from(nodeId, 'base64url').toString().split(':');
      const type = nodeIdOf(name, id) === nodeId ? NODE_TYPES.get(name) : undefined;
      if (!type) return null;
      assertRole(context.caller, type.role);
      const item = await type.find(root, { id }, context);
      if (item) typeNames.set(item, name);
      return item;
    },
  },
} as Resolvers;
