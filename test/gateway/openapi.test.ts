// Drafts from OpenAPI descriptions. `OPENAPI_FILES` names real ones, as JSON and with commas between, to check those too.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { printType } from 'graphql';
import { expect, test } from 'vitest';
import { createGatewaySchema, draftSchema } from '../../src/gateway/index.js';
import { scratchFolder } from '../support/database.js';
import { gatewayFromDraft } from '../support/gateway.js';
import { mockUpstream } from '../support/mock-upstream.js';
import { answerExamples } from '../support/openapi-examples.js';
import { teamsheet } from '../support/process.js';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const object = (properties, required) => ({ type: 'object', properties, required });
const list = (items) => ({ type: 'array', items });
const text = { type: 'string' };
const identifier = (type) => object({ type: { const: type }, id: text });
const content = (schema) => ({ content: { 'application/vnd.api+json': { schema } } });
const gives = (data, status = 200) => ({
  responses: { [status]: content(object({ data, links: object({ next: text }) })) },
});
const takes = (data) => ({ requestBody: content(object({ data })) });
const query = (name, schema, more) => ({ in: 'query', name, schema, ...more });
const DONE = { responses: { 204: {} } };

const LIBRARY = {
  openapi: '3.1.0',
  servers: [{ url: 'https://library.example/{version}', variables: { version: { default: 'v1' } } }],
  paths: {
    '/books': {
      get: {
        summary: 'Lists the "books".',
        parameters: [
          query('filter[branch-id]', text, { required: true }),
          query('filter[genre]', list(ref('Genre'))),
          query('sort', list({ enum: ['title', '-title'] }), { explode: false }),
          query('include', list({ enum: ['written-by'] }), { explode: false }),
          query('fields[books]', text),
          ...['page[size]', 'page[cursor]'].map((name) => query(name, text)),
          { in: 'header', name: 'revision', required: true, schema: { default: '2' } },
        ],
        ...gives(list(ref('Book'))),
      },
      post: {
        ...takes(
          object({
            type: { const: 'books' },
            attributes: ref('BookAttributes'),
            relationships: object({ 'written-by': object({ data: identifier('people') }) }),
          }),
        ),
        ...gives(ref('Book'), 201),
      },
    },
    '/books/{book-id}': {
      get: gives(ref('Book')),
      patch: { ...takes(object({ id: text, attributes: object({ title: text }) })), ...DONE },
      delete: DONE,
    },
    '/books/{book-id}/reviews': {
      get: { parameters: [query('page[size]', { type: 'integer' })], ...gives(list(ref('Review'))) },
    },
    '/books/{book-id}/relationships/tags': { post: { ...takes(list(identifier('tags'))), ...DONE }, delete: DONE },
    '/books/{book-id}/print': {
      post: {
        operationId: 'print_book',
        requestBody: content(object({ copies: { type: 'integer' } }, ['copies'])),
        responses: { 202: {} },
      },
    },
    '/books/{book-id}/cover': { get: { responses: { 200: { content: { 'image/png': {} } } } } },
    '/search': { get: gives(list({ oneOf: [ref('Review'), ref('Book')] })) },
  },
  components: {
    schemas: {
      Genre: { type: 'string', enum: ['science-fiction', 'science_fiction', '3d', 'true', ''] },
      Part: object({ name: text, parts: list(ref('Part')) }, ['name']),
      BookAttributes: object(
        {
          title: { ...text, description: 'As on the cover.', examples: ['Bees'] },
          genre: { allOf: [ref('Genre')] },
          '2nd edition': { type: ['boolean', 'null'] },
          id: { type: 'integer', format: 'int64', readOnly: true },
          contents: { anyOf: [ref('Part'), { type: 'null' }] },
          format: {
            oneOf: [object({ pages: { type: 'integer', format: 'int32' } }), object({ minutes: { type: 'number' } })],
          },
          extra: { type: 'object' },
          password: { ...text, writeOnly: true },
        },
        ['title'],
      ),
      Book: {
        allOf: [
          identifier('books'),
          object({
            attributes: ref('BookAttributes'),
            relationships: object({
              'written-by': object({ data: identifier('people') }),
              tags: object({ data: list(identifier('tags')) }),
              reviews: object({}),
              shelf: object({}),
            }),
          }),
        ],
      },
      Review: object({
        type: { ...text, description: 'Always `reviews`.', example: 'reviews' },
        id: text,
        attributes: object({ stars: { type: 'number' } }),
      }),
    },
  },
};

