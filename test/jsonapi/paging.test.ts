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

  test('is read to its end as a collection, and as a relationship needs the setting that pages it', async () => {
    const remedy = 'set "paging" to { size: "pageSize", after: "after", cursor: "cursor", hasMore: "hasMore" }';
    const problems = problemsOf(spaceLine(), { Launch, Rocket });
    expect(problems).toEqual([expect.stringMatching(/^Rocket.flights cannot be served.*"omit"/)]);
    expect(problems[0]).toContain(remedy);
    const { get } = await mount(spaceLine(), { Launch, Rocket: { ...Rocket, omit: ['flights'] } });
    const { data, meta } = await get('/launches');
    expect([idsOf(data), meta.hasMore]).toEqual([range(45), false]);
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
const refuse = (message) => {
  throw new Error(message);
};
const TYPES = `input Window { limit: Int = 20, start: Int } input Options { paginate: Window }
  type Info { next: Int } type Found { rows: [Row], info: Info, nextToken: String, hasMore: Boolean }
  type Feed { rows: [Row], cursor: String } type Paged { rows: [Row], info: Info, hasMore: Boolean }`;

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
  ['(count: Int = 1000): [Row]', ({ count }) => slice(0, count)],
  ['(page_size: Int = 10): [Row]', ({ page_size }) => slice(0, page_size)],
  ['(first: Int, last: Int = 10): [Row]', ({ last }) => ROWS.slice(-last)],
  ['(limit: Int = 5, offset: Int): [Row]', ({ limit, offset = 0 }) => slice(offset, Math.min(limit, 8))],
  ['(paging: Window = {}): [Row]', ({ paging }) => slice(paging.start ?? 0, paging.limit)],
  ['(first: Int): [Row]', ({ first = 30 }) => (first > 100 ? refuse('first is too large') : slice(0, first))],
  ['(first: Int): [Row]', ({ first }) => (first > 25 ? refuse('first is too large') : slice(0, first ?? 99))],
  ['(take: Int, skip: Int): [Row]', ({ take, skip = 0 }) => (take > 25 ? refuse('Too many') : slice(skip, take ?? 99))],
  ['(page: Int = 1): [Row]', ({ page }) => (page > 1 ? refuse('That page contains no results') : ROWS)],
  ['(page: Int = 1): [Row]', ({ page }) => (page > 3 ? refuse('Invalid page') : slice((page - 1) * 15, 15))],
  ['(after: String, from: Int): [Row]', (args) => (Object.keys(args).length > 0 ? expect.unreachable() : ROWS)],
])('a plain list is read to its end, whether or not its resolver has a limit of its own: %s', async (...list) => {
  const { get } = await mount(rowsSchema(...list), settings());
  for (const path of ['/rows', '/shelves/1/rows']) expect(idsOf((await get(path)).data)).toEqual(range(45));
});

const fromToken = (token = 0) => ({
  rows: slice(Number(token), 20),
  nextToken: token < 40 ? Number(token) + 20 : null,
});

test.each([
  ['(after: String): Found', ({ after }) => (after ? expect.unreachable() : { rows: ROWS, hasMore: false })],
  ['(before: String, after: String): Found', ({ after }) => fromToken(after)],
  ['(nextToken: String): Found', ({ nextToken }) => (nextToken ? fromToken(nextToken) : { rows: [], nextToken: '0' })],
  ['(cursor: Int): Feed', ({ cursor = 0 }) => ({ rows: slice(cursor, 20), cursor: cursor + 20 })],
  ['(top: Int = 3, skip: Int): Found', ({ top, skip = 0 }) => ({ rows: slice(skip, top), hasMore: skip + top < 45 })],
])('so is a collection in a result: %s', async (...list) => {
  const { get } = await mount(rowsSchema(...list), { Row: settings().Row });
  expect(idsOf((await get('/rows')).data)).toEqual(range(45));
});

test('so is a list in a result that has a limit of its own', async () => {
  const schema = makeExecutableSchema({
    typeDefs: 'type Row { id: ID! } type All { rows(first: Int = 10): [Row] } type Query { rows: All }',
    resolvers: { Query: { rows: () => ({ rows: ({ first }) => slice(0, first) }) } },
  });
  expect(idsOf((await (await mount(schema, { Row: settings().Row })).get('/rows')).data)).toEqual(range(45));
});

test.each([
  ['(limit: Int): Found', () => ({ rows: slice(0, 20), hasMore: true }), 'Query.rows has more rows than'],
  ['(first: Int = 20): [Row]', ({ first }) => (first > 20 ? refuse('first is too large') : slice(0, first)), 'first'],
  ['(page: Int = 1): [Row]', ({ page }) => (page > 1 ? refuse('Connection lost') : slice(0, 20)), 'Connection lost'],
])('a list whose end is out of reach is an error, and not its first rows: %s', async (signature, resolve, message) => {
  const errors = [];
  const onError = (error) => errors.push(error.message);
  const { jsonapi } = await mount(rowsSchema(signature, resolve), { Row: settings().Row }, { onError });
  expect([(await jsonapi('GET', '/rows')).status, errors]).toEqual([500, [expect.stringContaining(message)]]);
});

