// The gateway, from its own draft, in front of stand-ins that have the conventions of real services. All data is made up.

import { expect, test } from 'vitest';
import { draftSchema } from '../../src/gateway/index.js';
import { range } from '../support/api.js';
import { gatewayFromDraft } from '../support/gateway.js';
import { document } from '../support/mock-upstream.js';
import { refusal, row, standIn, to } from '../support/stand-in.js';

/** Seven books, of which the first five are by the first of two authors. */
function library({ books = 'books', authors = 'authors', idOf = (_type, n) => n } = {}) {
  const ownBy = (author) => range(7).filter((n) => (n <= 5 ? 1 : 2) === author);
  return [
    ...range(7).map((n) =>
      row(
        books,
        idOf(books, n),
        { title: `Book ${n}`, in_print: n % 2 === 1 },
        { author: to(authors, idOf(authors, n <= 5 ? 1 : 2)) },
      ),
    ),
    ...range(2).map((n) =>
      row(
        authors,
        idOf(authors, n),
        { name: `Author ${n}` },
        { books: ownBy(n).map((each) => to(books, idOf(books, each))) },
      ),
    ),
  ];
}

async function front(upstream, options) {
  const gateway = await gatewayFromDraft({ upstream: upstream.url, ...options });
  expect(new Set(upstream.requests.splice(0).map(({ method }) => method))).toEqual(new Set(['GET']));
  return gateway;
}

/** Reads, pages, filters and writes the library. */
async function expectWhole({ data, pages }, filter = 'filter: { title: "Book 2" }') {
  const all = await pages('books(first: 3, after: $after) { nodes { id title author { name } } ...Page }');
  expect(all.map(({ nodes }) => nodes.map(({ title, author }) => title.at(-1) + author.name.at(-1)).join())).toEqual([
    '11,21,31',
    '41,51,62',
    '72',
  ]);
  const { id } = all[0].nodes[1];
  expect(await data(`query ($id: ID!) { book(id: $id) { title } books(${filter}) { nodes { id } } }`, { id })).toEqual({
    book: { title: 'Book 2' },
    books: { nodes: [{ id }] },
  });
  const { createBook } = await data('mutation { createBook(input: { title: "New" }) { id } }');
  expect(
    await data(
      'mutation ($id: ID!) { updateBook(id: $id, input: { title: "Newer" }) { title } deleteBook(id: $id) }',
      createBook,
    ),
  ).toEqual({
    updateBook: { title: 'Newer' },
    deleteBook: createBook.id,
  });
  expect(await data('query ($id: ID!) { book(id: $id) { id } }', createBook)).toEqual({ book: null });
}

const totalOf = async ({ data }) => (await data('{ books(first: 2) { totalCount } }')).books.totalCount;

function drupal(more) {
  const term = (id, parent, status = true) =>
    row('taxonomy_term--tags', id, { name: `Tag ${id}`, status }, { parent: [to('taxonomy_term--tags', parent)] });
  const article = (id, tags, alt) =>
    row(
      'node--article',
      id,
      { title: `Article ${id}`, status: true, promote: id !== 'b' },
      { field_tags: tags, field_image: to('file--file', 'f', { alt }) },
    );
  const tag = (id) => to('taxonomy_term--tags', id);
  const rows = [
    ...[
      article('a', [tag('x'), to('unknown', 'missing')], 'A pitch'),
      article('b', [tag('hidden'), tag('y')], 'A field'),
      article('c', [], 'Grass'),
    ],
    ...[
      term('x', 'virtual'),
      term('y', 'x'),
      term('hidden', 'x', false),
      row('file--file', 'f', { filename: 'pitch.png' }),
    ],
  ];
  const emptyTypes = ['node--page', 'comment--comment'];
  const types = [...new Set(rows.map(({ type }) => type)), ...emptyTypes];
  return standIn(rows, {
    base: '/en/jsonapi',
    pathOf: (type) => type.replace('--', '/'),
    ...{
      emptyTypes,
      size: 'page[limit]',
      offset: 'page[offset]',
      usualSize: 50,
      omitted: { detail: 'Some are omitted.' },
    },
    canRead: ({ attributes }) => attributes.status !== false,
    textOf: (value) => String(typeof value === 'boolean' ? Number(value) : value),
    paging: ({ next }) => ({ links: next ? { next: { href: next } } : {} }),
    filters: (query) =>
      [...query].flatMap(([name, value]) => {
        const [, member, operator] = /^filter\[(\w+)\](\[operator\])?$/.exec(name) ?? [];
        return member ? [[member, operator ? query.getAll(`filter[${member}][value][]`) : [value]]] : [];
      }),
    guard({ url, path, root, query }) {
      if (url.pathname === '/jsonapi') return Response.redirect(`${url.origin}/en/jsonapi`, 301);
      if (
        query.has('page[size]') ||
        [...query.keys()].some((name) => /^(?!filter|page|sort|include|fields)/.test(name))
      )
        return refusal(400, 'Unknown parameter.');
      const links = types.map((type) => [type, { href: `${root}/${type.replace('--', '/')}` }]);
      return path === '' ? document({ data: [], links: Object.fromEntries(links) }) : undefined;
    },
    ...more,
  });
}

