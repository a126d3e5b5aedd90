import {
  appendFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SignJWT } from 'jose';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { bearer, range } from '../support/api.js';
import { eventually, openPage } from '../support/browser.js';
import { scratchFolder } from '../support/database.js';
import { env, succeeds } from '../support/install.js';
import { execute, ROOT, spawnServer, startExampleService, teamsheet } from '../support/process.js';

const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const QUERY = '{ books(first: 2) { nodes { title author { name } } } }';
const BOOKS = [
  { title: 'The Salt Cartographer', author: { name: 'Imke Tarrow' } },
  { title: 'A Lantern for Thursday', author: { name: 'Osei Quillon' } },
];

const cwd = mkdtempSync(join(tmpdir(), 'teamsheet-test-'));
const installed = join(cwd, 'node_modules/teamsheet-gateway');
const command = join(cwd, 'node_modules/.bin/teamsheet-gateway');
const write = (name, text) => writeFileSync(join(cwd, name), text);
const lockedPackages = () => JSON.parse(readFileSync(join(cwd, 'package-lock.json'), 'utf8')).packages;
const gateway = (...args) => execute(command, args, { cwd, env });
const serve = (flags = [], variables = {}) =>
  spawnServer(variables, {
    cwd,
    command: [command],
    args: ['--upstream', upstream, '--schema', 'api.graphql', ...flags],
  });

let packed;
let example;
let upstream;
let draft;

beforeAll(async () => {
  mkdirSync(join(cwd, 'packed'));
  const pack = ['--prefix', ROOT, 'run', '--silent', 'pack:gateway', '--', '--pack-destination', 'packed'];
  packed = await succeeds('npm', pack, cwd);
  write('package.json', '{ "private": true, "type": "module" }');
  // On the oldest Node that we support, --engine-strict finds a dependency that has dropped it.
  await succeeds('npm', ['install', '--no-audit', '--engine-strict', `./packed/${packed.trim()}`], cwd);

  example = await startExampleService(installed);
  upstream = example.url;
  draft = await gateway('--upstream', upstream, '--draft');
  write('api.graphql', draft.stdout);
}, 300_000);

afterAll(() => {
  example?.stop();
  rmSync(cwd, { recursive: true, force: true });
});

test("packing prints the tarball's name, and puts it where the user asked", () => {
  expect(packed).toBe(`teamsheet-gateway-${version}.tgz\n`);
  expect(readdirSync(join(cwd, 'packed'))).toEqual([packed.trim()]);
});

test('it installs in 45 MB or less, with no install script and no missing dependency', async () => {
  const kibibytes = Number.parseInt(await succeeds('du', ['-sk', 'node_modules'], cwd), 10);
  expect(kibibytes * 1024).toBeLessThanOrEqual(45e6);
  const packages = lockedPackages();
  expect(Object.keys(packages).filter((path) => packages[path].hasInstallScript)).toEqual([]);
  await succeeds('npm', ['ls', '--all'], cwd);
});

