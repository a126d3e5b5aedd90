import type { Checker } from '../checker.js';
import { checked } from '../checker.js';
import { invalidInput, invalidValue, type Path, repeatedValue } from '../errors.js';
import type { Position, SkillName } from '../vocabulary.js';

export interface Requirement {
  readonly position: Position;
  readonly mainSkill: SkillName;
  readonly numberOfPlayers: number;
}

export type Strategy = 'IN_ORDER' | 'OPTIMAL';

export function readRequirements(check: Checker, value: unknown, path: Path): Requirement[] {
  const seen = new Set<string>();
  return check.objects(value, path, 'A selection has at least one requirement.', (item, at) => {
    const position = check.position(item.position, [...at, 'position']);
    const mainSkill = check.skill(item.mainSkill, [...at, 'mainSkill']);
    const pair = `${position} ${mainSkill}`;
    if (position && mainSkill && seen.has(pair)) {
      const reason = `Each pair of position and skill appears once, and ${position} has ${mainSkill} already.`;
      check.add(repeatedValue([...at, 'mainSkill'], item.mainSkill, reason));
    }
    seen.add(pair);
    return {
      position,
      mainSkill,
      numberOfPlayers: check.wholeNumber(item.numberOfPlayers, [...at, 'numberOfPlayers'], 1),
    };
  });
}

/** Reads `defender:speed:2`. */
export function parseRequirement(text: unknown): Requirement {
  const parts = typeof text === 'string' ? text.split(':').map((part) => part.trim()) : [];
  const [position, mainSkill, count = ''] = parts;
  if (parts.length !== 3) {
    throw invalidInput(invalidValue(['requirements'], text, 'Write position:skill:number, such as defender:speed:2.'));
  }
  return checked((check) => ({
    position: check.position(position, ['position']),
    mainSkill: check.skill(mainSkill, ['mainSkill']),
    numberOfPlayers: check.wholeNumber(/^\d+$/.test(count) ? Number(count) : count, ['numberOfPlayers'], 1),
  }));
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
