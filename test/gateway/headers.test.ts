// The gateway's own headers, and those of its callers that it passes on.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createGatewaySchema } from '../../src/gateway/index.js';
import { scratchFolder } from '../support/database.js';
import { configFile, gatewayOf } from '../support/gateway.js';
import { document, mockUpstream } from '../support/mock-upstream.js';
import { spawnServer, teamsheet } from '../support/process.js';
import { to } from '../support/stand-in.js';

const typeDefs = 'type Book @resource(type: "books") { id: ID! }';
const BOOKS = '{ books { nodes { id } } }';
const customOf = ({ headers }) =>
  Object.fromEntries([...headers].filter(([name]) => /^(x-|cookie|authorization)/.test(name)));

test("its own headers replace the caller's, and only the named ones of the caller's are passed on", async () => {
  const { url, requests } = await mockUpstream({ '/books': { data: [] } });
  const given = { authorization: 'caller', cookie: 'a=1', 'x-tenant': 'theirs', 'x-other': 'no' };
  for (const context of [
    { request: new Request('http://localhost', { headers: given }), team: 7 },
    { req: { headers: given }, team: 7 },
  ]) {
    const sent = async (options) => {
      await gatewayOf({ typeDefs, upstream: url, ...options }).data(BOOKS, {}, context);
      return customOf(requests.pop());
    };
    expect(await sent({ forward: ['Cookie', 'x-absent'] })).toEqual({ authorization: 'caller', cookie: 'a=1' });
    expect(await sent({ forward: ['x-tenant'], headers: { Authorization: 'own', 'X-Tenant': 'ours' } })).toEqual({
      authorization: 'own',
      'x-tenant': 'ours',
    });
    expect(await sent({ headers: async ({ team }) => ({ 'x-team': team, 'x-none': undefined }) })).toEqual({
      authorization: 'caller',
      'x-team': '7',
    });
  }
});

test.each([
  [{ headers: { 'x-key': 'secret\r\nx: y' } }, 'headers must give x-key as one line of text.'],
  [{ headers: { 'Bearer secret': '' } }, 'headers has a name that no header can have.'],
  [{ headers: 'secret' }, 'headers must be an object of header names and values.'],
  [{ forward: ['Host'] }, 'forward cannot have host, which the gateway sets itself.'],
  [
    { forward: ['X-HTTP-Method-Override'] },
    'forward cannot have x-http-method-override, with which a caller could change a request.',
  ],
  [{ aliases: ['example.com'] }, 'An alias must be an http or https URL, with no query, fragment or password.'],
])('a wrong option is refused at start, and no value is quoted (%#)', (options, message) => {
  expect(() => createGatewaySchema({ typeDefs, upstream: 'http://localhost', ...options })).toThrow(new Error(message));
});

test('no cursor has a key that a link has, a page that equals a header stays, and a token is hidden in any form', async () => {
  const { url, lines } = await mockUpstream({
    '/shelves/1': {
      data: { ...to('shelves', 1), relationships: { books: { links: { related: '/api/books?api_key=s3cr3t' } } } },
    },
    '/books': { data: [to('books', 1)], links: { next: '?page[after]=1000&key=s3cr3t' } },
    '/books/1': () => document({ errors: [{ detail: 'Invalid token s3cr3t' }] }, 401),
  });
  const { data, run } = gatewayOf({
    typeDefs: `${typeDefs} type Shelf @resource(type: "shelves") { id: ID!, books(after: String): BookConnection }`,
    upstream: url,
    headers: { authorization: 'Token token="s3cr3t"', 'x-account': '1000' },
  });
  const query =
    'query ($after: String) { shelf(id: 1) { books(after: $after) { pageInfo { startCursor endCursor } } } }';
  const { pageInfo } = (await data(query)).shelf.books;
  expect(Object.values(pageInfo).map((cursor) => Buffer.from(cursor, 'base64url').toString())).toEqual([
    './books#skip=1&id=1',
    './books?page[after]=1000',
  ]);
  await data(query, { after: pageInfo.endCursor });
  expect(lines().at(-1)).toBe('GET /books?page[after]=1000&api_key=s3cr3t&fields[books]=');
  expect((await run('{ book(id: 1) { id } }')).errors[0].message).toBe('Invalid token [hidden]');
});

