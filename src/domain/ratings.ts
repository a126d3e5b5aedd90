// A player's skills as ratings by name, and the values derived from them.

import { exactMean } from './decimals.js';
import type { SkillValue } from './entities.js';
import { OVERALL, type SkillName, type Sport } from './sport/sport.js';

/** Skills as one object. A skill that the player lacks is null, or left out. */
export type Ratings = Readonly<Record<SkillName, number | null>>;

export function ratingsOf(skills: readonly SkillValue[]): Ratings {
  const ratings: Record<SkillName, number> = {};
  for (const { skill, value } of skills) ratings[skill] = value;
  return ratings;
}

/** Sets the skills that `ratings` names and removes those it sets to null. New skills go last. */
export function applyRatings(skills: readonly SkillValue[], ratings: Ratings): SkillValue[] {
  const merged = skills.length > 0 ? { ...ratingsOf(skills), ...ratings } : ratings;
  const applied: SkillValue[] = [];
  for (const [skill, value] of Object.entries(merged)) if (value !== null) applied.push({ skill, value });
  return applied;
}

export function valueIn(skills: readonly SkillValue[], name: SkillName): number | null {
  return skills.find(({ skill }) => skill === name)?.value ?? null;
}

/** The `overall` that the player was given, or else the mean of its skills. Null for an unrated player. */
export function overallOf(skills: readonly SkillValue[], { scale }: Sport): number | null {
  if (skills.length === 0) return null;
  const values = skills.map(({ value }) => value);
  return valueIn(skills, OVERALL) ?? exactMean(values, scale.decimals);
}

/** The skill with the highest value; of equals, the one listed first. */
export function bestSkill(skills: readonly SkillValue[]): SkillValue | undefined {
  let best = skills[0];
  for (const skill of skills) if (best && skill.value > best.value) best = skill;
  return best;
}
