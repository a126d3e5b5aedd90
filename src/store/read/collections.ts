// What can be listed, and for each list the fields that filters, sorts and cursors can name.

import { ATTRIBUTE_NAMES, type AttributeName, PLAYER_ATTRIBUTES } from '../../domain/attributes.js';
import type { DeletedPlayer, DeletedTeam, Membership, Player, Skill, Team } from '../../domain/entities.js';
import { fold } from '../../domain/fold.js';
import { LIMITS } from '../../domain/limits.js';
import { memoized } from '../../domain/memoized.js';
import { overallOf, valueIn } from '../../domain/ratings.js';
import { namesOf, type SkillName, type Sport } from '../../domain/sport/sport.js';
import { oldestRestorable } from '../../domain/undo.js';
import type { Subject } from '../changes.js';
import type { Dialect } from '../database/dialect.js';
import { raw, type Sql, sql } from '../database/sql.js';
import { columnOf, type Table } from '../database/tables.js';
import { markerOf } from '../player-rows.js';
import { DELETED_PLAYER, DELETED_TEAM, MEMBERSHIP, PLAYER, type Shape, SKILL, TEAM } from './shapes.js';

/** Something to filter or sort by. */
export interface Column<Item> {
  /** The expression of a `name` is the folded text. */
  readonly kind: 'id' | 'number' | 'word' | 'name';
  /** What cursors call it. */
  readonly name: string;
  /** Its value for the row `t`. */
  readonly expression: Sql;
  readonly nullable?: boolean;
  /** Whether an index gives this order, within a position where the collection is `partitioned`. */
  readonly indexed?: boolean;
  /** For a rating, the skill whose rows give its order. */
  readonly skill?: SkillName;
  /** Its value for an item, for cursors. */
  read(item: Item): string | number | null;
}

/** Several values: the `other` column of those rows of `table` whose `own` column is the item's id. */
export interface LinkedValues {
  readonly kind: 'link';
  readonly table: Table;
  readonly own: string;
  readonly other: string;
  readonly holds: 'ids' | 'words';
}

/** By their path in a filter, such as `ratings.speed`. */
export type Fields<Item> = ReadonlyMap<string, Column<Item> | LinkedValues>;

export interface Collection<Item> {
  readonly table: Table;
  readonly shape: Shape<Item>;
  fields(sport: Sport, dialect: Dialect): Fields<Item>;
  /** Whether its indexes start with the position. */
  readonly partitioned?: boolean;
  /** How many ratings or memberships an item holds in memory. */
  partsOf?(item: Item): number;
  /** The most parts that an item can have, where that is a great many. */
  readonly mostParts?: number;
  /** The rows that count, if not all of them. */
  scope?(): Sql;
  /** The player or team whose row changes whenever the item does. */
  ownerOf?(item: Item): { readonly subject: Subject; readonly id: number };
}

/** A collection, with the fields that it has in one sport and one database. */
export interface TableSource<Item> extends Omit<Collection<Item>, 'fields'> {
  readonly fields: Fields<Item>;
  readonly sport: Sport;
  readonly dialect: Dialect;
}

const sourcesIn = memoized((_sport: Sport) => new Map<object, unknown>());

/** A version of a sport belongs to one store, and so to one dialect. */
export function tableSourceOf<Item>(collection: Collection<Item>, sport: Sport, dialect: Dialect): TableSource<Item> {
  const sources = sourcesIn(sport);
  if (!sources.has(collection))
    sources.set(collection, { ...collection, fields: collection.fields(sport, dialect), sport, dialect });
  return sources.get(collection) as TableSource<Item>;
}

function column<Item>(
  kind: Column<Item>['kind'],
  name: string,
  read: Column<Item>['read'],
  traits: Pick<Column<Item>, 'nullable' | 'indexed'> = {},
): Column<Item> {
  return { kind, name, expression: raw(`t.${name}`), read, ...traits };
}

function link(table: Table, own: string, other: string, holds: LinkedValues['holds'] = 'ids'): LinkedValues {
  return { kind: 'link', table, own, other, holds };
}

function fieldsOf<Item>(fields: Record<string, Column<Item> | LinkedValues>): Fields<Item> {
  return new Map(Object.entries(fields));
}

export const ID = column<{ id: number }>('id', 'id', (item) => item.id, { indexed: true });
const NAME = column<{ name: string }>('name', 'name_key', (item) => fold(item.name), { indexed: true });
const STAMPS = {
  version: column<Player | Team>('number', 'version', (item) => item.version),
  createdAt: column<Player | Team>('word', 'created_at', (item) => item.createdAt),
  updatedAt: column<Player | Team>('word', 'updated_at', (item) => item.updatedAt),
};

