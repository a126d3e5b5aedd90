import { SKILL_NAMES } from '../../domain/vocabulary.js';
import type { Connection } from './database.js';
import type { ColumnType, Row } from './dialect.js';
import { raw, type Sql, sql } from './sql.js';

function columns(integers: readonly string[], texts: readonly string[]): Readonly<Record<string, ColumnType>> {
  return Object.fromEntries([...integers.map((name) => [name, 'integer']), ...texts.map((name) => [name, 'text'])]);
}

const MEMBERSHIP_COLUMNS = columns(['id', 'team_id', 'player_id', 'number'], ['skill']);

/** Every table of data, each after those it refers to. A test holds this to the migrations. */
export const TABLES = {
  players: columns(
    ['id', 'version', ...SKILL_NAMES, 'best'],
    ['name', 'name_key', 'position', 'skill_list', 'created_at', 'updated_at'],
  ),
  skills: columns(['id', 'player_id', 'value', 'place'], ['skill']),
  teams: columns(['id', 'version'], ['name', 'name_key', 'created_at', 'updated_at']),
  memberships: MEMBERSHIP_COLUMNS,
  deleted_players: columns(
    ['id', 'version'],
    ['name', 'name_key', 'position', 'skill_list', 'created_at', 'deleted_at'],
  ),
  deleted_teams: columns(['id', 'version'], ['name', 'name_key', 'created_at', 'deleted_at']),
  deleted_memberships: MEMBERSHIP_COLUMNS,
  idempotency_keys: columns([], ['id', 'fingerprint', 'answer', 'created_at']),
} as const;

export type Table = keyof typeof TABLES;

/** The rows as a table, with the columns that the first one has. */
function given({ dialect }: Connection, table: Table, rows: readonly Row[]): { names: string[]; source: Sql } {
  const present = Object.entries(TABLES[table]).filter(([name]) => rows[0]?.[name] !== undefined);
  return { names: present.map(([name]) => name), source: dialect.given(present, rows) };
}

function insertion(connection: Connection, table: Table, rows: readonly Row[]): Sql {
  const { names, source } = given(connection, table, rows);
  const list = raw(names.join(', '));
  return sql`INSERT INTO ${raw(table)} (${list}) SELECT ${list} FROM ${source}`;
}

/** Like the others here, one statement however many rows there are. */
export async function insertRows(connection: Connection, table: Table, rows: readonly Row[]): Promise<void> {
  if (rows.length > 0) await connection.run(insertion(connection, table, rows));
}

/** Returns the rows' ids in the order of the rows. */
export async function insertNewRows(connection: Connection, table: Table, rows: readonly Row[]): Promise<number[]> {
  if (rows.length === 0) return [];
  const inserted = await connection.rows<{ id: number }>(sql`${insertion(connection, table, rows)} RETURNING id`);
  return inserted.map(({ id }) => Number(id)).sort((a, b) => a - b);
}

export async function updateRows(connection: Connection, table: Table, rows: readonly Row[]): Promise<void> {
  if (rows.length === 0) return;
  const { names, source } = given(connection, table, rows);
  const settings = names.filter((name) => name !== 'id').map((name) => `${name} = given.${name}`);
  // The list of ids says nothing new, but without it PostgreSQL expects many rows and scans the table.
  const listed = connection.dialect.lookUp(
    `${table}.id`,
    rows.map(({ id }) => id as number),
  );
  await connection.run(
    sql`UPDATE ${raw(table)} SET ${raw(settings.join(', '))} FROM ${source} WHERE ${raw(table)}.id = given.id AND ${listed}`,
  );
}

export async function deleteRows(connection: Connection, table: Table, ids: readonly number[]): Promise<void> {
  if (ids.length === 0) return;
  await connection.run(sql`DELETE FROM ${raw(table)} WHERE ${connection.dialect.lookUp('id', ids)}`);
}
