import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { inject, onTestFinished } from 'vitest';
import { sqliteBinding } from '../../src/store/database/sqlite/binding.js';
import { loadNodeSqlite } from '../../src/store/database/sqlite/node-sqlite.js';

const postgresUrl = inject('postgresUrl');
export const onPostgres = postgresUrl !== undefined;

/** Whether this Node has a `node:sqlite` that Teamsheet can use. */
export function hasNodeSqlite() {
  try {
    return Boolean(loadNodeSqlite());
  } catch {
    return false;
  }
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'teamsheet-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function sqliteDatabase() {
  return `file:${join(scratchFolder(), 'test.db')}`;
}

/** The URL of an empty database of the kind being tested. It is removed after the test. */
export function freshDatabase() {
  if (!onPostgres) return sqliteDatabase();
  const url = new URL(postgresUrl);
  const schema = `test_${randomUUID().replaceAll('-', '')}`;
  url.searchParams.set('schema', schema);
  onTestFinished(() => query(url.href, `DROP SCHEMA IF EXISTS ${schema} CASCADE`));
  return url.href;
}

/** A connection of the test's own, as another program would have. */
export async function connect(url) {
  if (url.startsWith('file:')) {
    const handle = sqliteBinding().open(url.slice('file:'.length), { readOnly: false, timeoutMs: 5000 });
    const run = async (text) => {
      const statement = handle.prepare(text);
      return statement.returnsRows ? statement.all([]).map((row) => ({ ...row })) : statement.run([]);
    };
    return { run, close: async () => handle.close() };
  }
  const client = new pg.Client(url);
  await client.connect();
  await client.query(`SET search_path = ${new URL(url).searchParams.get('schema') ?? 'public'}`);
  return { run: async (text) => (await client.query(text)).rows, close: () => client.end() };
}

export async function query(url, text) {
  const connection = await connect(url);
  return connection.run(text).finally(connection.close);
}

/** Holds the lock that writers need, and returns the function that lets it go. */
export async function lockForWriting(url) {
  const connection = await connect(url);
  await connection.run(onPostgres ? 'BEGIN' : 'BEGIN IMMEDIATE');
  if (onPostgres) await connection.run('LOCK TABLE players, teams IN EXCLUSIVE MODE');
  return connection.close;
}
