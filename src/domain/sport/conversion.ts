// Converts a stored player to a sport that it does not fit.

import { checked } from '../checker.js';
import { rounded } from '../decimals.js';
import type { SkillValue } from '../entities.js';
import { invalidValue, repeatedValue } from '../errors.js';
import type { PlayerDraft } from '../player-input.js';
import { overallOf } from '../ratings.js';
import { removedNames } from './change.js';
import { hasOverall, nameIn, OVERALL, type Position, type Sport } from './sport.js';

export interface Conversion {
  /** Where the players of each removed position go. */
  readonly moves: ReadonlyMap<Position, Position>;
  /** Whether every rating keeps its share of the scale. Otherwise one that is off the scale takes the nearest value on it. */
  readonly rescales: boolean;
}

type Move = Readonly<Record<'from' | 'to', string>>;

export function readMoves(moves: readonly Move[], before: Sport, after: Sport): Map<Position, Position> {
  const removed = removedNames(before.positions, after.positions);
  const read = new Map<Position, Position>();
  return checked((check) => {
    for (const [index, { from, to }] of moves.entries()) {
      const [name, at] = [from.toLowerCase(), ['moves', index, 'from']];
      if (!removed.includes(name)) check.add(invalidValue(at, from, 'It must be a position that this change removes.'));
      if (read.has(name)) check.add(repeatedValue(at, from, 'Each position moves once.'));
      read.set(name, check.position(to, ['moves', index, 'to'], after));
    }
    return read;
  });
}

type Convertible<Skill> = Pick<PlayerDraft, 'position' | 'otherPositions'> & { readonly skills: readonly Skill[] };

/** A position that has no move stays, so that the player is still found to be in the way. */
export function convertPlayer<Skill extends SkillValue>(
  player: Convertible<Skill>,
  before: Sport,
  after: Sport,
  { moves, rescales }: Conversion,
): Convertible<Skill> {
  const moved = (name: Position): Position => moves.get(name) ?? name;
  const position = moved(player.position);
  const others = after.allowOtherPositions ? player.otherPositions.map(moved) : [];

  const [from, to] = [before.scale, after.scale];
  const onScale = (value: number): number => {
    const scaled = rescales ? to.min + ((value - from.min) * (to.max - to.min)) / (from.max - from.min) : value;
    return rounded(Math.min(to.max, Math.max(to.min, scaled)), to.decimals);
  };
  const skills = player.skills.filter(({ skill }) => nameIn(after.skills, skill));
  const [first] = player.skills;
  if (first && skills.length === 0 && hasOverall(after))
    skills.push({ ...first, skill: OVERALL, value: overallOf(player.skills, before) });

  return {
    position,
    otherPositions: [...new Set(others)].filter((other) => other !== position),
    skills: skills.map((skill) => ({ ...skill, value: onScale(skill.value) })),
  };
}