test('Drupal: the draft says which URL to use, leaves out empty types, and records how filters are written', async () => {
  const upstream = await drupal();
  await expect(draftSchema({ upstream: `${upstream.origin}/jsonapi` })).rejects.toThrow(
    `use --upstream ${upstream.url}`,
  );
  const { data, ids, draft, notices } = await front(upstream);
  expect(notices).toEqual([expect.stringMatching(/^node--page, comment--comment: The collection is empty/)]);
  expect(draft).toContain('@upstream(lists: BRACKETS, booleans: DIGITS');
  expect(draft).not.toMatch(/type NodePage|IDENTIFIER_META\)/);
  const found = (filter) => ids(`nodeArticles(filter: ${filter}, first: 1, after: $after) { nodes { id } ...Page }`);
  expect(await found('{ id: { operator: "IN", value: ["a", "c"] } }')).toEqual(['a', 'c']);
  expect([await found('{ promote: true }'), await found('{ promote: false }')]).toEqual([['a', 'c'], ['b']]);
  await data('mutation { addNodeArticleFieldTags(id: "c", fieldTags: ["y"]) { id } }');
  expect(await data('{ nodeArticle(id: "c") { fieldTags { name } } }')).toEqual({
    nodeArticle: { fieldTags: [{ name: 'Tag y' }] },
  });
});

test("Drupal: what is deleted, unpublished or virtual is left out and listed, and an identifier's meta stays on its edge", async () => {
  const { data } = await front(await drupal());
  const { nodes } = (
    await data(
      '{ nodeArticles { nodes { fieldTags { name parent { name } } omitted fieldImageEdge { meta node { id } } } } }',
    )
  ).nodeArticles;
  expect(nodes.map(({ fieldTags }) => fieldTags)).toEqual([
    [{ name: 'Tag x', parent: [] }],
    [{ name: 'Tag y', parent: [{ name: 'Tag x' }] }],
    [],
  ]);
  expect(nodes.map(({ omitted }) => omitted)).toEqual([
    [{ field: 'fieldTags', type: 'unknown', id: 'missing', status: 404 }],
    [{ field: 'fieldTags', type: 'taxonomy_term--tags', id: 'hidden', status: 403 }],
    [],
  ]);
  expect(nodes.map(({ fieldImageEdge }) => fieldImageEdge)).toEqual(
    ['A pitch', 'A field', 'Grass'].map((alt) => ({ meta: { alt }, node: { id: 'f' } })),
  );
  expect(
    (await data('{ nodeArticles { nodes { fieldTags { id parent { id } } } } }')).nodeArticles.nodes.flatMap(
      ({ fieldTags }) => fieldTags,
    ),
  ).toEqual([
    { id: 'x', parent: [] },
    { id: 'y', parent: [{ id: 'x' }] },
  ]);
});