test('the command sends them with the draft, each request and /ready, and shows them nowhere, though the upstream quotes them', async () => {
  const quote = ({ headers }) => {
    const [key, token] = [headers.get('x-api-key'), headers.get('authorization').split(' ')[1]];
    return document({ errors: [{ code: key, detail: `Neither ${key} nor ${token} may read this.` }] }, 500);
  };
  const { url, requests } = await mockUpstream({
    '': { links: { books: '/api/books?api_key=s3cr3t-key', staff: '/api/books/1' } },
    '/books': { data: [to('books', 1)], links: { next: 'https://public.example/books?page=2&api_key=s3cr3t-key' } },
    '/books/1': quote,
  });
  const cwd = scratchFolder();
  const env = { UPSTREAM_HEADERS: '{"X-Api-Key": "s3cr3t-key"}' };
  const config = configFile(
    `export default { headers: () => ({ authorization: 'Bearer s3cr3t-token' }), forward: ['x-a'] };`,
  );
  const args = ['gateway', '--upstream', url, '--alias', 'https://public.example', '--config', config];
  const draft = await teamsheet([...args, '--draft'], env, { cwd });
  expect(draft.stderr).toContain('Neither [hidden] nor [hidden] may read this');
  writeFileSync(join(cwd, 'api.graphql'), draft.stdout);

  const gateway = await spawnServer(
    { ...env, LOG_LEVEL: 'debug' },
    {
      cwd,
      args: [...args, '--schema', 'api.graphql', '--forward', 'x-b', '--forward', 'cookie'],
    },
  );
  const query = '{ book(id: 1) { id } books { pageInfo { endCursor } } }';
  const { body } = await gateway.graphql(
    query,
    {},
    { authorization: 'theirs', 'x-a': '1', 'x-b': '2', 'x-c': '3', cookie: 'c=4' },
  );
  expect(customOf(requests.at(-1))).toEqual({
    authorization: 'Bearer s3cr3t-token',
    'x-api-key': 's3cr3t-key',
    'x-a': '1',
    'x-b': '2',
    cookie: 'c=4',
  });
  expect(Buffer.from(body.data.books.pageInfo.endCursor, 'base64url').toString()).toBe('./books?page=2');
  await gateway.http('GET', '/ready');
  await gateway.stop('SIGTERM');
  expect(requests.every(({ headers }) => headers.get('x-api-key') === 's3cr3t-key')).toBe(true);
  expect(JSON.stringify(gateway.logs)).toContain('"failed":1');
  expect(JSON.stringify([draft, body, gateway.logs])).not.toContain('s3cr3t');
});

test.each([
  [{ UPSTREAM_HEADERS: '{"x-key": s3cr3t}' }, 'UPSTREAM_HEADERS must be a JSON object'],
  [{ UPSTREAM_HEADERS: '["s3cr3t"]' }, 'UPSTREAM_HEADERS must be an object'],
  [
    { UPSTREAM_HEADERS: '{"x-key": "s3cr3t"}', NODE_ENV: 'production' },
    'The gateway is exposed and has headers of its own',
  ],
])(
  'the command does not start with headers that it cannot use, or would lend to anybody (%#)',
  async (env, message) => {
    const config = configFile(`export default { typeDefs: '${typeDefs}' };`);
    const { code, stderr } = await teamsheet(['gateway', '--upstream', 'http://localhost', '--config', config], env);
    expect([code, stderr, stderr.includes('s3cr3t')]).toEqual([1, expect.stringContaining(message), false]);
  },
);
