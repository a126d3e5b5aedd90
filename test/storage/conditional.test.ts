import { expect, test } from 'vitest';
import { identifiers, range } from '../support/api.js';
import { startServer } from '../support/server.js';

async function start() {
  const server = await startServer();
  await server.addPlayers({}, {});
  await server.addTeam('Reds', [1]);
  const etag = async (path) => (await server.jsonapi('GET', path)).headers.etag;
  const patch = (type, attributes, tag) =>
    server.jsonapi('PATCH', `/${type}/1`, { data: { type, id: '1', attributes } }, tag && { 'if-match': tag });
  return { ...server, etag, patch };
}

test('If-None-Match gives 304 until anything in the body changes', async () => {
  const { jsonapi, etag, patch } = await start();
  for (const [index, path] of ['/teams/1?include=players', '/players', '/teams/1/players'].entries()) {
    const tag = await etag(path);
    const ask = (value) => jsonapi('GET', path, undefined, { 'if-none-match': value });
    for (const value of [tag, `W/${tag}`, `"other", ${tag}`])
      expect(await ask(value)).toMatchObject({ status: 304, text: '', headers: { etag: tag } });
    await patch('players', { name: `Name ${index}` });
    expect((await ask(tag)).status).toBe(200);
  }
});

test('If-Match compares the version, whatever the include and fields of its ETag', async () => {
  const { etag, patch, get } = await start();
  const tag = await etag('/players/1?include=teams&fields[players]=name');
  expect(tag).toMatch(/^"1-\w+"$/);
  const first = await patch('players', { name: 'First' }, tag);
  expect(first.status).toBe(200);
  expect(await patch('players', { name: 'Second' }, tag)).toMatchObject({
    status: 412,
    body: { errors: [{ source: { header: 'If-Match' } }] },
  });
  expect((await get('/players/1')).data.attributes.name).toBe('First');
  expect((await patch('players', { name: 'Third' }, first.headers.etag)).status).toBe(200);
  expect((await patch('players', { name: 'Fourth' }, '*')).status).toBe(200);
});

test('If-Match guards deletions, relationships, and resources without a version', async () => {
  const { jsonapi, admin, etag, patch } = await start();
  const [teamTag, skillTag] = [await etag('/teams/1/relationships/players'), await etag('/skills/1?include=player')];
  const join = () =>
    jsonapi('POST', '/teams/1/relationships/players', { data: identifiers('players', 2) }, { 'if-match': teamTag });
  expect([(await join()).status, (await join()).status]).toEqual([204, 412]);
  expect((await jsonapi('DELETE', '/teams/1', undefined, { ...admin, 'if-match': teamTag })).status).toBe(412);
  expect([
    (await patch('skills', { value: 1 }, skillTag)).status,
    (await patch('skills', { value: 2 }, skillTag)).status,
  ]).toEqual([200, 412]);
});

test('of many writers that hold one version, one wins', async () => {
  const { etag, patch, graphql } = await start();
  const tag = await etag('/players/1');
  const answers = await Promise.all(range(8).map((n) => patch('players', { name: `Name ${n}` }, tag)));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, ...Array(7).fill(412)]);
  const results = await Promise.all(
    range(8).map((n) =>
      graphql(`mutation { updateTeam(id: 1, input: { name: "${n}" }, expectedVersion: 1) { version } }`),
    ),
  );
  expect(results.map(({ body }) => body.errors?.[0].extensions.code ?? 'OK').sort()).toEqual([
    'OK',
    ...Array(7).fill('VERSION_MISMATCH'),
  ]);
});
