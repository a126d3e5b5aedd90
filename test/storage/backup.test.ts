import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { fetchReadings, saveReadings } from '../../src/store/readings.js';
import { Store } from '../../src/store/store.js';
import { range } from '../support/api.js';
import { freshDatabase, scratchFolder, sqliteDatabase } from '../support/database.js';
import { teamsheet } from '../support/process.js';
import { startServer } from '../support/server.js';

const KEYED = [{ data: { type: 'teams', attributes: { name: 'Once' } } }, { 'idempotency-key': 'k' }];

async function backUp({ databaseUrl }) {
  const file = join(scratchFolder(), 'roster.backup');
  expect(await teamsheet(['backup', file], { DATABASE_URL: databaseUrl })).toMatchObject({ code: 0, stderr: '' });
  return file;
}

async function restored(file, DATABASE_URL) {
  expect(await teamsheet(['restore', file], { DATABASE_URL })).toMatchObject({ code: 0, stderr: '' });
  return startServer({ DATABASE_URL });
}

test('a backup carries everything from SQLite to the database under test, and back', async () => {
  const first = await startServer({ DATABASE_URL: sqliteDatabase() });
  await first.addPlayers(
    { name: 'Émile "=1+1" \\ 😀', stamina: 0, attack: 100 },
    { name: '123', available: false, tags: ['F'] },
    { name: 'null', available: false, tags: ['a"b', 'É'] },
  );
  await first.addManyPlayers(1100);
  await first.addTeam('Reds', [3, 1, 2]);
  await first.addTeam('Gone', [1]);
  const once = await first.jsonapi('POST', '/teams', ...KEYED);
  await first.data(
    'mutation { updateMembership(id: 2, input: { number: 0, skill: SPEED }) { id } deletePlayer(id: 2) deleteTeam(id: 2) erasePlayer(id: 1103) }',
  );

  const file = await backUp(first);
  const second = await restored(file, freshDatabase());
  const third = await restored(await backUp(second), sqliteDatabase());
  expect(readFileSync(await backUp(third), 'utf8')).toBe(readFileSync(file, 'utf8'));

  const expected = await first.everything();
  for (const server of [second, third]) {
    expect(await server.everything()).toEqual(expected);
    expect((await server.jsonapi('POST', '/teams', ...KEYED)).text).toBe(once.text);
    expect(await server.addPlayers({})).toEqual([1104]);
    expect(
      await server.data('mutation { restorePlayer(id: 2) { teams { name } } restoreTeam(id: 2) { players { id } } }'),
    ).toEqual({
      restorePlayer: { teams: [{ name: 'Reds' }] },
      restoreTeam: { players: [{ id: '1' }] },
    });
  }
});

test('a backup carries what the import remembers', async () => {
  const readings = [{ kind: 'column', key: 'größe', value: 'ignore' }];
  async function storeAt({ databaseUrl }) {
    const store = await Store.open({ url: databaseUrl, timeoutMs: 5000, poolSize: 2 });
    onTestFinished(() => store.close());
    return store;
  }
  const server = await startServer();
  const store = await storeAt(server);
  expect(await fetchReadings(store.reader)).toEqual([]);
  for (const list of [[{ kind: 'position', key: 'st', value: 'forward' }], readings])
    await store.write((transaction) => saveReadings(transaction, list), { exclusive: true });
  const copy = await storeAt(await restored(await backUp(server), freshDatabase()));
  expect(await fetchReadings(copy.reader)).toEqual(readings);
});

