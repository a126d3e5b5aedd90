import { makeExecutableSchema } from '@graphql-tools/schema';
import { validate } from '@readme/openapi-parser';
import { describe, expect, test } from 'vitest';
import { directives } from '../../src/jsonapi/index.js';
import { idsOf, range } from '../support/api.js';
import { mount, problemsOf } from './mount.js';
import { LAUNCH_PAGING, spaceLine } from './schemas.js';

const allIds = (pages) => pages.flatMap(({ data }) => idsOf(data));

describe('a list with a cursor of its own', () => {
  const Launch = { type: 'launches', one: 'launch', many: 'launches' };
  const Rocket = { type: 'rockets', rename: { type: 'kind' } };

  test('is refused, with the setting that pages it', () => {
    const remedy = 'set "paging" to { size: "pageSize", after: "after", cursor: "cursor", hasMore: "hasMore" }';
    const problems = problemsOf(spaceLine(), { Launch, Rocket });
    expect(problems).toEqual([expect.stringContaining(remedy), expect.stringContaining(remedy)]);
    expect(problems).toEqual([
      expect.stringMatching(/^Query.launches cannot serve Launch.*leave out "many"/),
      expect.stringMatching(/^Rocket.flights cannot be served.*"omit"/),
    ]);
  });

  test('can be left out', async () => {
    const resources = { Launch: { type: 'launches', one: 'launch' }, Rocket: { ...Rocket, omit: ['flights'] } };
    const { get } = await mount(spaceLine(), resources);
    expect((await get('/launches/45?include=rocket')).included[0].attributes).toEqual({ kind: 'heavy' });
  });

  test('is paged by that setting, and is a whole relationship', async () => {
    const { get, walk, jsonapi } = await mount(spaceLine(), {
      Launch: { ...Launch, paging: LAUNCH_PAGING },
      Rocket: { ...Rocket, relationships: { flights: { paging: LAUNCH_PAGING } } },
    });
    expect((await walk('/launches?page[size]=15')).map(({ data }) => data.length)).toEqual([15, 15, 15]);
    for (const path of ['/launches', '/launches?page[size]=7', '/launches?page[number]=1&page[size]=20'])
      expect(allIds(await walk(path))).toEqual(range(45));
    expect(idsOf((await get('/launches/1?include=rocket')).included[0].relationships.flights.data)).toEqual(range(45));
    for (const query of ['page[after]=x', 'page[before]=0.'])
      expect((await jsonapi('GET', `/launches?${query}`)).status).toBe(400);
    expect(await validate(await get('/openapi.json'))).toMatchObject({ valid: true });
  });
});

const ROWS = range(45).map((id) => ({ id }));
const slice = (start, size) => ROWS.slice(start, start + size);
const TYPES = `input Window { limit: Int = 20, start: Int } input Options { paginate: Window }
  type Info { next: Int } type Found { rows: [Row], info: Info, nextToken: String, hasMore: Boolean }`;

/** `rows` is both the collection and a relationship of the only shelf. */
function rowsSchema(signature, resolve) {
  const rows = (_source, args) => resolve(args);
  return makeExecutableSchema({
    typeDefs: `type Row { id: ID! } type Shelf { id: ID!, rows${signature} } type Query { shelf: Shelf, rows${signature} } ${TYPES}`,
    resolvers: { Query: { rows, shelf: () => ({ id: 1 }) }, Shelf: { rows } },
  });
}
const settings = (paging) => ({
  Row: { type: 'rows', many: 'rows', paging },
  Shelf: { type: 'shelves', one: 'shelf', relationships: { rows: { paging } } },
});

test.each([
  ['(limit: Int, offset: Int): [Row]', ({ limit = 20, offset = 0 }) => slice(offset, Math.min(limit, 20))],
  ['(take: Int, skip: Int): [Row]', ({ take = 99, skip = 0 }) => slice(skip, take)],
  ['(page: Int, per_page: Int): [Row]', ({ page = 1, per_page = 20 }) => slice((page - 1) * per_page, per_page)],
  ['(page: Int): [Row]', ({ page = 0 }) => slice(page * 10, 10)],
  ['(pageNumber: Int = 1): [Row]', ({ pageNumber }) => slice((pageNumber - 1) * 10, 10)],
  ['(first: Int, after: ID): [Row]', ({ first = 10 }) => slice(0, first)],
  ['(maxResults: Int): [Row]', ({ maxResults = 99 }) => slice(0, maxResults)],
  ['(options: Options): [Row]', ({ options }) => slice(options?.paginate.start ?? 0, options?.paginate.limit ?? 20)],
  ['(limit: Int, offset: Int): [Row]', () => ROWS],
  ['(size: Int): [Row]', ({ size }) => (size ? [{ id: 99 }] : ROWS)],
  ['(after: String, from: Int): [Row]', (args) => (Object.keys(args).length > 0 ? expect.unreachable() : ROWS)],
])('a plain list is read to its end, whether or not its resolver has a limit of its own: %s', async (...list) => {
  const { get } = await mount(rowsSchema(...list), settings());
  for (const path of ['/rows', '/shelves/1/rows']) expect(idsOf((await get(path)).data)).toEqual(range(45));
});

