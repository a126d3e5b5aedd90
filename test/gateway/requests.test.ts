// What a field's arguments and directives send, and what a write's answer means.

import { describe, expect, test } from 'vitest';
import { draftSchema } from '../../src/gateway/index.js';
import { gatewayOf } from '../support/gateway.js';
import { document, mockUpstream } from '../support/mock-upstream.js';
import { refusal, row, standIn, to } from '../support/stand-in.js';

const TYPES = `
  type Book @resource(type: "books") {
    id: ID!, title: String, pageCount: Int @member(name: "page-count"), author: Person, tags: [Tag!] @member(name: "tag-list")
    similar(first: Int @parameter(name: "page[size]")): [Book!] @request(path: "recommendations/{id}")
  }
  type Person @resource(type: "people") { id: ID!, name: String }
  type Tag @resource(type: "tags") { id: ID! }`;
const book = (id, attributes = { title: `Book ${id}` }) => ({ ...to('books', id), attributes });
const empty = (status, headers) => () => new Response(null, { status, headers });

async function start(sdl, routes) {
  const upstream = await mockUpstream(routes);
  return { ...upstream, ...gatewayOf({ typeDefs: TYPES + sdl, upstream: upstream.url }) };
}

describe('arguments', () => {
  const SDL = `
    enum Shelf { NEW_IN @member(name: "new in") }
    enum BookSort { LONGEST @member(name: "-page-count"), title }
    input Range { atLeast: Int @member(name: "gte") }
    input BookFilter { pageCount: Range, shelves: [Shelf!] @member(name: "shelf"), inPrint: Boolean @member(name: "in_print") }
    type Query {
      books(filter: BookFilter, sort: [BookSort!]): BookConnection!
      shelved(branch: ID!, shelf: Shelf!, lang: String, text: String @parameter(name: "search[text]")): [Book!] @request(path: "branches/{branch}/{shelf}")
      local(filter: JSON, town: String @parameter(name: "filter[town]")): BookConnection! @request(path: "books?filter[town]=Leeds&include=author")
      me: Person @request(path: "account/details")
      status: JSON @request(path: "status")
    }`;
  const TYPED =
    '{ books(filter: { pageCount: { atLeast: 9 }, shelves: [NEW_IN, NEW_IN], inPrint: true }, sort: [LONGEST, title]) { nodes { id } } }';

  test.each([
    ['', 'filter[shelf]=new in,new in&filter[in_print]=true'],
    [
      'extend schema @upstream(lists: BRACKETS, booleans: DIGITS)',
      'filter[shelf][]=new in&filter[shelf][]=new in&filter[in_print]=1',
    ],
    ['extend schema @upstream(lists: REPEATED)', 'filter[shelf]=new in&filter[shelf]=new in&filter[in_print]=true'],
  ])("a typed filter and sort have the upstream's names, and its lists and booleans: %s", async (conventions, sent) => {
    const { data, lines } = await start(SDL + conventions, { '/books': { data: [] } });
    await data(TYPED);
    expect(lines()).toEqual([
      `GET /books?filter[page-count][gte]=9&${sent}&sort=-page-count,title&fields[books]=title,page-count`,
    ]);
  });

  test('an argument is one escaped segment, or else a parameter, and none leads elsewhere', async () => {
    const { data, codes, requests } = await start(SDL, { '/branches/a%2Fb%3Fc%23/new%20in': { data: [book(1)] } });
    const query =
      'query ($branch: ID!) { shelved(branch: $branch, shelf: NEW_IN, lang: "en&x=1\\r\\nX: y", text: "a b") { title } }';
    expect(await data(query, { branch: 'a/b?c#' })).toEqual({ shelved: [{ title: 'Book 1' }] });
    expect([...requests.pop().url.searchParams]).toEqual([
      ['lang', 'en&x=1\r\nX: y'],
      ['search[text]', 'a b'],
      ['fields[books]', 'title'],
    ]);
    for (const branch of ['..', '.', '', '../x', '%2e%2e', 'a/../..'])
      expect(await codes(query, { branch })).toEqual(['BAD_USER_INPUT']);
    expect(requests).toEqual([]);
  });

  test("the caller's parameters are added to the fixed ones, and may not contradict them", async () => {
    const { data, codes, lines } = await start(SDL, { '/books': { data: [] } });
    await data('{ local(filter: { year: 1990, town: "Leeds" }) { nodes { tags { id } } } }');
    expect(lines()).toEqual([
      'GET /books?filter[town]=Leeds&filter[year]=1990&include=author,tag-list&fields[books]=tag-list&fields[tags]=',
    ]);
    for (const args of [
      'town: "York"',
      'filter: { town: "York" }',
      'filter: { town: { ne: "Leeds" } }',
      'filter: { TOWN: "York" }',
      'filter: "all"',
    ])
      expect(await codes(`{ local(${args}) { nodes { id } } }`)).toEqual(['BAD_USER_INPUT']);
    expect(lines()).toEqual([]);
  });

  test("a request may give one resource, any JSON, or a resource's own list", async () => {
    const { data, lines } = await start(SDL, {
      '/account/details': { data: { ...to('people', 9), attributes: { name: 'Ursula' } } },
      '/status': { healthy: true },
      '/books': { data: [book(1)] },
      '/recommendations/1': ({ url }) =>
        url.searchParams.has('p') ? { data: [book(3)] } : { data: [book(2)], links: { next: '?p=2' } },
    });
    expect(
      await data('{ me { name } status books { nodes { similar { id } one: similar(first: 1) { id } } } }'),
    ).toEqual({
      me: { name: 'Ursula' },
      status: { healthy: true },
      books: { nodes: [{ similar: [{ id: '2' }, { id: '3' }], one: [{ id: '2' }] }] },
    });
    expect(lines()).toHaveLength(6);
  });
});

