// Finds and applies the SQL migrations under prisma/.

import { readdirSync, readFileSync } from 'node:fs';

export type Provider = 'sqlite' | 'postgresql';

/** A bare driver inside a transaction that locks out other migrators. Prisma cannot run a script there. */
export interface Migrator {
  script(text: string): Promise<unknown>;
  names(query: string): Promise<string[]>;
}

export const MIGRATIONS_TABLE = 'teamsheet_migrations';
export const APPLIED_MIGRATIONS = `SELECT name FROM ${MIGRATIONS_TABLE}`;

function folderOf(provider: Provider): URL {
  return new URL(`../../../prisma/${provider}/migrations/`, import.meta.url);
}

/** Both databases have migrations of the same names. */
export const MIGRATIONS: readonly string[] = readdirSync(folderOf('sqlite'))
  .filter((name) => /^\d{4}_\w+$/.test(name))
  .sort();

/** The migrations still to apply. Throws for a database that a newer release has migrated. */
export function pendingMigrations(applied: readonly string[]): string[] {
  const unknown = applied.filter((name) => !MIGRATIONS.includes(name));
  if (unknown.length > 0) {
    throw new Error(
      `This database is from a newer release of Teamsheet (it has the migration ${unknown.join(', ')}). ` +
        'Upgrade Teamsheet to open it.',
    );
  }
  return MIGRATIONS.filter((name) => !applied.includes(name));
}

export async function applyMigrations(provider: Provider, migrator: Migrator): Promise<string[]> {
  await migrator.script(`CREATE TABLE IF NOT EXISTS ${MIGRATIONS_TABLE} (name TEXT NOT NULL PRIMARY KEY)`);
  const pending = pendingMigrations(await migrator.names(APPLIED_MIGRATIONS));
  for (const name of pending) {
    await migrator.script(readFileSync(new URL(`${name}/migration.sql`, folderOf(provider)), 'utf8'));
    await migrator.script(`INSERT INTO ${MIGRATIONS_TABLE} (name) VALUES ('${name}')`);
  }
  return pending;
}

export function migrationIsBlocked(timeoutMs: number, cause: unknown): Error {
  return new Error(
    `A migration waited ${timeoutMs} ms for a lock that another process holds, perhaps to migrate too. ` +
      'Try again, or raise DATABASE_TIMEOUT_MS.',
    { cause },
  );
}
