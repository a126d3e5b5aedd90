// The gateway as a subgraph. test/outside/federation.test.ts puts it behind a router.

import { expect, test } from 'vitest';
import { createGatewaySchema } from '../../src/gateway/index.js';
import { range } from '../support/api.js';
import { configFile, gatewayOf } from '../support/gateway.js';
import { spawnServer } from '../support/process.js';
import { row, standIn, to } from '../support/stand-in.js';

const typeDefs = `
  type Book @resource(type: "books", batch: "filter[id]") { id: ID!, title: String, author: Author }
  type Author @resource(type: "authors") { id: ID!, name: String @member(name: "full-name") }
  type Note @resource(type: "notes", byId: false) { id: ID! }`;
const entities = (selection) => `query ($all: [_Any!]!) { _entities(representations: $all) { ${selection} } }`;
const references = (__typename, ids) => ids.map((id) => ({ __typename, id: String(id) }));
const library = () =>
  standIn(
    [
      ...range(30).map((id) => row('books', id, { title: `Book ${id}` }, { author: to('authors', 1) })),
      row('authors', 1, { 'full-name': 'Jane' }),
    ],
    { usualSize: 100 },
  );

async function start(more = '', options = {}) {
  const upstream = await library();
  return {
    ...upstream,
    ...gatewayOf({ upstream: upstream.url, typeDefs: typeDefs + more, federation: true, ...options }),
  };
}

test("with --federation, each type that can be read by id has a key, and the gateway's own directives are not published", async () => {
  const config = configFile(`export default { typeDefs: ${JSON.stringify(typeDefs)} };`);
  const args = ['gateway', '--upstream', (await library()).url, '--config', config, '--federation'];
  const { sdl } = (await (await spawnServer({}, { args })).data('{ _service { sdl } }'))._service;
  expect(sdl.match(/\w+ @key\(.*\)/g)).toEqual(['Book @key(fields: "id")', 'Author @key(fields: "id")']);
  expect(sdl).not.toMatch(/@resource|@member/);
});

test('without the option there is no subgraph', () => {
  expect(
    createGatewaySchema({ upstream: 'https://api.example', typeDefs }).getQueryType().getFields()._service,
  ).toBeUndefined();
});

test('entities come in their order, in one request for a type with batch, and null where there is none', async () => {
  const { data, lines } = await start();
  const all = [...references('Book', range(30).toReversed()), ...references('Author', [1, 9, 1])];
  const { _entities } = await data(
    entities('__typename ... on Book { title author { name } } ... on Author { name }'),
    { all },
  );
  const jane = { __typename: 'Author', name: 'Jane' };
  expect(_entities.slice(29)).toEqual([
    { __typename: 'Book', title: 'Book 1', author: { name: 'Jane' } },
    jane,
    null,
    jane,
  ]);
  expect(lines().sort()).toEqual([
    'GET authors/1?fields[authors]=full-name',
    'GET authors/9?fields[authors]=full-name',
    `GET books?filter[id]=${range(30).toReversed()}&include=author`,
  ]);
});

test("entities obey the operation's limits, and one that fails leaves the others", async () => {
  const { run, requests } = await start('', { limits: { requests: 2, concurrency: 1 } });
  const { data, errors } = await run(entities('... on Author { name }'), { all: references('Author', [1, 2, 3]) });
  expect([data._entities, requests.length]).toEqual([[{ name: 'Jane' }, null, null], 2]);
  expect(errors).toMatchObject([{ path: ['_entities', 2], extensions: { code: 'LIMIT_EXCEEDED' } }]);
});

test("a type that cannot be fetched adds fields to another subgraph's entity, with the values that the router gives", async () => {
  const { data, lines } = await start(
    `type Writer @resource(type: "writers", byId: false, listed: false) @key(fields: "id") {
      id: ID!
      nickname: String @external
      greeting: String @requires(fields: "nickname")
      books(first: Int): [Book!] @request(path: "books?filter[author]={id}") @paging(size: "page[size]")
    }`,
    { resolvers: { Writer: { greeting: ({ nickname }) => `Hello, ${nickname}` } } },
  );
  const all = [{ __typename: 'Writer', id: '1', nickname: 'J' }];
  expect(await data(entities('... on Writer { greeting books(first: 1) { title } }'), { all })).toEqual({
    _entities: [{ greeting: 'Hello, J', books: [{ title: 'Book 1' }] }],
  });
  expect(lines()).toEqual(['GET books?filter[author]=1&page[size]=1&fields[books]=title']);
});

test('a __resolveReference serves another key, by giving the id', async () => {
  const resolvers = { Book: { __resolveReference: ({ id, title }) => id ?? title.replace('Book ', '') } };
  const { data } = await start('extend type Book @key(fields: "title")', { resolvers });
  const all = [{ __typename: 'Book', title: 'Book 4' }, ...references('Book', [5])];
  expect(await data(entities('... on Book { id }'), { all })).toEqual({ _entities: [{ id: '4' }, { id: '5' }] });
});
