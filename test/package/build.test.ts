import { existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { copyOfCheckout } from '../support/checkout.js';
import { execute } from '../support/process.js';

function checkout() {
  const copy = copyOfCheckout();
  async function build() {
    const options = { cwd: copy.folder, env: { PATH: process.env.PATH, HOME: process.env.HOME } };
    const { code, stdout, stderr } = await execute(process.execPath, ['scripts/set-up.js'], options);
    expect(stdout).toBe('');
    return { code, stderr, steps: [...stderr.matchAll(/^Building: (.*)$/gm)].map(([, name]) => name) };
  }
  async function stepsRun() {
    const { code, stderr, steps } = await build();
    expect(code, stderr).toBe(0);
    return steps;
  }
  return { ...copy, build, stepsRun };
}

test('a build that is up to date runs nothing and writes nothing', async () => {
  const { path, stepsRun } = checkout();
  const files = ['.', 'node_modules/.teamsheet-built', 'node_modules/.teamsheet-installed'].concat(
    ...['dist', 'src'].map((folder) => readdirSync(path(folder), { recursive: true }).map((f) => `${folder}/${f}`)),
  );
  const times = () => files.map((file) => statSync(path(file)).mtimeMs);
  const before = times();
  expect(await stepsRun()).toEqual([]);
  expect(times()).toEqual(before);
});

test('an edit reruns only the steps that read it', async () => {
  const { append, edit, read, stepsRun } = checkout();
  append('src/web/main.tsx', 'console.log(1);');
  expect(await stepsRun()).toEqual(['vite']);

  append('src/web/sides/sides.graphql', 'query Probe { role }');
  expect(await stepsRun()).toEqual(['codegen', 'vite']);

  // The schema is printed by code that imports this file. It comes out the same, so nothing is generated from it.
  append('src/graphql/schema.ts', '// A comment.');
  expect(await stepsRun()).toEqual(['schema', 'tsc']);

  edit(
    'schema/players.graphql',
    (sdl) => `${sdl}\nextend type Query { "A probe." probe: Int @requires(role: READER) }`,
  );
  expect(await stepsRun()).toEqual(['schema', 'codegen', 'tsc']);
  expect(read('src/graphql/generated/types.ts')).toContain('probe');
});

test('a missing output is built again, and the output of a deleted source is removed', async () => {
  const { path, stepsRun } = checkout();
  rmSync(path('src/store/generated/sqlite/client.ts'));
  rmSync(path('dist/web/index.html'));
  writeFileSync(path('src/server/probe.ts'), 'export const probe = 1;\n');
  expect(await stepsRun()).toEqual(['prisma-sqlite', 'tsc', 'vite']);
  expect(existsSync(path('dist/server/probe.js'))).toBe(true);

  rmSync(path('src/server/probe.ts'));
  expect(await stepsRun()).toEqual(['tsc']);
  expect(readdirSync(path('dist/server')).filter((name) => name.startsWith('probe.'))).toEqual([]);
  for (const kept of ['dist/web/index.html', 'dist/schema.graphql']) expect(existsSync(path(kept)), kept).toBe(true);
  expect(statSync(path('dist/cli/main.js')).mode & 0o111).toBe(0o111);
});

test('a step that fails says why, stops the build, and runs again', async () => {
  const { append, build } = checkout();
  append('src/web/sides/sides.graphql', 'query Probe { noSuchField }');
  const failure = { code: 1, steps: ['codegen'], stderr: expect.stringContaining('noSuchField') };
  expect(await build()).toEqual(failure);
  expect(await build()).toEqual(failure);
});
