// The gateway's shortcuts change no answer and no request: a server that has a plugin, and so takes none, is the reference.

import { expect, test } from 'vitest';
import { bearer, range } from '../support/api.js';
import { startGateway } from '../support/gateway.js';
import { refusal, row, standIn, to } from '../support/stand-in.js';

const typeDefs = `
  type Query @paging(size: "page[size]") {
    book(id: ID!): Book
    books(first: Int, after: String, sort: [String!], filter: JSON): BookConnection!
    raw: JSON @request(path: "authors/1")
  }
  type Book @resource(type: "books") {
    id: ID!, title: String!, year: Int, kind: Kind, size: Size, author: Author, related: [Thing], readers(first: Int): AuthorConnection
    omitted: [ID!] @about(its: OMITTED), shout: String
  }
  type Author @resource(type: "authors", batch: "filter[id]") { id: ID!, name: String }
  union Thing = Book | Author
  enum Kind { NOVEL @member(name: "novel") }
  type Size { pages: Int @member(name: "page-count") }`;

const BROKEN = { 4: { title: null }, 5: { year: 'soon' }, 6: { kind: 'poem' } };
const rows = () => [
  ...range(6).map((id) =>
    row(
      'books',
      id,
      { title: `Book ${id}`, year: 1800 - id, kind: 'novel', size: { 'page-count': id }, ...BROKEN[id] },
      {
        author: to('authors', id),
        related: [to('books', 1), to('authors', 1), to('authors', 9)],
        readers: [to('authors', 1), to('authors', 2)],
      },
    ),
  ),
  ...range(2).map((id) => row('authors', id, { name: `Author ${id}` })),
];

async function start(plugins) {
  const guard = ({ path }) => (path === 'books/8' ? refusal(500, 'Broken.') : undefined);
  const upstream = await standIn(rows(), { guard, hasLinks: false });
  const calls = { shout: 0 };
  const resolvers = { Book: { shout: ({ title }) => `${title} ${++calls.shout}` } };
  const { http } = await startGateway(upstream.url, { typeDefs, resolvers, plugins });
  return async (params, turn) => {
    const accept = turn % 2 ? 'application/graphql-response+json' : 'application/json';
    const sent = { 'content-type': 'application/json', accept, ...bearer(`caller-${turn}`) };
    const search = new URLSearchParams({ ...params, variables: JSON.stringify(params.variables ?? {}) });
    const { status, body, headers } = await (turn % 3
      ? http('POST', '/graphql', params, sent)
      : http('GET', `/graphql?${search}`, undefined, sent));
    const requests = upstream.requests.splice(0).map(({ line, headers }) => `${line} ${headers.get('authorization')}`);
    body.errors?.sort((a, b) => String(a.path).localeCompare(b.path));
    return { status, body, headers: { ...headers, date: '', 'x-request-id': '' }, requests: requests.sort() };
  };
}

const ids = (turn) => ({ id: (turn % 9) + 1 });
test.each([
  ['query ($id: ID!) { book(id: $id) { id title year kind size { pages } author { name } } raw }', ids],
  ['query ($id: ID!) { a: book(id: $id) { ...F } b: book(id: 1) { ...F year } } fragment F on Book { title }', ids],
  ['query ($id: ID!) { book(id: $id) { related { __typename ... on Book { title } ... on Author { name } } } }', ids],
  ['query ($id: ID!) { book(id: $id) { omitted related { __typename } } }', ids],
  ['query ($id: ID!) { book(id: $id) { shout title } }', ids],
  ['query ($id: ID!) { book(id: $id) { title } }', (turn) => ({ id: turn % 4 ? 1 : null })],
  [
    'query ($with: Boolean!) { book(id: 1) { title author @include(if: $with) { name } } }',
    (turn) => ({ with: turn % 5 < 2 }),
  ],
  [
    `query ($first: Int, $sort: [String!]) { books(first: $first, sort: $sort) {
      totalCount pageInfo { hasNextPage startCursor endCursor } edges { cursor node { title readers(first: 1) { nodes { name } } } } } }`,
    (turn) => ({ first: (turn % 5) - 1, sort: [['year'], ['-title'], undefined, []][turn % 4] }),
  ],
  [
    'query ($title: String) { books(filter: { title: $title }) { nodes { id } } }',
    (turn) => (turn % 4 ? { title: `Book ${turn % 4}` } : {}),
  ],
  [
    'query A { book(id: 1) { title } } query B { book(id: 2) { year } }',
    undefined,
    (turn) => ['A', 'B', 'A', 'A', '', 'C'][turn % 6],
  ],
  ['query ($id: String) { books(filter: { id: [$id, "2"] }) { nodes { id } } }', (turn) => ({ id: String(turn % 4) })],
  [
    'query ($key: String!) { books(sort: [$key], filter: { id: [1, 2.5, "3"], a: null }) { nodes { id } } }',
    (turn) => ({ key: turn % 4 ? 'year' : 'title' }),
  ],
  ['{ book(id: 1) { title nothing } }'],
  ['{ book(id: 1) { title } __schema { queryType { name } } }', undefined, () => ''],
])('%s', async (query, variablesOf, nameOf) => {
  const [quick, whole] = [await start([]), await start([{}])];
  // It is compiled at its twentieth run.
  for (const turn of range(45)) {
    const params = { query, variables: variablesOf?.(turn), ...(nameOf && { operationName: nameOf(turn) }) };
    const [given, expected] = [await quick(params, turn), await whole(params, turn)];
    expect(new Set(given.requests).size).toBe(given.requests.length);
    // Compiled code goes on with the fields beside one that has failed, where other executors may stop.
    if (expected.body.errors) expected.requests = expect.arrayContaining(expected.requests);
    expect(given, `turn ${turn}`).toEqual(expected);
  }
});

test('a plan is not kept for other variables, or another sort', async () => {
  const ask = await start([]);
  const query =
    'query ($with: Boolean!, $sort: [String!]) { books(sort: $sort) { nodes { title author @include(if: $with) { id } } } }';
  const requestFor = async (variables) => (await ask({ query, variables }, 1)).requests.at(-1).replace(/ Bearer.*/, '');
  expect(await requestFor({ with: false })).toBe('GET books?fields[books]=title');
  expect(await requestFor({ with: true })).toBe('GET books?include=author&fields[books]=title,author&fields[authors]=');
  const sorted = (key) =>
    ask({ query: 'query ($sort: [String!]) { books(sort: $sort) { nodes { id } } }', variables: { sort: [key] } }, 1);
  for (const key of ['year', 'title'])
    expect((await sorted(key)).requests[0]).toContain(`sort=${key}&fields[books]=${key} `);
});
