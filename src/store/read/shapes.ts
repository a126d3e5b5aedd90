// How rows are read: each as a JSON array of its model's fields, and all the rows of a statement as one JSON value.
// docs/performance.md compares this with Prisma's `findMany`.

import type { DeletedPlayer, Player, Skill, Team } from '../../domain/entities.js';
import { lineupRankOf } from '../../domain/lineup.js';
import type { Dialect } from '../database/dialect.js';
import { columnOf, type FieldOf, fieldsOf, type Rows, scalarOf, type Table } from '../database/tables.js';
import { DERIVED_FIELDS, decodeSkills, linkSkills, type ParsedPlayer, withAttributesIn } from '../player-rows.js';

export interface Shape<Item> {
  /** The JSON array for the row that has this alias. */
  json(dialect: Dialect, alias: string): string;
  decode(tuple: unknown): Item;
}

/** The SQL for a field's value in the row that has this alias. */
type Expression = (dialect: Dialect, alias: string) => string;

function objectShape<Item>(expressions: Readonly<Record<string, Expression>>): Shape<Item> {
  const fields = Object.keys(expressions);
  // V8 sizes a parsed object, and its copies, for all of its fields. A membership built up from `{}` takes a third more memory.
  const blank: object = JSON.parse(JSON.stringify(Object.fromEntries(fields.map((field) => [field, null]))));
  return {
    json: (dialect, alias) => dialect.tuple(...Object.values(expressions).map((each) => each(dialect, alias))),
    decode(tuple) {
      const item: Record<string, unknown> = { ...blank };
      for (let index = 0; index < fields.length; index++) item[fields[index] as string] = (tuple as unknown[])[index];
      return item as Item;
    },
  };
}

function columnsOf<Name extends Table>(table: Name, unread: readonly FieldOf<Name>[]): Record<string, Expression> {
  const read = fieldsOf(table).filter((field) => !unread.includes(field));
  return Object.fromEntries(
    read.map((field): [string, Expression] => {
      const [column, type] = [columnOf(field), scalarOf(table, field)];
      return [field, ({ toJson }, alias) => toJson(type, `${alias}.${column}`)];
    }),
  );
}

/** A table's row, without the fields in `unread`. */
export function rowShape<Name extends Table, Unread extends FieldOf<Name> = never>(
  table: Name,
  unread: readonly Unread[] = [],
): Shape<Omit<Rows[Name], Unread>> {
  return objectShape(columnsOf(table, unread));
}

/** A column that holds a JSON array as text, or null for an empty one. It is parsed with the rest of the row. */
function listIn(column: string): Expression {
  return ({ nest }, alias) => nest(`coalesce(${alias}.${column}, '[]')`);
}

function mapped<Row, Item>({ json, decode }: Shape<Row>, itemOf: (row: Row) => Item): Shape<Item> {
  return { json, decode: (tuple) => itemOf(decode(tuple)) };
}

export const PLAYER: Shape<Player> = mapped(
  objectShape<ParsedPlayer>({
    ...columnsOf('players', [...DERIVED_FIELDS, 'skillList']),
    otherPositions: listIn('other_positions'),
    tags: listIn('tags'),
    skills: listIn('skill_list'),
  }),
  linkSkills,
);

/** A skill is read as part of its player. */
export const SKILL: Shape<Skill> = {
  json: (dialect, alias) =>
    dialect.tuple(
      `${alias}.id`,
      dialect.nest(`SELECT ${PLAYER.json(dialect, 'p')} FROM players p WHERE p.id = ${alias}.player_id`),
    ),
  decode(tuple) {
    const [id, player] = tuple as [number, unknown];
    return PLAYER.decode(player).skills.find((skill) => skill.id === id) as Skill;
  },
};

const MEMBERSHIP = rowShape('memberships');

/** A team is read with its memberships, so that they are consistent with its version. */
export const TEAM: Shape<Team> = mapped(
  objectShape<Omit<Team, 'memberships'> & { memberships: unknown[] }>({
    ...columnsOf('teams', ['nameKey', 'formationKey']),
    memberships: (dialect, alias) =>
      dialect.nest(
        `SELECT ${dialect.gather(MEMBERSHIP.json(dialect, 'm'))} FROM memberships m WHERE m.team_id = ${alias}.id`,
      ),
  }),
  (team) =>
    Object.assign(team, {
      memberships: team.memberships.map(MEMBERSHIP.decode).sort((a, b) => lineupRankOf(a) - lineupRankOf(b)),
    }),
);

export const DELETED_PLAYER: Shape<DeletedPlayer> = mapped(rowShape('deleted_players', ['nameKey']), (row) =>
  withAttributesIn(row, { id: row.id, deletedAt: row.deletedAt, skills: decodeSkills(row.skillList) }),
);
