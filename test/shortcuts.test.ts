// Each shortcut that is there for speed, beside the plain way of doing the same.

import { hash } from 'node:crypto';
import { copyFileSync } from 'node:fs';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import { PrismaPg } from '@prisma/adapter-pg';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { documentBytes } from '../src/jsonapi/read/document-json.js';
import { resourceObject } from '../src/jsonapi/read/resource-object.js';
import { GraphQLEndpoint } from '../src/server/graphql/endpoint.js';
import { Store } from '../src/store/store.js';
import { bearer, range } from './support/api.js';
import { onPostgres } from './support/database.js';
import { spawnServer } from './support/process.js';
import { EXPOSED, startServer } from './support/server.js';

test('documents written from templates are those that JSON.stringify makes', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'a7-"\\/ \n%é😀\u2028'), minLength: 1, maxLength: 5 });
  const values = fc.option(fc.dictionary(fc.constantFrom('a', 'b'), fc.jsonValue({ maxDepth: 1 })), { nil: undefined });
  const type = fc.record({ name: text, one: fc.constantFrom({}, {}, undefined) });
  const relationship = fc.record({
    target: type,
    toMany: fc.boolean(),
    edges: fc.array(fc.record({ id: text, meta: values }), { maxLength: 3 }),
  });
  const resource = fc
    .record({ type, id: text, attributes: values, meta: values, related: fc.array(relationship, { maxLength: 3 }) })
    .map(({ related, ...own }) => ({
      ...own,
      source: {},
      selected: related.map((each, index) => ({ ...each, index, name: `r${index}` })),
      edges: related.map(({ edges, toMany }) => (toMany ? edges : edges.slice(0, 1))),
    }));
  const document = fc.record({
    jsonapi: fc.constant({ version: '1.1' }),
    links: fc.record({ self: text }),
    data: fc.oneof(resource, fc.array(resource, { maxLength: 3 }), fc.constant({ value: null })),
    included: fc.option(fc.array(resource, { maxLength: 80, size: 'max' }), { nil: undefined }),
    meta: values,
  });

  await fc.assert(
    fc.asyncProperty(text, document, async (root, { jsonapi, links, data, included, meta }) => {
      const plain = (each) => resourceObject(root, each);
      const primary = Array.isArray(data) ? data.map(plain) : 'value' in data ? data.value : plain(data);
      expect(String(await documentBytes(root, { jsonapi, links, data, included, meta }))).toBe(
        JSON.stringify({ jsonapi, links, data: primary, included: included?.map(plain), meta }),
      );
    }),
    { seed: 18, numRuns: 60 },
  );
});

test('large documents that are written at the same time keep their own text, root and relationships', async () => {
  const type = { name: 'notes', one: {} };
  const related = ['a', 'b'].map((name, index) => ({ name, index, target: type, toMany: true }));
  const documents = [
    ['/one', related, 'é'.repeat(1_000), 3_000],
    ['/two', related, '😀'.repeat(600_000), 3],
    ['/two', related.slice(1), 'x'.repeat(500), 5_000],
  ].map(([root, selected, text, count]) => ({
    root,
    data: range(count).map((id) => ({ type, id: `${id}`, attributes: { text }, selected, edges: [[{ id: '1' }], []] })),
  }));
  const written = await Promise.all(documents.map(({ root, data }) => documentBytes(root, { jsonapi: {}, data })));
  const plain = ({ root, data }) =>
    JSON.stringify({ jsonapi: {}, data: data.map((each) => resourceObject(root, each)) });
  expect(written.map((bytes) => hash('sha1', bytes))).toEqual(documents.map((each) => hash('sha1', plain(each))));
});

