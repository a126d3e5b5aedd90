import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../support/database.js';

const DEBIAN = '/usr/lib/postgresql';

function binaries() {
  const debian = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : [];
  const folder = [...process.env.PATH.split(delimiter), ...debian].find((each) => existsSync(join(each, 'initdb')));
  if (!folder) throw new Error("The fault run needs PostgreSQL's initdb and pg_ctl on PATH.");
  return folder;
}

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A PostgreSQL server that belongs to one test, which may stop and start it. */
export async function ownPostgres() {
  const folder = scratchFolder();
  const port = await freePort();
  const idOf = (flag) => Number(execFileSync('id', [flag, 'postgres']));
  const user = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : {}; // it will not run as root
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const run = (name, ...args) =>
    execFileSync(join(binaries(), name), ['-D', 'data', ...args], { cwd: folder, stdio: 'ignore', ...user });

  const start = () => run('pg_ctl', '-w', '-l', 'log', '-o', `-p ${port} -h 127.0.0.1 -k ${folder}`, 'start');
  const stop = (mode) => run('pg_ctl', '-w', '-m', mode, 'stop');
  run('initdb', '-U', 'teamsheet', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync');
  start();
  onTestFinished(() => void (existsSync(join(folder, 'data/postmaster.pid')) && stop('immediate')));
  return { url: `postgresql://teamsheet@127.0.0.1:${port}/postgres`, start, stop };
}
