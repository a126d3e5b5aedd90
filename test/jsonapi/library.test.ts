import { makeExecutableSchema } from '@graphql-tools/schema';
import SchemaBuilder from '@pothos/core';
import RelayPlugin, { resolveArrayConnection } from '@pothos/plugin-relay';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import { validate } from '@readme/openapi-parser';
import DataLoader from 'dataloader';
import { GraphQLError, graphql, print } from 'graphql';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createJsonApiClient } from '../../src/client/index.js';
import { createJsonApi, directives } from '../../src/jsonapi/index.js';
import { PrismaClient } from '../../src/store/generated/sqlite/client.js';
import { ATOMIC, apiAt, idsOf, range } from '../support/api.js';
import { sqliteDatabase } from '../support/database.js';
import { serveFetch } from '../support/mock-upstream.js';
import { teamsheet } from '../support/process.js';

async function mount(schema, options) {
  const errors = [];
  const { fetch } = createJsonApi({
    schema,
    basePath: '/jsonapi',
    onError: (error) => errors.push(error.message),
    ...options,
  });
  const url = await serveFetch(fetch);
  const write = (method, path, data) => apiAt(url).jsonapi(method, path, { data });
  return { ...apiAt(url), errors, write, client: createJsonApiClient({ url: `${url}/jsonapi` }) };
}

const BOOKS = { type: 'books', one: 'book', many: 'books' };
const schemaOf = (typeDefs, resolvers) => makeExecutableSchema({ typeDefs: [directives, typeDefs], resolvers });
const dataOf = async (schema, source) => JSON.parse(JSON.stringify(await graphql({ schema, source })));

/** `Book` has these fields beside its id, and the only book is this one. */
function oneBook(fields, book, more = '', resolvers = {}) {
  return schemaOf(`type Book { id: ID! ${fields} } type Query { book(id: ID!): Book, books: [Book]! } ${more}`, {
    Query: { book: () => book, books: () => [book] },
    ...resolvers,
  });
}

describe('fields resolve as graphql-js resolves them', () => {
  // biome-ignore lint/suspicious/noThenProperty: a thenable that is no promise is what is tested
  const thenable = (value) => ({ then: (resolve) => resolve(value) });
  class Book {
    #title;
    constructor(n) {
      this.n = n;
      this.#title = `Book ${n}`;
    }
    async id() {
      return this.n;
    }
    title({ suffix }, _context, info) {
      return `${info.fieldName} ${this.#title}${suffix}`;
    }
    get tags() {
      return thenable(new Set([Promise.resolve('a'), null]));
    }
    size() {
      return { pages: () => thenable('80') };
    }
    sequels() {
      return this.n === 1 ? [thenable(new Book(2)), null, Promise.resolve(new Book(3))] : null;
    }
  }
  const schema = schemaOf(
    `type Size { pages: Int } type Query { book(id: ID!): Book, books: [Book]! }
    type Book { id: ID!, title(suffix: String = "!"): String, tags: [String], size: Size, sequels: [Book] }
    extend type Book @resource(type: "books", one: "book", many: "books")`,
    {
      Query: {
        book: (_root, { id }) => thenable(new Book(Number(id))),
        books: () => thenable([thenable(new Book(1)), null, new Book(2)]),
      },
    },
  );

  test('thenables, lists of promises, nulls in lists, methods and async ids', async () => {
    const { get } = await mount(schema);
    const { books } = (await dataOf(schema, '{ books { id title tags size { pages } sequels { id } } }')).data;
    const { data, included } = await get('/books?include=sequels');
    expect(
      data.map(({ id, attributes, relationships }) => ({
        id,
        ...attributes,
        sequels: idsOf(relationships.sequels.data),
      })),
    ).toEqual(books.filter(Boolean).map((book) => ({ ...book, sequels: idsOf(book.sequels?.filter(Boolean) ?? []) })));
    expect([data[0].attributes.title, idsOf(included), idsOf((await get('/books/1/sequels')).data)]).toEqual([
      'title Book 1!',
      [3],
      [2, 3],
    ]);
  });

  test.each([
    [{ id: null, title: 'a' }, 'Book.id gave null'],
    [{ id: 1 }, 'Book.title gave null'],
    [{ id: 1, title: new Error('Returned') }, 'Returned'],
    [{ id: 1, title: {} }, 'String cannot represent'],
    [
      {
        id: 1,
        title: () => Promise.reject(new GraphQLError('Secret', { extensions: { code: 'INTERNAL_SERVER_ERROR' } })),
      },
      'Secret',
    ],
  ])('what is an error there is a 500 here, with its message kept back (%#)', async (book, message) => {
    const { jsonapi, errors } = await mount(oneBook('title: String!', book), { resources: { Book: BOOKS } });
    expect(await jsonapi('GET', '/books/1')).toMatchObject({
      status: 500,
      body: { errors: [{ detail: 'Unexpected error.' }] },
    });
    expect(errors).toEqual([expect.stringContaining(message)]);
  });

  test('a field that fields[…] leaves out is not resolved', async () => {
    const schema = oneBook('title: String, price: Int', { id: 1, title: 'a' }, '', {
      Book: { price: () => expect.unreachable() },
    });
    const { get, errors } = await mount(schema, { resources: { Book: BOOKS } });
    expect([(await get('/books/1?fields[books]=title')).data.attributes, errors]).toEqual([{ title: 'a' }, []]);
  });

  test('a resolver that looks ahead sees what will be asked of its result', async () => {
    const seen = [];
    const book = (_root, _args, _context, { fieldNodes }) =>
      seen.push(print(fieldNodes[0]).replace(/\s+/g, ' ')) && { id: 1 };
    const { get } = await mount(oneBook('title: String, sequel: Book', undefined, '', { Query: { book } }), {
      resources: { Book: BOOKS },
    });
    await get('/books/1?include=sequel');
    expect(seen).toEqual(['book { id title sequel { id title sequel { id } } }']);
  });
});

