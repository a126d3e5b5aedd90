import { type Checker, checked, isObject, type Unchecked } from './checker.js';
import type { SkillValue } from './entities.js';
import { invalidValue, type Path, repeatedValue } from './errors.js';
import { applyRatings, type Ratings } from './ratings.js';
import type { Position } from './vocabulary.js';

export interface PlayerDraft {
  readonly name: string;
  readonly position: Position;
  readonly skills: readonly SkillValue[];
}

export interface PlayerPatch extends Partial<PlayerDraft> {
  readonly ratings?: Partial<Ratings>;
}

export const NEEDS_A_SKILL = 'A player has at least one skill.';

/** With `skillsMayFollow`, a later write of the same transaction may supply the skills. */
export function readNewPlayer(input: Unchecked, skillsMayFollow = false): PlayerDraft {
  return checked((check) => {
    const name = check.name(input.name, ['name']);
    const position = check.position(input.position, ['position']);
    const skills = patchedSkills([], readSkillsOrRatings(check, input));
    if (skills.length === 0 && input.skills == null && !skillsMayFollow) {
      check.add(invalidValue(['ratings'], input.ratings, `${NEEDS_A_SKILL} Give it ratings or skills.`));
    }
    return { name, position, skills };
  });
}

export function readPlayerPatch(input: Unchecked): PlayerPatch {
  return checked((check) => ({
    name: input.name === undefined ? undefined : check.name(input.name, ['name']),
    position: input.position === undefined ? undefined : check.position(input.position, ['position']),
    ...readSkillsOrRatings(check, input),
  }));
}

export function applyPatch(player: PlayerDraft, patch: PlayerPatch): PlayerDraft {
  return {
    name: patch.name ?? player.name,
    position: patch.position ?? player.position,
    skills: patchedSkills(player.skills, patch),
  };
}

export function readSkills(check: Checker, value: unknown, path: Path): SkillValue[] {
  const seen = new Set<string>();
  return check.objects(value, path, NEEDS_A_SKILL, (item, at) => {
    const skill = check.skill(item.skill, [...at, 'skill']);
    if (skill && seen.has(skill))
      check.add(repeatedValue([...at, 'skill'], item.skill, 'A player has each skill once.'));
    seen.add(skill);
    return { skill, value: check.skillValue(item.value, [...at, 'value']) };
  });
}

function patchedSkills(skills: readonly SkillValue[], patch: PlayerPatch): readonly SkillValue[] {
  return patch.skills ?? applyRatings(skills, patch.ratings ?? {});
}

function readSkillsOrRatings(check: Checker, { skills, ratings }: Unchecked): PlayerPatch {
  if (skills != null) {
    if (ratings != null) check.add(invalidValue(['ratings'], ratings, 'Give either skills or ratings, not both.'));
    return { skills: readSkills(check, skills, ['skills']) };
  }
  if (ratings === undefined) return {};
  if (!isObject(ratings)) {
    check.add(invalidValue(['ratings'], ratings, 'It must be an object. To remove a skill, set that skill to null.'));
    return {};
  }
  const entries = Object.entries(ratings).map(([skill, value]) => [
    check.skill(skill, ['ratings', skill]),
    value === null ? null : check.skillValue(value, ['ratings', skill]),
  ]);
  return { ratings: Object.fromEntries(entries) };
}
