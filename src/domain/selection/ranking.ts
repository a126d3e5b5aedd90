// Who can fill a requirement, and how well.

import { toSteps } from '../decimals.js';
import type { Player, SkillValue } from '../entities.js';
import { LIMITS } from '../limits.js';
import { bestSkill, overallOf, valueIn } from '../ratings.js';
import { ANY, OVERALL, type Position, type SkillName, type Sport } from '../sport/sport.js';
import type { Requirement } from './request.js';

/** As much of a player as ranking needs. */
export interface Rated {
  readonly id: number;
  readonly position: Position;
  readonly otherPositions: readonly Position[];
  readonly skills: readonly SkillValue[];
}

/** A player as one requirement sees it. */
export interface Pick {
  readonly player: Player;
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
  /** More is better, for one pick and for the sum over a team. No two options of a slot are worth the same. */
  readonly worth: bigint;
}

/** The option that each picked player has taken. */
export type Assignment = Map<Rated, Option>;

/** No sum of one aim over a team comes near this many bits. */
export const AIM_BITS = 48n;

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
  const able = players
    .filter((player) => canFill(player, requirement.position))
    .map((player) => ({ player, aims: aimsOf(player, requirement, sport) }));
  // No team is larger than the limit, so anyone who ranks below it could give way to a better player who is free.
  const cutOff = able.length > LIMITS.picks ? able.toSorted(byAims)[LIMITS.picks] : undefined;
  const slot: { requirement: Requirement; options: Option[] } = { requirement, options: [] };
  slot.options = able
    .filter((each) => !cutOff || byAims(each, cutOff) < 0 || required.has(each.player))
    .map(({ player, aims }) => ({ slot, player, worth: worthOf(aims) }));
  return slot;
}

/** Sorts the best first. */
export function byAims(a: { readonly aims: readonly number[] }, b: { readonly aims: readonly number[] }): number {
  for (let at = 0; at < a.aims.length; at++) {
    const difference = (b.aims[at] as number) - (a.aims[at] as number);
    if (difference !== 0) return difference;
  }
  return 0;
}

export function bestFirst(a: Option, b: Option): number {
  return Number(b.worth > a.worth) - Number(b.worth < a.worth);
}

export function rate<Who extends Rated>(
  player: Who,
  { position, mainSkill }: Requirement,
  sport: Sport,
): Omit<Pick, 'player'> & { player: Who } {
  const main = mainSkill === OVERALL ? overallOf(player.skills, sport) : valueIn(player.skills, mainSkill);
  const { skill, value } = (main === null && bestSkill(player.skills)) || { skill: mainSkill, value: main ?? 0 };
  return { player, position, mainSkill, ratedSkill: skill, value, fallback: main === null };
}

/** What a pick adds to each of a team's aims, from first to last. More is better. */
export function aimsOf(player: Rated, requirement: Requirement, sport: Sport): number[] {
  return aimsIn(rate(player, requirement, sport), sport);
}

export function aimsIn(
  { player, position, value, fallback }: Omit<Pick, 'player'> & { player: Rated },
  { scale }: Sport,
): number[] {
  const isRated = player.skills.length > 0;
  // An unrated player must rank below every rated one, also on a scale that goes under 0.
  const steps = toSteps(isRated ? value : Math.min(0, scale.min), scale.decimals);
  const isInMainPosition = position === ANY || position === player.position;
  return [!fallback, fallback ? 0 : steps, fallback ? steps : 0, isRated, isInMainPosition, -player.id].map(Number);
}

/** The aims as the digits of one number. */
function worthOf(aims: readonly number[]): bigint {
  return aims.reduce((worth: bigint, aim) => (worth << AIM_BITS) + BigInt(aim), 0n);
}

/** Those of a player's skills that rank it for these main skills: they, its best one, and its `overall`. */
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
