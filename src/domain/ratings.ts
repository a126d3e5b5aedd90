import type { SkillValue } from './entities.js';
import type { SkillName } from './vocabulary.js';

export type Ratings = Record<SkillName, number | null>;

export function ratingsOf(skills: readonly SkillValue[]): Ratings {
  const ratings: Ratings = { defense: null, attack: null, speed: null, strength: null, stamina: null };
  for (const { skill, value } of skills) ratings[skill] = value;
  return ratings;
}

/** Sets the skills that `ratings` names and removes those it sets to null. New skills go last. */
export function applyRatings(skills: readonly SkillValue[], ratings: Partial<Ratings>): SkillValue[] {
  const merged = { ...Object.fromEntries(skills.map(({ skill, value }) => [skill, value])), ...ratings };
  return Object.entries(merged).flatMap(([skill, value]) =>
    value === null ? [] : [{ skill: skill as SkillName, value }],
  );
}

/** The skill with the highest value; of equals, the one listed first. */
export function bestSkill(skills: readonly SkillValue[]): SkillValue | undefined {
  let best = skills[0];
  for (const skill of skills) if (best && skill.value > best.value) best = skill;
  return best;
}
