import { existsSync, statfsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin, type TestProjectInlineConfiguration, type TestUserConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { COMMAND_FLAGS, WORKER_FLAGS } from './test/support/v8-flags.js';

const APART = ['browser', 'package', 'faults', 'outside'];
/** Left out of `npm test`, to keep that quick. */
const SLOW = ['test/docs.test.ts', 'test/access/capped-heap.test.ts', 'test/saving/size-of-*.test.ts'];

function project(name: string, test: TestUserConfig): TestProjectInlineConfiguration {
  return { extends: true, test: { name, ...test } };
}

/** Nothing in the suite cuts the power, so its files can be in memory, where a flush is free. A container may have too little. */
function scratchInMemory(): { TMPDIR?: string } {
  const folder = '/dev/shm';
  if (process.env.TMPDIR || !existsSync(folder)) return {};
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize > 2 ** 31 ? { TMPDIR: folder } : {};
}

const suite = {
  include: ['test/**/*.test.ts'],
  exclude: APART.map((name) => `test/${name}/**`),
  env: scratchInMemory(),
  execArgv: WORKER_FLAGS,
  provide: { commandFlags: COMMAND_FLAGS },
};

const SOURCE = fileURLToPath(new URL('src/', import.meta.url));
const BUILT = fileURLToPath(new URL('dist/', import.meta.url));

/**
 * Sends a test's imports from src/ to the built files, which Node then runs as it does for a user. Vitest would turn
 * every use of an import into a call of a getter. The page is built as a bundle, so its modules stay as they are.
 */
const useBuiltFiles: Plugin = {
  name: 'use-built-files',
  enforce: 'pre',
  resolveId(specifier, importer) {
    if (!importer || !specifier.startsWith('.')) return undefined;
    const path = resolve(importer, '..', specifier);
    const isBuilt = path.startsWith(SOURCE) && !path.startsWith(resolve(SOURCE, 'web'));
    return isBuilt ? path.replace(SOURCE, BUILT) : undefined;
  },
};

/** Until it has timed them, Vitest starts the largest files first. These are short but slow, and would leave a core idle at the end. */
class SlowFilesFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number =>
      /(size-of-\w+|capped-heap|docs|properties|deadline|serial-order|config|command)\.test/.test(moduleId) ? 0 : 1;
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  plugins: [useBuiltFiles],
  // graphql ships as two kinds of module, and its types only work with those of the same copy.
  resolve: { alias: [{ find: /^graphql$/, replacement: createRequire(import.meta.url).resolve('graphql') }] },
  test: {
    setupFiles: ['test/support/watch-responses.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 3,
    sequence: { sequencer: SlowFilesFirst },
    isolate: false, // every test has a server and a database of its own, so the files can share loaded modules
    server: {
      deps: {
        inline: [/@pothos/], // so that the alias holds for it
        external: [new RegExp(`^${BUILT.replaceAll(/\W/g, '\\$&')}`)],
      },
    },
    projects: [
      project('main', { ...suite, exclude: [...suite.exclude, ...SLOW] }),
      project('slow', { include: SLOW }),
      project('postgres', { ...suite, globalSetup: ['test/support/postgres-set-up.ts'] }),
      // These are isolated, as each file closes the Chromium that its imports launched.
      ...APART.map((name) =>
        project(name, {
          include: [`test/${name}/*.test.ts`],
          testTimeout: 1_200_000,
          isolate: true,
          // One Chromium keeps two cores busy, and several at once make each other's actions time out.
          fileParallelism: name !== 'browser',
        }),
      ),
    ],
  },
});
