// Connections, their cursors, and relationships that are read a page at a time.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../support/api.js';
import { gatewayOf } from '../support/gateway.js';
import { mockUpstream } from '../support/mock-upstream.js';
import { row, standIn, to } from '../support/stand-in.js';

const SDL = `
  type Book @resource(type: "books") { id: ID!, town: String }
  type Shelf @resource(type: "shelves") { id: ID!, books(first: Int, after: String, filter: JSON): BookConnection }
  type Query {
    books(first: Int, after: String, filter: JSON): BookConnection!
    local(first: Int, after: String, filter: JSON): BookConnection! @request(path: "books?filter[town]=Leeds")
    shelf(id: ID!): Shelf
  }`;
const BY_SIZE = 'extend schema @paging(size: "page[size]")';
const cursorFor = (link) => Buffer.from(link).toString('base64url');

async function start(conventions, paging = BY_SIZE, count = 11) {
  const rows = [
    ...range(count).map((n) => row('books', n, { town: n % 2 ? 'Leeds' : 'York' })),
    row('shelves', 1, {}, { books: range(count).map((n) => to('books', n, { place: n * 10 })) }),
    row('shelves', 2, {}, { books: [] }),
  ];
  const upstream = await standIn(rows, conventions);
  return { ...upstream, ...gatewayOf({ typeDefs: SDL + paging, upstream: upstream.url }), rows };
}

test.each([
  ['numbered links', {}, BY_SIZE],
  ['links with offsets', { offset: 'page[offset]' }, BY_SIZE],
  [
    'numbered links that have a filter named like a cursor',
    { paging: ({ next }) => ({ links: { next: next && `${next}&created_after=1` } }) },
    BY_SIZE,
  ],
  [
    'per_page, which links lack',
    {
      size: 'per_page',
      number: 'page',
      paging: ({ next }) => ({ links: { next: next?.replace(/per_page=\d+/, '') ?? null } }),
    },
    'extend schema @paging(size: "per_page")',
  ],
  ['limit and offset', { size: 'limit', offset: 'offset' }, 'extend schema @paging(size: "limit")'],
  ['a size that is ignored', { size: 'never' }, BY_SIZE],
  ['a size that is capped', { largestSize: 2 }, BY_SIZE],
  [
    'numbers and no links',
    { paging: () => ({}), largestSize: 3 },
    'extend schema @paging(size: "page[size]", number: "page[number]")',
  ],
  [
    'offsets and no links',
    { paging: () => ({}), offset: 'skip' },
    'extend schema @paging(size: "page[size]", offset: "skip")',
  ],
  ['identifiers and no links', { hasLinks: false }, BY_SIZE],
])('with %s, any cursor and any first lead through the collection once', async (_name, conventions, paging) => {
  const { data } = await start(conventions, paging);
  const page = '{ edges { cursor node { id } } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } }';
  const steps = fc.array(fc.record({ first: fc.option(fc.integer({ min: 1, max: 6 })), edge: fc.option(fc.nat(5)) }), {
    minLength: 1,
    maxLength: 4,
  });
  await fc.assert(
    fc.asyncProperty(fc.boolean(), steps, async (isRoot, choices) => {
      const field = `books(first: $first, after: $after) ${page}`;
      const query = `query ($first: Int, $after: String) { ${isRoot ? field : `shelf(id: 1) { ${field} }`} }`;
      const seen = [];
      for (let step = 0, after = null; step === 0 || after; step++) {
        const { first, edge } = choices[step % choices.length];
        const answer = await data(query, { first, after });
        const { edges, pageInfo } = (answer.shelf ?? answer).books;
        expect([edges.length <= (first ?? 11), pageInfo.startCursor, pageInfo.hasPreviousPage]).toEqual([
          true,
          edges[0]?.cursor ?? null,
          step > 0,
        ]);
        expect(pageInfo.hasNextPage).toBe(seen.length + edges.length < 11);
        const kept = edge === null ? edges : edges.slice(0, edge + 1);
        seen.push(...kept.map(({ node }) => Number(node.id)));
        after = edge === null ? pageInfo.endCursor : kept.at(-1)?.cursor;
      }
      expect(seen).toEqual(range(11));
    }),
    { seed: 23, numRuns: 15 },
  );
});

test("a page is one request, an edge has its identifier's meta, and an edge's cursor outlives a change before it", async () => {
  const { data, lines, rows } = await start({
    hasLinkage: () => false,
    paging: ({ next, total }) => ({ links: { next }, meta: { total } }),
  });
  const query = (edges) =>
    `query ($after: String) { shelf(id: 1) { books(first: 3, after: $after) { totalCount edges { ${edges} } } } }`;
  const { edges, totalCount } = (await data(query('cursor node { town }'))).shelf.books;
  expect([totalCount, lines()]).toEqual([
    11,
    ['GET shelves/1?fields[shelves]=books', 'GET shelves/1/books?page[size]=3&fields[books]=town'],
  ]);
  rows.shift();
  expect((await data(query('meta node { id }'), { after: edges[1].cursor })).shelf.books.edges).toEqual(
    [3, 4, 5].map((n) => ({ meta: { place: n * 10 }, node: { id: String(n) } })),
  );
});

test.each([
  [{ count: 11 }, 11],
  [{ count: 3, total_count: '11' }, 11],
  [{ count: 3 }, null],
  [{ pagination: { total_pages: 4 } }, null],
])('totalCount is given only where the meta surely has it: %j', async (meta, totalCount) => {
  const { data } = await start({ paging: ({ next }) => ({ links: { next }, meta }) });
  expect(await data('{ books { totalCount } }')).toEqual({ books: { totalCount } });
});

