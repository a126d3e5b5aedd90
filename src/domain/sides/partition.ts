// The state that a split's searches change: units of players who must stay together, and the side that each is on.

import { greatestDivisor } from '../decimals.js';
import type { GroupRule } from '../rules/rules.js';

export interface Entrant {
  readonly id: number;
  /** An integer. */
  readonly value: number;
  /** Undefined for `any`, which is not balanced across sides. */
  readonly position: string | undefined;
}

export interface Unit {
  readonly members: readonly Entrant[];
  readonly value: number;
  /** The indexes of its counters, once for each member. */
  readonly counters: readonly number[];
  /** How many stars it has. With N sides, the stars are the N best players. */
  readonly stars: number;
  readonly isConstrained: boolean;
}

/** Counts each side's players, within bounds: in all, in one position, or from one `apart` group. */
export interface Counter {
  readonly min: number;
  readonly max: number;
  /** How many sides may have `max`. */
  readonly sidesAtMax: number;
}

/** The highest total minus the lowest, and then how many stars share a side with another. Lower is better. */
export interface Fairness {
  readonly gap: number;
  readonly crowding: number;
}

export function isFairer(a: Fairness, b: Fairness): boolean {
  return a.gap < b.gap || (a.gap === b.gap && a.crowding < b.crowding);
}

export function strongestFirst(a: Entrant, b: Entrant): number {
  return b.value - a.value || a.id - b.id;
}

export function totalOf(items: readonly { readonly value: number }[]): number {
  return items.reduce((sum, { value }) => sum + value, 0);
}

export function crowdingOf(stars: readonly number[]): number {
  return stars.reduce((sum, count) => sum + Math.max(0, count - 1), 0);
}

export class Partition {
  /** Units that rules constrain come first, and then the best. */
  readonly units: readonly Unit[];
  /** The first counts all players. */
  readonly counters: readonly Counter[];
  /** Every total is a multiple of this. */
  readonly step: number;
  readonly totals: number[];
  readonly stars: number[];
  /** By counter, then by side. */
  readonly counts: number[][];
  /** By unit. An unassigned unit has -1. */
  readonly sideOf: number[];

  constructor(
    readonly entrants: readonly Entrant[],
    readonly sides: number,
    rules: readonly GroupRule[],
  ) {
    const among = (ids: readonly number[]): Entrant[] => entrants.filter(({ id }) => ids.includes(id));
    const positions = [...new Set(entrants.flatMap(({ position }) => position ?? []))];
    const balanced = [entrants, ...positions.map((name) => entrants.filter(({ position }) => position === name))];
    const apart = rules.filter(({ kind }) => kind === 'apart').map(({ ids }) => among(ids));
    this.counters = [
      ...balanced.map(({ length }) => ({
        min: Math.floor(length / sides),
        max: Math.ceil(length / sides),
        sidesAtMax: length % sides || sides,
      })),
      ...apart.map(() => ({ min: 0, max: 1, sidesAtMax: sides })),
    ];

    let groups = entrants.map((entrant) => [entrant]);
    for (const { ids } of rules.filter(({ kind }) => kind === 'together')) {
      const joined = groups.filter((group) => group.some(({ id }) => ids.includes(id)));
      if (joined.length > 1) groups = [joined.flat(), ...groups.filter((group) => !joined.includes(group))];
    }
    const stars = entrants.toSorted(strongestFirst).slice(0, sides);
    this.units = groups
      .map((members) => ({
        members,
        value: totalOf(members),
        counters: [...balanced, ...apart].flatMap((counted, counter) =>
          members.filter((each) => counted.includes(each)).map(() => counter),
        ),
        stars: members.filter((each) => stars.includes(each)).length,
        isConstrained:
          members.length > 1 || apart.some((group) => group.length > 1 && group.some((each) => members.includes(each))),
      }))
      .sort(
        (a, b) =>
          Number(b.isConstrained) - Number(a.isConstrained) || b.members.length - a.members.length || b.value - a.value,
      );

    this.step = greatestDivisor(this.units.map(({ value }) => value)) || 1;
    const zeros = (): number[] => Array(sides).fill(0);
    [this.totals, this.stars, this.counts] = [zeros(), zeros(), this.counters.map(zeros)];
    this.sideOf = this.units.map(() => -1);
  }

  /** Moves a unit to a side, or unassigns it if that is -1. */
  assign(index: number, side: number): void {
    const unit = this.units[index] as Unit;
    this.count(unit, this.sideOf[index] as number, -1);
    this.count(unit, side, 1);
    this.sideOf[index] = side;
  }

  /** By how many players two sides violate the counters' bounds. */
  violations(a: number, b: number): number {
    let violations = 0;
    for (const [index, { min, max }] of this.counters.entries()) {
      const counts = this.counts[index] as number[];
      const [x, y] = [counts[a] as number, counts[b] as number];
      violations += Math.max(0, x - max, min - x) + Math.max(0, y - max, min - y);
    }
    return violations;
  }

  get isFeasible(): boolean {
    return this.totals.every((_total, side) => this.violations(side, side) === 0);
  }

  get fairness(): Fairness {
    return { gap: Math.max(...this.totals) - Math.min(...this.totals), crowding: crowdingOf(this.stars) };
  }

  private count({ value, stars, counters }: Unit, side: number, sign: number): void {
    if (side < 0) return;
    (this.totals[side] as number) += sign * value;
    (this.stars[side] as number) += sign * stars;
    for (const counter of counters) ((this.counts[counter] as number[])[side] as number) += sign;
  }
}
