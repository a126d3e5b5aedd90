// Converts players to the numbers that a split works on, and its ids back to sides.

import { fromSteps, rounded, toSteps } from '../decimals.js';
import type { Player } from '../entities.js';
import { LIMITS } from '../limits.js';
import { overallOf, valueIn } from '../ratings.js';
import { ANY, OVERALL, type SkillName, type Sport } from '../sport/sport.js';
import { type Entrant, strongestFirst, totalOf } from './partition.js';
import { isSatisfied, type SplitProblem } from './split.js';

/** One more than values have, as a median can fall half-way between two. */
const DECIMALS = LIMITS.decimals + 1;

export interface Side {
  /** From 1. */
  readonly id: number;
  readonly players: readonly Player[];
  readonly total: number;
  readonly average: number;
}

export interface Split {
  readonly sides: readonly Side[];
  readonly gap: number;
  readonly proven: boolean;
}

/** A player who lacks the skill counts as the median of those who have it. */
export function entrantsOf(players: readonly Player[], by: SkillName, sport: Sport): Entrant[] {
  const values = players.map(({ skills }) => (by === OVERALL ? overallOf(skills, sport) : valueIn(skills, by)));
  const known = values.flatMap((value) => (value === null ? [] : toSteps(value, DECIMALS))).sort((a, b) => a - b);
  const median = ((known[(known.length - 1) >> 1] ?? 0) + (known[known.length >> 1] ?? 0)) / 2;
  return players.map(({ id, position }, index) => ({
    id,
    position: position === ANY ? undefined : position,
    value: values[index] == null ? median : toSteps(values[index], DECIMALS),
  }));
}

/** The strongest side comes first, with its best player first. Throws unless the ids are a valid split. */
export function splitOf(
  { entrants, rules }: SplitProblem,
  ids: readonly (readonly number[])[],
  proven: boolean,
  players: readonly Player[],
): Split {
  const best = entrants.toSorted(strongestFirst);
  const sides = ids
    .map((side) => best.filter(({ id }) => side.includes(id)))
    .map((members) => ({ members, steps: totalOf(members) }))
    .sort((a, b) => b.steps - a.steps || (a.members[0]?.id ?? 0) - (b.members[0]?.id ?? 0));
  const isEven = (position: string | undefined): boolean => {
    const isCounted = (each: Entrant): boolean => position === undefined || each.position === position;
    const counts = sides.map(({ members }) => members.filter(isCounted).length);
    return Math.max(...counts) - Math.min(...counts) <= 1;
  };
  const isComplete =
    ids.flat().length === entrants.length && entrants.every(({ id }) => ids.some((side) => side.includes(id)));
  const isBalanced = [undefined, ...entrants.map(({ position }) => position)].every(isEven);
  if (!isComplete || !isBalanced || !rules.every((rule) => isSatisfied(rule, ids)))
    throw new Error('The solver gave sides that break a rule');

  const byId = new Map(players.map((player) => [player.id, player]));
  return {
    sides: sides.map(({ members, steps }, index) => ({
      id: index + 1,
      players: members.map(({ id }) => byId.get(id) as Player),
      total: fromSteps(steps, DECIMALS),
      average: rounded(fromSteps(steps, DECIMALS) / members.length, LIMITS.decimals),
    })),
    gap: fromSteps((sides[0]?.steps ?? 0) - (sides.at(-1)?.steps ?? 0), DECIMALS),
    proven,
  };
}