test('no cursor drops a fixed parameter, or leads to another collection', async () => {
  const { data, ids, codes, requests } = await start({
    paging: ({ next }) => ({ links: { next: next?.replace(/filter[^&]*&/, '') ?? null } }),
  });
  expect(await ids('local(first: 4, after: $after) { nodes { id } ...Page }')).toEqual(['1,3,5,7', '9,11']);
  const local = 'query ($after: String) { local(after: $after) { nodes { town } } }';
  for (const search of [
    '',
    '?filter[town]=York',
    '?filter[town][]=York',
    '?filter=x',
    '?filter%5BTown%5D=York',
    '?filter[town=York',
    '?a=1;filter[town]=York',
  ]) {
    expect((await data(local, { after: cursorFor(`./books${search}`) })).local.nodes).toEqual(
      Array(3).fill({ town: 'Leeds' }),
    );
    expect(requests.at(-1).url.search.replace(/a=1%3B[^&]*&/, '')).toBe(
      '?filter%5Btown%5D=Leeds&fields%5Bbooks%5D=town',
    );
  }
  const { endCursor } = (await data('{ shelf(id: 1) { books { pageInfo { endCursor } } } }')).shelf.books.pageInfo;
  requests.length = 0;
  for (const after of ['Li9w', endCursor, cursorFor('./books/1'), cursorFor('./books#skip=-1'), '%'])
    expect(await codes(local, { after })).toEqual(['BAD_USER_INPUT']);
  expect([await codes('{ books(first: -1) { nodes { id } } }'), requests]).toEqual([['BAD_USER_INPUT'], []]);
  expect(
    await codes('query ($after: String) { shelf(id: 2) { books(after: $after) { nodes { id } } } }', {
      after: endCursor,
    }),
  ).toEqual(['BAD_USER_INPUT']);
});

test('a next link with another path is followed at once if this process signed it, and else is found again', async () => {
  const pageAt = (n) => ({ data: [to('books', n)], links: { next: n < 3 ? `/api/pages/${n + 1}` : null } });
  const { url, lines } = await mockUpstream({
    '/books': pageAt(1),
    '/pages/2': pageAt(2),
    '/pages/3': pageAt(3),
    '/secret': pageAt(9),
  });
  const { pages, data } = gatewayOf({ typeDefs: SDL, upstream: url });
  const all = await pages('books(after: $after) { nodes { id } ...Page }');
  expect([all.map(({ nodes }) => nodes[0].id), lines().length]).toEqual([['1', '2', '3'], 3]);
  const forged = Buffer.from(all[1].pageInfo.endCursor, 'base64url').toString().replace('pages%2F3', 'secret');
  expect(
    await data('query ($after: String) { books(after: $after) { nodes { id } } }', { after: cursorFor(forged) }),
  ).toEqual({ books: { nodes: [{ id: '3' }] } });
  expect(lines().map((line) => line.replace(/\?.*/, ''))).toEqual(['GET /books', 'GET /pages/2', 'GET /pages/3']);
});

test('a path or a link may name its first page, and a relationship may have its own @paging', async () => {
  const finish = (resource) => {
    if (resource.relationships.books) resource.relationships.books.links.related += '?page[number]=1&page[size]=4';
  };
  const paging = ({ next }) => ({ meta: { next } });
  const sdl = `extend schema @paging(size: "page[size]")
    extend type Shelf { all: [Book!] @member(name: "books") @paging(next: "meta.next") }
    extend type Query { early(after: String): BookConnection! @request(path: "books?page[number]=1&page[size]=6") @paging(next: "meta.next") }`;
  const { ids, data } = await start({ finish, paging, hasLinkage: () => false }, sdl);
  expect(await ids('early(after: $after) { nodes { id } ...Page }')).toEqual(['1,2,3,4,5,6', '7,8,9,10,11']);
  const { shelf } = await data(
    '{ shelf(id: 1) { all { id } books(first: 0) { nodes { id } pageInfo { hasNextPage } } } }',
  );
  expect([shelf.all.length, shelf.books]).toEqual([11, { nodes: [], pageInfo: { hasNextPage: true } }]);
});

test('an escaped segment does not make two paths the same', async () => {
  const { codes, requests } = await start(
    {},
    'extend type Query { on(shelf: ID!, after: String): BookConnection! @request(path: "shelves/{shelf}/books") }',
  );
  for (const shelf of ['1,private', '1/private'])
    expect(
      await codes(`{ on(shelf: "${shelf}", after: "${cursorFor('./shelves/1/private/books')}") { nodes { id } } }`),
    ).toEqual(['BAD_USER_INPUT']);
  expect(requests).toEqual([]);
});

test('an alias brings a link inside, and requests still go only to the upstream', async () => {
  const alias = await mockUpstream({});
  const { url, lines } = await mockUpstream({
    '/books': ({ url: { searchParams } }) => ({ data: [to('books', 1)], links: { next: searchParams.get('filter') } }),
  });
  const { codes, data } = gatewayOf({ typeDefs: SDL, upstream: url, aliases: [`${alias.url}/v1`] });
  const query =
    'query ($link: JSON, $after: String) { books(filter: $link, after: $after) { pageInfo { endCursor } } }';
  const { endCursor } = (await data(query, { link: `${alias.url}/v1/books?page=2` })).books.pageInfo;
  await data(query, { after: endCursor });
  expect(lines()[1]).toBe('GET /books?page=2&fields[books]=');
  for (const link of [
    `${alias.url}/v1x/books`,
    `${alias.url}/v1/../books`,
    `${alias.url}/v1/%2e%2e%2fx`,
    `${alias.url}/books`,
  ])
    expect(await codes(query, { link })).toEqual(['OUTSIDE_UPSTREAM']);
  expect(alias.requests).toEqual([]);
});
