import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import relay from 'relay-runtime';
import { expect, onTestFinished, test } from 'vitest';
import { JSONAPI, range } from '../support/api.js';
import { draftedGateway } from '../support/gateway.js';
import { execute } from '../support/process.js';
import { fortuneJs, holidayExtras, kurier, zenStack } from './servers.js';

const USUAL = {
  authors: 'authors',
  books: 'books',
  pages: 'pageCount',
  draft: ['authors,books'],
  mediaType: JSONAPI,
  refusal: 422,
  notices: [],
};
const SERVERS = [
  {
    name: 'ZenStack',
    start: zenStack,
    authors: 'author',
    books: 'book',
    draft: ['author,book'],
    writesRelationships: true,
  },
  { name: 'Fortune.js', start: fortuneJs, pages: 'page-count', draft: [], writesRelationships: true },
  { name: 'jsonapi-server', start: holidayExtras, refusal: 403, isPaged: true },
  {
    ...{ name: 'Kurier', start: kurier, authors: 'author', books: 'book', mediaType: 'application/json', refusal: 400 },
    notices: [
      /gives no next link/,
      /answers 500 to this include/,
      /commas are assumed/,
      /mediaType: "application\/json"/,
    ],
    edit: (draft) => draft.replace('@upstream(', '@upstream(mediaType: "application/json", '),
  },
].map((server) => ({ ...USUAL, ...server }));

/** The gateway, from its own draft of a server that has an author of five books. */
async function start(server) {
  const url = await server.start();
  async function create(type, attributes, relationships) {
    const body = JSON.stringify({ data: { type, attributes, relationships } });
    const response = await fetch(`${url}/${type}`, {
      method: 'POST',
      headers: { 'content-type': server.mediaType },
      body,
    });
    return { type, id: (await response.json()).data.id };
  }
  const author = { data: await create(server.authors, { name: 'Ursula' }) };
  for (const n of range(5)) await create(server.books, { title: `Book ${n}`, [server.pages]: n }, { author });
  return { ...(await draftedGateway(url, server.draft, {}, undefined, server.edit)), author: author.data.id };
}

test.each(SERVERS)('from its own draft, the gateway reads, filters, pages and writes against $name', async (server) => {
  const { graphql, notices } = await start(server);
  async function data(query, variables) {
    const { body } = await graphql(query, variables);
    expect(body.errors).toBeUndefined();
    return body.data;
  }
  expect(notices).toEqual(server.notices.map((pattern) => expect.stringMatching(pattern)));

  for (const size of ['first: 2', 'page: { limit: 2, offset: 0 }']) {
    const pages = [];
    for (let after = null; pages.length === 0 || after; after = pages.at(-1).pageInfo.endCursor) {
      const query = `query ($after: String) { books(sort: ["-title"], ${size}, after: $after) {
        nodes { pageCount author { name } } pageInfo { endCursor } } }`;
      pages.push((await data(query, { after })).books);
    }
    expect(pages.map(({ nodes }) => nodes)).toEqual(
      [[5, 4], [3, 2], [1]].map((page) => page.map((pageCount) => ({ pageCount, author: { name: 'Ursula' } }))),
    );
  }
  const [second] = (await data('{ books(filter: { title: "Book 2" }) { nodes { id pageCount } } }')).books.nodes;
  expect(second.pageCount).toBe(2);

  const { id } = (await data('mutation { createAuthor(input: { name: "Emily" }) { id } }')).createAuthor;
  const { createBook } = await data(
    'mutation ($id: ID) { createBook(input: { title: "Bees", author: $id }) { id author { name } } }',
    { id },
  );
  expect(createBook.author).toEqual({ name: 'Emily' });
  expect(
    await data('mutation ($id: ID!) { updateBook(id: $id, input: { pageCount: 80 }) { title pageCount } }', createBook),
  ).toEqual({ updateBook: { title: 'Bees', pageCount: 80 } });
  const booksWith = (fields) => (server.isPaged ? `books { nodes { ${fields} } }` : `books { ${fields} }`);
  const listOf = (nodes) => ({ books: server.isPaged ? { nodes } : nodes });
  const nested = booksWith(`title author { ${booksWith('pageCount')} }`);
  const emily = listOf([{ title: 'Bees', author: listOf([{ pageCount: 80 }]) }]);
  expect(
    await data(
      `query ($id: ID!) { author(id: $id) { ${nested} } authors(filter: { name: "Emily" }) { nodes { ${nested} } } }`,
      { id },
    ),
  ).toEqual({ author: emily, authors: { nodes: [emily] } });
  expect(
    (await graphql(`mutation { createBook(input: { title: "${'x'.repeat(101)}" }) { id } }`)).body.errors,
  ).toMatchObject([{ extensions: { status: server.refusal } }]);

  await data('mutation ($id: ID!) { deleteBook(id: $id) }', createBook);
  expect(
    await data(`query ($id: ID!, $author: ID!) { book(id: $id) { id } author(id: $author) { ${booksWith('id')} } }`, {
      ...createBook,
      author: id,
    }),
  ).toEqual({ book: null, author: listOf([]) });
  if (!server.writesRelationships) return;
  expect(
    await data('mutation ($id: ID!, $book: ID!) { addAuthorBooks(id: $id, books: [$book]) { books { title } } }', {
      id,
      book: second.id,
    }),
  ).toEqual({ addAuthorBooks: { books: [{ title: 'Book 2' }] } });
});

