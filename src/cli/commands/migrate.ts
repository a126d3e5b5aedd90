import type { Store } from '../../store/store.js';
import { withStore } from '../with-store.js';

export async function migrateRoster(): Promise<void> {
  let applied: readonly string[] = [];
  const prepare = async (store: Store): Promise<void> => {
    applied = await store.migrate();
  };
  await withStore({ prepare }, async () =>
    console.log(applied.length > 0 ? `Applied ${applied.join(', ')}.` : 'The database is up to date.'),
  );
}
