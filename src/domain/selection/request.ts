// Parses a selection's requirements, from objects, from text or from a formation's name.

import { type Checker, checked, type Unchecked } from '../checker.js';
import { rounded } from '../decimals.js';
import { type Fault, invalidInput, invalidValue, type Path, repeatedValue } from '../errors.js';
import { fold } from '../fold.js';
import {
  ANY,
  CLASSIC,
  type Formation,
  hasAny,
  hasOverall,
  namesOf,
  OVERALL,
  type Position,
  type SkillName,
  type Sport,
} from '../sport/sport.js';

export interface Requirement {
  readonly position: Position;
  readonly mainSkill: SkillName;
  readonly numberOfPlayers: number;
}

/** A player, by id, who must be picked in a place of this position. */
export interface Pin {
  readonly player: string;
  readonly position: Position;
}

export type Strategy = 'IN_ORDER' | 'OPTIMAL';

export function requirementsOf({ requirements, formation }: Unchecked, sport: Sport): Requirement[] {
  if (formation == null) return checked((check) => readRequirements(check, requirements, ['requirements'], sport));
  if (requirements != null)
    throw invalidInput(invalidValue(['formation'], formation, 'Give either requirements or a formation, not both.'));
  const found = findFormation(sport, String(formation));
  if (found) return found.requirements.map((text) => parseRequirement(text, sport));
  throw invalidInput(unknownFormation(['formation'], formation, sport));
}

export function unknownFormation(path: Path, name: unknown, sport: Sport): Fault {
  const names = namesOf(sport.formations).join(', ');
  return invalidValue(
    path,
    name,
    names ? `A formation is one of ${names}.` : `The sport ${sport.name} has no formations.`,
  );
}

export function findFormation({ formations }: Sport, name: string): Formation | undefined {
  return formations.find((each) => fold(each.name) === fold(name.trim()));
}

export function readRequirements(check: Checker, value: unknown, path: Path, sport: Sport): Requirement[] {
  const seen = new Set<string>();
  return check.objects(value, path, 'A selection has at least one requirement.', (item, at) => {
    const requirement = readRequirement(check, item, at, sport);
    const { position, mainSkill } = requirement;
    const pair = `${position} ${mainSkill}`;
    if (position && mainSkill && seen.has(pair)) {
      const reason = `Each pair of position and skill appears once, and ${position} has ${mainSkill} already.`;
      check.add(repeatedValue([...at, 'mainSkill'], item.mainSkill ?? mainSkill, reason));
    }
    seen.add(pair);
    return requirement;
  });
}

function readRequirement(check: Checker, item: Unchecked, at: Path, sport: Sport): Requirement {
  const mainSkill = item.mainSkill == null && hasOverall(sport) ? OVERALL : item.mainSkill;
  if (!hasAny(sport) && sport.name !== CLASSIC && String(item.position).toLowerCase() === ANY) {
    const reason = `The sport ${sport.name} does not list it. Add the position any to the sport, and it will take every player.`;
    check.add(invalidValue([...at, 'position'], item.position, reason));
  }
  return {
    position: check.position(item.position, [...at, 'position'], sport),
    mainSkill: check.skill(mainSkill, [...at, 'mainSkill'], sport),
    numberOfPlayers: check.wholeNumber(item.numberOfPlayers, [...at, 'numberOfPlayers'], 1),
  };
}

/** Parses `position:skill:number`, or `position:number` in a sport that has `overall`. */
export function parseRequirement(text: unknown, sport: Sport): Requirement {
  const item = checked((check) => splitRequirement(check, text, ['requirements'], sport));
  return checked((check) => readRequirement(check, item ?? {}, [], sport));
}

/** Splits a requirement's text into parts, without validating them. */
export function splitRequirement(check: Checker, text: unknown, path: Path, sport: Sport): Unchecked | undefined {
  const parts = typeof text === 'string' ? text.split(':').map((part) => part.trim()) : [];
  if (parts.length === 2 && hasOverall(sport)) parts.splice(1, 0, OVERALL);
  const [position, mainSkill, count = ''] = parts;
  if (parts.length === 3) return { position, mainSkill, numberOfPlayers: /^\d+$/.test(count) ? Number(count) : count };

  const short = hasOverall(sport) ? ' or position:number' : '';
  const example = requirementText({ ...exampleRequirement(sport), numberOfPlayers: 2 });
  check.add(invalidValue(path, text, `Write position:skill:number${short}, such as ${example}.`));
  return undefined;
}

export function requirementText({ position, mainSkill, numberOfPlayers }: Requirement): string {
  return `${position}:${mainSkill}:${numberOfPlayers}`;
}

/** A requirement that is valid in this sport, for messages and examples. */
export function exampleRequirement({ positions, skills }: Sport): Requirement {
  const example = (names: readonly string[], familiar: string): string =>
    names.includes(familiar) ? familiar : (names[0] ?? ANY);
  return {
    position: example(namesOf(positions), 'defender'),
    mainSkill: example(namesOf(skills), 'speed'),
    numberOfPlayers: 1,
  };
}

/** A good rating on this sport's scale, for examples. */
export function exampleRating({ scale: { min, max, decimals } }: Sport): number {
  return rounded(min + 0.78 * (max - min), decimals);
}

export function byPositionAndSkill(a: Requirement, b: Requirement): number {
  return `${a.position} ${a.mainSkill}` < `${b.position} ${b.mainSkill}` ? -1 : 1;
}

/** How many players each position needs, in the order the positions are first asked for. */
export function placesByPosition(requirements: readonly Requirement[]): Map<Position, number> {
  const places = new Map<Position, number>();
  for (const { position, numberOfPlayers } of requirements) {
    places.set(position, (places.get(position) ?? 0) + numberOfPlayers);
  }
  return places;
}

export function totalPlaces(requirements: readonly Requirement[]): number {
  return requirements.reduce((sum, { numberOfPlayers }) => sum + numberOfPlayers, 0);
}
