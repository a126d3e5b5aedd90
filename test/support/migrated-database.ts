import { readFileSync, writeFileSync } from 'node:fs';
import { Store } from '../../src/store/store.js';
import { freshDatabase, onPostgres } from './database.js';

const pathOf = (url) => url.slice('file:'.length);
let template;

async function migratedFile() {
  const url = freshDatabase();
  const store = await Store.open({ url, timeoutMs: 5000, poolSize: 1 });
  await store.migrate().finally(() => store.close());
  return readFileSync(pathOf(url));
}

/** A fresh database. On SQLite it is a copy of one that has been migrated, which is quicker than migrating each. */
export async function migratedDatabase() {
  const url = freshDatabase();
  if (onPostgres) return url;
  template ??= migratedFile();
  writeFileSync(pathOf(url), await template);
  return url;
}