function attributeField(name: AttributeName): Column<Player> | LinkedValues {
  const { kind, absent } = PLAYER_ATTRIBUTES[name];
  const read = (player: Player) => player[name] as string | number | null;
  const fields = {
    name: NAME,
    position: column('word', columnOf(name), read, { indexed: true }),
    positions: link('other_rankings', 'player_id', 'position', 'words'),
    number: column('number', columnOf(name), read, { nullable: absent === null }),
  };
  return fields[kind];
}

/** A rating is read out of the player's own row: looking up its skill's row would make a filter many times slower. */
function rating(skill: SkillName, dialect: Dialect, taken: ReadonlySet<string>): Column<Player> {
  return {
    kind: 'number',
    name: taken.has(skill) ? `ratings.${skill}` : skill,
    expression: dialect.numberAfter('t.skill_list', markerOf(skill)),
    nullable: true,
    skill,
    read: (player) => valueIn(player.skills, skill),
  };
}

export const PLAYERS: Collection<Player> = {
  table: 'players',
  shape: PLAYER,
  ownerOf: ({ id }) => ({ subject: 'player', id }),
  partsOf: ({ skills }) => skills.length,
  partitioned: true,
  fields(sport, dialect) {
    const own: Record<string, Column<Player> | LinkedValues> = {
      id: ID,
      ...Object.fromEntries(ATTRIBUTE_NAMES.map((name) => [name, attributeField(name)])),
      overall: column('number', 'overall', ({ skills }) => overallOf(skills, sport), { nullable: true, indexed: true }),
      ...STAMPS,
      skills: link('skills', 'player_id', 'id'),
      teams: link('memberships', 'player_id', 'team_id'),
      memberships: link('memberships', 'player_id', 'id'),
    };
    const taken = new Set(Object.values(own).flatMap((field) => (field.kind === 'link' ? [] : field.name)));
    const ratings = namesOf(sport.skills).map((skill) => [`ratings.${skill}`, rating(skill, dialect, taken)]);
    return fieldsOf({ ...own, ...Object.fromEntries(ratings) });
  },
};

export const SKILLS: Collection<Skill> = {
  table: 'skills',
  shape: SKILL,
  partsOf: ({ player }) => player.skills.length,
  ownerOf: ({ player }) => ({ subject: 'player', id: player.id }),
  fields: () =>
    fieldsOf<Skill>({
      id: ID,
      skill: column('word', 'skill', (skill) => skill.skill),
      value: column('number', 'value', (skill) => skill.value),
      place: column('number', 'place', (skill) => skill.player.skills.indexOf(skill)),
      player: column('id', 'player_id', (skill) => skill.player.id),
    }),
};

export const TEAMS: Collection<Team> = {
  table: 'teams',
  shape: TEAM,
  partsOf: ({ memberships }) => memberships.length,
  mostParts: LIMITS.playersOnTeam,
  ownerOf: ({ id }) => ({ subject: 'team', id }),
  fields: () =>
    fieldsOf<Team>({
      id: ID,
      name: NAME,
      ...STAMPS,
      players: link('memberships', 'team_id', 'player_id'),
      memberships: link('memberships', 'team_id', 'id'),
    }),
};

export const MEMBERSHIPS: Collection<Membership> = {
  table: 'memberships',
  shape: MEMBERSHIP,
  ownerOf: ({ teamId }) => ({ subject: 'team', id: teamId }),
  fields: () =>
    fieldsOf<Membership>({
      id: ID,
      skill: column('word', 'skill', (membership) => membership.skill, { nullable: true }),
      number: column('number', 'number', (membership) => membership.number, { nullable: true }),
      team: column('id', 'team_id', (membership) => membership.teamId),
      player: column('id', 'player_id', (membership) => membership.playerId),
    }),
};

const DELETED = {
  fields: () =>
    fieldsOf<DeletedTeam>({
      id: ID,
      name: { ...NAME, indexed: false },
      deletedAt: column('word', 'deleted_at', (item) => item.deletedAt),
    }),
  scope: (): Sql => sql`t.deleted_at >= ${oldestRestorable()}`,
};

export const DELETED_PLAYERS: Collection<DeletedPlayer> = {
  ...DELETED,
  table: 'deleted_players',
  shape: DELETED_PLAYER,
  partsOf: ({ skills }) => skills.length,
};

export const DELETED_TEAMS: Collection<DeletedTeam> = { ...DELETED, table: 'deleted_teams', shape: DELETED_TEAM };
