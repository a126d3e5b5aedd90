// Opens the store for a server or a command.

import { type DatabaseOptions, Store } from '../store/store.js';

/** Opens the database and, by default, migrates it. An error names the variable, but not its password. */
export async function openStore(
  options: DatabaseOptions,
  prepare: (store: Store) => Promise<unknown> = (store) => store.migrate(),
): Promise<Store> {
  let store: Store | undefined;
  try {
    store = await Store.open(options);
    if (options.mustExist) await store.assertExists();
    await prepare(store);
    await store.sport.current();
    return store;
  } catch (error) {
    await store?.close();
    const { message, code } = error as NodeJS.ErrnoException;
    throw new Error(`Cannot open the database in DATABASE_URL: ${message || code}`, { cause: error });
  }
}
