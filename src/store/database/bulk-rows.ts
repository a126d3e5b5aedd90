// Writes any number of rows at once. docs/performance.md compares this with Prisma's `createMany`, which binds every
// value separately.

import type { Connection } from './connection.js';
import { empty, raw, sql } from './sql.js';
import { columnOf, fieldsOf, type Rows, scalarOf, type Table, type TableThat } from './tables.js';

/** SQLite's driver cannot bind a Boolean, and both databases accept 0 and 1 for one. */
function tuplesOf(fields: readonly string[], rows: readonly Readonly<Record<string, unknown>>[]): unknown[][] {
  const bindable = (value: unknown): unknown => (typeof value === 'boolean' ? Number(value) : (value ?? null));
  return rows.map((row) => fields.map((field) => bindable(row[field])));
}

async function insert(
  connection: Connection,
  table: Table,
  fields: readonly string[],
  rows: readonly Readonly<Record<string, unknown>>[],
  returning = empty,
): Promise<number[]> {
  if (rows.length === 0) return [];
  const { dialect, insertEach } = connection;
  const columns = fields.map(columnOf);
  const tuples = tuplesOf(fields, rows);
  const values = fields.map((field) => dialect.fromJson(scalarOf(table, field), insertEach ? '?' : columnOf(field)));
  const start = `INSERT INTO ${table} (${columns})`;
  // Row by row is faster on SQLite: an INSERT of many rows needs a statement journal, which copies each page that it changes.
  if (insertEach) return insertEach(`${start} VALUES (${values})`, tuples);
  const inserted = await connection.rows<{ id: number }>(
    sql`${raw(`${start} SELECT ${values}`)} FROM ${dialect.jsonTable(table, columns, tuples)} ${returning}`,
  );
  return inserted.map(({ id }) => id).sort((a, b) => a - b);
}

export async function insertRows<Name extends Table>(
  connection: Connection,
  table: Name,
  rows: readonly Rows[Name][],
): Promise<void> {
  await insert(connection, table, fieldsOf(table), rows);
}

/** Returns the generated ids, in the order of the rows. */
export function insertNewRows<Name extends TableThat<'isEntity'>>(
  connection: Connection,
  table: Name,
  rows: readonly Omit<Rows[Name], 'id'>[],
): Promise<number[]> {
  const fields = fieldsOf(table).filter((field) => field !== 'id');
  return insert(connection, table, fields, rows, raw('RETURNING id'));
}

/** Updates rows by id. Each must have the same fields, and those are the ones that are set. */
export async function updateRows<Name extends Table>(
  connection: Connection,
  table: Name,
  rows: readonly (Partial<Rows[Name]> & { readonly id: number })[],
): Promise<void> {
  const [first] = rows;
  if (!first) return;
  const { dialect } = connection;
  const fields = fieldsOf(table).filter((field) => field in first);
  const source = dialect.jsonTable(table, fields.map(columnOf), tuplesOf(fields, rows));
  const settings = fields
    .filter((field) => field !== 'id')
    .map((field) => `${columnOf(field)} = ${dialect.fromJson(scalarOf(table, field), `input.${columnOf(field)}`)}`);
  const listed = dialect.joinHint(
    `${table}.id`,
    rows.map(({ id }) => id),
  );
  await connection.run(
    sql`UPDATE ${raw(table)} SET ${raw(settings.join(', '))} FROM ${source} WHERE ${raw(table)}.id = input.id AND ${listed}`,
  );
}

export async function deleteRows(
  connection: Connection,
  table: Table,
  field: 'id' | 'playerId',
  ids: readonly number[],
): Promise<void> {
  if (ids.length === 0) return;
  await connection.run(sql`DELETE FROM ${raw(table)} WHERE ${connection.dialect.lookUp(columnOf(field), ids)}`);
}
