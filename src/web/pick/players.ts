import { useRef } from 'preact/hooks';
import { type Live, useLive } from '../api/live.js';
import { type RatedFragment, RatedPlayersDocument, type RatedPlayersQuery } from '../generated/api.js';
import type { Players } from '../lineup/lineup.js';

/** The server's largest page. */
const PAGE_SIZE = 500;

interface LoadedPlayers extends Live<Players> {
  /** The ids that belong to nobody any more. */
  readonly deleted: readonly string[];
}

/** The players of these ids. Most are among those who are `playing`, so a swap needs no request. */
export function usePlayers(ids: readonly string[], playing: Live<RatedPlayersQuery>): LoadedPlayers {
  const present = playing.data?.players.nodes;
  const missing = ids.filter((id) => present && !present.some((player) => player.id === id)).sort();
  const others = useLive(
    RatedPlayersDocument,
    { filter: { id: { in: missing } }, first: PAGE_SIZE },
    { pause: missing.length === 0 },
  );
  const found = missing.length > 0 && !others.isStale ? others.data?.players.nodes : undefined;
  const deleted = missing.filter((id) => found && !found.some((player) => player.id === id));

  // A player who leaves one list stays on show until the other has been loaded.
  const known = useRef(new Map<string, RatedFragment>()).current;
  for (const player of [...(found ?? []), ...(present ?? [])]) known.set(player.id, player);
  const isComplete = ids.every((id) => known.has(id) || deleted.includes(id));
  return { data: isComplete ? known : undefined, deleted, problem: playing.problem ?? others.problem, isStale: false };
}
