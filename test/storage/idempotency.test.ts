import { describe, expect, test } from 'vitest';
import { Store } from '../../src/store/store.js';
import { bearer, range } from '../support/api.js';
import { onPostgres, query } from '../support/database.js';
import { startServer, TOKENS } from '../support/server.js';

const KEY = { 'idempotency-key': 'key-1' };
const playerData = (name) => ({
  data: { type: 'players', attributes: { name, position: 'forward', ratings: { speed: 1 } } },
});
const WRITES = {
  graphql: ({ graphql }, name, headers) =>
    graphql(
      `mutation { createPlayer(input: { name: "${name}", position: FORWARD, ratings: { speed: 1 } }) { id } }`,
      {},
      headers,
    ),
  jsonapi: ({ jsonapi }, name, headers) => jsonapi('POST', '/players', playerData(name), headers),
  atomic: ({ atomic }, name, headers) => atomic([{ op: 'add', ...playerData(name) }], headers),
  api: ({ rest }, name, headers) =>
    rest('POST', '/player', { name, position: 'forward', playerSkills: [{ skill: 'speed', value: 1 }] }, headers),
  import: ({ importCsv }, name, headers) => importCsv(`name,position,speed\n${name},forward,1`, '', headers),
};
const count = async ({ get }) => (await get('/players')).meta.total;

describe.each(Object.entries(WRITES))('on %s', (_surface, write) => {
  test('repeats get the first answer and write once, even when they race or reach another instance', async () => {
    const server = await startServer();
    const servers = [server, onPostgres ? await startServer({ DATABASE_URL: server.databaseUrl }) : server];
    const answers = await Promise.all(range(8).map((n) => write(servers[n % 2], 'Ana', KEY)));
    answers.push(await write(server, 'Ana', KEY));
    expect(answers[0].status).toBeLessThan(300);
    expect(new Set(answers.map(({ status, text, headers }) => [status, text, headers.location].join())).size).toBe(1);
    expect(answers.filter(({ headers }) => headers['idempotency-replayed'] === 'true')).toHaveLength(8);
    expect(await count(server)).toBe(1);
  });

  test('the same key with another request is refused, and a failed write does not use its key up', async () => {
    const server = await startServer();
    await write(server, ' ', KEY);
    expect((await write(server, 'Ana', KEY)).status).toBeLessThan(300);
    expect(await write(server, 'Bo', KEY)).toMatchObject({
      status: 422,
      text: expect.stringContaining('already used for another request'),
    });
    expect(await count(server)).toBe(1);
  });
});

test('a repeated deletion gets the first answer, not a 404', async () => {
  const { addPlayers, jsonapi, admin } = await startServer();
  await addPlayers({});
  for (const _time of range(2))
    expect((await jsonapi('DELETE', '/players/1', undefined, { ...admin, ...KEY })).status).toBe(204);
});

test('a key belongs to its caller', async () => {
  const server = await startServer(TOKENS);
  for (const caller of [{}, bearer(TOKENS.EDITOR_TOKEN), server.admin])
    await WRITES.api(server, 'Ana', { ...caller, ...KEY });
  expect(await count(server)).toBe(3);
});

test('a key expires after 24 hours, and is then swept away', async () => {
  const server = await startServer();
  const age = (hours) =>
    query(
      server.databaseUrl,
      `UPDATE idempotency_keys SET created_at = '${new Date(Date.now() - hours * 3_600_000).toISOString()}'`,
    );
  await WRITES.api(server, 'Ana', KEY);
  await age(23.9);
  expect((await WRITES.api(server, 'Ana', KEY)).body.id).toBe(1);
  await age(24.1);
  expect((await WRITES.api(server, 'Ana', KEY)).body.id).toBe(2);

  await age(24.1);
  const store = await Store.open({ url: server.databaseUrl, timeoutMs: 5000, poolSize: 2 });
  await store.sweep().finally(() => store.close());
  expect(await query(server.databaseUrl, 'SELECT id FROM idempotency_keys')).toEqual([]);
});

test('a key that is too long is refused', async () => {
  expect((await WRITES.api(await startServer(), 'Ana', { 'idempotency-key': 'k'.repeat(256) })).status).toBe(400);
});

test('a repeat gets the first answer after the sport has lost a skill that it selects', async () => {
  const { graphql, setSport, data } = await startServer();
  const query = `mutation { createPlayer(input: { name: "Ida", position: DEFENDER, ratings: { speed: 9 } }) { id ratings { stamina } } }`;
  const send = async () => (await graphql(query, undefined, { 'idempotency-key': 'once' })).body;
  const first = await send();
  await setSport({ skills: [{ name: 'speed' }], formations: [] });
  expect(first).toEqual({ data: { createPlayer: { id: '1', ratings: { stamina: null } } } });
  expect([await send(), await data('{ players { totalCount } }')]).toEqual([first, { players: { totalCount: 1 } }]);
});
