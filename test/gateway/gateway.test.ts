import { setTimeout as sleep } from 'node:timers/promises';
import { graphql } from 'graphql';
import { describe, expect, test } from 'vitest';
import { createGatewaySchema, draftSchema } from '../../src/gateway/index.js';
import { range } from '../support/api.js';
import { gatewayOf } from '../support/gateway.js';
import { document, mockUpstream } from '../support/mock-upstream.js';

const SDL = `
  enum Genre { POETRY, SCIENCE_FICTION @member(name: "science-fiction") }
  type Book @resource(type: "books") {
    id: ID!, title: String, pageCount: Int @member(name: "page-count"), genre: Genre
    author: Person @member(name: "written-by"), reviews: [Review!]
    meta: JSON @about(its: META), notSent: [String!]! @about(its: NOT_SENT)
  }
  type Person @resource(type: "people") { id: ID!, name: String, books: [Book!], role: JSON @about(its: IDENTIFIER_META) }
  union Subject = Book | Person
  type Review @resource(type: "reviews") { id: ID!, stars: Int, subject: Subject }`;

const person = (id) => ({ type: 'people', id: String(id), attributes: { name: `Person ${id}` } });
const review = (id, more) => ({ type: 'reviews', id: String(id), attributes: { stars: id }, ...more });
const book = (id, relationships) => ({
  type: 'books',
  id: String(id),
  attributes: { title: `Book ${id}` },
  relationships,
});
const by = (id, more) => ({ 'written-by': { data: { type: 'people', id: String(id) }, ...more } });
const refusal = (parameter) => document({ errors: [{ detail: 'No', source: parameter && { parameter } }] }, 400);

async function start(routes, options) {
  const upstream = await mockUpstream(routes);
  return { ...upstream, ...gatewayOf({ typeDefs: SDL, upstream: upstream.url, ...options }) };
}
const codesOf = ({ errors }) => errors.map(({ extensions }) => extensions.code);

