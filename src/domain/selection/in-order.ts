// The `IN_ORDER` strategy: earlier requirements get the better players.

import { assignOptimally } from './optimal.js';
import type { Assignment, Option, Rated, Slot } from './ranking.js';

/**
 * Each slot in order takes the best free players that keep a team with the required players feasible.
 *
 * A complete team is maintained throughout, as the witness of feasibility. A player can take a place if the players who
 * are not yet settled can be moved to make room.
 */
export function assignInOrder(slots: readonly Slot[], required: ReadonlySet<Rated>): Assignment {
  const team = assignOptimally(slots, required);
  const settled = new Set<Rated>();

  /** Moves a player if its vacated place can be filled by a chain of moves that ends with someone leaving `goal`. */
  function move(player: Rated, to: Option | undefined, goal: Slot, tried: Set<Slot | undefined>): boolean {
    if (settled.has(player) || !fill(team.get(player)?.slot, goal, tried)) return false;
    if (to) team.set(player, to);
    else team.delete(player);
    return true;
  }

  /** An undefined vacancy is on the bench, which anyone who is not required can fill. */
  function fill(vacancy: Slot | undefined, goal: Slot, tried: Set<Slot | undefined>): boolean {
    if (vacancy === goal) return true;
    if (tried.has(vacancy)) return false;
    tried.add(vacancy);
    return vacancy
      ? vacancy.options.some((option) => move(option.player, option, goal, tried))
      : [...team.keys()].some((player) => !required.has(player) && move(player, undefined, goal, tried));
  }

  for (const slot of slots) {
    const ranked = slot.options.toSorted((a, b) => Number(b.weight > a.weight) - Number(b.weight < a.weight));
    for (let place = 0; place < slot.requirement.numberOfPlayers; place++) {
      const tried = new Set<Slot | undefined>();
      const taken = ranked.find((option) => move(option.player, option, slot, tried));
      if (taken) settled.add(taken.player);
    }
  }
  return team;
}