test('a search key that is newer than the backup is derived from its text', async () => {
  const server = await startServer();
  await server.addTeam('Équipe', []);
  const file = await backUp(server);
  const entries = readFileSync(file, 'utf8').trim().split('\n').slice(0, -1).map(JSON.parse);
  const { columns, rows } = entries.find(({ table }) => table === 'teams');
  const at = columns.indexOf('name_key');
  expect([columns, ...rows].flatMap((cells) => cells.splice(at, 1))).toEqual(['name_key', 'equipe']);
  const lines = entries.map((entry) => JSON.stringify(entry));
  const sha256 = createHash('sha256').update(lines.join('')).digest('hex');
  writeFileSync(file, [...lines, JSON.stringify({ sha256 })].join('\n'));

  const { data } = await restored(file, freshDatabase());
  expect(await data('{ teams(filter: { q: "EQUIPE" }) { nodes { name } } }')).toEqual({
    teams: { nodes: [{ name: 'Équipe' }] },
  });
});

test('a backup taken during writes is of one moment', async () => {
  const server = await startServer();
  await server.addManyPlayers(3000);
  const setBoth = (n) =>
    server.data(
      `mutation { ${[1, 3000].map((id) => `p${id}: updatePlayer(id: ${id}, input: { name: "${n % 100}", ratings: { speed: ${n % 100} } }) { id }`).join(' ')} }`,
    );
  await setBoth(0); // The two players differ until then, and the backup may start at once.
  let file;
  const writing = (async () => {
    for (let n = 1; !file; n++) await setBoth(n);
  })();
  file = await backUp(server);
  await writing;
  const { data } = await restored(file, freshDatabase());
  const { players } = await data('{ players(filter: { id: { in: [1, 3000] } }) { nodes { name ratings { speed } } } }');
  expect(new Set(players.nodes.flatMap(({ name, ratings }) => [Number(name), ratings.speed])).size).toBe(1);
});

test('a file that is not a whole backup is refused, and nothing of it is stored', async () => {
  const server = await startServer();
  await server.addPlayers(...range(3).map(() => ({ name: 'Ana' })));
  const file = await backUp(server);
  const text = readFileSync(file, 'utf8');
  const target = await startServer();
  for (const [content, words] of [
    ['name,position\n', 'not a Teamsheet backup'],
    [text.split('\n').slice(0, -2).join('\n'), 'incomplete'],
    [text.slice(0, 400), 'damaged at line 2'],
    [text.replace('Ana', 'Eve'), 'checksum'],
    [text.replace('"teamsheetBackup":3', '"teamsheetBackup":4'), 'newer release'],
  ]) {
    writeFileSync(file, content);
    expect(await teamsheet(['restore', file], { DATABASE_URL: target.databaseUrl })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(words),
    });
  }
  expect((await target.get('/players')).data).toEqual([]);

  writeFileSync(file, text);
  expect(await teamsheet(['restore', file], { DATABASE_URL: server.databaseUrl })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('empty database'),
  });
});

test('a backup replaces only another backup, and needs a database that exists', async () => {
  const server = await startServer();
  const file = await backUp(server);
  const run = (DATABASE_URL) => teamsheet(['backup', file], { DATABASE_URL });
  expect((await run(server.databaseUrl)).code).toBe(0);

  const missing = sqliteDatabase();
  expect(await run(missing)).toMatchObject({ code: 1, stderr: expect.stringContaining('There is no database') });
  expect(existsSync(missing.slice(5))).toBe(false);

  writeFileSync(file, 'precious');
  expect((await run(server.databaseUrl)).code).toBe(1);
  expect(readFileSync(file, 'utf8')).toBe('precious');
});

test('a refused restore leaves no counter behind', async () => {
  const [source, DATABASE_URL, file] = [
    { DATABASE_URL: sqliteDatabase() },
    freshDatabase(),
    join(scratchFolder(), 'b'),
  ];
  await teamsheet(['seed'], source);
  await teamsheet(['backup', file], source);
  writeFileSync(`${file}.altered`, readFileSync(file, 'utf8').replace('"players":60', '"players":2147483647'));
  expect((await teamsheet(['restore', `${file}.altered`], { DATABASE_URL })).stderr).toContain('checksum');
  expect((await teamsheet(['restore', file], { DATABASE_URL })).code).toBe(0);
  expect(await (await startServer({ DATABASE_URL })).addPlayers({})).toEqual([61]);
});
