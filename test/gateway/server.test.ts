// What the gateway has from the shared server, and the user's plugins and resolvers in it.

import { hash } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { useResponseCache } from '@graphql-yoga/plugin-response-cache';
import { expect, test, vi } from 'vitest';
import WebSocket from 'ws';
import { createGatewaySchema } from '../../src/gateway/index.js';
import { bearer, DEVELOPMENT_TOKEN, range } from '../support/api.js';
import { startGateway } from '../support/gateway.js';
import { document, mockUpstream } from '../support/mock-upstream.js';

const JSON_BODY = { 'content-type': 'application/json' };
const BOOKS = `type Book @resource(type: "books") { id: ID!, title: String, year: Int @member(name: "first-published"), author: Author }
  type Author @resource(type: "authors") { id: ID!, name: String }`;
const book = (id) => ({
  data: {
    type: 'books',
    id,
    attributes: { title: `Book ${id}`, 'first-published': 1815 },
    relationships: { author: { data: { type: 'authors', id: '7' } } },
  },
});
const title = (id) => `{ book(id: ${id}) { title } }`;

async function start(routes = {}, options = {}, variables = {}) {
  const upstream = await mockUpstream({ '/books/1': book('1'), '/books/2': book('2'), ...routes });
  const gateway = await startGateway(
    upstream.url,
    { ...options, typeDefs: [BOOKS, options.typeDefs ?? ''] },
    variables,
  );
  return { ...upstream, ...gateway, post: (body) => gateway.http('POST', '/graphql', body, JSON_BODY) };
}

test("a batch runs in order, and shares one request's limits", async () => {
  const deleting = async () => {
    await sleep(50);
    deleting.isDone = true;
    return new Response(null, { status: 204 });
  };
  const routes = { 'DELETE /books/2': deleting, '/books/2': () => (deleting.isDone ? undefined : book('2')) };
  const { post } = await start(routes, {}, { UPSTREAM_REQUESTS: '3' });
  const queries = ['mutation { deleteBook(id: 2) }', title(2), '{ nope }', title(1), title(1)];
  expect(await post([...queries.map((query) => ({ query })), null])).toMatchObject({
    status: 200,
    body: [
      { data: { deleteBook: '2' } },
      { data: { book: null } },
      { errors: [{ extensions: { code: 'GRAPHQL_VALIDATION_FAILED' } }] },
      { data: { book: { title: 'Book 1' } } },
      { errors: [{ extensions: { code: 'LIMIT_EXCEEDED' } }] },
      { errors: [{ extensions: { code: 'BAD_REQUEST' } }] },
    ],
  });
  const wide = { query: `{ ${range(600).map((n) => `a${n}: __typename`)} }` };
  expect((await post([wide, wide])).body[1].errors[0].message).toContain('aliases in a batch');
  expect([(await post([])).status, (await post(Array(26).fill(wide))).status]).toEqual([400, 400]);
});

test('a persisted query is asked for once, and then works by GET', async () => {
  const { post, http } = await start();
  const extensions = { persistedQuery: { version: 1, sha256Hash: hash('sha256', title(1)) } };
  expect(await post({ extensions })).toMatchObject({
    status: 200,
    body: { errors: [{ message: 'PersistedQueryNotFound' }] },
  });
  expect((await post({ query: title(2), extensions })).status).toBe(400);
  await post({ query: title(1), extensions });
  expect((await http('GET', `/graphql?extensions=${JSON.stringify(extensions)}`)).body.data.book.title).toBe('Book 1');
});

test("the log and the metrics tell of the upstream's failures, and not of its refusals", async () => {
  const routes = {
    '/books/3': () => document({ errors: [{ detail: 'Private words' }] }, 503),
    '/books/4': () => sleep(400, book('4')),
    '/books/5': () => new Response('<html>'),
  };
  const { graphql, http, logs } = await start(routes, {}, { UPSTREAM_TIMEOUT_MS: '200' });
  for (const id of [1, 9, 3, 4, 5]) expect((await graphql(title(id), {}, bearer('secret'))).status).toBe(200);
  const failed = (id, status, code, tries = 1) => [
    40,
    { failed: tries, failures: Array(tries).fill({ method: 'GET', path: `/api/books/${id}`, status, code }) },
  ];
  expect(logs.map(({ level, upstream }) => [level, upstream])).toEqual([
    [30, undefined],
    [30, undefined],
    failed(3, 503, 'SERVICE_UNAVAILABLE', 3),
    failed(4, 'timeout', 'UPSTREAM_TIMEOUT'),
    failed(5, 200, 'UPSTREAM_MALFORMED'),
  ]);
  expect(JSON.stringify(logs)).not.toMatch(/secret|Private/);

  const { text } = await http('GET', '/metrics');
  const counts = [
    ...text.matchAll(/^teamsheet_upstream_request_duration_seconds_count\{method="GET",status="(\w+)"\} (\d+)/gm),
  ];
  expect(Object.fromEntries(counts.map(([, status, count]) => [status, Number(count)]))).toEqual({
    200: 2,
    404: 1,
    503: 3,
    timeout: 1,
  });
  expect(text).toContain(
    'teamsheet_http_request_duration_seconds_count{surface="/graphql",method="POST",status="200"} 5',
  );
});

