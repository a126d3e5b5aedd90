import { makeExecutableSchema } from '@graphql-tools/schema';
import { validate } from '@readme/openapi-parser';
import { buildSchema, print } from 'graphql';
import { expect, test } from 'vitest';
import { createJsonApi, directives } from '../../src/jsonapi/index.js';
import { mount, problemsOf } from './mount.js';
import { ATLAS_RESOURCES, atlas } from './schemas.js';

async function mountAtlas() {
  const { schema, countries } = atlas();
  const api = await mount(schema, ATLAS_RESOURCES, { transact: (work) => work() });
  return { ...api, countries, codes: async (path) => (await api.get(path)).data.map(({ id }) => id).join(' ') };
}
const landMass = (id) => ({ 'land-mass': { data: { type: 'continents', id } } });

test('documents, linkage, links, includes and fieldsets have the id and the new names', async () => {
  const { get, url, codes } = await mountAtlas();
  const { data, included } = await get('/countries/JP?include=land-mass.members,tongues');
  const self = `${url}/jsonapi/countries/JP`;
  expect(data).toMatchObject({ id: 'JP', links: { self }, relationships: landMass('AS') });
  expect(data.attributes).toEqual({ name: 'Japan', kind: 'monarchy', subdivisions: null });
  expect(included.map(({ id, attributes }) => [id, attributes])).toEqual([
    ['AS', { title: 'Asia' }],
    ['ja', undefined],
  ]);
  const { links } = data.relationships['land-mass'];
  expect(links).toEqual({ self: `${self}/relationships/land-mass`, related: `${self}/land-mass` });
  for (const link of Object.values(links)) expect((await get(link)).data.id).toBe('AS');
  expect(await codes('/continents/EU/members?filter[kind]=monarchy')).toBe('BE');

  const sparse = (await get('/countries/JP?fields[countries]=kind,tongues')).data;
  expect([sparse.attributes, Object.keys(sparse.relationships)]).toEqual([{ kind: 'monarchy' }, ['tongues']]);
});

test.each([
  ['/countries?sort=id', 'BE FR JP'],
  ['/countries?sort=kind', 'BE JP FR'],
  ['/countries?sort=land-mass.id', 'JP FR BE'],
  ['/countries?filter[id][in]=JP&filter[id][in]=FR', 'FR JP'],
  ['/countries?filter[kind]=republic', 'FR'],
  ['/countries?filter[land-mass.id]=AS', 'JP'],
  ['/countries?filter[and][0][not][kind]=republic', 'BE JP'],
  ['/countries?filter=kind:monarchy,land-mass:EU', 'BE'],
  ['/continents?filter[title]=Asia', 'AS'],
  ['/continents?filter[members][kind]=republic', 'EU'],
])('sorts and filters take them: %s', async (path, expected) => {
  expect(await (await mountAtlas()).codes(path)).toBe(expected);
});

test("GraphQL's names are unknown, and a resolver's fault names the parameter that was sent", async () => {
  const { jsonapi } = await mountAtlas();
  for (const query of ['sort=code', 'filter[type]=republic', 'include=continent', 'fields[countries]=languages'])
    expect((await jsonapi('GET', `/countries?${query}`)).status, query).toBe(400);
  for (const path of ['/countries/FR/continent', '/countries/XX'])
    expect((await jsonapi('GET', path)).status).toBe(404);
  const { body } = await jsonapi('GET', '/countries?filter[id]=FR&filter[kind]=anarchy');
  expect(body.errors).toMatchObject([{ source: { parameter: 'filter[kind]' } }]);
});