test("a resource's names hold in a filter and a sort, however deep, and in no other argument", async () => {
  const sdl = `input Filter { pageCount: Int, or: [Filter!] } enum Sort { pageCount }
    type Query { books(filter: Filter, sort: Sort, stats: Filter): BookConnection! }`;
  const { data, lines } = await start(sdl, { '/books': { data: [] } });
  await data('{ books(filter: { or: [{ pageCount: 1 }] }, sort: pageCount, stats: { pageCount: 2 }) { meta } }');
  expect(lines()[0]).toMatch('?filter[or][0][page-count]=1&sort=page-count&stats[pageCount]=2&');
});

test('an empty list is sent with a read, and refused for a write, as without it either would mean all', async () => {
  const sdl = `type Query { books(ids: [ID!], sort: [String!]): BookConnection! }
    type Mutation { purge(ids: [ID!]!): Boolean @request(method: DELETE, path: "books") }`;
  const { data, codes, lines } = await start(sdl, { '/books': { data: [] } });
  await data('{ books(ids: [], sort: []) { meta } }');
  expect([await codes('mutation { purge(ids: []) }'), lines()]).toEqual([
    ['BAD_USER_INPUT'],
    ['GET /books?ids=&fields[books]='],
  ]);
});

test.each(['@supports(include: [])', ''])(
  'a member that is in the document without being included has what is selected of it: %s',
  async (supports) => {
    const sdl = `type Worker @resource(type: "workers", refuses: ${supports ? '[]' : '["include=boss"]'}) { id: ID!, name: String, email: String, boss: Worker }
    type Query { workers: WorkerConnection! ${supports} }`;
    const { url } = await standIn([
      row('workers', 1, { name: 'A', email: 'a@example.com' }, { boss: to('workers', 1) }),
    ]);
    expect(
      await gatewayOf({ typeDefs: sdl, upstream: url }).data('{ workers { nodes { name boss { email } } } }'),
    ).toEqual({
      workers: { nodes: [{ name: 'A', boss: { email: 'a@example.com' } }] },
    });
  },
);

test('a resource where the SDL has a plain type, and a member behind a link that was not followed, are errors', async () => {
  const editors = { data: [to('people', 9)], links: { related: 'https://public.example/books/1/editors' } };
  const sdl = `type Plain { title: String } extend type Book { editors: [Person!] }
    type Query { book(id: ID!): Book, plain: Plain @request(path: "books/1") }`;
  const { codes } = await start(sdl, { '/books/1': { data: { ...book(1), relationships: { editors } } } });
  expect([await codes('{ plain { title } }'), await codes('{ book(id: 1) { editors { name } } }')]).toEqual([
    ['UNKNOWN_TYPE'],
    ['OUTSIDE_UPSTREAM'],
  ]);
});

