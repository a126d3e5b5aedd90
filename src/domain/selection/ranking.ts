// Decides who can fill a requirement, and ranks them.

import { toSteps } from '../decimals.js';
import type { Player, SkillValue } from '../entities.js';
import { LIMITS } from '../limits.js';
import { bestSkill, overallOf, valueIn } from '../ratings.js';
import { ANY, OVERALL, type Position, type SkillName, type Sport } from '../sport/sport.js';
import type { Requirement } from './request.js';

/** The part of a player that ranking needs. */
export interface Rated {
  readonly id: number;
  readonly position: Position;
  readonly otherPositions: readonly Position[];
  readonly skills: readonly SkillValue[];
}

/** A player, rated for one requirement. */
export interface Pick<Who extends Rated = Player> {
  readonly player: Who;
  readonly position: Position;
  readonly mainSkill: SkillName;
  readonly ratedSkill: SkillName;
  readonly value: number;
  readonly fallback: boolean;
}

/** A requirement, and the players who could fill it, by id. */
export interface Slot {
  readonly requirement: Requirement;
  readonly options: readonly Option[];
}

export interface Option {
  readonly slot: Slot;
  readonly player: Rated;
  /** Higher is better, for one pick and summed over a team. No two options of a slot have the same weight. */
  readonly weight: bigint;
}

/** The option that each picked player has taken. */
export type Assignment = Map<Rated, Option>;

/** No sum of one criterion over a team comes near this many bits. */
export const CRITERION_BITS = 48n;

export function canFill({ position, otherPositions }: Rated, wanted: Position): boolean {
  const fits = (own: Position): boolean => own === wanted || own === ANY;
  return wanted === ANY || fits(position) || otherPositions.some(fits);
}

export function slotFor(
  requirement: Requirement,
  players: readonly Rated[],
  required: ReadonlySet<Rated>,
  sport: Sport,
): Slot {
  const eligible = players
    .filter((player) => canFill(player, requirement.position))
    .map((player) => ({ player, criteria: criteriaOf(rate(player, requirement, sport), sport) }));
  // No team is larger than the limit, so anyone ranked below it could be replaced by a better player who is free.
  const cutOff = eligible.length > LIMITS.picks ? eligible.toSorted(byCriteria)[LIMITS.picks] : undefined;
  const slot: { requirement: Requirement; options: Option[] } = { requirement, options: [] };
  slot.options = eligible
    .filter((each) => !cutOff || byCriteria(each, cutOff) < 0 || required.has(each.player))
    .map(({ player, criteria }) => ({ slot, player, weight: weightOf(criteria) }));
  return slot;
}

/** Sorts the best first. */
export function byCriteria<Item extends { readonly criteria: readonly number[] }>(a: Item, b: Item): number {
  for (let at = 0; at < a.criteria.length; at++) {
    const difference = (b.criteria[at] as number) - (a.criteria[at] as number);
    if (difference !== 0) return difference;
  }
  return 0;
}

export function rate<Who extends Rated>(player: Who, { position, mainSkill }: Requirement, sport: Sport): Pick<Who> {
  const main = mainSkill === OVERALL ? overallOf(player.skills, sport) : valueIn(player.skills, mainSkill);
  const { skill, value } = (main === null && bestSkill(player.skills)) || { skill: mainSkill, value: main ?? 0 };
  return { player, position, mainSkill, ratedSkill: skill, value, fallback: main === null };
}

/** A pick's value for each ranking criterion, the most important first. Higher is better. */
export function criteriaOf({ player, position, value, fallback }: Pick<Rated>, { scale }: Sport): number[] {
  const isRated = player.skills.length > 0;
  // An unrated player must rank below every rated one, also on a scale that goes under 0.
  const steps = toSteps(isRated ? value : Math.min(0, scale.min), scale.decimals);
  const isInMainPosition = position === ANY || position === player.position;
  return [!fallback, fallback ? 0 : steps, fallback ? steps : 0, isRated, isInMainPosition, -player.id].map(Number);
}

/** Packs the criteria into one number, as its digits. */
function weightOf(criteria: readonly number[]): bigint {
  return criteria.reduce((weight: bigint, value) => (weight << CRITERION_BITS) + BigInt(value), 0n);
}

/** The skills needed to rank a player for the `asked` skills: those, its best one, and its `overall`. */
export function rankingSkills(
  skills: readonly SkillValue[],
  asked: ReadonlySet<SkillName>,
  sport: Sport,
): SkillValue[] {
  const best = bestSkill(skills);
  const kept = skills
    .filter((each) => each === best || asked.has(each.skill))
    .map(({ skill, value }) => ({ skill, value }));
  const overall = asked.has(OVERALL) ? overallOf(skills, sport) : null;
  return overall === null ? kept : [...kept, { skill: OVERALL, value: overall }];
}
