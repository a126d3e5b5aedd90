// Branch and bound over the splits, a unit at a time. A search that completes is a proof.

import { type Counter, crowdingOf, type Fairness, type Partition, totalOf, type Unit } from './partition.js';

interface Search {
  /** Whether to explore a branch whose splits are at best this fair. */
  isPromising(fairness: Fairness): boolean;
  /** Called when the partition holds a complete split that was not pruned. True ends the search. */
  onSplit(): boolean;
  /** The most assignments to try. A count, unlike a timeout, gives the same result on every run. */
  readonly steps: number;
  /** Whether splits that differ only by swapping equal players count as one. */
  readonly mergesTies: boolean;
}

/** Returns whether the search completed. */
export function branchAndBound(partition: Partition, { isPromising, onSplit, steps, mergesTies }: Search): boolean {
  const { units, sides, counters, counts, totals, stars, sideOf, step } = partition;
  const [sizes, size] = [counts[0] as number[], counters[0] as Counter];
  const mean = totalOf(units) / sides / step;
  // For each unit, the sums of the n lowest and the n highest values from that unit on.
  const sums = [...units, undefined].map((_unit, from) => {
    const values = units
      .slice(from)
      .flatMap(({ members }) => members.map(({ value }) => value))
      .sort((a, b) => a - b);
    return { lowest: runningSums(values), highest: runningSums(values.reverse()) };
  });
  const equalsPrevious = units.map((unit, index) => {
    const previous = units[index - 1];
    return (
      mergesTies &&
      !unit.isConstrained &&
      previous?.isConstrained === false &&
      previous.value === unit.value &&
      previous.stars === unit.stars &&
      String(previous.counters) === String(unit.counters)
    );
  });
  let stepsLeft = steps;

  function bestCase(next: number): Fairness {
    const { lowest, highest } = sums[next] as (typeof sums)[number];
    let [top, bottom] = [step * Math.ceil(mean), step * Math.floor(mean)];
    for (let side = 0; side < sides; side++) {
      const min = Math.min(Math.max(0, size.min - (sizes[side] as number)), lowest.length - 1);
      const max = Math.min(size.max - (sizes[side] as number), lowest.length - 1);
      top = Math.max(top, (totals[side] as number) + Math.min(lowest[min] as number, lowest[max] as number));
      bottom = Math.min(bottom, (totals[side] as number) + Math.max(highest[min] as number, highest[max] as number));
    }
    return { gap: top - bottom, crowding: crowdingOf(stars) };
  }

  /** Enforcing the maximums, and how many sides may reach them, also guarantees the minimums. */
  function hasRoom(unit: Unit, side: number): boolean {
    for (const index of unit.counters) {
      const [{ max, sidesAtMax }, count] = [counters[index] as Counter, counts[index] as number[]];
      if ((count[side] as number) > max) return false;
      if (count[side] === max && sidesAtMax < sides && count.filter((each) => each === max).length > sidesAtMax)
        return false;
    }
    return true;
  }

  /** Empty sides are symmetric, so only the first of them is tried. False ends the search. */
  function place(index: number, used: number): boolean {
    const unit = units[index];
    if (!unit) return !onSplit();
    const first = equalsPrevious[index] ? (sideOf[index - 1] as number) : 0;
    for (let side = first; side <= Math.min(used, sides - 1); side++) {
      if (stepsLeft-- === 0) return false;
      partition.assign(index, side);
      if (hasRoom(unit, side) && isPromising(bestCase(index + 1)) && !place(index + 1, Math.max(used, side + 1)))
        return false;
      partition.assign(index, -1);
    }
    return true;
  }

  for (const index of units.keys()) partition.assign(index, -1);
  return place(0, 0);
}

function runningSums(values: readonly number[]): number[] {
  const sums = [0];
  for (const value of values) sums.push((sums.at(-1) as number) + value);
  return sums;
}
