// The context that the user's resolvers and plugins get. It is apart from the request context, for two reasons. Plugins add
// members of any name to it, which must not replace ours. And they keep their state by its identity, so it must stay the
// same object through every attempt and every event of a subscription.

import { parseId } from '../domain/ids.js';
import type { Reader, Readers } from '../domain/readers.js';
import { type Collection, PLAYERS, TEAMS } from '../store/read/collections.js';
import type { RequestContext } from './context.js';
import { oneOf, teamsOfPlayer } from './resolvers/lookups.js';

const LINK = Symbol('request context');

interface Linked {
  /** The latest attempt's. */
  readonly [LINK]?: { current: RequestContext };
}

/** What ties a user's context to a request: its readers, and the way back to the request context. */
export function linkTo(context: RequestContext): Readers & Linked {
  const link = { current: context };
  function readerOf<Item extends { id: number }>(collection: Collection<Item>): Reader<Item> {
    const find = oneOf(collection);
    const load = async (id: number | string): Promise<Item | null> => find(undefined, { id: String(id) }, link.current);
    return { load, loadMany: (ids) => Promise.all(ids.map(load)) };
  }
  async function ofPlayer(given: number | string): ReturnType<Readers['teams']['ofPlayer']> {
    const id = parseId(String(given));
    return id ? teamsOfPlayer(link.current, id) : [];
  }
  return { [LINK]: link, players: readerOf(PLAYERS), teams: { ...readerOf(TEAMS), ofPlayer } };
}

/** What GraphQL is to pass to resolvers during this attempt. */
export function contextValueOf(context: RequestContext): object {
  const link = (context.userContext as Linked | undefined)?.[LINK];
  if (link) link.current = context;
  return context.userContext ?? context;
}

/** The request context behind what GraphQL has passed. */
export function requestContextOf(contextValue: unknown): RequestContext {
  return (contextValue as Linked)[LINK]?.current ?? (contextValue as RequestContext);
}