test.each([
  ['thing: Thing', 'union Thing = Book', {}, 'Book.thing cannot be served: Thing is an interface or a union'],
  [
    'named: [Named]',
    'interface Named { id: ID! }',
    {},
    'Book.named cannot be served: Named is an interface or a union',
  ],
  [
    'cover(size: Int!): String',
    '',
    {},
    'Book.cover needs the argument size. To leave it out, add "cover" to the "omit" of Book.',
  ],
  [
    'sequels(cursor: ID): [Book]',
    '',
    {},
    'Book.sequels cannot be served: it takes cursor, but its result has no cursor',
  ],
  ['', 'extend type Query { some(take: Int!): [Book] }', { many: 'some' }, 'needs the argument take'],
  ['type: String', '', {}, 'Book.type cannot be served: JSON:API allows no field of that name'],
  [
    'shelf: Shelf',
    'type Shelf { next: [Book] }',
    {},
    'Book.shelf cannot be served: it is no resource, but Shelf.next in it leads to one',
  ],
  [
    'shelf: Shelf',
    'type Shelf { all: Books } type Books { nodes: [Book], pageInfo: Page } type Page { hasNextPage: Boolean }',
    {},
    'Book.shelf cannot be served: it is no resource, but Shelf.all in it is a connection',
  ],
  ['', '', { meny: 'books' }, 'Unknown setting "meny" on Book. Did you mean "many"?'],
  ['', '', { one: 'books' }, 'Query.books cannot serve Book: it must take an id'],
  [
    '',
    'extend type Query { search(text: String!): [Book] }',
    { many: 'search' },
    'Query.search cannot serve Book: it needs the argument text',
  ],
  [
    '',
    'type Mutation { add(title: String): Boolean }',
    { create: 'add' },
    'Mutation.add cannot create Book: it must give one Book',
  ],
  [
    '',
    'type Mutation { drop(id: ID!, why: String!): ID }',
    { delete: 'drop' },
    'Mutation.drop cannot delete Book: it needs why',
  ],
])('what cannot be served is refused by name: %s %s', (fields, more, settings, message) => {
  expect(() =>
    createJsonApi({ schema: oneBook(fields, {}, more), resources: { Book: { ...BOOKS, ...settings } } }),
  ).toThrow(message);
});

test('a schema without resources is refused, and a field can be left out on purpose', async () => {
  const schema = oneBook('type: String, title: String', { id: 1, title: 'a' });
  expect(() => createJsonApi({ schema })).toThrow('The schema has no resources');
  const { get } = await mount(schema, { resources: { Book: { ...BOOKS, omit: ['type'] } } });
  expect((await get('/books/1')).data.attributes).toEqual({ title: 'a' });
});