test('/ready tells when the upstream goes down and comes back, and asks it seldom', async () => {
  let status = 401;
  const { http, requests } = await start({ '': () => new Response(null, { status }) });
  const statuses = () => Promise.all(range(20).map(async () => (await http('GET', '/ready')).status));
  expect([await statuses(), requests.length]).toEqual([Array(20).fill(200), 1]);
  status = 502;
  await vi.waitFor(
    async () =>
      expect((await http('GET', '/ready')).body).toEqual({
        status: 'unavailable',
        message: 'The upstream answers 502.',
      }),
    10_000,
  );
  expect([await statuses(), (await http('GET', '/health')).status]).toEqual([Array(20).fill(503), 200]);
  status = 200;
  await vi.waitFor(async () => expect((await http('GET', '/ready')).status).toBe(200), 10_000);
  expect(requests).toHaveLength(3);
});

test('an upstream that has stopped shows in all three', async () => {
  const stopped = await start();
  const { url } = stopped;
  await stopped.close();
  const { graphql, http, logs } = await startGateway(url, { typeDefs: BOOKS });
  await graphql(title(1));
  expect(logs[0].upstream.failures).toMatchObject([{ status: 'unreachable', code: 'UPSTREAM_UNAVAILABLE' }]);
  expect(await http('GET', '/ready')).toMatchObject({
    status: 503,
    body: { message: expect.stringContaining('ECONNREFUSED') },
  });
  expect((await http('GET', '/metrics')).text).toContain('_count{method="GET",status="unreachable"} 1');
});

test('an exposed gateway keeps its metrics for ADMIN_TOKEN', async () => {
  const statusFor = async (ADMIN_TOKEN, headers) =>
    (await (await start({}, {}, { NODE_ENV: 'production', ADMIN_TOKEN })).http('GET', '/metrics', undefined, headers))
      .status;
  expect([
    await statusFor(undefined),
    await statusFor(DEVELOPMENT_TOKEN, bearer(DEVELOPMENT_TOKEN)),
    await statusFor('secret'),
    await statusFor('secret', bearer('other')),
    await statusFor('secret', bearer('secret')),
  ]).toEqual([403, 403, 401, 401, 200]);
});

test('a response cache spares the upstream, for each caller apart', async () => {
  const plugins = [useResponseCache({ session: (request) => request.headers.get('authorization') })];
  const { graphql, requests } = await start({}, { plugins });
  for (const token of ['a', 'a', 'b', 'a'])
    expect((await graphql(title(1), {}, bearer(token))).body).toEqual({ data: { book: { title: 'Book 1' } } });
  expect(requests.map(({ headers }) => headers.get('authorization'))).toEqual(['Bearer a', 'Bearer b']);
});

test("the user's resolvers get a whole resource, give resources by id, and are masked and logged", async () => {
  const { graphql, lines, logs } = await start(
    {
      '/books': { data: [book('1').data] },
      '/authors/7': { data: { type: 'authors', id: '7', attributes: { name: 'Jane' } } },
    },
    {
      typeDefs: `extend type Book { label(with: String!): String, broken: Int }
        extend type Author { loud: String }
        extend type Query { featured: [Book]!, shelf: Shelf }
        type Shelf { best: Book }
        extend type Mutation { ping: String }`,
      resolvers: {
        Book: {
          label: ({ id, title, year }, args) => [id, title, year].join(args.with),
          broken: () => Promise.reject(new Error('secret')),
        },
        Author: { loud: ({ name }) => name.toUpperCase() },
        Query: { featured: () => [2, { id: '1' }, 9], shelf: () => ({ best: 2 }) },
        Mutation: { ping: (_root, _args, { request }) => request.method },
      },
    },
  );
  expect((await graphql('{ book(id: 1) { label(with: "/") author { loud } } }')).body).toEqual({
    data: { book: { label: '1/Book 1/1815', author: { loud: 'JANE' } } },
  });
  expect(lines()).toEqual(['GET /books/1?include=author', 'GET /authors/7']);
  expect((await graphql('{ featured { title } }')).body).toEqual({
    data: { featured: [{ title: 'Book 2' }, { title: 'Book 1' }, null] },
  });
  expect((await graphql('{ shelf { best { title } } books { nodes { title } } }')).body).toEqual({
    data: { shelf: { best: { title: 'Book 2' } }, books: { nodes: [{ title: 'Book 1' }] } },
  });
  expect((await graphql('mutation { ping }')).body).toEqual({ data: { ping: 'POST' } });
  const { inputFields } = (await graphql('{ __type(name: "UpdateBookInput") { inputFields { name } } }')).body.data
    .__type;
  expect(inputFields.map(({ name }) => name)).toEqual(['title', 'year', 'author']);

  const { body, headers } = await graphql('{ book(id: 1) { title broken } }');
  expect(body).toMatchObject({
    data: { book: { title: 'Book 1', broken: null } },
    errors: [{ message: 'Unexpected error.' }],
  });
  expect(logs.filter(({ err }) => err)).toMatchObject([
    { requestId: headers['x-request-id'], err: { message: 'secret' } },
  ]);
});

test.each([
  ['extend type Query { motto: String }', {}, 'Query.motto belongs to no one resource'],
  ['extend type Book { title: String }', {}, 'Field "Book.title" can only be defined once'],
  ['', { Book: { nope: () => 1 } }, 'Book.nope defined in resolvers, but not in schema'],
  [
    'union Any = Book | Author extend type Query { any: Any }',
    { Query: { any: () => 1 } },
    'Query.any gets its value from a resolver, so it must lead to one',
  ],
])('%j with %j does not start', (more, resolvers, message) => {
  expect(() => createGatewaySchema({ typeDefs: `${BOOKS} ${more}`, resolvers, upstream: 'http://localhost' })).toThrow(
    message,
  );
});

test('a WebSocket is turned away at once', async () => {
  const socket = new WebSocket(`${(await start()).url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws');
  expect((await once(socket, 'error'))[0].message).toContain('Unexpected server response');
});
