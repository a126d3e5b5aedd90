import type { Player } from '../entities.js';
import { assignInOrder } from './in-order.js';
import { assertEnoughPlayers, assertRequiredFit, type RequiredPlayer } from './obstacles.js';
import { assignOptimally } from './optimal.js';
import { type Assign, bestFirst, type Pick } from './ranking.js';
import { placesByPosition, type Requirement, type Strategy } from './request.js';

export interface Selection {
  readonly picks: readonly Pick[];
  readonly score: number;
}

/**
 * The players that can matter. For N places in a position, that is its N best in each skill asked for and its
 * N best by highest value: any other player could be swapped for one of these who is free and ranks higher.
 */
export interface Shortlist {
  /** By id, the required players included. */
  readonly candidates: readonly Player[];
  readonly required: readonly RequiredPlayer[];
}

const STRATEGIES: Readonly<Record<Strategy, Assign>> = { IN_ORDER: assignInOrder, OPTIMAL: assignOptimally };

export function select(requirements: readonly Requirement[], strategy: Strategy, shortlist: Shortlist): Selection {
  const { candidates, required } = shortlist;
  assertRequiredFit(requirements, required);
  assertEnoughPlayers(requirements, (position) => candidates.filter((each) => each.position === position).length);

  const assigned = [...placesByPosition(requirements).keys()].flatMap((position) =>
    STRATEGIES[strategy](
      requirements.filter((each) => each.position === position),
      candidates.filter((each) => each.position === position),
      new Set(required.flatMap(({ player }) => (player?.position === position ? [player.id] : []))),
    ),
  );
  const picks = requirements.flatMap(({ position, mainSkill }) =>
    assigned.filter((pick) => pick.position === position && pick.mainSkill === mainSkill).sort(bestFirst),
  );
  return { picks, score: picks.reduce((sum, pick) => sum + (pick.fallback ? 0 : pick.value), 0) };
}