test("Prisma's models give the same through the store's connections as through Prisma's own adapter", async () => {
  const { databaseUrl: url, data, addTeam, setSport, close } = await startServer();
  await setSport({ preset: 'basketball', scale: { min: -5, max: 100, decimals: 2 } });
  for (const [name, cost] of [
    ['Ana "É"', 999_999_999_999.99],
    ['12', null],
    ['Cy', 0],
  ])
    await data(
      `mutation { createPlayer(input: { name: ${JSON.stringify(name)}, cost: ${cost}, position: PG, otherPositions: [SG], ratings: { overall: -4.25 } }) { id } }`,
    );
  await addTeam('Reds', [1, 2, 3]);
  await data('mutation { deletePlayer(id: 3) }');
  await close();
  // The adapter has a SQLite of its own, and two in one process must not share a file.
  const copy = `${url}.copy`;
  if (!onPostgres) copyFileSync(url.slice('file:'.length), copy.slice('file:'.length));

  const store = await Store.open({ url, timeoutMs: 5000, poolSize: 2 });
  const { PrismaClient } = await (onPostgres
    ? import('../src/store/generated/postgresql/client.js')
    : import('../src/store/generated/sqlite/client.js'));
  const adapter = onPostgres
    ? new PrismaPg(url, { schema: new URL(url).searchParams.get('schema') })
    : new PrismaLibSql({ url: copy });
  const stock = new PrismaClient({ adapter });
  onTestFinished(() => Promise.all([store.close(), stock.$disconnect()]));

  const calls = async (prisma) => [
    await prisma.sport.findFirst(),
    await prisma.player.findMany({ orderBy: { id: 'asc' }, include: { skills: true, otherRankings: true } }),
    await prisma.player.findMany({ where: { name: '12', best: { lt: -4.2 } }, take: 1, skip: 0 }),
    await prisma.player.findFirst({ where: { id: 99 } }),
    await prisma.player.aggregate({ _max: { id: true }, _count: true }),
    await prisma.team.findMany({ include: { memberships: true } }),
    await prisma.deletedPlayer.findMany(),
    await prisma.membership.updateMany({ where: { id: { in: [1, 2, 99] } }, data: { number: null } }),
    await prisma.membership.deleteMany({ where: { id: 99 } }),
  ];
  const expected = await calls(stock);
  expect(expected[1].map(({ cost }) => cost)).toEqual([999_999_999_999.99, null]);
  expect(await store.write(({ connection }) => calls(connection.prisma))).toEqual(expected);
});

test('a query that goes round Yoga gets the status, headers and body that the whole pipeline gives it', async () => {
  const quick = await startServer(EXPOSED);
  await quick.addPlayers({ name: 'Émile "\\" 😀' }, {});
  // Any plugin, even one with no hook, closes the shortcut.
  const whole = await startServer({ ...EXPOSED, DATABASE_URL: quick.databaseUrl }, { plugins: [{}] });
  const pipeline = vi.spyOn(GraphQLEndpoint.prototype, 'answer');
  onTestFinished(() => pipeline.mockRestore());

  const of = fc.constantFrom;
  const requests = fc.record({
    query: of(
      '{ player(id: 1) { name } none: player(id: 9) { name } }',
      'query A($id: ID = 1) { player(id: $id) { id skills { value } } }',
      'query A($n: Int) { players(first: $n) { nodes { id } } } mutation B { deleteSkill(id: 99) }',
      '{ players(first: -1) { nodes { id } } role }',
      '{ deletedPlayers { totalCount } }',
      '{ __schema { queryType { name } } }',
      '{ nonsense }',
      '{',
    ),
    variables: of(undefined, null, { id: 2, n: 1 }, { id: null, n: -1 }, { id: [], n: 'a' }, []),
    operationName: of(undefined, undefined, null, '', 'A', 'B'),
    persisted: of(undefined, undefined, 'with its text', 'by its hash'),
    method: of('GET', 'HEAD', 'POST', 'POST'),
    headers: fc.record(
      {
        accept: of('*/*', 'application/json', 'application/graphql-response+json', 'text/event-stream', 'image/png'),
        'accept-encoding': of('identity'),
        origin: of('http://localhost'),
        'idempotency-key': of('same'),
      },
      { requiredKeys: [] },
    ),
    token: of(EXPOSED.READER_TOKEN, EXPOSED.ADMIN_TOKEN),
  });
  const taken = { answered: 0, failed: 0 };
  const property = fc.asyncProperty(requests, async ({ query, persisted, method, headers, token, ...rest }) => {
    const extensions = persisted && { persistedQuery: { version: 1, sha256Hash: hash('sha256', query) } };
    const params = { ...rest, extensions, query: persisted === 'by its hash' ? undefined : query };
    const inUrl = Object.entries(params).flatMap(([name, value]) =>
      value == null ? [] : [[name, typeof value === 'string' ? value : JSON.stringify(value)]],
    );
    const sent = { ...headers, ...bearer(token), host: 'localhost', 'x-request-id': 'same' };
    const ask = async ({ http }) => {
      const { status, text, headers } = await (method === 'POST'
        ? http(method, '/graphql', params, { ...sent, 'content-type': 'application/json' })
        : http(method, `/graphql?${new URLSearchParams(inUrl)}`, undefined, sent));
      return { status, text, headers: { ...headers, date: undefined } };
    };
    pipeline.mockClear();
    const expected = await ask(whole);
    expect(pipeline).toHaveBeenCalledTimes(1);
    expect(await ask(quick)).toEqual(expected);
    if (pipeline.mock.calls.length === 1) taken[expected.text.includes('"errors"') ? 'failed' : 'answered']++;
  });
  await fc.assert(property, { seed: 22, numRuns: 600 });
  expect(Math.min(taken.answered, taken.failed)).toBeGreaterThan(30);
});

