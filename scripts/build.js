// The build: a table of steps, each of which runs only if its inputs or outputs differ from those of its last success.
// set-up.js loads this file before anything is installed, which is why it is JavaScript.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { fingerprint } from './fingerprint.js';

/**
 * @typedef {object} Step
 * @property {string} name
 * @property {string} command One shell command, which finds the installed tools on its PATH.
 * @property {string[]} inputs Patterns, as in fingerprint.js. The lock file is an input of every step.
 * @property {string[]} outputs Patterns too. A folder is emptied before the step runs.
 * @property {string} [importsOf] A module that is an input too, with every file that it imports at any depth.
 * @property {Record<string, string>} [env]
 * @property {boolean} [quiet] Whether its output is printed only if it fails.
 * @property {() => void} [after] Runs once the command has succeeded.
 * @property {'before' | 'after'} [dev] Whether `npm run dev` runs it before or after it restarts the server, if at all.
 */

/** Generating needs no schema engine, but Prisma would download one unless it is pointed at some file. */
const PRISMA_OFFLINE = {
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  CHECKPOINT_DISABLE: '1',
  PRISMA_HIDE_UPDATE_MESSAGE: '1',
};

/**
 * @param {string} database
 * @param {string} schema
 * @param {{ inputs?: string[], outputs?: string[] }} [more]
 * @returns {Step}
 */
function prismaStep(database, schema, { inputs = [], outputs = [] } = {}) {
  return {
    name: `prisma-${database}`,
    command: `prisma generate --no-hints --schema ${schema}`,
    env: PRISMA_OFFLINE,
    quiet: true,
    inputs: [schema, ...inputs],
    outputs: [`src/store/generated/${database}`, ...outputs],
    dev: 'before',
  };
}

/**
 * A step comes after those whose outputs it reads.
 * @type {readonly Step[]}
 */
export const STEPS = [
  prismaStep('sqlite', 'prisma/schema.prisma', {
    inputs: ['scripts/prisma-generator.ts', 'scripts/prisma-tables.ts'],
    outputs: ['src/store/generated/tables.ts', 'prisma/postgresql/schema.prisma'],
  }),
  prismaStep('postgresql', 'prisma/postgresql/schema.prisma'),
  {
    name: 'schema',
    command: 'node --import tsx scripts/generate.ts',
    importsOf: 'scripts/generate.ts',
    inputs: ['tsconfig.json', 'schema/**/*.graphql', 'sports/**/*.json'],
    outputs: ['dist/schema.graphql', 'src/client/generated/resources.ts'],
    dev: 'after',
  },
  {
    name: 'codegen',
    command: 'graphql-codegen',
    quiet: true,
    inputs: ['codegen.yml', 'dist/schema.graphql', 'src/web/**/*.graphql'],
    outputs: ['src/graphql/generated/types.ts', 'src/web/generated/api.ts'],
    dev: 'after',
  },
  {
    name: 'swagger-ui',
    command: 'node --import tsx scripts/copy-swagger-ui.ts',
    inputs: ['scripts/copy-swagger-ui.ts'],
    outputs: ['dist/swagger-ui'],
    dev: 'before',
  },
  {
    name: 'tsc',
    command: 'tsc',
    inputs: ['package.json', 'tsconfig.json', 'src/**/*.ts', '!src/web'],
    outputs: ['dist', '!dist/schema.graphql', '!dist/swagger-ui', '!dist/web'],
    after: () => chmodSync('dist/cli/main.js', 0o755),
  },
  {
    name: 'vite',
    command: 'vite build src/web --logLevel warn',
    env: { NODE_ENV: 'production' }, // Any other value in the shell would give a development build.
    inputs: ['tsconfig.json', 'src/web'],
    outputs: ['dist/web'],
  },
];

/** @typedef {{ imports: string[], inputs: string, outputs: string }} Stamp */

/** A JSON object with a `Stamp` for each step that has succeeded. */
const STAMPS = 'node_modules/.teamsheet-built';

/** @returns {Record<string, Stamp | undefined>} */
function readStamps() {
  try {
    return Object(JSON.parse(readFileSync(STAMPS, 'utf8')));
  } catch {
    return {}; // Without a readable file, every step runs.
  }
}

/**
 * @param {Step} step
 * @param {string[]} imports
 */
function fingerprintInputs({ command, inputs }, imports) {
  return `${command} ${fingerprint(['package-lock.json', ...inputs, ...imports])}`;
}

/** @param {Step} step */
function isUpToDate(step) {
  const stamp = readStamps()[step.name];
  return stamp?.inputs === fingerprintInputs(step, stamp?.imports ?? []) && stamp.outputs === fingerprint(step.outputs);
}

/**
 * The list is kept in the stamp, so that checking a step needs no tool. It can change only if a file in it does.
 * @param {string} module
 */
async function listImports(module) {
  const esbuild = await import('esbuild');
  const { metafile } = await esbuild.build({
    entryPoints: [module],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    metafile: true,
    write: false,
    logLevel: 'silent',
  });
  return Object.keys(metafile.inputs);
}

/**
 * Removes what may have been built from a file that has since been deleted.
 * @param {string[]} outputs
 */
function emptyFolders(outputs) {
  for (const folder of outputs.filter((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory()))
    for (const name of readdirSync(folder))
      if (!outputs.includes(`!${folder}/${name}`)) rmSync(`${folder}/${name}`, { recursive: true });
}

/**
 * Output goes to standard error, as `npm pack` prints the tarball's name on standard output.
 * @param {string} command
 * @param {{ env?: Record<string, string>, quiet?: boolean, signal?: AbortSignal }} [options]
 */
export async function run(command, { env, quiet, signal } = {}) {
  const PATH = `${resolve('node_modules/.bin')}${delimiter}${process.env.PATH}`;
  // Without `exec`, the signal would end the shell and leave the command running.
  const child = spawn(process.platform === 'win32' ? command : `exec ${command}`, {
    shell: true,
    stdio: quiet ? ['ignore', 'pipe', 'pipe'] : ['ignore', 2, 2],
    env: { ...process.env, PATH, ...env },
    signal,
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream?.setEncoding('utf8').on('data', (text) => (output += text));
  const [status] = await once(child, 'close');
  if (status !== 0) throw new Error(`${output}"${command}" failed.`);
}

/**
 * Runs the steps that are out of date, in the current folder, and throws at the first that fails.
 * @param {readonly Step[]} steps
 * @param {{ force?: boolean, signal?: AbortSignal }} [options]
 */
export async function build(steps, { force = false, signal } = {}) {
  for (const step of steps) {
    const missing = step.inputs.find((path) => !/[!*]/.test(path) && !existsSync(path));
    if (missing) throw new Error(`The build step "${step.name}" needs ${missing}, which does not exist.`);
    if (!force && isUpToDate(step)) continue;

    console.error(`Building: ${step.name}`);
    const imports = step.importsOf ? await listImports(step.importsOf) : [];
    // Taken first, so that an edit made while the step runs leaves it out of date.
    const inputs = fingerprintInputs(step, imports);
    emptyFolders(step.outputs);
    await run(step.command, { ...step, signal });
    step.after?.();
    const stamp = { imports, inputs, outputs: fingerprint(step.outputs) };
    writeFileSync(STAMPS, JSON.stringify({ ...readStamps(), [step.name]: stamp }));
  }
}