describe('writes', () => {
  test('a relationship is written by itself, and its owner is then read', async () => {
    const sdl = `type Query { book(id: ID!): Book } type Mutation {
      addBookTags(id: ID!, tags: [ID!]!): Book, removeBookTags(id: ID!, tags: [ID!]!): Boolean, setBookAuthor(id: ID!, author: ID): ID }`;
    const { data, codes, requests } = await start(sdl, {
      'POST /books/1/relationships/tag-list': { data: [to('tags', 'a')] },
      'DELETE /books/1/relationships/tag-list': empty(204),
      'PATCH /books/1/relationships/author': empty(204),
      '/books/1': { data: book(1) },
    });
    expect(
      await data(
        'mutation { addBookTags(id: 1, tags: ["a"]) { title } removeBookTags(id: 1, tags: ["b"]) setBookAuthor(id: 1, author: null) }',
      ),
    ).toEqual({
      addBookTags: { title: 'Book 1' },
      removeBookTags: true,
      setBookAuthor: '1',
    });
    expect(requests.splice(0).map(({ body }) => body)).toEqual([
      { data: [to('tags', 'a')] },
      null,
      { data: [to('tags', 'b')] },
      { data: null },
    ]);
    expect([await codes('mutation { setBookAuthor(id: 1) }'), requests]).toEqual([['BAD_USER_INPUT'], []]);
  });

  const CREATE = 'mutation { createBook(input: {}) { title } }';
  test.each([
    ['mutation { deleteBook(id: 7) }', { 'DELETE /books/7': empty(202) }, { code: 'ACCEPTED', status: 202 }],
    [
      'mutation { addBookTags(id: 7, tags: []) { id } }',
      { 'POST /books/7/relationships/tag-list': empty(202) },
      { code: 'ACCEPTED', status: 202 },
    ],
    [
      CREATE,
      { 'POST /books': empty(303, { location: '/api/books/7' }), '/books/7': () => refusal(403, 'No.') },
      { code: 'WRITTEN', id: '7' },
    ],
    [
      CREATE,
      { 'POST /books': empty(303, { location: 'https://other.example/books/7' }) },
      { code: 'OUTSIDE_UPSTREAM' },
    ],
    [
      'mutation { deleteBook(id: 7) }',
      { 'DELETE /books/7': empty(303, { location: '/login' }) },
      { code: 'OUTSIDE_UPSTREAM' },
    ],
    [
      CREATE,
      { 'POST /books': empty(303, { location: '/api/login' }), '/login': () => refusal(401) },
      { code: 'UNAUTHORIZED', status: 401 },
    ],
    [CREATE, { 'POST /books': empty(201, { location: '/api/books/a%20b/?v=3#top' }) }, { code: 'WRITTEN', id: 'a b' }],
    [
      'mutation { updateBook(id: 7, input: {}) { id } }',
      { 'PATCH /books/7': empty(204), '/books/7': { data: null } },
      { code: 'WRITTEN', id: '7' },
    ],
  ])('what is not finished, or cannot be read back, is said to be so (%#)', async (mutation, routes, extensions) => {
    const { run, lines } = await start('', routes);
    expect((await run(mutation)).errors[0].extensions).toEqual(extensions);
    expect(lines().filter((line) => !line.startsWith('GET'))).toHaveLength(1);
  });

  test.each([201, 303])('after %i, the id is that in the path of Location', async (status) => {
    const { data } = await start('', {
      'POST /books': empty(status, { location: '/api/books/7?v=3' }),
      '/books/7': { data: book(7) },
    });
    expect(await data(CREATE)).toEqual({ createBook: { title: 'Book 7' } });
  });

  test.each([
    [
      '(id: ID!, input: Values): ID @request(method: POST, path: "people/{id}/books", type: "books")',
      'POST /people/8/books',
      () => document({ data: book(3) }, 201),
      '3',
    ],
    [
      '(id: ID!, book: ID = 3): ID @request(method: DELETE, path: "people/{id}/books/{book}")',
      'DELETE /people/8/books/3',
      empty(204),
      '3',
    ],
    [
      '(id: ID!): Key @request(method: DELETE, path: "books/{id}")',
      'DELETE /books/8',
      empty(303, { location: '/api/books' }),
      '8',
    ],
    [
      '(id: ID!, tags: [ID!] = ["a"]): ID @request(method: POST, path: "books/{id}/relationships/tag-list")',
      'POST /books/8/relationships/tag-list',
      ({ body }) => body,
      '8',
    ],
  ])('a write gives the id of what it wrote: %s', async (field, route, answer, id) => {
    const sdl = `scalar Key input Values { title: String } type Query { book(id: ID): Book } type Mutation { write${field} }`;
    expect(await (await start(sdl, { [route]: answer })).data('mutation { write(id: 8) }')).toEqual({ write: id });
  });

  test("the id in a path is the written resource's only where the path is that resource's", async () => {
    const sdl = `input Values { title: String } type Query { book(id: ID!): Book } type Mutation {
      publish(id: ID!, input: Values): Book @request(method: POST, path: "people/{id}/books")
      rename(id: ID!, isbn: ID!, input: Values): Book @request(method: PUT, path: "people/{id}/books/{isbn}/")
      lock(key: ID!): Book @request(method: POST, path: "books/{key}/actions/lock") }`;
    const { data, codes, requests } = await start(sdl, {
      ...{
        'POST /people/1/books': empty(204),
        'PUT /people/8/books/1/': empty(204),
        'POST /books/1/actions/lock': empty(204),
      },
      '/books/1': { data: book(1) },
    });
    expect(await data('mutation { rename(id: 8, isbn: 1, input: {}) { id } lock(key: 1) { id } }')).toEqual({
      rename: { id: '1' },
      lock: { id: '1' },
    });
    expect(requests[0].body.data.id).toBe('1');
    expect(await codes('mutation { publish(id: 1, input: {}) { id } }')).toEqual(['UPSTREAM_MALFORMED']);
  });

  test('an input may name its own type and relationships, and 202 may be the usual answer', async () => {
    const sdl = `input Loan { days: Int, book: ID @linkage(type: "books") } type Query { book(id: ID!): Book }
      type Mutation { lend(input: Loan!, notify: Boolean): Boolean @request(method: POST, path: "loans", type: "loans", async: true) }`;
    const { data, requests } = await start(sdl, { 'POST /loans': empty(202) });
    expect(await data('mutation { lend(input: { days: 7, book: 1 }, notify: true) }')).toEqual({ lend: true });
    expect(requests).toMatchObject([
      {
        line: 'POST /loans?notify=true',
        body: { data: { type: 'loans', attributes: { days: 7 }, relationships: { book: { data: to('books', 1) } } } },
      },
    ]);
  });
});