test('a resource inside an attribute, or beside a collection, is served as its identifier', async () => {
  const book = { id: 1, citations: [{ page: 7, book: { id: 2 } }] };
  const more = `type Citation { page: Int!, book: Book! }
    type Found { books: [Book!]!, related: [Book!]!, best: Citation, narrower: Found }
    extend type Query { search: Found! }`;
  const search = () => ({ books: [book], related: [{ id: 3 }], best: book.citations[0] });
  const schema = oneBook('citations: [Citation!]!', book, more, { Query: { search } });
  const serving = (meta) => mount(schema, { resources: { Book: { type: 'books', many: 'search', meta } } });
  const { get } = await serving(['related', 'best']);
  expect((await (await serving([])).get('/books')).meta ?? {}).toEqual({});
  await expect(async () => serving(['narrower'])).rejects.toThrow('Found is no resource, and contains itself');
  await expect(async () => serving(['worst'])).rejects.toThrow('"meta" names worst, but its result has no such field');

  const citation = { page: 7, book: { type: 'books', id: '2' } };
  const { data, meta } = await get('/books');
  expect(data[0].attributes).toEqual({ citations: [citation] });
  expect(meta).toEqual({ related: [{ type: 'books', id: '3' }], best: citation });
  expect((await get('/openapi.json')).components.schemas.Citation.properties.book).toMatchObject({
    required: ['type', 'id'],
    properties: { type: { const: 'books' }, id: { type: 'string' } },
  });
});

describe('nothing is lost on an ordinary schema', () => {
  function shelf() {
    const books = range(100).map((id) => ({ id, title: 'Old', pages: 1, authorId: id < 3 ? 9 : null }));
    const schema = schemaOf(
      `type Book @resource(type: "books", one: "book", many: "books", update: "edit", delete: "drop") {
        id: ID!, title: String!, pages: Int!, author: Author
      }
      type Author @resource(type: "authors", one: "author", update: "touch") { id: ID!, books: [Book!]! @relationship(inverse: "author") }
      type PageInfo { hasNextPage: Boolean!, endCursor: String }
      type Books { nodes: [Book!]!, totalCount: Int!, pageInfo: PageInfo! }
      type Edited { book: Book, error: Boolean! }
      type Query { book(id: Int!): Book, author(id: ID!): Author, books(first: Int, after: String, offset: Int): Books! }
      type Mutation { edit(id: Int!, title: String!, pages: Int!): Edited!, drop(id: Int!): Boolean, touch(id: ID!): Author }`,
      {
        Query: {
          book: (_root, { id }, { loaders }) => loaders.book.load(id),
          author: (_root, { id }) => ({ id, books: books.slice(0, 2) }),
          books: (_root, { first, offset }) => ({
            nodes: books.slice(offset, offset + Math.min(first, 20)),
            totalCount: books.length,
          }),
        },
        Mutation: {
          edit: (_root, values) =>
            values.pages > 0
              ? { error: false, book: Object.assign(books[values.id - 1], values) }
              : { error: values.pages < 0 },
          drop: () => Boolean(books.pop()),
          touch: (_root, { id }) => ({ id, books: [] }),
        },
      },
    );
    const context = () => ({
      loaders: { book: new DataLoader(async (ids) => ids.map((id) => ({ ...books[id - 1] }))) },
    });
    return { books, mounting: mount(schema, { context, transact: (work) => work() }) };
  }
  const edit = (attributes) => ({ type: 'books', id: '1', attributes });

  test("a request's DataLoader does not undo one step of a batch with the next", async () => {
    const { books, mounting } = shelf();
    await (await mounting).atomic([{ title: 'New' }, { pages: 2 }].map((each) => ({ op: 'update', data: edit(each) })));
    expect(books[0]).toMatchObject({ title: 'New', pages: 2 });
  });

  test('a true error flag, or no resource, is a failure', async () => {
    const { write } = await shelf().mounting;
    const statusOf = async (pages) => (await write('PATCH', '/books/1', edit({ pages }))).status;
    expect([await statusOf(5), await statusOf(0), await statusOf(-1)]).toEqual([200, 422, 422]);
  });

  test('a resolver that gives fewer than were asked for skips no rows', async () => {
    const { walk } = await shelf().mounting;
    expect((await walk('/books')).flatMap(({ data }) => idsOf(data))).toEqual(range(100));
  });

  test('a member that could stand alone is never deleted for leaving', async () => {
    const { books, mounting } = shelf();
    const { status } = await (await mounting).write('DELETE', '/authors/9/relationships/books', [
      { type: 'books', id: '1' },
    ]);
    expect([status, books.length]).toEqual([403, 100]);
  });
});