const READS = range(12).flatMap((n) => [
  `{ player(id: ${n * 7}) { name skills { value } teams { name } } }`,
  `{ players(first: 5, offset: ${n % 3}, sort: [NAME_DESC]) { totalCount nodes { name memberships { team { name } } } } }`,
]);

test("requests that share statements, under the command's V8 flags, get what they get alone without them", async () => {
  const plain = await startServer();
  await plain.addManyPlayers(80);
  await plain.addTeam('Reds', range(40));
  const alone = [];
  for (const text of READS) alone.push(await plain.data(text));

  const command = await spawnServer({ DATABASE_URL: plain.databaseUrl });
  for (const _round of range(4)) expect(await Promise.all(READS.map((text) => command.data(text)))).toEqual(alone);
});

test('servers that share a schema keep their own players, and their own sport once it changes', async () => {
  const [one, other] = [await startServer(), await startServer()];
  await one.addPlayers({});
  const query = '{ players { totalCount } __type(name: "Position") { enumValues { name } } }';
  const [first, second] = [await one.data(query), await other.data(query)];
  expect([first.players.totalCount, second.players.totalCount]).toEqual([1, 0]);

  await other.setSport('basketball');
  expect((await other.data(query)).__type.enumValues).toContainEqual({ name: 'PG' });
  expect(await one.data(query)).toEqual(first);
});

test('searches of a large roster, which SQLite runs in a thread, are right and see every write', async () => {
  const { data, importCsv } = await startServer();
  const names = range(4000).map((n) => `${'Long name '.repeat(8)}${(n * 7919) % 4001}`);
  await importCsv(['name,position,speed', ...names.map((name) => `${name},defender,5`)].join('\n'));
  const search = async (q) =>
    (await data(`{ players(filter: { q: "${q}" }, first: 500) { totalCount nodes { name } } }`)).players;
  const expected = (q) => {
    const nodes = names.filter((name) => name.includes(q)).map((name) => ({ name }));
    return { totalCount: nodes.length, nodes };
  };

  const texts = range(20).map((n) => `name ${n + 100}`);
  expect(await Promise.all(texts.map(search))).toEqual(texts.map(expected));
  for (const name of ['Zed 1', 'Zed 2']) {
    await data(
      `mutation { createPlayer(input: { name: "${name}", position: FORWARD, ratings: { speed: 1 } }) { id } }`,
    );
    names.push(name);
    expect(await search('Zed')).toEqual(expected('Zed'));
  }
});
