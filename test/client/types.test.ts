import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { execute, ROOT } from '../support/process.js';

test('results are typed by the request, and a misspelt path fails to compile', async () => {
  const options = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2022'.split(' ');
  const result = await execute(
    process.execPath,
    ['node_modules/typescript/bin/tsc', ...options, 'test/client/types.check.ts'],
    { cwd: ROOT },
  );
  expect(result).toEqual({ code: 0, stdout: '', stderr: '' });
});

test('the client bundles for browsers, and pulls in nothing of the server', async () => {
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ['dist/client/index.js'],
    bundle: true,
    platform: 'browser',
    write: false,
    metafile: true,
  });
  expect(Object.keys(metafile.inputs).filter((path) => !path.startsWith('dist/client/'))).toEqual([]);
});