test('it has no database code, and a licence for each package that it bundles', async () => {
  const packages = lockedPackages();
  expect(Object.keys(packages).filter((path) => /prisma|sqlite|\/pg(-|$)/.test(path))).toEqual([]);

  const own = readdirSync(join(installed, 'dist'), { recursive: true }).filter((path) => /\.[jt]s$/.test(path));
  expect(own.filter((path) => /^(store|import|solver)\//.test(path))).toEqual([]);
  const namesDatabase = (path) => /prisma|sqlite|postgres/i.test(readFileSync(join(installed, 'dist', path), 'utf8'));
  expect(own.filter(namesDatabase)).toEqual([]);

  const bundled = Object.keys(packages).filter((path) => packages[path].inBundle);
  expect(bundled).toContain('node_modules/teamsheet-gateway/node_modules/zod');
  for (const path of ['node_modules/teamsheet-gateway', ...bundled])
    expect(readdirSync(join(cwd, path)).join(), path).toMatch(/licen[cs]e/i);
});

test.each([
  ['gateway/limits.js', "import '../store/retry.js';", 'dist/gateway/limits.js imports dist/store/retry.js'],
  ['gateway/limits.js', "export const load = () => import('pg');", 'dist/gateway/limits.js imports pg'],
  ['gateway/limits.d.ts', "export type Store = import('../store/store.js').Store;", 'imports dist/store/store.d.ts'],
  ['gateway/limits.js', "import 'vitest';", 'imports vitest, which is not in "dependencies"'],
  ['gateway/limits.js', 'export const folder = import.meta.dirname;', 'cannot be traced'],
])('packing fails if %s has `%s`', async (file, line, message) => {
  const copy = scratchFolder();
  await succeeds('cp', ['-a', 'package.json', 'dist', 'scripts', copy], ROOT);
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  appendFileSync(join(copy, 'dist', file), `${line}\n`);
  const script = ['--import', 'tsx', 'scripts/pack-gateway.ts', '--dry-run'];
  const { code, stdout, stderr } = await execute(process.execPath, script, { cwd: copy, env });
  expect(stderr).toContain(message);
  expect([code, stdout]).toEqual([1, '']);
});

test('its command has the flags of `teamsheet gateway`, and a version', async () => {
  const flagsIn = ({ stdout }) => stdout.match(/^ {2}--\S+/gm);
  const help = await gateway('--help');
  expect(help.stdout).toContain('Usage: teamsheet-gateway [options]');
  expect(flagsIn(help)).toEqual(flagsIn(await teamsheet(['gateway', '--help'])));
  expect((await gateway('--version')).stdout).toBe(`${version}\n`);
  expect(await gateway('--upstream', upstream, '--schema', 'absent.graphql')).toMatchObject({
    code: 1,
    stderr: 'There is no file or folder absent.graphql.\n',
  });
});

test('the example drafts with no notice, and is served with GraphiQL and metrics', async () => {
  expect(draft.code, draft.stderr).toBe(0);
  expect(draft.stdout.match(/^#/gm)).toHaveLength(1);
  expect(readFileSync(join(installed, 'README.md'), 'utf8')).toContain(QUERY);
  const { url, graphql, http } = await serve();
  const data = async (query) => (await graphql(query)).body.data;

  // A query that is repeated is compiled, by a package that is loaded only then.
  for (const _ of range(50)) expect(await data(QUERY)).toEqual({ books: { nodes: BOOKS } });

  const pageAfter = async (cursor) =>
    (
      await data(`{ books(first: 2, after: ${JSON.stringify(cursor)}, sort: "-year", filter: { available: true }) {
        totalCount nodes { year genres { name } } pageInfo { endCursor } } }`)
    ).books;
  expect(await pageAfter((await pageAfter(null)).pageInfo.endCursor)).toMatchObject({
    totalCount: 5,
    nodes: [
      { year: 2009, genres: [{ name: 'History' }] },
      { year: 2004, genres: [{ name: 'History' }, { name: 'Mystery' }] },
    ],
  });
  expect(await data('{ book(id: 99) { id } }')).toEqual({ book: null });
  expect((await graphql('mutation { deleteBook(id: 1) }')).body.errors[0].message).toContain('read-only');
  expect((await http('GET', '/metrics')).text).toContain('teamsheet_upstream_request_duration_seconds_count');

  const page = await openPage(`${url}/graphql?query=${encodeURIComponent(QUERY)}`);
  await page.locator('.graphiql-execute-button').click();
  await eventually(() => page.locator('.graphiql-response').innerText()).toContain('Cartographer');
});

test('it drafts from OpenAPI in YAML', async () => {
  write(
    'openapi.yaml',
    `openapi: 3.1.0
info: { title: Library, version: '1' }
paths:
  /books:
    get:
      responses:
        '200':
          description: The books.
          content:
            application/vnd.api+json:
              schema:
                type: object
                properties:
                  data: { type: array, items: { $ref: '#/components/schemas/Book' } }
components:
  schemas:
    Book:
      type: object
      properties:
        type: { const: books }
        id: { type: string }
        attributes: { type: object, properties: { year: { type: integer } } }
`,
  );
  const { stdout, stderr } = await gateway('--draft', '--openapi', 'openapi.yaml');
  expect(stdout, stderr).toContain('year: Int');
});

test("it serves the metrics that a plugin puts in prom-client's default registry", async () => {
  write(
    'metrics.js',
    `import { Counter } from 'prom-client';
    const operations = new Counter({ name: 'operations_total', help: 'Operations.' });
    export default { plugins: [{ onExecute: () => operations.inc() }] };`,
  );
  const { graphql, url } = await serve(['--config', 'metrics.js']);
  await graphql(QUERY);
  expect(await (await fetch(`${url}/metrics`)).text()).toContain('operations_total 1');
});

test('it is a federation subgraph', async () => {
  const { graphql } = await serve(['--federation']);
  const { body } = await graphql(
    '{ _service { sdl } _entities(representations: [{ __typename: "Book", id: "1" }]) { ... on Book { title } } }',
  );
  expect(body.data._service.sdl).toContain('@key');
  expect(body.data._entities).toEqual([{ title: BOOKS[0].title }]);
});

test('it guards with JWTs', async () => {
  const variables = { JWT_SECRET: 's'.repeat(32), JWT_ISSUER: 'club', JWT_AUDIENCE: 'library', ANONYMOUS_ROLE: 'none' };
  const { graphql } = await serve(['--guard'], variables);
  const token = await new SignJWT({ role: 'reader', iss: 'club', aud: 'library', sub: 'ana' })
    .setProtectedHeader({ alg: 'HS256' })
    .setExpirationTime('5m')
    .sign(Buffer.from(variables.JWT_SECRET));
  expect((await graphql(QUERY)).status).toBe(401);
  expect((await graphql(QUERY, undefined, bearer(token))).body.data.books.nodes).toEqual(BOOKS);
});

test('its libraries and a config file compile without skipLibCheck, and run', async () => {
  write(
    'config.ts',
    `import type { GatewayServerOptions } from 'teamsheet-gateway';
    export default {
      plugins: [{ onResponse: ({ response }) => response.headers.set('x-plugin', 'ran') }],
      headers: ({ requestId }) => ({ 'x-request-id': requestId }),
      typeDefs: 'extend type Query { hasId: Boolean }',
      resolvers: { Query: { hasId: (_root, _args, { requestId }) => requestId.length > 0 } },
    } satisfies GatewayServerOptions;
    // @ts-expect-error
    export const wrong: GatewayServerOptions = { guard: 'yes' };`,
  );
  write(
    'use.ts',
    `import { createGatewaySchema } from 'teamsheet-gateway';
    import { createClient, createJsonApiClient } from 'teamsheet-gateway/client';
    import { draftSchema } from 'teamsheet-gateway/gateway';
    import { createJsonApi, directives } from 'teamsheet-gateway/jsonapi';
    import { buildSchema, graphql } from 'graphql';

    const upstream = '${upstream}';
    const schema = createGatewaySchema({ upstream, typeDefs: await draftSchema({ upstream }) });
    const { data } = await graphql({ schema, source: '${QUERY}' });

    const shelves = buildSchema(directives + \`
      type Shelf @resource(type: "shelves", one: "shelf") { id: ID!, label: String }
      type Query { shelf(id: ID!): Shelf }\`);
    shelves.getQueryType()!.getFields().shelf.resolve = (_root, { id }) => ({ id, label: 'Maps' });
    const client = createJsonApiClient({ url: 'http://localhost', fetch: createJsonApi({ schema: shelves }).fetch });
    const { label } = (await client.get('shelves', '1')).data;
    console.log(JSON.stringify([data, label, typeof createClient]));`,
  );
  const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), '--strict', '--module', 'nodenext'];
  const types = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types')];
  await succeeds(process.execPath, [...tsc, ...types, 'use.ts', 'config.ts'], cwd);

  const printed = JSON.parse(await succeeds(process.execPath, ['use.js'], cwd));
  expect(printed).toEqual([{ books: { nodes: BOOKS } }, 'Maps', 'function']);
  const { headers, body } = await (await serve(['--config', 'config.js'])).graphql('{ hasId }');
  expect([headers['x-plugin'], body.data]).toEqual(['ran', { hasId: true }]);
});
