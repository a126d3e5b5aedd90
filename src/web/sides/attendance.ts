// Compares the sides on show with the roster: who has arrived, who has gone, and whose rating has changed.

import { useLayoutEffect, useRef } from 'preact/hooks';
import { type Live, useLive } from '../api/live.js';
import { AttendanceDocument, type RatedFragment } from '../generated/api.js';
import { type Pool, withTicks } from '../pool/pool.js';
import { useShared } from '../shared-value.js';
import { StoredValue } from '../stored-value.js';
import { ratingOf } from './balance.js';
import type { Groups } from './settings.js';

export type Absence = 'not playing' | 'deleted';

/** The players as this tab first showed them, so that somebody else's edit changes no figure. */
const heldPlayers = new StoredValue<readonly RatedFragment[]>('players on sides', []);

export function holdPlayers(players: readonly RatedFragment[]): void {
  heldPlayers.set(players);
}

export interface Attendance {
  readonly live: Live<unknown>;
  /** Whether enough is known of the players to show the sides. */
  readonly isLoaded: boolean;
  /** Those who are playing and are on no side, up to `MAX_PLAYERS` of `arrivalCount`. */
  readonly arrivals: readonly RatedFragment[];
  readonly arrivalCount: number;
  /** Those whose rating is no longer the one on show. */
  readonly rerated: readonly RatedFragment[];
  playerOf(id: string): RatedFragment | undefined;
  absenceOf(id: string): Absence | undefined;
  showNewRatings(): void;
}

const findIn = <Item extends { id: string }>(items: readonly Item[] | undefined, id: string): Item | undefined =>
  items?.find((item) => item.id === id);

export function useAttendance(sides: Groups, pool: Pool, by: string | undefined): Attendance {
  // They are sorted so that a move by hand needs no request.
  const ids = sides.flat().sort();
  const live = useLive(AttendanceDocument, { ids, pool: pool.filter });
  const { data, isStale } = live;
  // Of the ids that `data` answers for, those that it lacks have been deleted.
  const answered = useRef<readonly string[]>([]);
  if (data && !isStale) answered.current = ids;
  const held = useShared(heldPlayers);
  const current = data?.dealt.nodes ?? [];
  const arrivals = data?.arrivals.nodes.filter(({ id }) => !ids.includes(id)) ?? [];
  const playerOf = (id: string): RatedFragment | undefined =>
    findIn(held, id) ?? findIn(current, id) ?? findIn(data?.arrivals.nodes, id);

  useLayoutEffect(() => {
    const added = current.filter(({ id }) => ids.includes(id) && !findIn(heldPlayers.value, id));
    if (added.length > 0) holdPlayers([...heldPlayers.value, ...added]);
  }, [data]);

  return {
    live: withTicks(pool, live),
    isLoaded: ids.every((id) => playerOf(id) || answered.current.includes(id)),
    arrivals,
    arrivalCount: (data?.arrivals.totalCount ?? 0) - (data?.arrivals.nodes.length ?? 0) + arrivals.length,
    rerated: isStale ? [] : current.filter((player) => ratingOf(player, by) !== ratingOf(playerOf(player.id), by)),
    playerOf,
    absenceOf(id) {
      if (findIn(current, id)) return findIn(data?.playing.nodes, id) ? undefined : 'not playing';
      return answered.current.includes(id) ? 'deleted' : undefined;
    },
    showNewRatings() {
      holdPlayers(held.map((player) => findIn(current, player.id) ?? player));
    },
  };
}