describe('on a Pothos schema', () => {
  function pothos() {
    const authors = range(2).map((id) => ({ id, name: `Author ${id}` }));
    const books = range(230).map((id) => ({ id, title: `Book ${id}`, inPrint: true, authorId: id > 220 ? 2 : 1 }));
    const builder = new SchemaBuilder({ plugins: [RelayPlugin] });
    const [Author, Book, Fault, Payload] = ['Author', 'Book', 'Fault', 'Payload'].map((name) =>
      builder.objectRef(name),
    );
    const connection = (t, itemsOf) =>
      t.connection({ type: Book, resolve: (source, args) => resolveArrayConnection({ args }, itemsOf(source)) });
    Author.implement({
      fields: (t) => ({
        id: t.exposeID('id'),
        name: t.exposeString('name'),
        books: connection(t, ({ id }) => books.filter(({ authorId }) => authorId === id)),
      }),
    });
    Book.implement({
      fields: (t) => ({
        id: t.exposeID('id'),
        title: t.exposeString('title'),
        inPrint: t.exposeBoolean('inPrint'),
        author: t.field({ type: Author, resolve: async ({ authorId }) => authors[authorId - 1] }),
      }),
    });
    Fault.implement({ fields: (t) => ({ message: t.exposeString('message') }) });
    Payload.implement({
      fields: (t) => ({
        book: t.expose('book', { type: Book }),
        userErrors: t.expose('userErrors', { type: [Fault] }),
      }),
    });
    builder.queryType({
      fields: (t) => ({
        book: t.field({
          type: Book,
          args: { bookId: t.arg.int({ required: true }) },
          resolve: (_root, { bookId }) => books.find(({ id }) => id === bookId),
        }),
        books: connection(t, () => books),
      }),
    });
    const Changes = builder.inputType('Changes', {
      fields: (t) => ({
        id: t.int({ required: true }),
        title: t.string({ required: true }),
        inPrint: t.boolean({ defaultValue: true }),
        authorId: t.int(),
      }),
    });
    builder.mutationType({
      fields: (t) => ({
        addBook: t.field({
          type: Payload,
          args: { title: t.arg.string({ required: true }), authorId: t.arg.int({ required: true }) },
          resolve: (_root, args) =>
            args.title
              ? { book: books[books.push({ id: books.length + 1, inPrint: false, ...args }) - 1] }
              : { userErrors: [{ message: 'Give a title.' }] },
        }),
        editBook: t.field({
          type: Payload,
          args: { input: t.arg({ type: Changes, required: true }) },
          resolve: (_root, { input }) => ({ book: Object.assign(books[input.id - 1], input) }),
        }),
        dropBook: t.boolean({
          args: { id: t.arg.int({ required: true }) },
          resolve: (_root, { id }) => id > 230 && Boolean(books.pop()),
        }),
      }),
    });
    return builder.toSchema();
  }
  const resources = {
    Author: { type: 'authors' },
    Book: { ...BOOKS, create: 'addBook', update: 'editBook', delete: 'dropBook' },
  };

  test('a connection of cursors and edges alone pages every way, and is a whole relationship', async () => {
    const schema = pothos();
    const { client, get, walk, jsonapi } = await mount(schema, { resources });
    const { edges } = (
      await dataOf(schema, '{ books(first: 100) { edges { node { id title inPrint author { id name } } } } }')
    ).data.books;
    expect((await client.list('books', { page: { size: 100 }, include: ['author'] })).data).toMatchObject(
      edges.map(({ node }) => node),
    );
    for (const path of ['/books', '/books?page[number]=1&page[size]=110', '/books?page[offset]=0&page[limit]=115'])
      expect((await walk(path)).flatMap(({ data }) => idsOf(data))).toEqual(range(230));
    const [first, second] = await walk('/books?page[size]=100');
    expect((await get(second.links.prev)).data).toEqual(first.data);
    expect((await get('/books/1?include=author')).included[0].relationships.books.data).toHaveLength(220);
    for (const path of ['/books/x', '/books/01', '/authors']) expect((await jsonapi('GET', path)).status).toBe(404);
    expect(await validate(await get('/openapi.json'))).toMatchObject({ valid: true });
  });

  test('flat arguments, payloads and an id inside the input work, and no value is dropped or reset', async () => {
    const { write, jsonapi, get } = await mount(pothos(), { resources });
    const author = (id) => ({ author: { data: { type: 'authors', id } } });
    const create = (attributes) => write('POST', '/books', { type: 'books', attributes, relationships: author('2') });
    expect(await create({ title: 'New' })).toMatchObject({
      status: 201,
      headers: { location: expect.stringMatching(/books\/231$/) },
      body: { data: { attributes: { title: 'New' }, relationships: author('2') } },
    });
    expect(await create({ title: '' })).toMatchObject({ status: 422, body: { errors: [{ detail: 'Give a title.' }] } });
    expect(await create({ title: 'New', inPrint: true })).toMatchObject({
      status: 422,
      body: { errors: [{ detail: '"inPrint" cannot be set here.' }] },
    });

    expect((await write('PATCH', '/books/231', { type: 'books', id: '231', relationships: author('1') })).status).toBe(
      200,
    );
    expect((await get('/books/231')).data).toMatchObject({
      attributes: { title: 'New', inPrint: false },
      relationships: author('1'),
    });
    expect([(await jsonapi('DELETE', '/books/1')).status, (await jsonapi('DELETE', '/books/231')).status]).toEqual([
      422, 204,
    ]);
    const batch = { 'atomic:operations': [{ op: 'remove', ref: { type: 'books', id: '1' } }] };
    expect((await jsonapi('POST', '/operations', batch, { 'content-type': ATOMIC })).status).toBe(403);
  });
});

