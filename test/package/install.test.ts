import { existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSchema } from 'graphql';
import { expect, test } from 'vitest';
import { VERSION } from '../../src/server/version.js';
import { eventually, openPage } from '../support/browser.js';
import { hasNodeSqlite, scratchFolder } from '../support/database.js';
import { env, succeeds } from '../support/install.js';
import { prebuiltSqlite } from '../support/prebuilt-sqlite.js';
import { execute, ROOT, spawnServer } from '../support/process.js';

/** The `npm` or `pnpm` that is on PATH. */
const MANAGER = process.env.PACKAGE_MANAGER ?? 'npm';

async function tarball() {
  const folder = scratchFolder();
  return join(folder, (await succeeds('npm', ['pack', '--silent', '--pack-destination', folder], ROOT)).trim());
}

/** It is built as it is installed, which each manager must be told to allow, as docs/install.md says. */
async function gitUrl(cwd) {
  const url = `git+${pathToFileURL(ROOT)}#${(await succeeds('git', ['rev-parse', 'HEAD'], ROOT)).trim()}`;
  if (MANAGER === 'npm') return [url, '--allow-git=root'];
  writeFileSync(join(cwd, 'pnpm-workspace.yaml'), `allowBuilds:\n  "teamsheet@${url}": true\n`);
  return [url];
}

/** Each gives the arguments of `add`. */
const SOURCES = { tarball: async () => [await tarball()], 'git URL': gitUrl };

async function projectWith(source, variables) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
  await succeeds(MANAGER, ['add', ...(await source(cwd))], cwd, variables);
  return cwd;
}

const binOf = (cwd) => join(cwd, 'node_modules/.bin/teamsheet');

test.each(Object.keys(SOURCES))('installed from a %s, it does each of its jobs', async (source) => {
  const cwd = await projectWith(SOURCES[source], await prebuiltSqlite());
  for (const tool of ['prisma', 'typescript', 'tsx', 'teamsheet/src'])
    expect(existsSync(join(cwd, 'node_modules', tool)), tool).toBe(false);

  expect(existsSync(join(cwd, 'node_modules/teamsheet/CHANGELOG.md'))).toBe(true);

  const teamsheet = (line) => succeeds(binOf(cwd), line.split(' '), cwd);
  expect(await teamsheet('--version')).toBe(`${VERSION}\n`);
  expect(await teamsheet('--help')).toContain('Usage: teamsheet');
  expect(await teamsheet('seed')).toContain('60 players');
  expect(existsSync(join(cwd, 'teamsheet.db'))).toBe(true);
  const score = Number(/Score: (\d+)/.exec(await teamsheet('pick defender:speed:2'))[1]);

  const { url, rest, http } = await spawnServer({}, { cwd, command: [binOf(cwd)] });
  expect((await rest('GET', '/player')).body).toHaveLength(60);
  for (const path of ['/graphql', '/jsonapi/docs/swagger-ui.css'])
    expect((await http('GET', path, undefined, { accept: 'text/html' })).status).toBe(200);
  const page = await openPage(`${url}/#/pick`);
  await eventually(() => page.locator('.result .spot .marker').count()).toBe(10);

  expect(await teamsheet('pick defender:speed:2 --budget 1000000')).toContain(`Score: ${score}`);
  expect(await teamsheet('sides 2 --team 1')).toContain('Gap:');
  expect(await teamsheet('import node_modules/teamsheet/examples/club.csv --dry-run')).toContain('7 players created');
  expect(await teamsheet('backup roster.backup')).toContain('Backed up 60 players');

  writeFileSync(join(cwd, 'api.graphql'), await teamsheet(`gateway --upstream ${url}/jsonapi --draft players`));
  const args = ['gateway', '--upstream', `${url}/jsonapi`, '--schema', 'api.graphql'];
  const gateway = await spawnServer({}, { cwd, command: [binOf(cwd)], args });
  expect((await gateway.graphql('{ player(id: 1) { name } }')).body).toEqual({
    data: { player: { name: (await rest('GET', '/player/1')).body.name } },
  });

  writeFileSync(
    join(cwd, 'use.ts'),
    `import { createTeamsheet } from 'teamsheet';
    import { createClient } from 'teamsheet/client';
    const embedded = await createTeamsheet({
      env: { LOG_LEVEL: 'silent' },
      plugins: [{ onParams: ({ context }) => context.caller.role, onExecute: ({ args }) => void args.contextValue.requestId }],
      typeDefs: 'extend type Player { initial: String } extend type Query { one(id: ID!): Player @requires(role: READER) }',
      resolvers: {
        Player: { initial: ({ name }) => name.slice(0, 1) },
        Query: { one: (_root, { id }: { id: string }, { players }) => players.load(id) },
      },
    });
    for (const client of [createClient({ url: '${url}' }), createClient({ url: 'http://localhost', fetch: embedded.fetch })]) {
      const score: number = (await client.selectTeam({ requirements: ['defender:speed:2'] })).meta.score;
      console.log(String(score));
    }
    await embedded.close();
    console.log(import.meta.resolve('teamsheet/schema.graphql'));`,
  );
  const types = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types')];
  await succeeds(
    process.execPath,
    [join(ROOT, 'node_modules/typescript/bin/tsc'), '--strict', '--module', 'nodenext', ...types, 'use.ts'],
    cwd,
  );
  const [served, embedded, sdl] = (await succeeds(process.execPath, ['use.js'], cwd)).split('\n');
  expect([Number(served), Number(embedded)]).toEqual([score, score]);
  expect(
    buildSchema(readFileSync(new URL(sdl), 'utf8'))
      .getQueryType()
      .getFields(),
  ).toHaveProperty('selectTeam');
});

