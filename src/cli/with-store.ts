// Opens the roster for a command, and closes it afterwards.

import { RequestContext } from '../graphql/context.js';
import { builtInSchemaFor } from '../graphql/schema.js';
import type { Environment } from '../server/config.js';
import { openStore } from '../server/open-store.js';
import { readDatabaseConfig, readSolveTimeout } from '../server/roster/config.js';
import type { Store } from '../store/store.js';

interface StoreOptions {
  readonly env?: Environment;
  readonly mustExist?: boolean;
  readonly onlyReads?: boolean;
  /** Runs instead of the migrations. */
  readonly prepare?: (store: Store) => Promise<unknown>;
}

/** Runs a command on the database. Anyone who can open the database is an admin. */
export async function withStore(
  { prepare, env = process.env, ...storeOptions }: StoreOptions,
  work: (context: RequestContext) => Promise<void>,
): Promise<void> {
  const store = await openStore({ ...readDatabaseConfig(env), ...storeOptions, warn: console.error }, prepare);
  try {
    await work(
      new RequestContext({
        store,
        schemaFor: builtInSchemaFor,
        deadline: store.deadline(),
        solveTimeoutMs: readSolveTimeout(env),
        caller: { id: 'command line', role: 'admin' },
        report: (error) => console.error(String(error)),
      }),
    );
  } finally {
    await store.close();
  }
}
