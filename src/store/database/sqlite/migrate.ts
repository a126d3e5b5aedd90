// Brings a SQLite file up to date.

import { isLocked } from '../failures.js';
import {
  APPLIED_MIGRATIONS,
  applyMigrations,
  MIGRATIONS_TABLE,
  migrationIsBlocked,
  pendingMigrations,
} from '../migrations.js';
import { sqliteBinding } from './binding.js';
import type { Handle } from './binding-types.js';
import { CACHE_KIB, DURABLE } from './session.js';

export async function migrateSqlite(path: string, timeoutMs: number): Promise<string[]> {
  const handle = sqliteBinding().open(path, { readOnly: false, timeoutMs });
  try {
    return await applyPending(handle);
  } catch (error) {
    throw isLocked(error) ? migrationIsBlocked(timeoutMs, error) : error;
  } finally {
    handle.close(); // which rolls back what is unfinished
  }
}

async function applyPending(handle: Handle): Promise<string[]> {
  const names = (query: string): string[] =>
    handle
      .prepare(query)
      .all([])
      .flatMap((row) => Object.values(row as Record<string, string>));
  // Check before locking, so that startup need not wait for another process's long import.
  const isSetUp = names('SELECT name FROM sqlite_schema').includes(MIGRATIONS_TABLE);
  if (isSetUp && pendingMigrations(names(APPLIED_MIGRATIONS)).length === 0) return [];

  for (const pragma of [...DURABLE, `cache_size = -${CACHE_KIB.migration}`]) handle.exec(`PRAGMA ${pragma}`);
  handle.exec('BEGIN IMMEDIATE');
  const applied = await applyMigrations('sqlite', {
    script: async (text) => handle.exec(text),
    names: async (query) => names(query),
  });
  handle.exec('COMMIT');
  return applied;
}
