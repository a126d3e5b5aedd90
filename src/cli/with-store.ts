// Opens the roster for a command, and closes it afterwards.

import type { Environment } from '../server/config.js';
import { openStore } from '../server/open-store.js';
import { readDatabaseConfig } from '../server/roster/config.js';
import type { Store } from '../store/store.js';

export interface StoreOptions {
  readonly env?: Environment;
  readonly mustExist?: boolean;
  readonly onlyReads?: boolean;
  /** Runs instead of the migrations. */
  readonly prepare?: (store: Store) => Promise<unknown>;
}

export async function withStore(
  { prepare, env = process.env, ...storeOptions }: StoreOptions,
  work: (store: Store) => Promise<void>,
): Promise<void> {
  const store = await openStore({ ...readDatabaseConfig(env), ...storeOptions, warn: console.error }, prepare);
  try {
    await work(store);
  } finally {
    await store.close();
  }
}
