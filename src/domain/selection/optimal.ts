// The `OPTIMAL` strategy, for a selection without rules.

import { AIM_BITS, type Assignment, type Option, type Rated, type Slot } from './ranking.js';

/** Picking a required player outweighs all the other aims together. */
const REQUIRED = 1n << (7n * AIM_BITS);

/** A vacancy and how it came about: a player left it, by `move`, to fill the one `before`. */
interface Chain {
  /** Undefined for the bench, where a vacancy does not matter. */
  readonly vacancy: Slot | undefined;
  readonly gain: bigint;
  readonly move?: Option;
  readonly before?: Chain;
}

/**
 * The best assignment overall, by successive best augmenting paths. The slots can be filled, with room for all the
 * required players.
 *
 * Places are opened one at a time. A new place is filled from the bench, or by a picked player, whose own place is
 * then filled in the same way. Taking the chain of moves that gains most keeps the assignment the best one for the
 * places opened so far, so the last is exact. Slots are taken by name, so their given order cannot matter.
 */
export function assignOptimally(slots: readonly Slot[], required: ReadonlySet<Rated>): Assignment {
  const nameOf = ({ requirement }: Slot): string => `${requirement.position} ${requirement.mainSkill}`;
  const assignment: Assignment = new Map();
  for (const slot of slots.toSorted((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1))) {
    for (let opened = 0; opened < slot.requirement.numberOfPlayers; opened++) {
      for (let link = bestChain(assignment, required, slot); link?.move; link = link.before) {
        assignment.set(link.move.player, link.move);
      }
    }
  }
  return assignment;
}

/** Bellman-Ford over the slots. It ends because no cycle of moves can improve a best assignment. */
function bestChain(assignment: Assignment, required: ReadonlySet<Rated>, vacancy: Slot): Chain | undefined {
  const start: Chain = { vacancy, gain: 0n };
  const best = new Map([[start.vacancy, start]]);
  const queue = [start];

  for (const before of queue) {
    if (!before.vacancy || best.get(before.vacancy) !== before) continue;
    for (const move of before.vacancy.options) {
      const { player } = move;
      const held = assignment.get(player);
      const gain = before.gain + move.worth - (held?.worth ?? (required.has(player) ? -REQUIRED : 0n));
      const known = best.get(held?.slot);
      if (known && known.gain >= gain) continue;
      const chain = { vacancy: held?.slot, gain, move, before };
      best.set(held?.slot, chain);
      queue.push(chain);
    }
  }
  return best.get(undefined);
}