test('a draft has typed attributes, filters and sorts, the required arguments, and only the operations that exist', async () => {
  const { url, requests, lines } = await mockUpstream({
    '/books': { data: [] },
    'POST /books': { data: { type: 'books', id: '1' } },
  });
  const { schema, data, notices } = await gatewayFromDraft({ openapi: LIBRARY, upstream: url });
  expect(requests).toEqual([]);
  const printed = (...names) => names.map((name) => printType(schema.getType(name)).replace(/\s+/g, ' '));
  expect(printed('Query', 'Mutation', 'Book', 'Genre', 'BookFormat', 'BookFilter', 'CreateBookInput')).toEqual([
    'type Query { """Lists the "books".""" books(filter: BookFilter!, sort: [BookSort!], first: Int, after: String): BookConnection! book(id: ID!): Book search(after: String): SearchItemConnection! }',
    'type Mutation { createBook(input: CreateBookInput!): Book! updateBook(id: ID!, input: UpdateBookInput!): Book! deleteBook(id: ID!): ID! addBookTags(id: ID!, tags: [ID!]!): Book! removeBookTags(id: ID!): Book! printBook(id: ID!, body: PrintBookBodyInput!): Boolean! }',
    'type Book { id: ID! """As on the cover.""" title: String genre: Genre _2ndEdition: Boolean idAttribute: BigInt contents: Part format: BookFormat extra: JSON writtenBy: Person tags: [Tag!] reviews(first: Int, after: String): ReviewConnection meta: JSON notSent: [String!]! omitted: [JSON!] }',
    'enum Genre { SCIENCE_FICTION SCIENCE_FICTION2 _3D TRUE EMPTY }',
    'type BookFormat { pages: Int minutes: Float }',
    'input BookFilter { branchId: String! genre: [Genre!] }',
    'input CreateBookInput { """As on the cover.""" title: String! genre: Genre _2ndEdition: Boolean contents: PartInput format: CreateBookFormatInput extra: JSON password: String writtenBy: ID }',
  ]);
  expect(notices).toEqual(
    [
      /^GET \/books\/\{book-id\}\/cover: .*left out/,
      /^revision \(2\): .*requires this header/,
      /^shelf of books: .*left out/,
    ].map((each) => expect.stringMatching(each)),
  );

  await data(
    '{ books(filter: { branchId: "7", genre: [_3D, SCIENCE_FICTION] }, sort: [TITLE_DESC], first: 5) { nodes { writtenBy { id } tags { id } } } }',
  );
  expect(lines()[0]).toMatch(
    /^GET \/books\?filter\[branch-id\]=7&filter\[genre\]=3d&filter\[genre\]=science-fiction&sort=-title&page\[size\]=5&include=written-by&/,
  );
  await data('mutation { createBook(input: { title: "Bees", _2ndEdition: true, genre: EMPTY, writtenBy: 9 }) { id } }');
  expect(requests[0].body.data).toEqual({
    type: 'books',
    attributes: { title: 'Bees', genre: '', '2nd edition': true },
    relationships: { 'written-by': { data: { type: 'people', id: '9' } } },
  });
});

