// Brings a SQLite file up to date.

import Driver from 'better-sqlite3';
import { isLocked } from '../failures.js';
import {
  APPLIED_MIGRATIONS,
  applyMigrations,
  MIGRATIONS_TABLE,
  migrationIsBlocked,
  pendingMigrations,
} from '../migrations.js';
import { DURABLE } from './session.js';

export async function migrateSqlite(path: string, timeoutMs: number): Promise<string[]> {
  const driver = new Driver(path, { timeout: timeoutMs });
  try {
    return await applyPending(driver);
  } catch (error) {
    throw isLocked(error) ? migrationIsBlocked(timeoutMs, error) : error;
  } finally {
    driver.close(); // which rolls back what is unfinished
  }
}

async function applyPending(driver: Driver.Database): Promise<string[]> {
  const names = (query: string): string[] => driver.prepare<[], string>(query).pluck().all();
  // Check before locking, so that startup need not wait for another process's long import.
  const isSetUp = names('SELECT name FROM sqlite_schema').includes(MIGRATIONS_TABLE);
  if (isSetUp && pendingMigrations(names(APPLIED_MIGRATIONS)).length === 0) return [];

  for (const pragma of DURABLE) driver.pragma(pragma);
  driver.exec('BEGIN IMMEDIATE');
  const applied = await applyMigrations('sqlite', {
    script: async (text) => driver.exec(text),
    names: async (query) => names(query),
  });
  driver.exec('COMMIT');
  return applied;
}