test("Rails' jsonapi-resources: relationships are links until they are included, and unknown parameters are refused", async () => {
  const upstream = await standIn(library(), {
    hasLinkage: () => false,
    paging: ({ next, total }) => ({ links: { first: '?', ...(next && { next }) }, meta: { record_count: total } }),
    guard: ({ query }) =>
      query.has('page[limit]') || [...query.values()].includes('') ? refusal(400, 'Not allowed.') : undefined,
  });
  const gateway = await front(upstream, { types: ['books'] });
  expect([gateway.notices, await totalOf(gateway), upstream.lines()]).toEqual([[], 7, ['GET books?page[size]=2']]);
  expect(
    await gateway.ids('author(id: 1) { booksConnection(first: 2, after: $after) { nodes { id } ...Page } }'),
  ).toEqual(['1,2', '3,4', '5']);
  await expectWhole(gateway);
});

test('Django: the root lists its links in data, URLs end in a slash, and an include that fails is found out', async () => {
  const upstream = await standIn(library(), {
    paging: ({ next, total }) => ({ links: { next }, meta: { pagination: { page: 1, count: total } } }),
    finish: ({ links, ...resource }) => resource,
    guard({ url, path, root, query }) {
      if (!url.pathname.endsWith('/') && !path.includes('relationships'))
        return Response.redirect(`${url.origin}${url.pathname}/${url.search}`, 301);
      if (path === '') return document({ data: { books: `${root}/books/`, authors: `${root}/authors/` } });
      return query.get('include')?.includes('books')
        ? new Response('<h1>Server Error (500)</h1>', { status: 500 })
        : undefined;
    },
  });
  const gateway = await front(upstream);
  expect(gateway.draft).toContain('type Book @resource(type: "books", path: "books/", item: "books/{id}/") {');
  expect(gateway.notices).toEqual([
    expect.stringMatching(/^books of authors: The upstream answers 500 to this include/),
  ]);
  expect(await gateway.ids('book(id: 6) { author { books(after: $after) { nodes { id } ...Page } } }')).toEqual([
    '6,7',
  ]);
  expect([upstream.lines().filter((line) => /include=[^&]*books/.test(line)), await totalOf(gateway)]).toEqual([[], 7]);
  await expectWhole(gateway);
});

test('Django: a fieldset has other names than a document, and a relationship is written at its own link', async () => {
  const upstream = await standIn(library(), {
    finish(resource, { query }) {
      if (query.has('fields[books]')) delete resource.attributes.in_print;
      if (resource.relationships.books) resource.relationships.books.links.self += '/';
    },
    guard: ({ url }) => (url.pathname.endsWith('/relationships/books') ? Response.redirect(`${url}/`, 301) : undefined),
  });
  const { data } = await front(upstream, { types: ['books'] });
  await data('mutation { addAuthorBooks(id: 2, books: [1]) { id } }');
  expect((await data('{ author(id: 2) { books { inPrint } } }')).author.books).toEqual(
    [false, true, true].map((inPrint) => ({ inPrint })),
  );
});

test("Lemon Squeezy: a key is required, and a sort has the upstream's own spelling", async () => {
  const upstream = await standIn(library(), {
    base: '/v1',
    hasLinkage: () => false,
    paging: ({ next, total }) => ({ links: next ? { next } : {}, meta: { page: { currentPage: 1, total } } }),
    guard: ({ headers }) =>
      headers.get('authorization') === 'Bearer lemon-key' ? undefined : refusal(401, 'Unauthenticated.'),
  });
  await expect(draftSchema({ upstream: upstream.url, types: ['books'] })).rejects.toThrow(
    'give that in UPSTREAM_HEADERS',
  );
  const gateway = await front(upstream, { types: ['books'], headers: { Authorization: 'Bearer lemon-key' } });
  await gateway.data('{ books(sort: ["inPrint"]) { nodes { id } } }');
  expect([upstream.lines()[0], await totalOf(gateway)]).toEqual([expect.stringContaining('sort=inPrint'), 7]);
  await expectWhole(gateway);
});

