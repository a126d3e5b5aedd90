// `@resource(batch: …)`: resources that were not included are fetched many to a request.

import { expect, test } from 'vitest';
import { createGatewaySchema } from '../../src/gateway/index.js';
import { range } from '../support/api.js';
import { gatewayOf } from '../support/gateway.js';
import { refusal, row, standIn, to } from '../support/stand-in.js';

const sdl = (more = '') => `
  type Book @resource(type: "books", refuses: ["include"]) { id: ID!, author: Author }
  type Author @resource(type: "authors", batch: "filter[id]" ${more}) { id: ID!, name: String, agent: Agent }
  type Agent @resource(type: "agents") { id: ID!, name: String }`;
const AUTHORS = '{ books { nodes { author { name } } } }';
const namesIn = ({ books }) => books.nodes.map(({ author }) => author?.name ?? null);

async function start(ids, { typeDefs = sdl(), resolvers, ...style } = {}) {
  const upstream = await standIn(
    [
      ...ids.map((id, index) => row('books', index, {}, { author: to('authors', id) })),
      ...[...new Set(ids)].map((id) => row('authors', id, { name: `Author ${id}` }, { agent: to('agents', 1) })),
      row('agents', 1, { name: 'Agent' }),
    ],
    { usualSize: 1_000, largestSize: 1_000, ...style },
  );
  const lines = () => upstream.lines().filter((line) => !line.startsWith('GET books?'));
  return { lines, requests: upstream.requests, ...gatewayOf({ upstream: upstream.url, typeDefs, resolvers }) };
}

test('fifty rows take one more request, which has each id once and includes what is selected', async () => {
  const { data, lines } = await start(range(50).map((n) => (n % 25) + 1));
  const { books } = await data('{ books { nodes { author { name agent { name } } } } }');
  expect(books.nodes[49]).toEqual({ author: { name: 'Author 1', agent: { name: 'Agent' } } });
  expect(lines()).toEqual([`GET authors?filter[id]=${[...range(24, 2), 1]}&include=agent`]);
});

test.each([
  ['600 short ids', range(600), 6],
  ['200 long ids', range(200).map((n) => String(n).padStart(36, 'a')), 5],
])('%s are split between requests of a usual length', async (_name, ids, count) => {
  const { data, requests } = await start(ids);
  expect(namesIn(await data(AUTHORS))).toEqual(ids.map((id) => `Author ${id}`));
  expect([requests.length - 1, requests.every(({ url }) => url.href.length < 2_000)]).toEqual([count, true]);
});

test("a batch asks for a page that holds it, in the upstream's style, and follows shorter pages", async () => {
  const { data, lines } = await start(range(3), {
    typeDefs: `${sdl()} extend schema @upstream(lists: BRACKETS) @paging(size: "page[size]")`,
    filters: (query) => (query.has('filter[id][]') ? [['id', query.getAll('filter[id][]')]] : []),
    largestSize: 2,
  });
  expect(namesIn(await data('{ books(first: 2) { nodes { author { name } } } }'))).toEqual(['Author 1', 'Author 2']);
  expect(lines()).toEqual(['GET authors?filter[id][]=1&filter[id][]=2&page[size]=2']);

  const capped = await start(range(5), {
    guard: ({ path, query }) => void (path === 'authors' && query.set('page[size]', '2')),
  });
  expect([namesIn(await capped.data(AUTHORS)).at(-1), capped.lines().length]).toEqual(['Author 5', 3]);
});

test.each([
  [20, 30, 3],
  [0, 0, 6],
])('a batch that is refused is halved, where the server takes %i ids', async (most, found, count) => {
  const guard = ({ query }) =>
    query.get('filter[id]')?.split(',').length > most ? refusal(400, 'Too many.') : undefined;
  const { run, lines } = await start(range(30), { guard });
  const { data, errors = [] } = await run(AUTHORS);
  expect([namesIn(data).filter(Boolean).length, errors.length, lines().length]).toEqual([found, 30 - found, count]);
});

test('what the list lacks is asked for by itself, and is left out only if it is gone or may not be read', async () => {
  const { data, lines } = await start(range(3), {
    hasLinks: false,
    canRead: ({ type, id }) => type !== 'authors' || id !== '2',
    filters: (query) => (query.has('filter[id]') ? [['id', ['1', '2']]] : []),
  });
  expect(namesIn(await data(AUTHORS))).toEqual(['Author 1', null, 'Author 3']);
  expect(lines()).toEqual(['GET authors?filter[id]=1,2,3', 'GET authors/2', 'GET authors/3']);
});

test('a filter that is ignored is not paged through, and is an error where there is no other way', async () => {
  const style = {
    hasLinks: false,
    filters: () => [],
    guard: ({ path, query }) => void query.set('page[size]', path === 'authors' ? '2' : '9'),
  };
  const query = '{ a: book(id: 7) { author { name } } b: book(id: 8) { author { name } } }';
  const byId = await start(range(9), style);
  expect(await byId.data(query)).toEqual({ a: { author: { name: 'Author 8' } }, b: { author: { name: 'Author 9' } } });
  expect(byId.lines().filter((line) => /page\[number]=/.test(line))).toEqual([]);
  const { run } = await start(range(9), { ...style, typeDefs: sdl(', byId: false') });
  expect((await run(query)).errors[0].message).toContain('it takes no notice of filter[id]');
});

test('a batch that fails is an error for each of its members, and not an empty answer', async () => {
  const { codes, lines } = await start(range(3), {
    guard: ({ path }) => (path === 'authors' ? refusal(500, 'Broken.') : undefined),
  });
  expect([await codes(AUTHORS), lines().length]).toEqual([Array(3).fill('INTERNAL_SERVER_ERROR'), 1]);
});

test('an id with a comma is not taken for two', async () => {
  const { data } = await start(['a', 'b', 'a,b'], { segmentOf: ({ id }) => encodeURIComponent(id) });
  expect(namesIn(await data(AUTHORS))).toEqual(['Author a', 'Author b', 'Author a,b']);
});

test("the ids that the user's resolvers give are batched too", async () => {
  const { data, lines } = await start(range(3), {
    typeDefs: `${sdl()} extend type Query { favourites: [Author] }`,
    resolvers: { Query: { favourites: () => [3, { id: '1' }, 9] } },
  });
  expect(await data('{ favourites { name } }')).toEqual({
    favourites: [{ name: 'Author 3' }, { name: 'Author 1' }, null],
  });
  expect(lines()).toEqual(['GET authors?filter[id]=3,1,9', 'GET authors/9']);
});

test('a collection whose path has a placeholder cannot be batched', () => {
  expect(() =>
    createGatewaySchema({ upstream: 'https://api.example', typeDefs: sdl(', path: "guilds/{guild}/authors"') }),
  ).toThrow('Author cannot have batch, as the path of its collection has a placeholder');
});
