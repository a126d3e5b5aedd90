// The `teamsheet serve` process of `npm run dev`. It runs from .dev/, so that it never disturbs dist/ or the tests.

import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { build } from 'esbuild';
import { prettyFactory } from 'pino-pretty';
import { fingerprint, listFiles } from './fingerprint.js';

/** It is laid out like the package, as the server finds its data and its worker threads relative to its own files. */
export const DEV_FOLDER = resolve('.dev');
const DATA_FOLDERS = ['schema', 'sports', 'prisma'];
const SOURCES = ['src/**/*.ts', '!src/web'];

/** The two folders that are left out are generated after a restart, and the server loads nothing from them. */
export const SERVER_INPUTS = [
  ...SOURCES,
  '!src/client/generated',
  '!src/graphql/generated',
  'schema/**/*.graphql',
  'sports/**/*.json',
  'prisma/**/*.sql',
];

/** How long a server that hangs at its start can hold up the edit that mends it. */
const START_MS = 10_000;
/** How long the server gets to shut down before it is killed. */
const SHUTDOWN_MS = 500;

const formatLog = prettyFactory({ singleLine: true, translateTime: 'SYS:HH:MM:ss', colorize: !!process.stdout.isTTY });

/** The fingerprint of each source file when it was last compiled. */
let compiled = new Map<string, string>();
let server: ChildProcess | undefined;
/** The next server, which waits in dev-preload.js for a message. */
let standby: ChildProcess | undefined;

export function createDevFolder(): void {
  for (const name of ['dist', ...DATA_FOLDERS]) rmSync(`${DEV_FOLDER}/${name}`, { recursive: true, force: true });
  mkdirSync(DEV_FOLDER, { recursive: true });
  copyFileSync('package.json', `${DEV_FOLDER}/package.json`);
  for (const name of DATA_FOLDERS) symlinkSync(resolve(name), `${DEV_FOLDER}/${name}`, 'junction');
}

/** Compiles the files that have changed. It does not check types, which would take longer than the restart. */
export async function compile(): Promise<void> {
  const sources = new Map(listFiles(SOURCES).map((file) => [file, fingerprint([file])]));
  await build({
    entryPoints: [...sources.keys()].filter((file) => sources.get(file) !== compiled.get(file)),
    outbase: 'src',
    outdir: `${DEV_FOLDER}/dist`,
    target: `node${process.versions.node}`,
    sourcemap: true,
    sourcesContent: false,
    logLevel: 'silent',
  });
  for (const file of compiled.keys())
    if (!sources.has(file)) rmSync(file.replace(/^src(.*)ts$/, `${DEV_FOLDER}/dist$1js`), { force: true });
  compiled = sources;
}

function spawnStandby(port: number, flags: string[]): ChildProcess {
  const preload = new URL('dev-preload.js', import.meta.url).href;
  return fork(`${DEV_FOLDER}/dist/cli/main.js`, ['serve', ...flags], {
    execArgv: ['--enable-source-maps', '--import', preload],
    env: { ...process.env, HOST: '127.0.0.1', PORT: String(port) },
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
}

/** Resolves once the server listens, exits or has had `START_MS`. `onListening` gets the links that it announces. */
export async function startServer(
  port: number,
  flags: string[],
  onListening: (links: string[]) => void,
): Promise<void> {
  const child = standby?.connected ? standby : spawnStandby(port, flags);
  server = child;
  child.send('start');
  await new Promise<void>((resolve) => {
    setTimeout(START_MS).then(resolve);
    child.once('exit', (status) => {
      if (status) console.error('The server has stopped. It starts again at the next edit.');
      resolve();
    });
    createInterface(child.stdout as Readable).on('line', (line) => {
      if (line.endsWith('"msg":"listening"}')) resolve(onListening(JSON.parse(line).links));
      else process.stdout.write(formatLog(line));
    });
  });
  standby = spawnStandby(port, flags);
}

export async function stopServer(): Promise<void> {
  const child = server;
  if (!child?.kill()) return;
  const exited = once(child, 'exit');
  await Promise.race([exited, setTimeout(SHUTDOWN_MS)]);
  child.kill('SIGKILL');
  await exited;
}

process.on('exit', () => {
  for (const child of [server, standby]) child?.kill('SIGKILL');
});