describe('reading', () => {
  test('a root field is one request, whose include and fields come from its whole selection', async () => {
    const { run, lines } = await start({
      '/books/1': {
        data: {
          ...book(1, {
            'written-by': { data: { type: 'people', id: 9, meta: { as: 'editor' } } },
            reviews: { data: [{ type: 'reviews', id: '5' }] },
          }),
          attributes: { 'page-count': 80, genre: 'science-fiction' },
          meta: { rank: 1 },
        },
        included: [person(9), review(5, { relationships: { subject: { data: { type: 'people', id: '9' } } } })],
      },
    });
    const query = `query ($no: Boolean!) { book(id: 1) { pages: pageCount genre meta title @include(if: $no) ...More } }
      fragment More on Book { author { name role } reviews { subject { __typename ... on Person { name } } } }`;
    expect(await run(query, { no: false })).toEqual({
      data: {
        book: {
          pages: 80,
          genre: 'SCIENCE_FICTION',
          meta: { rank: 1 },
          author: { name: 'Person 9', role: { as: 'editor' } },
          reviews: [{ subject: { __typename: 'Person', name: 'Person 9' } }],
        },
      },
    });
    expect(lines()).toEqual([
      'GET /books/1?include=written-by,reviews.subject&fields[books]=page-count,genre,written-by,reviews&fields[people]=name&fields[reviews]=subject',
    ]);
  });

  test('filter, sort and page pass through, and a cursor is the next link with the new selection', async () => {
    const { run, lines } = await start({
      '/books': ({ url }) =>
        url.searchParams.has('cursor')
          ? { data: [book(2)], links: { next: null } }
          : { data: [book(1)], meta: { total: 2 }, links: { next: { href: 'books?cursor=x&fields[books]=title' } } },
    });
    const search = 'filter: { year: { gt: 1990 }, tag: ["a", "b"] }, sort: ["-year", "title"], page: { size: 1 }';
    const { books } = (await run(`{ books(${search}) { nodes { title } meta pageInfo { hasNextPage endCursor } } }`))
      .data;
    expect(books).toMatchObject({ nodes: [{ title: 'Book 1' }], meta: { total: 2 }, pageInfo: { hasNextPage: true } });
    expect(
      await run(
        `{ books(sort: ["title"], after: "${books.pageInfo.endCursor}") { nodes { id pageCount } pageInfo { hasNextPage endCursor } } }`,
      ),
    ).toEqual({
      data: { books: { nodes: [{ id: '2', pageCount: null }], pageInfo: { hasNextPage: false, endCursor: null } } },
    });
    expect(lines()).toEqual([
      'GET /books?filter[year][gt]=1990&filter[tag]=a,b&sort=-year,title&page[size]=1&fields[books]=title',
      'GET /books?cursor=x&sort=title&fields[books]=page-count,title',
    ]);
  });

  test.each([
    ['include', 'include', ['fields[books]', 'fields[people]']],
    ['fields[books]', 'fields[books]', ['include']],
    ['include', undefined, ['fields[books]', 'fields[people]']],
  ])(
    '%s is left out once the server has refused it, blaming %s, and only for that caller',
    async (refused, blamed, kept) => {
      const { run, requests } = await start({
        '/books/1': ({ url }) => (url.searchParams.has(refused) ? refusal(blamed) : { data: book(1, by(9)) }),
        '/people/9': { data: person(9) },
      });
      const firstParameters = async (authorization) => {
        requests.length = 0;
        expect(await run('{ book(id: 1) { author { name } } }', {}, { authorization })).toEqual({
          data: { book: { author: { name: 'Person 9' } } },
        });
        return [...requests[0].url.searchParams.keys()];
      };
      expect(await firstParameters('a')).toContain(refused);
      expect(await firstParameters('a')).toEqual(kept);
      expect(await firstParameters('b')).toContain(refused);
    },
  );

  test('what was not included is fetched by its link, once for each resource, a few at a time', async () => {
    let [running, most] = [0, 0];
    const slowly = (answer) => async () => {
      most = Math.max(most, ++running);
      await sleep(10);
      running--;
      return answer;
    };
    const { run, lines } = await start(
      {
        '/books': { data: range(12).map((id) => book(id, by(id % 6, { links: { related: `books/${id}/author` } }))) },
        ...Object.fromEntries(range(12).map((id) => [`/books/${id}/author`, slowly({ data: person(id % 6) })])),
      },
      { limits: { concurrency: 3 } },
    );
    const { data } = await run('{ books { nodes { author { name } again: author { name } } } }');
    expect(data.books.nodes.map(({ again }) => again.name)).toEqual(range(12).map((id) => `Person ${id % 6}`));
    expect([lines().slice(1).sort(), most]).toEqual([range(6).map((id) => `GET /books/${id}/author`), 3]);
    await run('{ books { nodes { author { id } } } }');
    expect(lines()).toHaveLength(1);
  });

  test('a relationship of links alone is read to its last page, and empty, null and not sent stay apart', async () => {
    const { run } = await start({
      '/books': {
        data: [
          book(1, {
            reviews: { links: { related: '/api/books/1/reviews' } },
            'written-by': { links: { self: '/api/books/1/linkage' } },
          }),
          {
            ...book(2, { reviews: { data: [] }, 'written-by': { data: null } }),
            attributes: { title: null, genre: 'POETRY', 'page-count': 1 },
          },
          book(3),
        ],
      },
      '/books/1/reviews': ({ url }) =>
        url.search ? { data: [review(2)] } : { data: [review(1)], links: { next: '?page=2' } },
      '/books/1/linkage': { data: { type: 'people', id: '9' } },
      '/people/9': { data: person(9) },
    });
    const result = await run('{ books { nodes { reviews { stars } author { name } notSent } } }');
    expect(result.data.books.nodes).toEqual([
      { reviews: [{ stars: 1 }, { stars: 2 }], author: { name: 'Person 9' }, notSent: ['pageCount', 'genre'] },
      { reviews: [], author: null, notSent: [] },
      { reviews: null, author: null, notSent: ['pageCount', 'genre', 'author', 'reviews'] },
    ]);
    expect(result.errors.map(({ path, extensions }) => [path[2], extensions.code])).toEqual([
      [2, 'NOT_SENT'],
      [2, 'NOT_SENT'],
    ]);
  });
});

