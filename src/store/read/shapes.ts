import type { Membership, Player, Skill, Team } from '../../domain/entities.js';
import type { Position, SkillName } from '../../domain/vocabulary.js';
import type { Dialect } from '../database/dialect.js';

/** How an entity travels from the database: as a JSON array, built from the row `t`. */
export interface Shape<Item> {
  json(dialect: Dialect): string;
  decode(tuple: unknown): Item;
}

export function shape<Tuple, Item>(json: (dialect: Dialect) => string, decode: (tuple: Tuple) => Item): Shape<Item> {
  return { json, decode: decode as (tuple: unknown) => Item };
}

export type StoredSkill = Omit<Skill, 'player'>;

type SkillTuple = [id: number, skill: SkillName, value: number];
type PlayerTuple = [number, string, Position, number, string, string, SkillTuple[]];
type MembershipTuple = [number, number, number, SkillName | null, number | null];
type TeamTuple = [number, string, number, string, string, MembershipTuple[]];

function playerJson({ tuple, embed }: Dialect, p: string): string {
  const own = ['id', 'name', 'position', 'version', 'created_at', 'updated_at'].map((name) => `${p}.${name}`);
  return tuple(...own, embed(`${p}.skill_list`));
}

function decodePlayer([id, name, position, version, createdAt, updatedAt, tuples]: PlayerTuple): Player {
  const skills: Skill[] = [];
  const player = { id, name, position, skills, version, createdAt, updatedAt };
  for (const [skillId, skill, value] of tuples) skills.push({ id: skillId, skill, value, player });
  return player;
}

/** The text of a `skill_list` column. */
export function encodeSkills(skills: readonly StoredSkill[]): string {
  return JSON.stringify(skills.map(({ id, skill, value }): SkillTuple => [id, skill, value]));
}

export function decodeSkills(text: string): StoredSkill[] {
  return (JSON.parse(text) as SkillTuple[]).map(([id, skill, value]) => ({ id, skill, value }));
}

function membershipJson({ tuple }: Dialect, m: string): string {
  return tuple(...['id', 'team_id', 'player_id', 'skill', 'number'].map((name) => `${m}.${name}`));
}

function decodeMembership([id, teamId, playerId, skill, number]: MembershipTuple): Membership {
  return { id, teamId, playerId, skill, number };
}

export const PLAYER = shape((dialect) => playerJson(dialect, 't'), decodePlayer);

/** A skill is read as part of its player. */
export const SKILL = shape(
  (dialect) => dialect.tuple('t.id', `(SELECT ${playerJson(dialect, 'p')} FROM players p WHERE p.id = t.player_id)`),
  ([id, player]: [number, PlayerTuple]) => decodePlayer(player).skills.find((skill) => skill.id === id) as Skill,
);

export const MEMBERSHIP = shape((dialect) => membershipJson(dialect, 't'), decodeMembership);

export const TEAM = shape(
  (dialect) => {
    const memberships = `(SELECT ${dialect.gather(membershipJson(dialect, 'm'))} FROM memberships m WHERE m.team_id = t.id)`;
    return dialect.tuple('t.id', 't.name', 't.version', 't.created_at', 't.updated_at', memberships);
  },
  ([id, name, version, createdAt, updatedAt, tuples]: TeamTuple): Team => ({
    id,
    name,
    memberships: tuples.map(decodeMembership).sort((a, b) => a.id - b.id),
    version,
    createdAt,
    updatedAt,
  }),
);