test('writes take them, and the client gives a key that the mutation asks for', async () => {
  const { write, jsonapi, atomic, countries, codes } = await mountAtlas();
  const nepal = { type: 'countries', attributes: { name: 'Nepal', kind: 'monarchy' }, relationships: landMass('AS') };
  expect(await write('POST', '/countries', { ...nepal, id: 'NP' })).toMatchObject({
    status: 201,
    headers: { location: expect.stringMatching(/\/countries\/NP$/) },
  });
  expect((await write('POST', '/countries', nepal)).status).toBe(422);
  expect(await write('POST', '/countries', { ...nepal, id: 'FR' })).toMatchObject({
    status: 409,
    body: { errors: [{ source: { pointer: '/data/id' } }] },
  });

  await atomic([{ op: 'update', data: { type: 'countries', id: 'NP', attributes: { kind: 'republic' } } }]);
  await write('POST', '/countries/NP/relationships/tongues', [{ type: 'languages', id: 'nl' }]);
  await write('POST', '/continents/EU/relationships/members', [{ type: 'countries', id: 'NP' }]);
  expect(countries.at(-1)).toEqual({
    code: 'NP',
    name: 'Nepal',
    type: 'REPUBLIC',
    continentCode: 'EU',
    languageCodes: ['nl'],
  });
  expect((await jsonapi('DELETE', '/countries/BE')).status).toBe(204);
  expect(await codes('/countries')).toBe('FR JP NP');
});

test.each([
  [{ attributes: { kind: 'empire' } }, '/data/attributes/kind'],
  [{ attributes: { kind: 'anarchy' } }, '/data/attributes/kind'],
  [{ attributes: { code: 'ZZ' } }, '/data/attributes/code'],
  [{ relationships: landMass('XX') }, '/data/relationships/land-mass/data'],
])('an error points at what was sent: %j', async (changes, pointer) => {
  const { write } = await mountAtlas();
  expect(await write('PATCH', '/countries/FR', { type: 'countries', id: 'FR', ...changes })).toMatchObject({
    status: 422,
    body: { errors: [{ source: { pointer } }] },
  });
});

test('an ETag of a sparse document guards a write', async () => {
  const { jsonapi } = await mountAtlas();
  const { etag } = (await jsonapi('GET', '/countries/FR?fields[countries]=name,subdivisions')).headers;
  const data = { type: 'countries', id: 'FR', attributes: { kind: 'monarchy' } };
  const save = async () => (await jsonapi('PATCH', '/countries/FR', { data }, { 'if-match': etag })).status;
  expect([await save(), await save()]).toEqual([200, 412]);
});

