// Validates the input for a player, and applies it.

import { attributesOf, PLAYER_ATTRIBUTES, type PlayerAttributes, readAttributes } from './attributes.js';
import { type Checker, checked, isObject, type Unchecked } from './checker.js';
import type { SkillValue } from './entities.js';
import { invalidValue, type Path, repeatedValue } from './errors.js';
import { applyRatings, type Ratings } from './ratings.js';
import type { Sport } from './sport/sport.js';

export interface PlayerDraft extends PlayerAttributes {
  readonly skills: readonly SkillValue[];
}

/** Has only the members that it changes. */
export interface PlayerPatch extends Partial<PlayerDraft> {
  readonly ratings?: Ratings;
}

export const NEEDS_A_SKILL = 'A player has at least one skill.';

/** With `skillsMayFollow`, a later write of the same transaction may supply the skills. */
export function readNewPlayer(input: Unchecked, sport: Sport, skillsMayFollow = false): PlayerDraft {
  return checked((check) => {
    const player = applyPatch(undefined, checkPlayer(check, input, sport, true));
    if (player.skills.length === 0 && input.skills == null && !skillsMayFollow && !sport.allowUnrated) {
      check.add(invalidValue(['ratings'], input.ratings, `${NEEDS_A_SKILL} Give it ratings or skills.`));
    }
    return player;
  });
}

/** `before` is the player, if it has been read yet. */
export function readPlayerPatch(input: Unchecked, sport: Sport, before?: PlayerAttributes): PlayerPatch {
  return checked((check) => checkPlayer(check, input, sport, false, before));
}

export function checkPlayer(
  check: Checker,
  input: Unchecked,
  sport: Sport,
  isNew: boolean,
  before?: PlayerAttributes,
): PlayerPatch {
  const attributes = readAttributes<PlayerAttributes>(check, PLAYER_ATTRIBUTES, input, sport, isNew);
  const position = attributes.position ?? before?.position;
  const twice = position ? (attributes.otherPositions?.indexOf(position) ?? -1) : -1;
  if (twice >= 0) check.add(repeatedValue(['otherPositions', twice], position, "It is the player's main position."));
  return Object.assign(attributes, readSkillsOrRatings(check, input, sport));
}

/** The patch of a new player has the required attributes. A position that becomes the main one is removed from the others. */
export function applyPatch(player: PlayerDraft | undefined, patch: PlayerPatch): PlayerDraft {
  const attributes = attributesOf((player ? { ...player, ...patch } : patch) as PlayerAttributes);
  return Object.assign(attributes, {
    otherPositions: attributes.otherPositions.filter((other) => other !== attributes.position),
    skills: patch.skills ?? applyRatings(player?.skills ?? [], patch.ratings ?? {}),
  });
}

export function readSkills(check: Checker, value: unknown, path: Path, sport: Sport): SkillValue[] {
  if (sport.allowUnrated && Array.isArray(value) && value.length === 0) return [];
  const seen = new Set<string>();
  return check.objects(value, path, sport.allowUnrated ? 'It must be a list.' : NEEDS_A_SKILL, (item, at) => {
    const skill = check.skill(item.skill, [...at, 'skill'], sport);
    if (skill && seen.has(skill))
      check.add(repeatedValue([...at, 'skill'], item.skill, 'A player has each skill once.'));
    seen.add(skill);
    return { skill, value: check.number(item.value, [...at, 'value'], sport.scale) };
  });
}

function readSkillsOrRatings(check: Checker, { skills, ratings }: Unchecked, sport: Sport): PlayerPatch {
  if (skills != null) {
    if (ratings != null) check.add(invalidValue(['ratings'], ratings, 'Give either skills or ratings, not both.'));
    return { skills: readSkills(check, skills, ['skills'], sport) };
  }
  if (ratings === undefined) return {};
  if (!isObject(ratings)) {
    check.add(invalidValue(['ratings'], ratings, 'It must be an object. To remove a skill, set that skill to null.'));
    return {};
  }
  const checkedRatings: Record<string, number | null> = {};
  for (const [skill, value] of Object.entries(ratings)) {
    const path = ['ratings', skill];
    checkedRatings[check.skill(skill, path, sport)] = value === null ? null : check.number(value, path, sport.scale);
  }
  return { ratings: checkedRatings };
}
