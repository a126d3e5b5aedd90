// How rows are read: each as a JSON array of its model's fields, and all the rows of a statement as one JSON value.
// docs/performance.md compares this with Prisma's `findMany`.

import type { TeamKind } from '../../domain/attributes.js';
import type { DeletedPlayer, Player, Skill } from '../../domain/entities.js';
import { lineupRankOf } from '../../domain/lineup.js';
import type { Dialect } from '../database/dialect.js';
import { columnOf, type FieldOf, fieldsOf, type Rows, scalarOf, type Table } from '../database/tables.js';
import { DERIVED_FIELDS, decodeSkills, playerOf, withAttributesIn } from '../player-rows.js';

export interface Shape<Item> {
  /** The JSON array for the row that has this alias. */
  json(dialect: Dialect, alias: string): string;
  decode(tuple: unknown): Item;
}

/** A table's row, without the fields in `unread`. */
export function rowShape<Name extends Table, Unread extends FieldOf<Name> = never>(
  table: Name,
  unread: readonly Unread[] = [],
): Shape<Omit<Rows[Name], Unread>> {
  const fields = fieldsOf(table).filter((field) => !unread.includes(field as Unread));
  const columns = fields.map((field) => [columnOf(field), scalarOf(table, field)] as const);
  // V8 sizes a parsed object, and its copies, for all of its fields. A membership built up from `{}` takes a third more memory.
  const blank: object = JSON.parse(JSON.stringify(Object.fromEntries(fields.map((field) => [field, null]))));
  return {
    json: ({ tuple, toJson }, alias) => tuple(...columns.map(([column, type]) => toJson(type, `${alias}.${column}`))),
    decode(tuple) {
      const row: Record<string, unknown> = { ...blank };
      for (let index = 0; index < fields.length; index++) row[fields[index] as string] = (tuple as unknown[])[index];
      return row as Omit<Rows[Name], Unread>;
    },
  };
}

function mapped<Row, Item>({ json, decode }: Shape<Row>, itemOf: (row: Row) => Item): Shape<Item> {
  return { json, decode: (tuple) => itemOf(decode(tuple)) };
}

export const PLAYER: Shape<Player> = mapped(rowShape('players', DERIVED_FIELDS), playerOf);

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
const TEAM_ROW = rowShape('teams', ['nameKey', 'formationKey']);

type TeamRow = ReturnType<typeof TEAM_ROW.decode> & { readonly kind: TeamKind };

/** A team is read with its memberships, so that they are consistent with its version. */
export const TEAM: Shape<TeamRow & { readonly memberships: readonly Rows['memberships'][] }> = {
  json: (dialect, alias) =>
    dialect.tuple(
      TEAM_ROW.json(dialect, alias),
      dialect.nest(
        `SELECT ${dialect.gather(MEMBERSHIP.json(dialect, 'm'))} FROM memberships m WHERE m.team_id = ${alias}.id`,
      ),
    ),
  decode(tuple) {
    const [team, memberships] = tuple as [unknown, unknown[]];
    return {
      ...(TEAM_ROW.decode(team) as TeamRow),
      memberships: memberships.map(MEMBERSHIP.decode).sort((a, b) => lineupRankOf(a) - lineupRankOf(b)),
    };
  },
};

export const DELETED_PLAYER: Shape<DeletedPlayer> = mapped(rowShape('deleted_players', ['nameKey']), (row) =>
  withAttributesIn(row, { id: row.id, deletedAt: row.deletedAt, skills: decodeSkills(row.skillList) }),
);
