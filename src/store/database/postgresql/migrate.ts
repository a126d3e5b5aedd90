// Migrates a PostgreSQL schema. It checks first, so that it needs only read access if nothing is pending.

import pg from 'pg';
import type { Connection } from '../connection.js';
import type { DatabaseOptions } from '../database.js';
import { isDenied, isLocked } from '../failures.js';
import { applyMigrations, MIGRATIONS_TABLE, migrationIsBlocked, pendingMigrations } from '../migrations.js';
import { raw, sql } from '../sql.js';
import { clientConfig } from './address.js';
import { withClient } from './sessions.js';

const MIGRATION_LOCK = 0x7465616d;

/** This queries the catalogue, as a schema that the role may not use looks empty from within. */
export async function isSetUp(reader: Connection, schema: string): Promise<boolean> {
  const tables = sql`SELECT 1 FROM pg_tables WHERE schemaname = ${schema} AND tablename = ${MIGRATIONS_TABLE}`;
  return (await reader.value(tables)) !== null;
}

async function isUpToDate(reader: Connection, schema: string): Promise<boolean> {
  if (!(await isSetUp(reader, schema))) return false;
  const applied = await reader.rows<{ name: string }>(
    raw(`SELECT name FROM ${pg.escapeIdentifier(schema)}.${MIGRATIONS_TABLE}`),
  );
  return pendingMigrations(applied.map(({ name }) => name)).length === 0;
}

export async function migratePostgresql(
  reader: Connection,
  schema: string,
  options: DatabaseOptions,
): Promise<string[]> {
  if (await isUpToDate(reader, schema)) return [];
  const { url, directUrl, timeoutMs } = options;
  const applied = await withClient(clientConfig(directUrl ?? url, timeoutMs), (client) =>
    applyPending(client, schema, timeoutMs),
  ).catch((error: unknown) => {
    if (isLocked(error)) throw migrationIsBlocked(timeoutMs, error);
    const where = directUrl ? ' through DIRECT_URL' : '';
    const advice = isDenied(error) ? '. Run "teamsheet migrate" as a role that owns the schema.' : '';
    throw new Error(`It could not be migrated${where}: ${(error as Error).message}${advice}`, { cause: error });
  });
  if (directUrl && !(await isUpToDate(reader, schema)))
    throw new Error('DIRECT_URL leads to another database: what was migrated there does not show here.');
  return applied;
}

/** One transaction with a transaction-level lock, so that it works through a pooler too. */
async function applyPending(client: pg.Client, schema: string, timeoutMs: number): Promise<string[]> {
  const name = pg.escapeIdentifier(schema);
  await client.query(`BEGIN ISOLATION LEVEL READ COMMITTED;
    SET LOCAL lock_timeout = ${timeoutMs}; SET LOCAL statement_timeout = 0; SET LOCAL search_path = ${name}`);
  await client.query('SELECT pg_advisory_xact_lock($1, hashtext($2))', [MIGRATION_LOCK, schema]);
  const { rowCount } = await client.query('SELECT FROM pg_namespace WHERE nspname = $1', [schema]);
  if (rowCount === 0) await client.query(`CREATE SCHEMA ${name}`);
  const applied = await applyMigrations('postgresql', {
    script: (text) => client.query(text),
    names: async (query) => (await client.query<{ name: string }>(query)).rows.map((row) => row.name),
  });
  await client.query('COMMIT');
  return applied;
}