test('on plain Prisma calls it gives what graphql-js does, and a batch is one of their transactions', async () => {
  const url = sqliteDatabase();
  await teamsheet(['seed', '--players', '12'], { DATABASE_URL: url });
  const prisma = new PrismaClient({ adapter: new PrismaLibSql({ url }) });
  onTestFinished(() => prisma.$disconnect());
  const schema = schemaOf(
    `type Player @resource(type: "players", one: "player", many: "players", update: "rename") { id: ID!, name: String!, skills: [Skill!]! }
    type Skill @resource(type: "skills") { id: ID!, skill: String!, value: Float!, player: Player! }
    type Query { player(id: Int!): Player, players: [Player!]! }
    type Mutation { rename(id: Int!, name: String): Player! }`,
    {
      Query: {
        player: (_root, where, db) => db.player.findUnique({ where }),
        players: (_root, _args, db) => db.player.findMany({ orderBy: { id: 'asc' } }),
      },
      Player: { skills: ({ id }, _args, db) => db.skill.findMany({ where: { playerId: id } }) },
      Skill: { player: ({ playerId }, _args, db) => db.player.findUnique({ where: { id: playerId } }) },
      Mutation: { rename: (_root, { id, ...data }, db) => db.player.update({ where: { id }, data }) },
    },
  );
  const { client, atomic } = await mount(schema, {
    context: () => prisma,
    transact: (work, db) => db.$transaction(work),
  });
  const rename = (id) => ({ op: 'update', data: { type: 'players', id, attributes: { name: `Renamed ${id}` } } });
  expect([(await atomic([rename('1')])).status, (await atomic([rename('2'), rename('99')])).status]).toEqual([
    200, 404,
  ]);

  const source = '{ players { id name skills { id skill value player { id name } } } }';
  const { players } = JSON.parse(JSON.stringify(await graphql({ schema, source, contextValue: prisma }))).data;
  expect((await client.list('players', { include: ['skills.player'] })).data).toMatchObject(players);
  expect(players.filter(({ name }) => name.startsWith('Renamed'))).toMatchObject([{ id: '1' }]);
});
