// Converts between a player and its rows: its own, one for each skill, and the rankings for its other positions.

import { ATTRIBUTE_NAMES, attributesOf, type PlayerAttributes } from '../domain/attributes.js';
import type { Player, Skill } from '../domain/entities.js';
import { fold, foldCase } from '../domain/fold.js';
import { LIMITS } from '../domain/limits.js';
import type { PlayerDraft } from '../domain/player-input.js';
import { bestSkill, overallOf, ratingsOf } from '../domain/ratings.js';
import { OVERALL, type SkillName, type Sport } from '../domain/sport/sport.js';
import type { Rows } from './database/tables.js';

export type StoredSkill = Omit<Skill, 'player'>;
export type StoredPlayer = Omit<Player, 'skills'> & { readonly skills: readonly StoredSkill[] };

/** The fields of a player's row that only repeat the others, for indexes. */
export const DERIVED_FIELDS = ['nameKey', 'foldedTags', 'best', 'overall'] as const;
type PlayerSource = Omit<Rows['players'], (typeof DERIVED_FIELDS)[number]>;

/** The skill name under which a ranking holds a player's best value. It is not a valid name for a real skill. */
export const BEST = '*';
const BELOW_EVERY_SCALE = -LIMITS.skillValue - 1;

/** These are stored as a JSON array, or as null if they are empty. */
type ListAttribute = 'otherPositions' | 'tags';
type AttributeColumns = Omit<PlayerAttributes, ListAttribute> & Readonly<Record<ListAttribute, string | null>>;
type SkillTuple = [id: number, skill: SkillName, value: number];
export type ParsedPlayer = Omit<Player, 'skills'> & { readonly skills: readonly SkillTuple[] };

/** Adds a row's attributes to `player`. */
export function withAttributesIn<Rest extends object>(row: AttributeColumns, player: Rest): Rest & PlayerAttributes {
  const filled = player as Record<string, unknown>;
  for (const name of ATTRIBUTE_NAMES) filled[name] = row[name];
  filled.otherPositions = row.otherPositions ? JSON.parse(row.otherPositions) : [];
  filled.tags = row.tags ? JSON.parse(row.tags) : [];
  return player as Rest & PlayerAttributes;
}

export function encodeList(list: readonly string[]): string | null {
  return list.length > 0 ? JSON.stringify(list) : null;
}

export function encodeSkills(skills: readonly StoredSkill[]): string {
  return JSON.stringify(skills.map(({ id, skill, value }): SkillTuple => [id, skill, value]));
}

export function decodeSkills(text: string): StoredSkill[] {
  return (JSON.parse(text) as SkillTuple[]).map(([id, skill, value]) => ({ id, skill, value }));
}

/** The text that precedes a skill's value in `skill_list`. */
export function markerOf(skill: SkillName): string {
  return `"${skill}",`;
}

export function playerOf(row: PlayerSource): Player {
  const { id, version, createdAt, updatedAt } = row;
  return linkSkills(withAttributesIn(row, { id, skills: JSON.parse(row.skillList), version, createdAt, updatedAt }));
}

/** Replaces the tuples with skills that refer to their player. */
export function linkSkills(parsed: ParsedPlayer): Player {
  const player = parsed as unknown as { -readonly [Name in keyof Player]: Player[Name] };
  player.skills = parsed.skills.map((tuple) => ({ id: tuple[0], skill: tuple[1], value: tuple[2], player }));
  return player;
}

export function newPlayerRow(player: Omit<StoredPlayer, 'id'>, sport: Sport): Omit<Rows['players'], 'id'> {
  const { name, otherPositions, tags, skills, version, createdAt, updatedAt } = player;
  const columns = {
    otherPositions: encodeList(otherPositions),
    tags: encodeList(tags),
    nameKey: fold(name),
    foldedTags: encodeList(tags.map(foldCase)),
    skillList: encodeSkills(skills),
    best: bestValue(skills),
    overall: overallOf(skills, sport),
    version,
    createdAt,
    updatedAt,
  };
  return Object.assign<Omit<PlayerAttributes, ListAttribute>, typeof columns>(attributesOf(player), columns);
}

export function playerRow(player: StoredPlayer, sport: Sport): Rows['players'] {
  return Object.assign(newPlayerRow(player, sport), { id: player.id });
}

export function skillRows({ id: playerId, position, available, skills }: StoredPlayer): Rows['skills'][] {
  return skills.map(({ id, skill, value }, place) => ({ id, playerId, position, available, skill, value, place }));
}

export function rankingRows(
  { id, otherPositions, available, skills }: StoredPlayer,
  sport: Sport,
): Rows['other_rankings'][] {
  if (otherPositions.length === 0) return [];
  const values = { ...ratingsOf(skills), [OVERALL]: overallOf(skills, sport), [BEST]: bestValue(skills) };
  return otherPositions.flatMap((position) =>
    Object.entries(values).flatMap(([skill, value]) =>
      value === null ? [] : { playerId: id, position, available, skill, value },
    ),
  );
}

/** An upper bound on the number of rows that hold a player. */
export function rowCountOf({ skills, otherPositions }: Pick<PlayerDraft, 'skills' | 'otherPositions'>): number {
  return 1 + skills.length + otherPositions.length * (skills.length + 2);
}

function bestValue(skills: readonly StoredSkill[]): number {
  return bestSkill(skills)?.value ?? BELOW_EVERY_SCALE;
}