const withoutScripts = () => projectWith(async () => [await tarball(), '--ignore-scripts']);

test.each([
  ['without scripts', withoutScripts, binOf],
  [
    'globally, where better-sqlite3 failed to build',
    async () => {
      const prefix = scratchFolder();
      await succeeds('npm', ['install', '--global', '--prefix', prefix, '--ignore-scripts', await tarball()], prefix);
      rmSync(join(prefix, 'lib/node_modules/teamsheet/node_modules/better-sqlite3'), { recursive: true });
      return prefix;
    },
    (prefix) => join(prefix, 'bin/teamsheet'),
  ],
])('installed %s, it works, or it gives the command that makes it work', async (_how, install, command) => {
  const cwd = await install();
  const seed = () => execute(command(cwd), ['seed'], { cwd: scratchFolder(), env });
  if (!hasNodeSqlite()) {
    const { code, stderr } = await seed();
    expect([code, stderr]).toEqual([1, expect.stringContaining('SQLite cannot be loaded')]);
    await succeeds('sh', ['-c', stderr.trim().split('\n').at(-1)], scratchFolder(), await prebuiltSqlite());
  }
  expect(await seed()).toEqual({ code: 0, stdout: expect.stringContaining('60 players'), stderr: '' });
});

test("what the Dockerfile's prune leaves is enough to serve, and has no tools", async () => {
  const cwd = scratchFolder();
  const parts = ['package.json', 'package-lock.json', 'node_modules', 'dist', 'schema', 'prisma', 'sports'];
  await succeeds('cp', ['-a', ...parts, cwd], ROOT);
  const [, options] = /npm prune (.*)/.exec(readFileSync(join(ROOT, 'Dockerfile'), 'utf8'));
  await succeeds('npm', ['prune', '--no-audit', ...options.split(' ')], cwd);
  for (const tool of ['prisma', 'typescript']) expect(existsSync(join(cwd, 'node_modules', tool)), tool).toBe(false);
  // The image's Node has SQLite built in. An older one needs the optional dependency back.
  if (!hasNodeSqlite())
    symlinkSync(join(ROOT, 'node_modules/better-sqlite3'), join(cwd, 'node_modules/better-sqlite3'));
  const { addPlayers } = await spawnServer({}, { cwd, command: [process.execPath, 'dist/cli/main.js'] });
  expect(await addPlayers({})).toEqual([1]);
});
