import type { DeletedPlayer, DeletedTeam, Membership, Player, Skill, Team } from '../../domain/entities.js';
import { fold } from '../../domain/fold.js';
import { ratingsOf } from '../../domain/ratings.js';
import { oldestRestorable } from '../../domain/undo.js';
import { SKILL_NAMES } from '../../domain/vocabulary.js';
import type { Dialect } from '../database/dialect.js';
import { type Sql, sql } from '../database/sql.js';
import type { Table } from '../database/tables.js';
import { decodeSkills, MEMBERSHIP, PLAYER, type Shape, SKILL, shape, TEAM } from './shapes.js';

/** Something to filter or sort by. The column of a `name` holds the folded text. */
export interface Column<Item> {
  readonly kind: 'id' | 'number' | 'word' | 'name';
  readonly column: string;
  readonly nullable?: boolean;
  /** Whether an index gives this order, within a position where the collection is `partitioned`. */
  readonly indexed?: boolean;
  /** The column's value for an item, for cursors. */
  read(item: Item): string | number | null;
}

/** A to-many relationship: the rows of `table` whose `own` column is this item's id lead to the `other` ids. */
export interface Link {
  readonly kind: 'link';
  readonly table: Table;
  readonly own: string;
  readonly other: string;
}

export interface Collection<Item> {
  readonly table: Table;
  readonly shape: Shape<Item>;
  /** By their path in a filter. */
  readonly fields: Readonly<Record<string, Column<Item> | Link>>;
  /** Whether its indexes start with the position. */
  readonly partitioned?: boolean;
  /** The rows that count, if not all of them. */
  scope?(): Sql;
}

function column<Item>(
  kind: Column<Item>['kind'],
  name: string,
  read: Column<Item>['read'],
  traits: Pick<Column<Item>, 'nullable' | 'indexed'> = {},
): Column<Item> {
  return { kind, column: name, read, ...traits };
}

function link(table: Table, own: string, other: string): Link {
  return { kind: 'link', table, own, other };
}

export const ID = column<{ id: number }>('id', 'id', (item) => item.id, { indexed: true });
const NAME = column<{ name: string }>('name', 'name_key', (item) => fold(item.name), { indexed: true });
const STAMPS = {
  version: column<Player | Team>('number', 'version', (item) => item.version),
  createdAt: column<Player | Team>('word', 'created_at', (item) => item.createdAt),
  updatedAt: column<Player | Team>('word', 'updated_at', (item) => item.updatedAt),
};

export const PLAYERS: Collection<Player> = {
  table: 'players',
  shape: PLAYER,
  partitioned: true,
  fields: {
    id: ID,
    name: NAME,
    position: column('word', 'position', (player) => player.position, { indexed: true }),
    ...Object.fromEntries(
      SKILL_NAMES.map((skill) => [
        `ratings.${skill}`,
        column<Player>('number', skill, (player) => ratingsOf(player.skills)[skill], { nullable: true, indexed: true }),
      ]),
    ),
    ...STAMPS,
    skills: link('skills', 'player_id', 'id'),
    teams: link('memberships', 'player_id', 'team_id'),
    memberships: link('memberships', 'player_id', 'id'),
  },
};

export const SKILLS: Collection<Skill> = {
  table: 'skills',
  shape: SKILL,
  fields: {
    id: ID,
    skill: column('word', 'skill', (skill) => skill.skill),
    value: column('number', 'value', (skill) => skill.value),
    place: column('number', 'place', (skill) => skill.player.skills.indexOf(skill)),
    player: column('id', 'player_id', (skill) => skill.player.id),
  },
};

export const TEAMS: Collection<Team> = {
  table: 'teams',
  shape: TEAM,
  fields: {
    id: ID,
    name: NAME,
    ...STAMPS,
    players: link('memberships', 'team_id', 'player_id'),
    memberships: link('memberships', 'team_id', 'id'),
  },
};

export const MEMBERSHIPS: Collection<Membership> = {
  table: 'memberships',
  shape: MEMBERSHIP,
  fields: {
    id: ID,
    skill: column('word', 'skill', (membership) => membership.skill, { nullable: true }),
    number: column('number', 'number', (membership) => membership.number, { nullable: true }),
    team: column('id', 'team_id', (membership) => membership.teamId),
    player: column('id', 'player_id', (membership) => membership.playerId),
  },
};

const DELETED = {
  fields: {
    id: ID,
    name: { ...NAME, indexed: false },
    deletedAt: column<DeletedTeam>('word', 'deleted_at', (item) => item.deletedAt),
  },
  scope: (): Sql => sql`t.deleted_at >= ${oldestRestorable()}`,
};

export const DELETED_PLAYERS: Collection<DeletedPlayer> = {
  ...DELETED,
  table: 'deleted_players',
  shape: shape(
    ({ tuple }: Dialect) => tuple('t.id', 't.name', 't.deleted_at', 't.position', 't.skill_list'),
    ([id, name, deletedAt, position, skills]: [number, string, string, DeletedPlayer['position'], string]) => ({
      id,
      name,
      deletedAt,
      position,
      skills: decodeSkills(skills),
    }),
  ),
};

export const DELETED_TEAMS: Collection<DeletedTeam> = {
  ...DELETED,
  table: 'deleted_teams',
  shape: shape(
    ({ tuple }: Dialect) => tuple('t.id', 't.name', 't.deleted_at'),
    ([id, name, deletedAt]: [number, string, string]) => ({ id, name, deletedAt }),
  ),
};
