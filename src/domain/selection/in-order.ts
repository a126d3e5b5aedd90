// The `IN_ORDER` strategy: earlier requirements get the better players.

import { assignOptimally } from './optimal.js';
import { type Assignment, bestFirst, type Option, type Rated, type Slot } from './ranking.js';

/**
 * Each slot in turn takes the best players still free who leave a whole team possible, the required players in it.
 *
 * A whole team is at hand throughout, as the proof that one is possible. A player can be given a place if the others,
 * apart from those already settled, can be moved up to make room.
 */
export function assignInOrder(slots: readonly Slot[], required: ReadonlySet<Rated>): Assignment {
  const team = assignOptimally(slots, required);
  const settled = new Set<Rated>();

  /** Moves a player, if the place that it leaves can be filled by moves that end with someone leaving `goal`. */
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
    const ranked = slot.options.toSorted(bestFirst);
    for (let place = 0; place < slot.requirement.numberOfPlayers; place++) {
      const tried = new Set<Slot | undefined>();
      const taken = ranked.find((option) => move(option.player, option, slot, tried));
      if (taken) settled.add(taken.player);
    }
  }
  return team;
}