test("filters nest, a shared identifier's example is no fact, and a write's answer may be described without its id", async () => {
  const shared = object({ type: { ...text, example: 'reviews' }, id: text });
  const subscription = (more) =>
    object({ type: { const: 'subscriptions' }, attributes: object({ plan: text }), ...more });
  const relationships = object({ payer: object({ data: ref('Identifier') }) });
  const parameters = ['filter[year]', 'filter[year][gt]', 'filter[payer][name][like]'].map((name) => query(name, text));
  const paths = {
    '/subscriptions': {
      post: { ...takes(subscription()), ...gives(subscription(), 201) },
      get: { parameters, ...gives(list(subscription({ id: text, relationships }))) },
    },
  };
  const { url, lines } = await mockUpstream({ '/subscriptions': { data: [] } });
  const openapi = { openapi: '3.0.3', paths, components: { schemas: { Identifier: shared } } };
  const { data, codes, draft, notices } = await gatewayFromDraft({ openapi, upstream: url });
  expect(notices).toEqual([expect.stringMatching(/^payer of subscriptions: The relationship was left out/)]);
  expect(draft).toContain('Input!): SubscriptionResource! @request');
  await data('{ subscriptionResources(filter: { yearWhere: { gt: "1" }, payer: { name: { like: "A" } } }) { meta } }');
  expect(lines()).toEqual(['GET /subscriptions?filter[year][gt]=1&filter[payer][name][like]=A']);
  expect(await codes('{ subscriptionResources(filter: { year: "2", yearWhere: { gt: "1" } }) { meta } }')).toEqual([
    'BAD_USER_INPUT',
  ]);
});

test('a second draft from the same parsed description is the same', async () => {
  const openapi = structuredClone(LIBRARY);
  expect(await draftSchema({ openapi })).toBe(await draftSchema({ openapi }));
});

test('a draft answers its own examples', async () => {
  expect(await answerExamples(LIBRARY)).toBe(10);
});

test.each(process.env.OPENAPI_FILES?.split(',') ?? [])('the draft of %s answers its own examples', async (file) => {
  const answered = await answerExamples(JSON.parse(readFileSync(file, 'utf8')));
  console.log(`${file}: ${answered} fields`);
  expect(answered).toBeGreaterThan(0);
});

test.each([
  [undefined, '/api', 'api/books'],
  ['http://localhost/mock/api', '/api', 'books'],
  ['https://library.example', '', 'v1/books'],
  ['http://localhost/v1', '/v1', 'v1/books'],
])('paths are relative to the upstream %s', async (upstream, prefix, path) => {
  const openapi = { ...LIBRARY, paths: { [`${prefix}/books`]: LIBRARY.paths['/books'] } };
  expect(await draftSchema({ openapi, upstream })).toContain(`BookConnection! @request(path: "${path}")`);
});

test('the command reads YAML, and no $ref leads to another file or host', async () => {
  const { url, requests } = await mockUpstream({});
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'other.json'), '{ "properties": { "leaked": { "type": "string" } } }');
  writeFileSync(
    join(cwd, 'api.yaml'),
    `openapi: 3.0.3
paths:
  /notes:
    get:
      responses:
        200:
          content:
            application/json:
              schema:
                properties:
                  data:
                    items:
                      properties:
                        type: { enum: [notes] }
                        id: { type: string }
                        attributes:
                          properties:
                            near: { $ref: other.json }
                            file: { $ref: "file://${cwd}/other.json#/" }
                            far: { $ref: "${url}/other.json" }
                            chained: { $ref: "#/components/schemas/Outside" }
                            lost: { $ref: "#/components/schemas/Lost" }
                            own: { $ref: "#/components/schemas/Own" }
components:
  schemas:
    Outside: { $ref: "${url}/other.json" }
    Own: { $ref: "#/components/schemas/Own" }`,
  );
  const { code, stdout, stderr } = await teamsheet(['gateway', '--draft', '--openapi', 'api.yaml'], {}, { cwd });
  expect([code, requests, stdout.includes('leaked')], stderr).toEqual([0, [], false]);
  expect(stdout).toContain(
    ['near', 'file', 'far', 'chained', 'lost', 'own'].map((name) => `  ${name}: JSON\n`).join(''),
  );
  expect(stderr).toMatch(/other.json: The \$ref leads to another file.*Lost: The \$ref leads to nothing/s);
});

