// Resolvers for the subscription of a versioned entity.

import { notFound } from '../../domain/errors.js';
import { parseId } from '../../domain/ids.js';
import type { Change } from '../../store/changes.js';
import { type Entity, type Item, schemaNamesOf } from '../../store/entity.js';
import type { RequestContext } from '../context.js';
import { nodeIdOf } from './nodes.js';

export function eventResolvers(entity: Entity): Record<string, Record<string, unknown>> {
  const { type, one, noun } = schemaNamesOf(entity);
  function subscribe(
    _root: unknown,
    args: { id?: string | null },
    { store }: RequestContext,
  ): Promise<AsyncIterable<Change>> {
    const id = args.id == null ? null : parseId(args.id);
    if (id === undefined) throw notFound(noun, args.id);
    return store.subscribe(entity.subject, id);
  }
  return {
    Subscription: { [`${one}Changed`]: { subscribe, resolve: (change: Change): Change => change } },
    [`${type}Event`]: {
      // An event holds only an id, so its item is read when it is sent.
      [one]: async ({ id, kind }: Change, _args: unknown, { loaders }: RequestContext): Promise<Item | null> =>
        id === null || kind === 'DELETED' ? null : ((await loaders.find(entity, id)) ?? null),
      deletedNodeId: ({ id, kind }: Change) => (id !== null && kind === 'DELETED' ? nodeIdOf(type, id) : null),
    },
  };
}