const connection = (field, key) =>
  `@argumentDefinitions(count: { type: "Int", defaultValue: 2 }, cursor: { type: "String" }) { ${field(
    `(first: $count, after: $cursor, sort: ["title"]) @connection(key: "app_${key}") { edges { node { title } } }`,
  )} }`;
const RELAY = `
  graphql\`query appQuery($id: ID!) { ...appAll ...appOwn }\`;
  graphql\`fragment appAll on Query @refetchable(queryName: "appAllQuery") ${connection((rest) => `books${rest}`, 'books')}\`;
  graphql\`fragment appOwn on Query @refetchable(queryName: "appOwnQuery") ${connection((rest) => `author(id: $id) { booksConnection${rest} }`, 'booksConnection')}\`;`;

test("Relay compiles against a draft, and pages a list and a relationship's connection", async () => {
  const gateway = await start(SERVERS[0]);
  mkdirSync(join(import.meta.dirname, 'generated'), { recursive: true });
  const cwd = mkdtempSync(join(import.meta.dirname, 'generated/project-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  mkdirSync(join(cwd, 'src'));
  writeFileSync(join(cwd, 'src/app.js'), RELAY);
  writeFileSync(join(cwd, 'schema.graphql'), readFileSync(join(gateway.cwd, 'api.graphql')));
  writeFileSync(
    join(cwd, 'relay.config.json'),
    JSON.stringify({ src: './src', schema: './schema.graphql', language: 'javascript', eagerEsModules: true }),
  );
  const compiled = await execute(
    join(import.meta.dirname, 'node_modules/.bin/relay-compiler'),
    ['relay.config.json', '--noWatchman'],
    { cwd },
  );
  expect(compiled.code, compiled.stdout + compiled.stderr).toBe(0);

  const environment = new relay.Environment({
    getDataID: ({ id }, type) => id && `${type}:${id}`,
    network: relay.Network.create(async ({ text }, variables) => (await gateway.graphql(text, variables)).body),
  });
  const artifact = async (name) => (await import(join(cwd, `src/__generated__/app${name}.graphql.js`))).default;
  const fetchQuery = async (name, variables) =>
    relay.fetchQuery(environment, await artifact(name), { id: gateway.author, ...variables }).toPromise();
  const root = await fetchQuery('Query');
  for (const [name, connectionIn] of [
    ['All', ({ books }) => books],
    ['Own', ({ author }) => author.booksConnection],
  ]) {
    const fragment = await artifact(name);
    const shown = () => connectionIn(environment.lookup(relay.getSelector(fragment, root)).data);
    const steps = [shown()];
    for (const count of [1, 5]) {
      await fetchQuery(`${name}Query`, { count, cursor: shown().pageInfo.endCursor });
      steps.push(shown());
    }
    expect(
      steps.map(({ edges, pageInfo }) => [edges.map(({ node }) => node.title.at(-1)).join(''), pageInfo.hasNextPage]),
    ).toEqual([
      ['12', true],
      ['123', true],
      ['12345', false],
    ]);
  }
});