test.each([
  ['{ "swagger": "2.0" }', 'Swagger 2'],
  ['{ "openapi": ', 'neither JSON nor YAML'],
  ['<html>\n', 'no OpenAPI 3 description'],
  ['title: Notes\n', 'no OpenAPI 3 description'],
  ['openapi: 3.1.0\n', 'no GET operation'],
])('what cannot be drafted from is refused with its cause (%#)', async (openapi, message) => {
  await expect(draftSchema({ openapi })).rejects.toThrow(message);
});

test('whatever its names and schemas, a draft builds', async () => {
  const name = fc.oneof(
    fc.constantFrom(
      ...'id type meta input body first after filter sort Query JSON String node nodes edges BookEdge __typename __proto__ null é 日本 a-b a_b aB 1 page[size] filter[a] filter[a][b] include last'.split(
        ' ',
      ),
    ),
    fc.string({ maxLength: 4 }),
  );
  const { schema } = fc.letrec((tie) => ({
    schema: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        text,
        { type: 'integer' },
        { type: 'array' },
        {},
        true,
        { enum: [] },
        { ...text, readOnly: true, deprecated: true },
        ref('A'),
        ref('B'),
      ),
      fc.array(name, { maxLength: 3 }).map((values) => ({ enum: values })),
      tie('schema').map(list),
      fc
        .dictionary(name, tie('schema'), { maxKeys: 3 })
        .map((properties) => object(properties, Object.keys(properties))),
      fc
        .tuple(fc.constantFrom('allOf', 'oneOf'), fc.array(tie('schema'), { maxLength: 2 }))
        .map(([key, all]) => ({ [key]: all })),
    ),
  }));
  const linkage = fc.oneof(name.map(identifier), name.map(identifier).map(list), schema);
  const resource = fc
    .tuple(
      name,
      schema,
      fc.dictionary(
        name,
        linkage.map((data) => object({ data })),
        { maxKeys: 2 },
      ),
    )
    .map(([type, attributes, relationships]) =>
      object({ ...identifier(type).properties, attributes, relationships: object(relationships) }),
    );
  const data = fc.oneof(resource, resource.map(list), schema);
  const operation = fc
    .tuple(data, data, fc.array(fc.tuple(name, schema, fc.boolean()), { maxLength: 3 }), name)
    .map(([answer, body, parameters, operationId]) => ({
      ...gives(answer),
      ...(operationId.length % 2 ? takes(body) : {}),
      operationId,
      parameters: parameters.map(([each, type, required]) => query(each, type, { required })),
    }));
  const path = fc.oneof(
    fc.constantFrom(
      '/a',
      '/a/{id}',
      '/a/{id}/id',
      '/a/{x}/b',
      '/a/{x}/relationships/b',
      '/a/{id}/b/{id}',
      '/a/{id}/relationships/input',
    ),
    name.map((each) => `/${each}`),
  );
  const paths = fc.dictionary(path, fc.dictionary(fc.constantFrom('get', 'post', 'patch', 'delete'), operation), {
    maxKeys: 5,
  });
  await fc.assert(
    fc.asyncProperty(paths, schema, schema, async (all, A, B) => {
      const openapi = {
        openapi: '3.1.0',
        paths: { ...all, '/ping': { get: gives(text) } },
        components: { schemas: { A, B } },
      };
      const typeDefs = await draftSchema({ openapi });
      expect(createGatewaySchema({ typeDefs, upstream: 'http://localhost/api' }).getQueryType()).toBeDefined();
    }),
    { seed: 23, numRuns: Number(process.env.RUNS ?? 60), endOnFailure: true },
  );
});