describe('answers', () => {
  test.each([
    [{ errors: [{ title: 'Invalid', detail: { title: ['is blank'] }, code: {} }] }, 'Invalid'],
    [{ errors: [{ detail: ['is blank'] }] }, 'The upstream answered 422 Unprocessable Entity'],
    [{ errors: ['Title is blank'] }, 'Title is blank'],
    [{ errors: { detail: 'Title is blank' } }, 'Title is blank'],
  ])("an error's message is always text (%#)", async (body, message) => {
    const { run } = await start('', { '/books/1': () => document(body, 422) });
    expect((await run('{ book(id: 1) { id } }')).errors).toMatchObject([
      { message, extensions: { code: 'UNPROCESSABLE_ENTITY' } },
    ]);
  });

  test('a number past 2^53 is exact in a String, an ID and JSON, and is drafted as a String', async () => {
    const one = String.raw`{"type":"books","id":9007199254740993,"attributes":{"serial":-9007199254740993,"note":"\\\":9007199254740993","deep":{"n":[9007199254740993,0.30000000000000004,1e300]}}}`;
    const { url } = await mockUpstream({
      '/books': () => new Response(`{"data":[${one},{"type":"books","id":"2","attributes":{"serial":5}}]}`),
    });
    const typeDefs = await draftSchema({ upstream: url, types: ['books'] });
    expect(
      (await gatewayOf({ typeDefs, upstream: url }).data('{ books { nodes { id serial note deep } } }')).books.nodes,
    ).toEqual([
      {
        id: '9007199254740993',
        serial: '-9007199254740993',
        note: '\\":9007199254740993',
        deep: { n: ['9007199254740993', 0.30000000000000004, 1e300] },
      },
      { id: '2', serial: '5', note: null, deep: null },
    ]);
  });

  test('an include that fails with 500 is left out, and a request that fails whatever it has is tried only once more', async () => {
    const authored = { ...book(1), relationships: { author: { data: to('people', 9) } } };
    const { data, codes, lines } = await start('', {
      '/books/1': ({ url }) => (url.searchParams.has('include') ? refusal(500) : { data: authored }),
      '/books': () => refusal(400, 'No such filter.'),
    });
    expect(await codes('{ books(filter: { a: 1 }) { nodes { title author { id } } } }')).toEqual(['BAD_REQUEST']);
    expect(lines()).toHaveLength(2);
    expect(await data('{ book(id: 1) { author { id } } }')).toEqual({ book: { author: { id: '9' } } });
  });
});

