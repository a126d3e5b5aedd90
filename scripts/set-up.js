// Installs, generates and builds whatever is missing or out of date, so that `npm start` and `npm test` each work
// alone on a fresh clone. It runs before anything is installed, which is why it is JavaScript.
//
//   --installed   npm has just installed the dependencies
//   --force       build even if nothing has changed

import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const INSTALLED_STAMP = 'node_modules/.teamsheet-installed';
const BUILT_STAMP = 'node_modules/.teamsheet-built';
const BUILD_INPUTS = [
  'package-lock.json',
  'tsconfig.json',
  'codegen.yml',
  'schema',
  'sports',
  'prisma',
  'scripts',
  'src',
];

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/**
 * Output goes to standard error, as `npm pack` prints the tarball's name on standard output.
 * @param {string} command
 * @param {Record<string, string>} [variables]
 */
function run(command, variables = {}) {
  const { status } = spawnSync(command, {
    shell: true,
    stdio: ['ignore', 2, 2],
    env: { ...process.env, ...variables },
  });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesIn(path) {
  if (!existsSync(path) || path.endsWith('generated')) return [];
  return statSync(path).isDirectory()
    ? readdirSync(path)
        .sort()
        .flatMap((name) => filesIn(join(path, name)))
    : [path];
}

/** @param {string[]} paths */
function fingerprint(paths) {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(filesIn)) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

/**
 * @param {string} stamp
 * @param {string[]} inputs
 */
function isCurrent(stamp, inputs) {
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint(inputs);
}

function build() {
  // Generating needs no schema engine, but the CLI would download one unless it is pointed at some file.
  const offline = {
    PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
    CHECKPOINT_DISABLE: '1',
    PRISMA_HIDE_UPDATE_MESSAGE: '1',
  };
  rmSync('dist', { recursive: true, force: true });
  for (const folder of ['prisma', 'prisma/postgresql'])
    run(`prisma generate --no-hints --schema ${folder}/schema.prisma`, offline);
  run('tsx scripts/generate.ts');
  run('graphql-codegen --silent');
  run('tsc');
  run('vite build src/web --logLevel warn');
  chmodSync('dist/cli/main.js', 0o755);
  writeFileSync(BUILT_STAMP, fingerprint(BUILD_INPUTS));
}

const hasTools = () => existsSync('node_modules/typescript') && existsSync('node_modules/@graphql-codegen/cli');
const wasInstalledByHand = () => hasTools() && !existsSync(INSTALLED_STAMP);

if (process.argv.includes('--installed')) {
  if (!hasTools()) process.exit(0); // installed for production, beside a finished build
} else if (!existsSync('src')) {
  process.exit(0); // an installed package
} else if (!isCurrent(INSTALLED_STAMP, ['package-lock.json']) && !wasInstalledByHand()) {
  run('npm ci --include=dev');
}
// Nothing is written where all is up to date, as the folder may belong to another user.
if (!isCurrent(INSTALLED_STAMP, ['package-lock.json']))
  writeFileSync(INSTALLED_STAMP, fingerprint(['package-lock.json']));

const isBuilt =
  ['dist/cli/main.js', 'src/store/generated'].every((path) => existsSync(path)) && isCurrent(BUILT_STAMP, BUILD_INPUTS);
if (process.argv.includes('--force') || !isBuilt) build();
