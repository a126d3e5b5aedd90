// Chooses the library that binds SQLite. better-sqlite3 works only once its install script has run, which npm 12 and
// pnpm do not allow, and Node has `node:sqlite` only from 22.16 in a form that will do.

import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { once } from '../../../domain/once.js';
import { loadBetterSqlite3, repairCommand } from './better-sqlite3.js';
import type { Binding } from './binding-types.js';
import { loadNodeSqlite } from './node-sqlite.js';

/** In order of preference. Each throws if it cannot be used. */
const LOADERS = { 'better-sqlite3': loadBetterSqlite3, 'node:sqlite': loadNodeSqlite };

/**
 * Threads inherit the choice under this key. Two copies of SQLite in one process do not see each other's file locks,
 * so a thread that chose differently could corrupt the database.
 */
const CHOICE = 'teamsheet: SQLite binding';

/** Call it before starting a thread that opens the database. */
export const sqliteBinding = once((): Binding => {
  const inherited = getEnvironmentData(CHOICE) as keyof typeof LOADERS | undefined;
  if (inherited) return LOADERS[inherited]();

  const failures: unknown[] = [];
  for (const [name, load] of Object.entries(LOADERS)) {
    try {
      const binding = load();
      setEnvironmentData(CHOICE, name);
      return binding;
    } catch (error) {
      failures.push(error);
    }
  }
  throw new Error(
    `SQLite cannot be loaded, as better-sqlite3 is not built for Node ${process.versions.node}. ` +
      `The latest Node 22 and 24 do not need it. To build it, run:\n\n  ${repairCommand()}`,
    { cause: new AggregateError(failures) },
  );
});