describe('nothing is lost without a word', () => {
  const pageIn = ({ url }) => Number(url.searchParams.get('page') ?? 1);
  const onPageThree = (resource) => (asked) => ({
    data: pageIn(asked) === 3 ? [resource] : [],
    links: { next: `?page=${pageIn(asked) + 1}` },
  });

  test('empty pages are read past, and a server that links on for ever is left', async () => {
    const { run } = await start({
      '/books': onPageThree(book(1, { reviews: { links: { related: 'reviews' } } })),
      '/reviews': onPageThree(review(5)),
    });
    const query =
      'query ($after: String) { books(after: $after) { nodes { reviews { stars } } pageInfo { endCursor } } }';
    const pages = [(await run(query)).data.books];
    while (pages.at(-1).pageInfo.endCursor)
      pages.push((await run(query, { after: pages.at(-1).pageInfo.endCursor })).data.books);
    expect(pages.map(({ nodes }) => nodes)).toEqual([[], [], [{ reviews: [{ stars: 5 }] }], [], [], [], []]);
  });

  test('a link that gives no data, and an enum of another spelling, are errors', async () => {
    const odd = { ...book(1, { reviews: { links: { related: '../reviews' } } }), attributes: { genre: 'poetry' } };
    const { run } = await start({ '/books/1': { data: odd }, '/reviews': { meta: {} } });
    expect((await run('{ book(id: 1) { genre reviews { id } } }')).errors.map(({ message }) => message)).toEqual([
      'The enum Genre has no value "poetry". Give its spelling with @member(name: …).',
      "The upstream's answer is malformed: it has no data.",
    ]);
  });

  test('a write that cannot be read back is said to have succeeded', async () => {
    const { run } = await start({
      'POST /books': () => new Response(null, { status: 204, headers: { location: '/api/books/7' } }),
      '/books/7': () => document({ errors: [{ status: '403' }] }, 403),
    });
    expect((await run('mutation { createBook(input: {}) { id } }')).errors[0].extensions).toEqual({
      code: 'WRITTEN',
      id: '7',
    });
  });

  test('a draft takes a whole collection before a filtered one, and warns where it has no other', async () => {
    const { url } = await mockUpstream({
      '': { links: { featured: '/api/books?filter[top]=1', books: '/api/books', new: '/api/reviews?sort=-id' } },
      '/books': { data: [book(1)] },
      '/books/1': { data: book(1) },
      '/reviews': { data: [review(1)] },
    });
    const warnings = [];
    expect(await draftSchema({ upstream: url, warn: (message) => warnings.push(message) })).toContain(
      'type Book @resource(type: "books") {',
    );
    expect(warnings).toContain(
      'The only link to reviews has a query, which its list will always send: reviews?sort=-id',
    );
  });
});

describe('writing', () => {
  test('values go under their real names, null is sent and the unsaid is not, and an empty answer is read back', async () => {
    const { run, requests } = await start({
      'POST /books': ({ body }) => document({ data: { ...body.data, id: '7' } }, 201),
      'POST /reviews': () => new Response(null, { status: 201, headers: { location: '/api/reviews/5' } }),
      'PATCH /books/7': () => new Response(null, { status: 204 }),
      'DELETE /books/7': () => new Response(null, { status: 204 }),
      '/books/7': { data: book(7) },
      '/reviews/5': { data: review(5) },
      '/people/9': { data: person(9) },
    });
    expect(
      await run(`mutation {
      createBook(input: { pageCount: 80, author: 9, reviews: [1, 2] }) { id pageCount author { name } }
      updateBook(id: 7, input: { pageCount: null, author: null }) { title }
      createReview(input: { subject: { type: "books", id: 7 } }) { stars }
      deleteBook(id: 7)
    }`),
    ).toEqual({
      data: {
        createBook: { id: '7', pageCount: 80, author: { name: 'Person 9' } },
        updateBook: { title: 'Book 7' },
        createReview: { stars: 5 },
        deleteBook: '7',
      },
    });
    expect(requests.flatMap(({ body }) => body?.data ?? [])).toEqual([
      {
        type: 'books',
        attributes: { 'page-count': 80 },
        relationships: {
          ...by(9),
          reviews: {
            data: [
              { type: 'reviews', id: '1' },
              { type: 'reviews', id: '2' },
            ],
          },
        },
      },
      { type: 'books', id: '7', attributes: { 'page-count': null }, relationships: { 'written-by': { data: null } } },
      { type: 'reviews', attributes: {}, relationships: { subject: { data: { type: 'books', id: '7' } } } },
    ]);
  });

  test('a refusal keeps its status, code and field, and the write is not tried again', async () => {
    const errors = [
      { code: 'TOO_FEW', detail: 'Too few.', source: { pointer: '/data/attributes/page-count' } },
      { title: 'Blank.' },
    ];
    const { run, lines } = await start({ 'POST /books': () => document({ errors }, 422) });
    expect((await run('mutation { createBook(input: { pageCount: 0 }) { author { name } } }')).errors).toMatchObject([
      {
        message: 'Too few.\nBlank.',
        extensions: {
          status: 422,
          code: 'TOO_FEW',
          field: 'pageCount',
          errors: [{}, { code: 'UNPROCESSABLE_ENTITY' }],
        },
      },
    ]);
    expect(lines()).toEqual(['POST /books']);
  });
});

