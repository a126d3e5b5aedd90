// Installs and builds whatever is missing or out of date, so that `npm start`, `npm run dev` and `npm test` each work
// alone on a fresh clone. It runs before anything is installed, which is why it is JavaScript.
//
//   --installed   npm has just installed the dependencies
//   --no-build    only install
//   --force       run every step of the build, even if it is up to date

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build, run, STEPS } from './build.js';
import { fingerprint } from './fingerprint.js';

const INSTALLED_STAMP = 'node_modules/.teamsheet-installed';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const lock = fingerprint(['package-lock.json']);
const isInstalled = () => existsSync(INSTALLED_STAMP) && readFileSync(INSTALLED_STAMP, 'utf8') === lock;
const hasTools = existsSync('node_modules/typescript') && existsSync('node_modules/@graphql-codegen/cli');
const wasInstalledByHand = hasTools && !existsSync(INSTALLED_STAMP);
const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
const hasNodeSqlite = major >= 24 || (major === 22 && minor >= 16);

try {
  if (process.argv.includes('--installed')) {
    if (!hasTools) process.exit(0); // It was installed for production, beside a finished build.
  } else if (!existsSync('src')) {
    process.exit(0); // This is an installed package.
  } else if (!isInstalled() && !wasInstalledByHand) {
    // No tool needs its install script. better-sqlite3's may compile for minutes, and a newer Node has SQLite built in.
    await run(`npm ci --include=dev ${hasNodeSqlite ? '--ignore-scripts' : ''}`);
  }
  // Nothing is written when all is up to date, as the folder may belong to another user.
  if (!isInstalled()) writeFileSync(INSTALLED_STAMP, lock);
  if (!process.argv.includes('--no-build')) await build(STEPS, { force: process.argv.includes('--force') });
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