test('a connection that takes no cursor is served while one page holds it, and is then named in the error', async () => {
  const [errors, pageInfo] = [[], { endCursor: 'end', hasNextPage: false }];
  const schema = makeExecutableSchema({
    typeDefs: `type Row { id: ID! } type PageInfo { endCursor: String, hasNextPage: Boolean! }
      type Rows { nodes: [Row], pageInfo: PageInfo! } type Shelf { id: ID!, rows: Rows } type Query { shelf: Shelf }`,
    resolvers: { Query: { shelf: () => ({ id: 1, rows: { nodes: ROWS, pageInfo } }) } },
  });
  const onError = (error) => errors.push(error.message);
  const { get, jsonapi } = await mount(schema, { ...settings(), Row: { type: 'rows' } }, { onError });
  expect(idsOf((await get('/shelves/1/rows')).data)).toEqual(range(45));
  pageInfo.hasNextPage = true;
  expect((await jsonapi('GET', '/shelves/1/rows')).status).toBe(500);
  expect(errors).toEqual([expect.stringMatching(/^Shelf.rows has a next page.*"paging"/)]);
});

test('reading to the end costs one more call, unless the list is said to be whole, and stops at the limit', async () => {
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
  ['(limit: Int = 5, offset: Int!): [Row]', ({ limit, offset }) => slice(offset, Math.min(limit, 8))],
  ['(count: Int!, skip: Int!): [Row]', ({ count, skip }) => slice(skip, count)],
  ['(page: Int = 0, perPage: Int!): [Row]', ({ page, perPage }) => slice(page * perPage, perPage)],
  ['(page: Int!): [Row]', ({ page }) => slice((page - 1) * 20, 20)],
  ['(paging: Window = {}): Feed', ({ paging }) => ({ rows: slice(paging.start, paging.limit) })],
  [
    '(top: Int = 3, skip: Int): Found',
    ({ top, skip }) => ({ rows: slice(skip, top), hasMore: skip + top < ROWS.length }),
  ],
  [
    '(pageToken: Int): Paged',
    ({ pageToken = 0 }) => ({
      rows: slice(pageToken, 20),
      info: { next: pageToken + 20 },
      hasMore: pageToken + 20 < ROWS.length,
    }),
  ],
])('the setting that a refusal suggests serves every row: %s', async (...list) => {
  const schema = rowsSchema(...list);
  const [problem] = problemsOf(schema, settings());
  const paging = JSON.parse(/"paging" to (\{.*?\})/.exec(problem)[1].replace(/(\w+):/g, '"$1":'));
  const { get, walk } = await mount(schema, settings(paging));
  expect((await walk('/rows?page[size]=15')).map(({ data }) => idsOf(data))).toEqual(
    [1, 16, 31].map((n) => range(15, n)),
  );
  for (const path of ['/rows', '/rows?page[offset]=0&page[limit]=13'])
    expect(allIds(await walk(path))).toEqual(range(45));
  expect(idsOf((await get('/shelves/1/rows')).data)).toEqual(range(45));
});

test('a suggested setting names result fields as GraphQL does, even if they are renamed', async () => {
  const schema = rowsSchema('(pageToken: Int): Paged', ({ pageToken = 0 }) => ({
    rows: slice(pageToken, 20),
    info: { next: pageToken + 20 },
    hasMore: pageToken + 20 < ROWS.length,
  }));
  const Info = { type: 'positions', id: 'next' };
  const Paged = { type: 'pages', id: 'hasMore', rename: { info: 'position' } };
  const problems = problemsOf(rowsSchema('(pageToken: Int!): Paged'), { ...settings(), Info, Paged });
  expect(problems[0]).toContain('set "paging" to { after: "pageToken", cursor: "info.next", hasMore: "hasMore" }');

  const paging = { after: 'pageToken', cursor: 'info.next', hasMore: 'hasMore' };
  const { walk } = await mount(schema, { Row: settings(paging).Row, Info, Paged });
  expect(allIds(await walk('/rows?page[size]=15'))).toEqual(range(45));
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

test('an attribute is read with the defaults of its arguments, and takes no paging', async () => {
  const schemaWith = (fields) =>
    makeExecutableSchema({
      typeDefs: [
        directives,
        `type Query { row: Row } type Row @resource(type: "rows", one: "row") { id: ID!, ${fields} }`,
      ],
      resolvers: { Query: { row: () => ({ id: 1, tags: ({ first }) => ['a', 'b', 'c'].slice(0, first) }) } },
    });
  const { get } = await mount(schemaWith('tags(first: Int = 2): [String]'));
  expect((await get('/rows/1')).data.attributes).toEqual({ tags: ['a', 'b'] });
  expect(problemsOf(schemaWith('tags: [String] @relationship(paging: { whole: true })'))).toEqual([
    'Row.tags has "paging", but leads to no resource.',
  ]);
});
