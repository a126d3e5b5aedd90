// The suite runs on whichever binding of SQLite this Node loads. These tests are about the choice itself.

import { copyFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Store } from '../../src/store/store.js';
import { freshDatabase, hasNodeSqlite, onPostgres, query, sqliteDatabase } from '../support/database.js';
import { execute, MAIN, teamsheet } from '../support/process.js';

const WITHOUT_EITHER = ['--no-addons', ...(hasNodeSqlite() ? ['--no-experimental-sqlite'] : [])];

const run = (flags, args, DATABASE_URL) =>
  execute(process.execPath, [...flags, MAIN, ...args], { env: { DATABASE_URL } });

test.skipIf(onPostgres)('a commit is flushed to disk, and foreign keys are enforced', async () => {
  const store = await Store.open({ url: sqliteDatabase(), timeoutMs: 5000, poolSize: 1 });
  await store.migrate();
  const query = { sql: 'SELECT * FROM pragma_journal_mode, pragma_synchronous, pragma_fullfsync, pragma_foreign_keys' };
  const settings = await store.write(({ connection }) => connection.rows({ ...query, values: [] }));
  await store.close();
  expect(settings).toEqual([{ journal_mode: 'wal', synchronous: 2, fullfsync: 1, foreign_keys: 1 }]);
});

test.skipIf(onPostgres)('a new database is whole in its one file once it is closed', async () => {
  const [url, copy] = [sqliteDatabase(), sqliteDatabase()];
  await teamsheet(['migrate'], { DATABASE_URL: url });
  copyFileSync(url.slice('file:'.length), copy.slice('file:'.length));
  expect(await query(copy, 'SELECT count(*) AS players FROM players')).toEqual([{ players: 0 }]);
});

test.skipIf(onPostgres)('white space after the URL names no other file', async () => {
  const url = sqliteDatabase();
  await teamsheet(['seed'], { DATABASE_URL: `${url} \r` });
  expect(await query(url, 'SELECT count(*) AS players FROM players')).toEqual([{ players: 60 }]);
});

test.skipIf(onPostgres)('where neither binding loads, the error gives the command that mends it', async () => {
  const { code, stderr } = await run(WITHOUT_EITHER, ['seed'], sqliteDatabase());
  expect(code).toBe(1);
  expect(stderr).toMatch(/SQLite cannot be loaded.*\n\n {2}npm run install --prefix ".*better-sqlite3"\n$/);
});

test.runIf(hasNodeSqlite() && !onPostgres)("without better-sqlite3 it uses Node's own, with no warning", async () => {
  const url = sqliteDatabase();
  expect(await run(['--no-addons'], ['seed'], url)).toMatchObject({ code: 0, stderr: '' });
  expect((await run([], ['pick', 'defender:speed:2'], url)).stdout).toContain('Score:');
});

test.runIf(onPostgres)('PostgreSQL needs neither binding', async () => {
  expect(await run(WITHOUT_EITHER, ['seed'], freshDatabase())).toMatchObject({ code: 0, stderr: '' });
});
