// Resolvers for the subscriptions.

import { notFound } from '../../domain/errors.js';
import { parseId } from '../../domain/ids.js';
import type { Change, Subject } from '../../store/changes.js';
import { type Collection, PLAYERS, TEAMS } from '../../store/read/collections.js';
import type { RequestContext } from '../context.js';
import type { Resolvers } from '../generated/types.js';
import { nodeIdOf } from './nodes.js';

function changesTo(subject: Subject) {
  return {
    subscribe(_root: unknown, args: { id?: string | null }, { store }: RequestContext): Promise<AsyncIterable<Change>> {
      const id = args.id == null ? null : parseId(args.id);
      if (id === undefined) throw notFound(subject, args.id);
      return store.subscribe(subject, id);
    },
    resolve: (change: Change): Change => change,
  };
}

/** An event holds only an id, so the data it shows is read when it is sent. */
function subjectIn<Item extends { id: number }>(collection: Collection<Item>) {
  return async ({ id, kind }: Change, _args: unknown, { loaders }: RequestContext): Promise<Item | null> =>
    id === null || kind === 'DELETED' ? null : ((await loaders.find(collection, id)) ?? null);
}

function deletedNodeId(type: string) {
  return ({ id, kind }: Change): string | null => (id !== null && kind === 'DELETED' ? nodeIdOf(type, id) : null);
}

export const eventResolvers: Resolvers = {
  Subscription: { playerChanged: changesTo('player'), teamChanged: changesTo('team') },
  PlayerEvent: { player: subjectIn(PLAYERS), deletedNodeId: deletedNodeId('Player') },
  TeamEvent: { team: subjectIn(TEAMS), deletedNodeId: deletedNodeId('Team') },
};