describe('a bad upstream', () => {
  const endless = () => new Response(new ReadableStream({ start: (stream) => stream.enqueue(Buffer.from('{')) }));
  test.each([
    ['UPSTREAM_TIMEOUT', () => new Promise(() => {})],
    ['UPSTREAM_TIMEOUT', endless],
    ['UPSTREAM_MALFORMED', () => new Response('<html>secret')],
    ['UPSTREAM_MALFORMED', { data: [{ id: '1' }] }],
    ['UPSTREAM_MALFORMED', { data: book(1) }],
    ['UNKNOWN_TYPE', { data: [person(1)] }],
    ['BAD_GATEWAY', () => new Response('<html>secret', { status: 502 })],
    ['BAD_REQUEST', () => refusal('filter[x]')],
    ['LIMIT_EXCEEDED', { data: [], meta: { padding: 'x'.repeat(9_000) } }],
  ])('gives %s for its field, and the others still answer', async (code, books) => {
    const routes = {
      '/people/9': { data: person(9) },
      '/books': (asked) => sleep(50).then(() => (typeof books === 'function' ? books(asked) : books)),
    };
    const { run, requests } = await start(routes, { limits: { timeoutMs: 1_500, bytes: 8_000 } });
    const result = await run('{ person(id: 9) { name } nobody: person(id: 0) { name } books { nodes { title } } }');
    expect([result.data, codesOf(result)]).toEqual([
      { person: { name: 'Person 9' }, nobody: null, books: { nodes: null } },
      [code],
    ]);
    const retries = code === 'BAD_GATEWAY' ? 2 : 0;
    expect([JSON.stringify(result).includes('secret'), requests.length]).toEqual([false, 3 + retries]);
  });

  test('pages without end, and a query that goes round a cycle, meet their limits', async () => {
    const author = {
      ...person(9),
      relationships: { books: { data: range(20).map((id) => ({ type: 'books', id: String(id) })) } },
    };
    const { run, requests } = await start(
      {
        '/books/1': { data: book(1, { reviews: { links: { related: '../reviews' } } }) },
        '/reviews': () => ({ data: [review(1)], links: { next: `?page=${requests.length}` } }),
        '/people/9': { data: author, included: range(20).map((id) => book(id, by(9))) },
      },
      { limits: { requests: 10 } },
    );
    expect([codesOf(await run('{ book(id: 1) { reviews { stars } } }')), requests.length]).toEqual([
      ['LIMIT_EXCEEDED'],
      10,
    ]);
    const round = (times) => `{ person(id: 9) { ${'books { author { '.repeat(times)} id ${'} } '.repeat(times)} } }`;
    expect((await run(round(6))).errors[0].message).toBe('Too many objects for one operation: the limit is 50000');
    expect((await run(round(8))).errors[0].message).toContain('levels of depth');
  });
});

test('no link, redirect, id or cursor leads outside the base URL, and each caller has its own credential and cache', async () => {
  const elsewhere = await mockUpstream({});
  const outside = [
    `${elsewhere.url}/x`,
    '/apix',
    '/api/../x',
    '/api/%2e%2e/x',
    '/api/..%2fx',
    '/api/%252e%252e/x',
    elsewhere.url.slice('http:'.length),
  ];
  const { run, requests, lines } = await start({
    '/books': {
      data: outside.map((related, id) => book(id, { reviews: { links: { related } } })),
      links: { next: outside[0] },
    },
    '/books/1': () => Response.redirect(outside[0]),
    '/books/2': () => new Response(null, { status: 301, headers: { location: '3' } }),
    '/books/3': { data: book(3, by(9)) },
    '/people/9': ({ headers }) => ({ data: { ...person(9), attributes: { name: headers.get('authorization') } } }),
  });
  expect(
    codesOf(await run('{ book(id: 1) { id } books { nodes { reviews { id } } pageInfo { endCursor } } }')),
  ).toEqual(Array(9).fill('OUTSIDE_UPSTREAM'));
  expect(lines()).toHaveLength(2);
  for (const id of ['..', '.', '', '../x', '%2e%2e', '..\\x'])
    expect(codesOf(await run('query ($id: ID!) { book(id: $id) { id } }', { id }))).toEqual(['BAD_USER_INPUT']);
  for (const link of [...outside, './../x']) {
    const after = Buffer.from(link).toString('base64url');
    expect(codesOf(await run('query ($after: String) { books(after: $after) { nodes { id } } }', { after }))).toEqual([
      'BAD_USER_INPUT',
    ]);
  }
  expect([requests, elsewhere.requests]).toEqual([[], []]);

  const contexts = [
    { request: new Request('http://localhost', { headers: { authorization: 'a' } }) },
    { req: { headers: { authorization: 'b' } } },
    {},
  ];
  const answers = await Promise.all(contexts.map((context) => run('{ book(id: 2) { author { name } } }', {}, context)));
  expect(answers.map(({ data }) => data.book.author.name)).toEqual(['a', 'b', null]);
});

