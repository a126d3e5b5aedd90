// The context that the user's resolvers and plugins get. It is separate from the request context, for two reasons. Plugins add
// members of any name to it, which must not replace ours. And they keep their state by its identity, so it must stay the
// same object through every attempt and every event of a subscription.

import { parseId } from '../domain/ids.js';
import type { Reader, Readers } from '../domain/readers.js';
import { PLAYERS, TEAMS } from '../store/entities.js';
import type { Collection } from '../store/read/collections.js';
import type { RequestContext } from './context.js';
import { oneOf, teamsOfPlayer } from './resolvers/lookups.js';

const LINK = Symbol('request context');

interface Link {
  /** The latest attempt's. A resolver that is still running after its own attempt has failed gets this one too. */
  current: RequestContext;
  /** Set while nothing is being executed: before and after an operation, and between a subscription's events. */
  idle: RequestContext | undefined;
}

interface Linked {
  readonly [LINK]?: Link;
}

/** The members that link a user's context to a request: its readers, and a reference to the request context. */
export function linkTo(context: RequestContext): Readers & Linked {
  const link: Link = { current: context, idle: context };
  /** Outside an execution, each read is independent, with a deadline of its own and nothing cached. */
  async function read<Result>(work: (reading: RequestContext) => Promise<Result>): Promise<Result> {
    const alone = link.idle?.with({
      deadline: link.idle.deadline.restarted(),
      idempotencyKey: undefined,
      batchBudget: undefined,
    });
    return alone ? alone.withRetries((attempt) => attempt.read(work)) : work(link.current);
  }
  function readerOf<Item extends { id: number }>(collection: Collection<Item>): Reader<Item> {
    const find = (reading: RequestContext, id: number | string): Promise<Item | null> =>
      oneOf(collection)(undefined, { id: String(id) }, reading);
    return {
      load: (id) => read((reading) => find(reading, id)),
      loadMany: (ids) => read((reading) => Promise.all(ids.map((id) => find(reading, id)))),
    };
  }
  const ofPlayer: Readers['teams']['ofPlayer'] = async (given) => {
    const id = parseId(String(given));
    return id ? read((reading) => teamsOfPlayer(reading, id)) : [];
  };
  return { [LINK]: link, players: readerOf(PLAYERS), teams: Object.assign(readerOf(TEAMS), { ofPlayer }) };
}

function linkOf({ userContext }: RequestContext): Link | undefined {
  return (userContext as Linked | undefined)?.[LINK];
}

/** What GraphQL is to pass to resolvers during this attempt. */
export function contextValueOf(context: RequestContext): object {
  const link = linkOf(context);
  if (link) Object.assign(link, { current: context, idle: undefined });
  return context.userContext ?? context;
}

/** Call when an execution is over. */
export function endExecution(context: RequestContext): void {
  const link = linkOf(context);
  if (link) link.idle = context;
}

/** The request context behind what GraphQL has passed. */
export function requestContextOf(contextValue: unknown): RequestContext {
  return (contextValue as Linked)[LINK]?.current ?? (contextValue as RequestContext);
}