test("Planning Center: where, order and per_page, and relationships that are among a resource's own links", async () => {
  const upstream = await standIn(library({ books: 'Book', authors: 'Author' }), {
    base: '/library/v2',
    pathOf: (type) => `${type.toLowerCase()}s`,
    ...{ size: 'per_page', offset: 'offset', sort: 'order' },
    filters: (query) =>
      [...query].flatMap(([name, value]) => (name.startsWith('where[') ? [[name.slice(6, -1), value.split(',')]] : [])),
    paging: ({ next, total, count }) => ({
      links: next ? { next } : {},
      meta: { count, total_count: total, can_query_by: ['title'], can_order_by: ['title'] },
    }),
    finish: ({ relationships, ...resource }, { self, included, each }) => ({
      ...resource,
      relationships: Object.fromEntries(Object.entries(relationships).filter(([name]) => included.includes(name))),
      links: {
        self,
        html: 'https://example.com/',
        ...Object.fromEntries(Object.keys(each.relationships).map((name) => [name, `${self}/${name}`])),
      },
    }),
  });
  const gateway = await front(upstream, { types: ['books'] });
  expect([gateway.notices, await totalOf(gateway)]).toEqual([[], 7]);
  expect(
    await gateway.ids(
      'author(id: 1) { booksConnection(where: { in_print: true }, sort: ["-title"], first: 2, after: $after) { nodes { id } ...Page } }',
    ),
  ).toEqual(['5,3', '1']);
  await expectWhole(gateway, 'where: { title: "Book 2" }');
});

test('Up: nothing is included, so a history is a connection, and tags are written by themselves', async () => {
  const rows = [
    row('accounts', 'main', { displayName: 'Spending' }, { transactions: range(9).map((n) => to('transactions', n)) }),
    ...range(9).map((n) =>
      row(
        'transactions',
        n,
        { description: `Shop ${n}` },
        { account: to('accounts', 'main'), tags: n === 1 ? [to('tags', 'Food')] : [] },
      ),
    ),
    row('tags', 'Food', {}),
  ];
  const upstream = await standIn(rows, {
    ...{ includes: false, offset: 'page[after]', hasLinkage: (_data, name) => name !== 'transactions' },
    finish(resource) {
      if (resource.relationships.tags) delete resource.relationships.tags.links.related;
    },
    guard: ({ method, path }) =>
      /^tags\//.test(path) || (method !== 'GET' && !path.includes('relationships'))
        ? refusal(404, 'Not found.')
        : undefined,
  });
  const { data, ids, schema } = await front(upstream, { types: ['accounts', 'transactions', 'tags'] });
  expect(
    (await data('{ account(id: "main") { transactions(first: 2) { nodes { id } } } }')).account.transactions.nodes,
  ).toEqual([{ id: '1' }, { id: '2' }]);
  expect(upstream.lines().map((line) => line.replace(/&?fields.*/, ''))).toEqual([
    'GET accounts/main?',
    'GET accounts/main/transactions?page[size]=2',
  ]);
  expect(await ids('account(id: "main") { transactions(first: 4, after: $after) { nodes { id } ...Page } }')).toEqual([
    '1,2,3,4',
    '5,6,7,8',
    '9',
  ]);
  expect(
    await data(
      'mutation { addTransactionTags(id: 1, tags: ["Pizza Night"]) { tags { id } } removeTransactionTags(id: 1, tags: ["Food"]) { tags { id } } }',
    ),
  ).toEqual({
    addTransactionTags: { tags: [{ id: 'Food' }, { id: 'Pizza Night' }] },
    removeTransactionTags: { tags: [{ id: 'Pizza Night' }] },
  });
  expect(schema.getQueryType().getFields().tag).toBeUndefined();
});

