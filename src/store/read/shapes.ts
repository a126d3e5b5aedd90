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

type SkillTuple = [place: number, id: number, skill: SkillName, value: number];
type PlayerTuple = [number, string, Position, number, string, string, SkillTuple[]];
type MembershipTuple = [number, number, number, SkillName | null, number | null];
type TeamTuple = [number, string, number, string, string, MembershipTuple[]];

function playerJson({ tuple, gather }: Dialect, p: string): string {
  const skills = gather(tuple('s.place', 's.id', 's.skill', 's.value'));
  const own = ['id', 'name', 'position', 'version', 'created_at', 'updated_at'].map((name) => `${p}.${name}`);
  return tuple(...own, `(SELECT ${skills} FROM skills s WHERE s.player_id = ${p}.id)`);
}

function decodePlayer([id, name, position, version, createdAt, updatedAt, tuples]: PlayerTuple): Player {
  const skills: Skill[] = [];
  const player = { id, name, position, skills, version, createdAt, updatedAt };
  for (const [, skillId, skill, value] of tuples.sort(byFirst)) skills.push({ id: skillId, skill, value, player });
  return player;
}

function membershipJson({ tuple }: Dialect, m: string): string {
  return tuple(...['id', 'team_id', 'player_id', 'skill', 'number'].map((name) => `${m}.${name}`));
}

function decodeMembership([id, teamId, playerId, skill, number]: MembershipTuple): Membership {
  return { id, teamId, playerId, skill, number };
}

function byFirst(a: readonly [number, ...unknown[]], b: readonly [number, ...unknown[]]): number {
  return a[0] - b[0];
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
    memberships: tuples.sort(byFirst).map(decodeMembership),
    version,
    createdAt,
    updatedAt,
  }),
);
