// The players that a pick, a split or a rotation chooses from: those who are ticked, of the roster or of one team.

import { useLayoutEffect } from 'preact/hooks';
import type { ApiError } from '../api/error.js';
import { type Live, useLive } from '../api/live.js';
import { type PlayerFilter, RatedPlayersDocument, type RatedPlayersQuery } from '../generated/api.js';
import { parseList, setParams, useRoute } from '../route.js';
import { useShared } from '../shared-value.js';
import { useSession } from '../sport.js';
import { StoredValue } from '../stored-value.js';
import {
  isTickedLocally,
  localFilter,
  localTicks,
  saveTicks,
  type Ticks,
  tickLocally,
  tickProblem,
  unsavedTicks,
} from './ticks.js';

/** The server's limit on the players of a team or a split. */
export const MAX_PLAYERS = 200;

/** The team that was last chosen as the pool. */
export const lastTeam = new StoredValue('team', '', 'browser');

export interface Pool {
  /** A team's id, or empty for the whole roster. */
  readonly team: string;
  /** Matches those who are playing. */
  readonly filter: PlayerFilter;
  /** Whether some ticks are on show that the server has not stored. */
  readonly isUnsaved: boolean;
  /** Why it has not. */
  readonly problem: ApiError | undefined;
  /** Whether a player is ticked, as far as the server and this browser know. */
  isPlaying(player: { id: string; available: boolean }): boolean;
  tick(ticks: Ticks): void;
}

export function inTeam(team: string): PlayerFilter {
  return team ? { teams: { eq: team } } : {};
}

/** A link may list the players who are out, or the only ones who are in. Those become this browser's own ticks. */
function adoptTicksOfLink(params: URLSearchParams): void {
  const isAllowList = params.has('only');
  if (!isAllowList && !params.has('out')) return;
  localTicks.set({ isAllowList, listed: parseList(params, isAllowList ? 'in' : 'out') });
  setParams({ only: null, in: null, out: null });
}

export function usePool(): Pool {
  const { mayEdit } = useSession();
  const { params } = useRoute();
  const team = params.get('team') ?? '';
  const local = useShared(localTicks);
  useLayoutEffect(() => adoptTicksOfLink(params), [params]);
  useLayoutEffect(() => lastTeam.set(team), [team]);

  return {
    team,
    filter: { ...inTeam(team), ...localFilter(local), available: { eq: true } },
    isUnsaved: Object.keys(useShared(unsavedTicks)).length > 0,
    problem: useShared(tickProblem),
    isPlaying: ({ id, available }) => available && isTickedLocally(local, id),
    tick(ticks) {
      if (!mayEdit) return tickLocally(ticks);
      tickLocally(Object.fromEntries(Object.entries(ticks).filter(([, isIn]) => isIn)));
      void saveTicks(ticks);
    },
  };
}

/** Those who are playing, the best first, up to `MAX_PLAYERS`. */
export function usePlaying({ filter }: Pool): Live<RatedPlayersQuery> {
  return useLive(RatedPlayersDocument, { filter, sort: ['OVERALL_DESC'], first: MAX_PLAYERS });
}

/** A result is stale while there are ticks on show that it could not take into account. */
export function withTicks<Result extends Live<unknown>>(pool: Pool, result: Result): Result {
  return pool.isUnsaved ? { ...result, isStale: true, problem: pool.problem ?? result.problem } : result;
}