test.each([
  ['type Book { id: ID! }', 'marks no type with @resource'],
  ['type Book @resource(type: "books") { cover(size: Int): String }', 'Book.cover has arguments'],
  [`${SDL} type Query { newest: Book }`, 'Query.newest belongs to no one resource'],
  [`${SDL} type Query { books: [Book!]! }`, 'Query.books must give a type with nodes'],
  [`${SDL} type Query { book(key: ID!): Book }`, 'Query.book has no argument for the {id} in its path'],
])('an SDL that could not be served is refused by name (%#)', (typeDefs, message) => {
  expect(() => createGatewaySchema({ typeDefs, upstream: 'http://localhost' })).toThrow(message);
});

test('a draft follows the entry point and the links, keeps real names, and says what it could not see', async () => {
  const odd = { 'page-count': 3, page_count: 'three', '3d': true, größe: null, meta: { a: 1 }, tags: ['x'] };
  const { url } = await mockUpstream({
    '': { links: { self: '/api', 'blog-posts': '/api/v1/posts', series: { href: '/api/series' }, docs: '/api/docs' } },
    '/v1/posts': (asked) =>
      asked.url.searchParams.has('include')
        ? refusal()
        : {
            data: [
              {
                type: 'blog-posts',
                id: '1',
                attributes: odd,
                relationships: {
                  'written-by': { links: { related: '/api/v1/posts/1/author' } },
                  about: {
                    data: [
                      { type: 'people', id: '9' },
                      { type: 'blog-posts', id: '1' },
                    ],
                  },
                  editor: { data: null },
                },
              },
            ],
          },
    '/v1/posts/1/author': { data: person(9) },
    '/v1/posts/1': { data: { type: 'blog-posts', id: '1' } },
    '/people/9': { data: person(9) },
    '/series': { data: [] },
  });
  const warnings = [];
  const typeDefs = await draftSchema({ upstream: url, warn: (message) => warnings.push(message) });
  expect(warnings).toEqual(
    [
      /^docs: The link was left out: The upstream answered 404 Not Found/,
      /^people: No collection was found/,
      /^series: The collection is empty/,
      /^No collection has enough resources to show how it is paged/,
      /^No filter showed how the upstream wants a list/,
      /^No filter showed how the upstream wants a boolean/,
      /^editor of blog-posts: The relationship was left out.* always empty/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(typeDefs).toContain(`type BlogPost @resource(type: "blog-posts", path: "v1/posts", refuses: ["include"]) {
  id: ID!
  pageCount: Float @member(name: "page-count")
  pageCount2: String @member(name: "page_count")
  _3d: Boolean @member(name: "3d")
  grosse: JSON @member(name: "größe")
  meta: JSON
  tags: [String]
  writtenBy: Person @member(name: "written-by")
  about: [BlogPostAbout!]
  meta2: JSON @about(its: META)`);
  const schema = createGatewaySchema({ typeDefs, upstream: url });
  expect(Object.keys(schema.getQueryType().getFields())).toEqual(['blogPost', 'blogPosts', 'person']);
  expect(await graphql({ schema, source: '{ blogPosts { nodes { pageCount writtenBy { name } } } }' })).toEqual({
    data: { blogPosts: { nodes: [{ pageCount: 3, writtenBy: { name: 'Person 9' } }] } },
  });
});
