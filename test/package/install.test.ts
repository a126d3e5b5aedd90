import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSchema } from 'graphql';
import { expect, test } from 'vitest';
import { eventually, openPage } from '../support/browser.js';
import { scratchFolder } from '../support/database.js';
import { succeeds } from '../support/install.js';
import { ROOT, spawnServer } from '../support/process.js';

const SOURCES = {
  tarball: async (folder) =>
    join(folder, (await succeeds('npm', ['pack', '--silent', '--pack-destination', folder], ROOT)).trim()),
  git: async () => `git+${pathToFileURL(ROOT)}`,
};

test.each((process.env.PACKAGE_SOURCES ?? 'tarball').split(','))(
  'installed from a %s, it serves a roster and picks a team',
  async (source) => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
    await succeeds('npm', ['install', await SOURCES[source](scratchFolder())], cwd);
    for (const tool of ['prisma', 'typescript', 'tsx', 'teamsheet/src'])
      expect(existsSync(join(cwd, 'node_modules', tool)), tool).toBe(false);

    expect(existsSync(join(cwd, 'node_modules/teamsheet/CHANGELOG.md'))).toBe(true);

    const teamsheet = (line) => succeeds('npx', ['--no', '--', 'teamsheet', ...line.split(' ')], cwd);
    expect(await teamsheet('--version')).toMatch(/^\d+\.\d+\.\d+\n$/);
    expect(await teamsheet('--help')).toContain('Usage: teamsheet');
    expect(await teamsheet('seed')).toContain('60 players');
    expect(existsSync(join(cwd, 'teamsheet.db'))).toBe(true);
    const score = Number(/Score: (\d+)/.exec(await teamsheet('pick defender:speed:2'))[1]);

    const { url, rest, http } = await spawnServer({}, { cwd, command: [join(cwd, 'node_modules/.bin/teamsheet')] });
    expect((await rest('GET', '/player')).body).toHaveLength(60);
    for (const path of ['/graphql', '/jsonapi/docs/swagger-ui.css'])
      expect((await http('GET', path, undefined, { accept: 'text/html' })).status).toBe(200);
    const page = await openPage(`${url}/#/pick`);
    await eventually(() => page.locator('.result .spot .marker').count()).toBe(10);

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
  },
);

test("what the Dockerfile's prune leaves is enough to serve, and has no tools", async () => {
  const cwd = scratchFolder();
  const parts = ['package.json', 'package-lock.json', 'node_modules', 'dist', 'schema', 'prisma', 'sports'];
  await succeeds('cp', ['-a', ...parts, cwd], ROOT);
  const [, options] = /npm prune (.*)/.exec(readFileSync(join(ROOT, 'Dockerfile'), 'utf8'));
  await succeeds('npm', ['prune', '--no-audit', ...options.split(' ')], cwd);
  for (const tool of ['prisma', 'typescript']) expect(existsSync(join(cwd, 'node_modules', tool)), tool).toBe(false);
  const { addPlayers } = await spawnServer({}, { cwd, command: [process.execPath, 'dist/cli/main.js'] });
  expect(await addPlayers({})).toEqual([1]);
});