test.each([
  ['is refused', () => refusal(400, 'At least one filter[] is required.'), "--draft 'predictions?filter[NAME]=VALUE'"],
  ['is empty', () => document({ data: [] }), 'predictions: The collection is empty'],
])(
  'MBTA: a key in a header, plural paths for singular types, and a collection that %s without a filter',
  async (_how, unfiltered, advice) => {
    const rows = [
      ...range(2).map((n) => row('stop', `s${n}`, { name: `Stop ${n}` })),
      ...range(8).map((n) => row('prediction', n, { direction_id: n % 2 }, { stop: to('stop', n <= 2 ? 's1' : 's2') })),
    ];
    const upstream = await standIn(rows, {
      ...{ base: '', pathOf: (type) => `${type}s`, size: 'page[limit]', offset: 'page[offset]' },
      finish: ({ links, ...resource }, { self }) =>
        resource.type === 'stop' ? { ...resource, links: { self: new URL(self).pathname } } : resource,
      guard({ headers, path, query }) {
        if (headers.get('x-api-key') !== 'transit-key') return refusal(403, 'Forbidden.');
        if (path.startsWith('predictions/')) return refusal(404, 'Resource Not Found');
        return path === 'predictions' && !query.has('filter[stop]') ? unfiltered() : undefined;
      },
    });
    const headers = { 'x-api-key': 'transit-key' };
    await expect(draftSchema({ upstream: upstream.url, headers, types: ['predictions'] })).rejects.toThrow(advice);
    const { ids, run, data, draft } = await front(upstream, { headers, types: ['predictions?filter[stop]=s1'] });
    expect(draft).toContain('path: "predictions?filter[stop]={stop}"');
    expect(
      await ids(
        'predictions(stop: "s2", filter: { direction_id: 1 }, first: 2, after: $after) { nodes { id } ...Page }',
      ),
    ).toEqual(['3,5', '7']);
    expect((await run('{ predictions { nodes { id } } }')).errors[0].message).toContain(
      '"stop" of type "String!" is required',
    );
    expect(await data('{ stop(id: "s2") { name } stops { nodes { id } } }')).toEqual({
      stop: { name: 'Stop 2' },
      stops: { nodes: [{ id: 's1' }, { id: 's2' }] },
    });
  },
);

test('Terraform Cloud: a collection is listed below its organisation and read elsewhere, and actions are requests', async () => {
  const rows = range(4).map((n) => row('workspaces', `ws-${n}`, { name: `app-${n}`, locked: n === 4 }));
  const upstream = await standIn(rows, {
    base: '/api/v2',
    paging: ({ next, total }) => ({
      links: { next },
      meta: { pagination: { 'next-page': next && 2, 'total-pages': 2, 'total-count': total } },
    }),
    finish: (resource) => ({ ...resource, links: {} }),
    guard({ path, query, body }, { collection, one }) {
      if (path === 'workspaces') return refusal(404, 'not found');
      if (path === 'organizations/acme/workspaces')
        return collection(rows.filter(({ attributes }) => attributes.name.includes(query.get('search[name]') ?? '')));
      if (path !== 'workspaces/ws-1/actions/lock') return undefined;
      Object.assign(rows[0].attributes, { locked: true, name: body.reason });
      return one(rows[0]);
    },
  });
  const added = `extend type Query { search(organization: ID!, name: String @parameter(name: "search[name]")): WorkspaceConnection! @request(path: "organizations/{organization}/workspaces") }
    extend type Mutation { lockWorkspace(id: ID!, body: JSON): Workspace @request(method: POST, path: "workspaces/{id}/actions/lock") }`;
  const { data, draft } = await front(upstream, {
    types: ['organizations/acme/workspaces'],
    edit: (text) => text + added,
  });
  expect(draft).toContain('path: "organizations/acme/workspaces", item: "workspaces/{id}"');
  expect(
    await data(
      '{ workspace(id: "ws-2") { name } workspaces { totalCount } search(organization: "acme", name: "-3") { nodes { id } } }',
    ),
  ).toEqual({
    workspace: { name: 'app-2' },
    workspaces: { totalCount: 4 },
    search: { nodes: [{ id: 'ws-3' }] },
  });
  expect(await data('mutation { lockWorkspace(id: "ws-1", body: { reason: "Freeze" }) { name locked } }')).toEqual({
    lockWorkspace: { name: 'Freeze', locked: true },
  });
});

