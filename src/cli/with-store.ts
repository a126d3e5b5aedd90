// Opens the roster for a command, and closes it afterwards.

import type { Visit } from '../graphql/context.js';
import { readDatabaseConfig, readSolveTimeout } from '../server/config.js';
import { openStore } from '../server/open-store.js';
import type { Store } from '../store/store.js';

export interface StoreOptions {
  readonly mustExist?: boolean;
  readonly onlyReads?: boolean;
  /** Takes the place of migrating. */
  readonly prepare?: (store: Store) => Promise<unknown>;
}

/** Runs a command on the database. Whoever can open that is an admin. */
export async function withStore(
  work: (visit: Visit) => Promise<void>,
  { prepare, ...needs }: StoreOptions = {},
): Promise<void> {
  const store = await openStore({ ...readDatabaseConfig(process.env), ...needs, warn: console.error }, prepare);
  try {
    await work({
      store,
      deadline: store.deadline(),
      solveTimeoutMs: readSolveTimeout(process.env),
      caller: { id: 'command line', role: 'admin' },
      report: (error) => console.error(String(error)),
    });
  } finally {
    await store.close();
  }
}
