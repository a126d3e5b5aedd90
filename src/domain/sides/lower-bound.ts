// A lower bound on the gap. A split that reaches it is proven optimal.

import { greatestDivisor } from '../decimals.js';
import { type Partition, totalOf } from './partition.js';

export function minGap(partition: Partition): number {
  const { entrants, sides, step } = partition;
  const total = totalOf(entrants);
  const byStep = (total / step) % sides === 0 ? 0 : step;
  if (entrants.length % sides !== 0)
    return Math.max(byStep, leadOfLargerSides(partition, 1), leadOfLargerSides(partition, -1));
  // Sides of equal size differ only by sums of differences between players.
  const first = entrants[0]?.value ?? 0;
  const divisor = greatestDivisor(entrants.map(({ value }) => value - first)) || 1;
  return Math.max(((total - first * entrants.length) / divisor) % sides === 0 ? 0 : divisor, byStep);
}

/**
 * How far the larger sides lead even with the weakest players that they could have. A `sign` of -1 is how far they
 * trail.
 */
function leadOfLargerSides({ entrants, sides, step }: Partition, sign: number): number {
  const larger = entrants.length % sides;
  const smaller = sides - larger;
  const [needed, optional]: [number[], number[]] = [[], []];
  for (const name of new Set(entrants.map(({ position }) => position))) {
    const values = entrants
      .filter(({ position }) => position === name)
      .map(({ value }) => sign * value)
      .sort((a, b) => a - b);
    const [least, most] =
      name === undefined ? [0, values.length] : [Math.floor(values.length / sides), Math.ceil(values.length / sides)];
    const fewest = Math.max(larger * least, values.length - smaller * most);
    needed.push(...values.slice(0, fewest));
    optional.push(...values.slice(fewest, Math.min(larger * most, values.length - smaller * least)));
  }
  const weakest = [...needed, ...optional.sort((a, b) => a - b)].slice(0, larger * Math.ceil(entrants.length / sides));
  const theirs = weakest.reduce((sum, value) => sum + value, 0);
  const rest = sign * totalOf(entrants) - theirs;
  return step * (Math.ceil(theirs / larger / step) - Math.floor(rest / smaller / step));
}
