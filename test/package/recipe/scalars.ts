// recipe.test.ts copies this into a checkout whose models include `Sample`, which has a column of every Prisma scalar.

import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { insertRows, updateRows } from '../src/store/database/bulk-rows.js';
import { sql } from '../src/store/database/sql.js';
import { fetchRows } from '../src/store/read/fetch.js';
import { rowShape } from '../src/store/read/shapes.js';
import { Store } from '../src/store/store.js';
import { freshDatabase, scratchFolder, sqliteDatabase } from './support/database.js';
import { teamsheet } from './support/process.js';

const IN_A_ROW = {
  string: 'É "7"',
  boolean: false,
  int: -7,
  bigInt: '9007199254740993',
  float: 1.25,
  decimal: '12.34',
  dateTime: '2026-05-01T18:30:00.250Z',
  json: '[1]',
  bytes: '00ff7f',
};
const IN_A_MODEL = {
  ...IN_A_ROW,
  bigInt: 9007199254740993n,
  dateTime: new Date(IN_A_ROW.dateTime),
  json: [1],
  bytes: Uint8Array.of(0, 255, 127),
};
const NULLS = Object.fromEntries(Object.keys(IN_A_ROW).map((name) => [name, null]));

async function open(url) {
  const store = await Store.open({ url, timeoutMs: 5000, poolSize: 2 });
  onTestFinished(() => store.close());
  await store.migrate();
  const rows = () => fetchRows(store.reader, { shape: rowShape('samples') }, sql`SELECT * FROM samples ORDER BY id`);
  return { store, rows };
}

test('every scalar is the same through a model, through raw SQL and in a backup', async () => {
  const url = freshDatabase();
  const { store, rows } = await open(url);
  const plain = (model) => ({ ...model, decimal: model.decimal?.toString() ?? null });
  await store.write(async ({ connection }) => {
    expect(plain(await connection.prisma.sample.create({ data: { id: 1, ...IN_A_MODEL } }))).toEqual({
      id: 1,
      ...IN_A_MODEL,
    });
    await insertRows(connection, 'samples', [{ id: 2, ...IN_A_ROW }, { id: 3 }, { id: 4 }]);
    await updateRows(connection, 'samples', [{ id: 3, ...IN_A_ROW }]);
  });

  const stored = (values) => [...[1, 2, 3].map((id) => ({ id, ...values })), { id: 4, ...NULLS }];
  const { sample } = store.reader.prisma;
  expect(await rows()).toEqual(stored(IN_A_ROW));
  expect((await sample.findMany({ orderBy: { id: 'asc' } })).map(plain)).toEqual(stored(IN_A_MODEL));
  for (const [name, value] of Object.entries(IN_A_MODEL))
    expect(await sample.count({ where: { [name]: { equals: value } } }), name).toBe(3);

  const file = join(scratchFolder(), 'roster.backup');
  await teamsheet(['backup', file], { DATABASE_URL: url });
  for (const DATABASE_URL of [freshDatabase(), sqliteDatabase()]) {
    expect(await teamsheet(['restore', file], { DATABASE_URL })).toMatchObject({ code: 0 });
    expect(await (await open(DATABASE_URL)).rows()).toEqual(stored(IN_A_ROW));
  }
});
