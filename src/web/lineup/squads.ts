// The squads that a line-up's players are on, which give them their shirt numbers and their clubs.

import { type Live, useLive } from '../api/live.js';
import { SquadsOfDocument, type SquadsOfQuery } from '../generated/api.js';

type Squad = SquadsOfQuery['teams']['nodes'][number];

export interface Squads {
  readonly live: Live<unknown>;
  /** The `chosen` squad, or else the one that has the most of the players, if that is over half. */
  readonly main: Squad | undefined;
  namesOf(player: string): string[];
}

export function useSquadsOf(ids: readonly string[], chosen = ''): Squads {
  const live = useLive(SquadsOfDocument, { players: ids.toSorted() }, { pause: ids.length === 0 });
  const squads = live.data?.teams.nodes ?? [];
  const countIn = ({ memberships }: Squad): number =>
    memberships.filter(({ playerId }) => ids.includes(playerId)).length;
  const [fullest] = squads.filter((squad) => countIn(squad) > ids.length / 2).sort((a, b) => countIn(b) - countIn(a));
  return {
    live: { ...live, isStale: ids.length > 0 && (live.isStale || !live.data) },
    main: squads.find(({ id }) => id === chosen) ?? fullest,
    namesOf: (player) =>
      squads
        .filter(({ memberships }) => memberships.some(({ playerId }) => playerId === player))
        .map(({ name }) => name),
  };
}