describe('members that are gone', () => {
  const SDL = `
    type Omission { field: String, id: ID, status: Int }
    type Shelf @resource(type: "shelves") {
      id: ID!, books: [Book!], places: [Book] @member(name: "books"), owner: Person, all: BookConnection @member(name: "books")
      omitted: [Omission!] @about(its: OMITTED), goneIds: [ID!] @about(its: OMITTED) @member(name: "books")
    }`;
  const routes = (last) => ({
    '/shelves/1': {
      data: {
        ...to('shelves', 1),
        relationships: {
          books: { data: [1, 401, 403, 404, 410].map((id) => to('books', id)) },
          owner: { links: { related: '/api/owner' } },
        },
      },
    },
    '/owner': () => refusal(403),
    '/books/1': { data: book(1) },
    ...Object.fromEntries([401, 403, 404].map((status) => [`/books/${status}`, () => refusal(status)])),
    '/books/410': () => refusal(last),
  });

  test('are left out of a [T!], null in a [T], and listed', async () => {
    const { data, lines } = await start(SDL, routes(410));
    const one = { title: 'Book 1' };
    const gone = [401, 403, 404, 410].map((status) => ({ field: 'books', id: String(status), status }));
    expect(
      (
        await data(
          '{ s: shelf(id: 1) { books { title } ... on Shelf { places { title } } all { totalCount edges { node { title } } } omitted { field id status } } }',
        )
      ).s,
    ).toEqual({
      books: [one],
      places: [one, null, null, null, null],
      all: { totalCount: 1, edges: [{ node: one }] },
      omitted: gone,
    });
    expect(lines()).toHaveLength(6);
    expect((await data('{ shelf(id: 1) { owner { name } goneIds omitted { field id status } } }')).shelf).toEqual({
      owner: null,
      goneIds: gone.map(({ id }) => id),
      omitted: [{ field: 'owner', id: null, status: 403 }],
    });
    expect((await data('{ shelf(id: 1) { omitted { id } } }')).shelf.omitted).toHaveLength(5);
  });

  test.each([429, 500])('do not hide a failure such as %i', async (status) => {
    const { run } = await start(SDL, routes(status));
    expect(await run('{ shelf(id: 1) { books { title } } }')).toMatchObject({
      data: { shelf: { books: null } },
      errors: [{ extensions: { status } }],
    });
  });

  test('are not confused with those of a type that cannot be read by id', async () => {
    const sdl =
      'type Label @resource(type: "labels", byId: false) { id: ID!, text: String } extend type Book { label: Label }';
    const { run } = await start(sdl, {
      '/books/1': { data: { ...book(1), relationships: { label: { data: to('labels', 5) } } } },
    });
    expect(await run('{ book(id: 1) { label { id text } } }')).toMatchObject({
      data: { book: { label: { id: '5', text: null } } },
      errors: [{ extensions: { code: 'NOT_SENT' } }],
    });
  });
});