test('the OpenAPI description has only the new names', async () => {
  const description = await (await mountAtlas()).get('/openapi.json');
  const { paths, components } = description;
  const { get, post } = paths['/jsonapi/countries'];
  expect(Object.keys(components.schemas.Country.properties.attributes.properties)).toContain('kind');
  expect(Object.keys(components.schemas.CountryFilterForCountry.properties)).toEqual(
    'id kind land-mass and not'.split(' '),
  );
  expect(get.parameters.map(({ name }) => name)).toEqual(expect.arrayContaining(['filter[id]', 'filter[kind][eq]']));
  expect(Object.values(post.requestBody.content)[0].schema.properties.data).toMatchObject({
    required: ['type', 'id'],
    properties: { attributes: { required: ['name', 'kind'] } },
  });
  expect(paths).toHaveProperty(['/jsonapi/countries/{id}/relationships/land-mass']);
  expect(JSON.stringify(paths)).not.toMatch(/continentCode|filter\[(code|type)/);
  expect(await validate(description)).toMatchObject({ valid: true });
});

test('the directive says the same, a field named id can stay, and resolvers see their own names', async () => {
  const seen = [];
  const post = (_root, { slug }, _context, { fieldNodes }) =>
    seen.push(print(fieldNodes[0]).replace(/\s+/g, ' ')) && { slug, id: 7, type: (_a, _c, info) => info.fieldName };
  const typeDefs = `type Query { post(id: ID, slug: String): Post }
    type Post @resource(type: "posts", one: "post", id: "slug", rename: [{ field: "id", to: "number" }, { field: "type", to: "kind" }]) {
      id: Int!, slug: String!, type: String
    }`;
  const { get } = await mount(
    makeExecutableSchema({ typeDefs: [directives, typeDefs], resolvers: { Query: { post } } }),
  );
  const { id, attributes, links } = (await get('/posts/a%2Fb')).data;
  expect([id, attributes, seen]).toEqual(['a/b', { number: 7, kind: 'type' }, ['post { slug id type }']]);
  expect(links.self).toMatch(/\/posts\/a%2Fb$/);
});

const POSTS = buildSchema(`
  type Post { slug: String!, id: ID!, title: String, body: String, tags: [String] }
  input PostFilter { title: String, text: String }
  type Query { post(id: ID!): Post, posts(filter: PostFilter): [Post] }
  type Mutation { edit(id: ID!, title: String, text: String): Post }`);

test.each([
  [{ id: 'slag', omit: ['id'] }, 'Unknown field "slag" on Post. Did you mean "slug"?'],
  [{ id: 'tags', omit: ['id'] }, 'Post.tags must be a scalar'],
  [{ id: 'slug' }, 'Post.id cannot be served: JSON:API allows no field of that name. To keep it, give it another in'],
  [
    { id: 'slug', omit: ['id'], one: 'post' },
    'Query.post cannot serve Post: it looks one up by id, but the id is slug',
  ],
  [{ rename: { titel: 'name' } }, 'Unknown field "titel" on Post. Did you mean "title"?'],
  [{ rename: { title: 'body' } }, 'Post.title cannot be renamed to "body": Post.body has that name too.'],
  [{ rename: { title: 'type' } }, 'JSON:API reserves that name'],
  [{ rename: { title: 'links' } }, 'JSON:API reserves that name'],
  [{ rename: { title: 'a.b' } }, 'a member name has only letters and digits'],
  [{ rename: { title: 3 } }, 'a member name has only letters and digits'],
  [{ rename: { id: 'key' } }, 'it is the id'],
  [{ rename: { title: 'name' }, omit: ['title'] }, 'it is not shown'],
  [{ rename: { title: 'text' }, many: 'posts' }, 'PostFilter takes title and text'],
  [{ rename: { title: 'text' }, one: 'post', update: 'edit' }, 'Mutation.edit takes title and text'],
])('a setting that cannot hold is refused: %j', (settings, message) => {
  expect(problemsOf(POSTS, { Post: { type: 'posts', ...settings } })).toEqual([expect.stringContaining(message)]);
});

test('two fields can swap names', () => {
  expect(problemsOf(POSTS, { Post: { type: 'posts', rename: { title: 'body', body: 'title' } } })).toEqual([]);
});

test('one error lists every problem of a schema, and none that only follows from another', () => {
  const schema = buildSchema(`
    union Thing = Book | Shelf
    type Book { id: ID!, type: String, thing: Thing, cover(size: Int!): String, shelf: Shelf, sequels(take: Int!): [Book] }
    type Shelf { code: ID!, books: [Book] }
    type Query { book(id: ID!, edition: Int!): Book, books(cursor: String): [Book], shelves: Int }
    type Mutation { edit(id: ID!): Book, drop(id: ID!, why: String!, who: ID!): ID }`);
  const resources = {
    Bok: { type: 'boks' },
    Book: { type: 'books', one: 'book', many: 'books', create: 'add', update: 'edit', delete: 'drop', lsted: true },
    Shelf: { type: 'books', many: 'shelves', version: 'revision', relationships: { books: { inverse: 'home' } } },
  };
  expect(() => createJsonApi({ schema, resources })).toThrow(/^The schema has 16 problems:\n- Unknown type "Bok"/);
  expect(problemsOf(schema, resources)).toEqual(
    [
      'Unknown type "Bok"',
      'Unknown setting "lsted"',
      'Query.book cannot serve Book: it needs the argument edition',
      'Query.books cannot serve Book: it takes cursor',
      'Shelf has no field id. Name the field that identifies it in "id".',
      'Unknown field "revision" on Shelf',
      'Query.shelves cannot serve Shelf',
      'Book and Shelf both have the resource type books',
      'Book.type cannot be served',
      'Book.thing cannot be served',
      'Book.cover cannot be served',
      'Book.sequels cannot be served',
      'Shelf.books has the inverse home',
      'Unknown mutation "add" on Book',
      'it needs why',
      'it needs who',
    ].map((part) => expect.stringContaining(part)),
  );
});