test('that costs one more call, unless the list is said to be whole, and stops at the limit', async () => {
  let calls = 0;
  const schema = rowsSchema('(limit: Int, offset: Int): [Row]', ({ limit = 99, offset = 0 }) => {
    calls++;
    return slice(offset, limit);
  });
  await (await mount(schema, settings())).get('/rows');
  expect(calls).toBe(2);
  await (await mount(schema, settings({ whole: true }))).get('/rows');
  expect(calls).toBe(3);

  const endless = rowsSchema('(offset: Int): [Row]', ({ offset = 0 }) => [{ id: offset }]);
  const { jsonapi } = await mount(endless, settings(), { limits: { objects: 30 } });
  expect((await jsonapi('GET', '/rows')).body.errors).toMatchObject([{ code: 'LIMIT_EXCEEDED' }]);
});

test.each([
  ['(limit: Int = 5, offset: Int): [Row]', ({ limit, offset }) => slice(offset, Math.min(limit, 8))],
  ['(count: Int!, skip: Int!): [Row]', ({ count, skip }) => slice(skip, count)],
  ['(page: Int = 0, perPage: Int = 10): [Row]', ({ page, perPage }) => slice(page * perPage, perPage)],
  ['(page: Int!): [Row]', ({ page }) => slice((page - 1) * 20, 20)],
  ['(paging: Window = {}): [Row]', ({ paging }) => slice(paging.start, paging.limit)],
  [
    '(top: Int = 3, skip: Int): Found',
    ({ top, skip }) => ({ rows: slice(skip, top), hasMore: skip + top < ROWS.length }),
  ],
  [
    '(pageToken: Int): Found',
    ({ pageToken = 0 }) => ({
      rows: slice(pageToken, 20),
      info: { next: pageToken + 20 },
      hasMore: pageToken + 20 < ROWS.length,
    }),
  ],
])('the setting that a refusal suggests serves every row: %s', async (...list) => {
  const schema = rowsSchema(...list);
  const problems = problemsOf(schema, settings());
  expect(problems).toHaveLength(2);
  const paging = JSON.parse(/"paging" to (\{.*?\})/.exec(problems[0])[1].replace(/(\w+):/g, '"$1":'));
  const { get, walk } = await mount(schema, settings(paging));
  expect((await walk('/rows?page[size]=15')).map(({ data }) => idsOf(data))).toEqual(
    [1, 16, 31].map((n) => range(15, n)),
  );
  for (const path of ['/rows', '/rows?page[offset]=0&page[limit]=13'])
    expect(allIds(await walk(path))).toEqual(range(45));
  expect(idsOf((await get('/shelves/1/rows')).data)).toEqual(range(45));
});

test.each([
  [{ size: 'limt', offset: 'offset' }, 'Unknown argument "limt" on Query.rows. Did you mean "limit"?'],
  [{ sise: 'limit', offset: 'offset' }, 'Unknown paging setting "sise" on Row'],
  [{ size: 'limit' }, 'must name one of "after", "offset" and "page"'],
  [{ after: 'offset' }, 'must name both "after" and "cursor"'],
  [{ after: 'offset', cursor: 'info.nxt' }, 'Unknown field "info.nxt" on Query.rows. Did you mean "info.next"?'],
  [{ offset: 'offset', firstPage: 0 }, '"firstPage" only as a whole number, beside "page"'],
  [{ whole: true, size: 'limit' }, 'can say nothing else'],
])('a paging that cannot work is refused: %j', (paging, message) => {
  const schema = rowsSchema('(limit: Int, offset: Int): Found');
  expect(problemsOf(schema, { Row: settings(paging).Row })).toEqual([expect.stringContaining(message)]);
});

test('an attribute that a default would cut short is refused, unless the directive calls it whole', () => {
  const problemsWith = (fields) =>
    problemsOf(
      makeExecutableSchema({
        typeDefs: [directives, `type Query { a: Int } type Row @resource(type: "rows") { id: ID!, ${fields} }`],
      }),
    );
  expect(problemsWith('tags(first: Int = 3): [String]')).toEqual([expect.stringContaining('gives only 3')]);
  expect(problemsWith('tags(first: Int = 3): [String] @relationship(paging: { whole: true })')).toEqual([]);
  expect(problemsWith('excerpt(limit: Int = 80): String, icons(size: Int = 16): [String]')).toEqual([]);
});