test('Klaviyo: a revision header, filters as text, and fieldsets that name only attributes', async () => {
  const upstream = await standIn(library({ books: 'book', authors: 'author' }), {
    ...{ pathOf: (type) => `${type}s`, offset: 'page[cursor]', hasLinkage: () => false },
    filters: (query) =>
      [...(query.get('filter') ?? '').matchAll(/equals\((\w+),"(.*?)"\)/g)].map(([, name, value]) => [name, [value]]),
    finish: (resource, { each, self, included }) => ({
      ...resource,
      relationships: Object.fromEntries(
        Object.entries(each.relationships).map(([name, data]) => [
          name,
          { ...(included.includes(name) && { data }), links: { related: `${self}/${name}/` } },
        ]),
      ),
    }),
    guard({ headers, query }) {
      if (!headers.has('revision')) return refusal(400, 'Missing required header.');
      const wrong = [...query].find(([name, value]) => name.startsWith('fields') && /^$|author|books/.test(value));
      return wrong && refusal(400, 'Not a valid field.', wrong[0]);
    },
  });
  const gateway = await front(upstream, { types: ['books'], headers: { revision: '2026-07-15' } });
  await gateway.data('{ book(id: 1) { title author { id } } }');
  expect(upstream.lines()).toEqual(['GET books/1?include=author&fields[book]=title']);
  await expectWhole(gateway, 'filter: "equals(title,\\"Book 2\\")"');
});

test('Patreon: attributes and relationships come only when they are asked for, and the draft says what to do', async () => {
  const upstream = await standIn(library({ books: 'book', authors: 'author' }), {
    ...{ pathOf: (type) => `${type}s`, size: 'page[count]', offset: 'page[cursor]', hasLinks: false },
    paging: ({ next, total }) => ({
      meta: { pagination: { total, cursors: { next: next && new URL(next).searchParams.get('page[cursor]') } } },
    }),
    finish: (resource, { query, included, each }) => ({
      ...resource,
      attributes: query.has(`fields[${each.type}]`) ? resource.attributes : {},
      relationships: Object.fromEntries(
        included.flatMap((name) => (name in each.relationships ? [[name, { data: each.relationships[name] }]] : [])),
      ),
    }),
    guard: ({ query }) =>
      [...query].some(([name, value]) => name.startsWith('fields') && /author/.test(value))
        ? refusal(400, 'Invalid field.')
        : undefined,
  });
  expect((await front(upstream, { types: ['books'] })).notices).toContainEqual(
    expect.stringMatching(/^book: No attribute was sent.*fields\[TYPE\]=/),
  );
  const gateway = await front(upstream, {
    types: ['books?fields[book]=title%2Cin_print&fields[author]=name&include=author'],
  });
  expect(gateway.draft).toMatch(/fieldsets: REQUIRED.*cursor: "page\[cursor\]", next: "meta.pagination.cursors.next"/);
  expect(await gateway.data('{ book(id: 1) { title notSent author { name } } }')).toEqual({
    book: { title: 'Book 1', notSent: [], author: { name: 'Author 1' } },
  });
  await expectWhole(gateway);
});

