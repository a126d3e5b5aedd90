import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { satisfies } from 'semver';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/database.js';
import { execute, MAIN, ROOT, teamsheet } from '../support/process.js';
import { startServer } from '../support/server.js';

/** Root may write anywhere, unless it gives that right up. */
function withoutPrivilege(args, options) {
  const prefix =
    process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'] : [];
  const [command, ...rest] = [...prefix, process.execPath, ...args];
  return execute(command, rest, options);
}

function makeReadOnly(folder) {
  for (const name of readdirSync(folder)) chmodSync(join(folder, name), 0o555);
  chmodSync(folder, 0o555);
  onTestFinished(() => chmodSync(folder, 0o755));
}

test("parameters in a SQLite URL are not part of the file's name", async () => {
  const cwd = scratchFolder();
  await teamsheet(['seed'], { DATABASE_URL: 'file:./dev.db' }, { cwd });
  const run = (parameters) => teamsheet(['export'], { DATABASE_URL: `file:./dev.db?${parameters}` }, { cwd });
  const { stdout, stderr } = await run('connection_limit=1');
  expect([stdout.split('\n').length, stderr, readdirSync(cwd)]).toEqual([
    62,
    'SQLite has no use for these parameters of DATABASE_URL: connection_limit.\n',
    ['dev.db'],
  ]);
  expect((await run('mode=ro')).stderr).toContain('cannot be opened read-only');

  // The first release stored its roster under the whole name.
  renameSync(join(cwd, 'dev.db'), join(cwd, 'dev.db?connection_limit=1'));
  expect((await run('connection_limit=1')).stdout).toBe(stdout);
});

test.each(['closed', 'open'])(
  'a database in a read-only folder can be backed up and exported while it is %s',
  async (state) => {
    const [folder, elsewhere] = [scratchFolder(), scratchFolder()];
    const env = { PATH: process.env.PATH, DATABASE_URL: `file:${join(folder, 'club.db')}` };
    const server = await startServer({ DATABASE_URL: env.DATABASE_URL });
    await server.addPlayers({ name: 'Ana' });
    if (state === 'closed') await server.close();
    makeReadOnly(folder);

    const run = (...args) => withoutPrivilege([MAIN, ...args], { env });
    expect(await run('backup', join(elsewhere, 'backup'))).toMatchObject({
      stderr: '',
      stdout: expect.stringContaining('1 player'),
    });
    expect((await run('export')).stdout).toContain('Ana');
    expect((await run('pick', 'defender:speed:1', '--save', 'Reds')).stderr).toMatch(/may not write|read-only/);
  },
);

test('the set-up before npm start writes nothing where all is built', async () => {
  const folder = scratchFolder();
  const inputs = ['package-lock.json', 'tsconfig.json', 'codegen.yml', 'schema', 'sports', 'prisma', 'scripts', 'src'];
  const outputs = ['package.json', 'dist', 'node_modules/.teamsheet-installed', 'node_modules/.teamsheet-built'];
  for (const path of [...inputs, ...outputs]) cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  mkdirSync(join(folder, 'node_modules/typescript'));
  for (const path of ['node_modules', '.']) makeReadOnly(join(folder, path));
  expect(await withoutPrivilege(['scripts/set-up.js'], { cwd: folder })).toEqual({ code: 0, stdout: '', stderr: '' });
});

test('every locked package supports the oldest Node that Teamsheet does, but for one that has no such version', () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  const unfit = Object.keys(packages).filter((path) => !satisfies('20.19.0', packages[path].engines?.node ?? '*'));
  expect(unfit).toEqual(['node_modules/@prisma/streams-local']);
});