test('API Platform: ids are paths, an attribute is named id, and lists have brackets', async () => {
  const pathOf = (type) => `${type.toLowerCase()}s`;
  const idOf = (type, n) => `/api/${pathOf(type)}/${n}`;
  const upstream = await standIn(library({ books: 'Book', authors: 'Author', idOf }), {
    ...{
      pathOf,
      idFor: idOf,
      segmentOf: ({ id }) => id.replace(/.*\//, ''),
      hasLinks: false,
      size: 'page[itemsPerPage]',
      number: 'page[page]',
    },
    filters: (query) =>
      [...new Set(query.keys())].flatMap((name) =>
        /^filter\[title\](\[\])?$/.test(name)
          ? [['title', query.getAll(name).slice(name.endsWith('[]') ? 0 : -1)]]
          : [],
      ),
    paging: ({ next, total }) => ({
      links: next ? { next: next.replace(/^.*?\/api/, '/api') } : {},
      meta: { totalItems: total },
    }),
    finish: (resource, { each, query }) =>
      query.has(`fields[${each.type}]`) && !query.get(`fields[${each.type}]`).includes('id')
        ? resource
        : { ...resource, attributes: { id: Number(each.id.replace(/.*\//, '')), ...resource.attributes } },
  });
  const gateway = await front(upstream, { types: ['books'] });
  expect(
    await gateway.data(
      '{ book(id: "/api/books/3") { idAttribute } other: book(id: "/api/authors/1") { id } books(filter: { title: ["Book 1", "Book 7"] }) { totalCount } }',
    ),
  ).toEqual({
    book: { idAttribute: 3 },
    other: null,
    books: { totalCount: 2 },
  });
  await expectWhole(gateway);
});

test.each([
  [
    'Fractal has it in meta',
    {
      number: 'page',
      size: 'per_page',
      paging: ({ next, total, count }) => ({ meta: { pagination: { count, total, links: next ? { next } : [] } } }),
    },
    'next: "meta.pagination.links.next"',
  ],
  [
    'OSF has the total in links',
    { number: 'page', paging: ({ next, total }) => ({ links: { next, meta: { total } } }) },
    '@paging(size: "page[size]")',
  ],
  ['there is none, and pages have numbers', { paging: ({ total }) => ({ meta: { total } }) }, 'number: "page[number]"'],
  [
    'there is none, and pages have offsets',
    { size: 'limit', offset: 'offset', paging: ({ total }) => ({ meta: { count: total } }) },
    'offset: "offset"',
  ],
])('the draft finds the way to the next page where %s', async (_where, conventions, recorded) => {
  const gateway = await front(await standIn(library(), conventions), { types: ['books'] });
  expect([gateway.draft, await totalOf(gateway)]).toEqual([expect.stringContaining(recorded), 7]);
  expect(gateway.notices).toEqual(
    /^(number|offset)/.test(recorded) ? [expect.stringContaining('gives no next link')] : [],
  );
  expect(await gateway.ids('books(after: $after) { nodes { id } ...Page }')).toEqual(['1,2,3', '4,5,6', '7']);
  expect((await gateway.data('{ author(id: 1) { books { title } } }')).author.books).toHaveLength(5);
  await expectWhole(gateway);
});

test('behind a proxy, links have the public host: the draft names the alias, and with it all works', async () => {
  const upstream = await standIn(library(), {
    publicUrl: 'https://public.example/v1',
    hasLinkage: () => false,
    includes: false,
  });
  const { notices } = await front(upstream, { types: ['books'] });
  expect(notices).toContainEqual(expect.stringMatching(/--alias https:\/\/public.example\/v1$/));
  expect(notices).toContainEqual(expect.stringMatching(/^author of books: .*outside the upstream's base URL/));
  expect(notices.join()).not.toContain('always empty');
  await expectWhole(await front(upstream, { types: ['books'], aliases: ['https://public.example/v1'] }));
});

test('a draft waits as Retry-After says, and never writes a failure down as a fact', async () => {
  let refusals = 2;
  let failure;
  const limited = (seconds) => new Response('Slow down', { status: 429, headers: { 'retry-after': seconds } });
  const upstream = await standIn(library(), {
    guard: ({ query }) =>
      query.has('include') || query.has('fields[books]')
        ? refusals-- > 0
          ? limited(refusals ? '0' : new Date().toUTCString())
          : failure?.()
        : undefined,
  });
  const waits = [];
  const patient = await front(upstream, {
    types: ['books'],
    progress: (message, isWaiting) => isWaiting && waits.push(message),
  });
  expect([patient.notices, waits]).toEqual([[], Array(2).fill('The upstream answers 429. Waiting 0 s.')]);

  failure = () => refusal(502, 'The proxy failed.');
  const failing = await front(upstream, { types: ['books'] });
  expect(failing.notices).toContainEqual(
    expect.stringMatching(/^author of books.*could not be checked: The proxy failed \(502\)/),
  );

  failure = () => limited('3600');
  const warnings = [];
  const stopped = await draftSchema({
    upstream: upstream.url,
    types: ['books'],
    warn: (message) => warnings.push(message),
  });
  expect(warnings[0]).toContain('asks for a wait of 3600 s. No more requests were sent');
  expect(
    upstream.lines().filter((line, index, all) => line.includes('include') || index === all.length - 1),
  ).toHaveLength(1);
  expect([patient.draft, failing.draft, stopped].join()).not.toMatch(/refuses: \["|byId: false[,)]/);
});
