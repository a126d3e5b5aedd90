import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { ROOT } from '../support/process.js';
import { freePort, serverFolder } from './own-postgres.js';

/** Runs a server in the foreground, for the length of one test, from the configuration that `configure` gives. */
async function ownServer(command, args, configure, givenPort = undefined) {
  const { folder, user } = serverFolder();
  const port = givenPort ?? (await freePort());
  const file = join(folder, 'configuration');
  writeFileSync(file, configure(port, folder, user).replace(/^ +/gm, ''));
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const child = spawn(command, [...args, file], { cwd: folder, env, stdio: 'ignore', detached: true, ...user });
  await once(child, 'spawn');
  const exited = once(child, 'exit');
  onTestFinished(() => child.kill() && exited);
  await vi.waitFor(async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect').finally(() => socket.destroy());
  }, 10_000);
  return port;
}

/** PgBouncer in front of a test's own PostgreSQL. It has so few sessions that its clients must share them. */
export async function ownPgBouncer(postgres, mode = 'transaction') {
  const port = await ownServer(
    'pgbouncer',
    [],
    (port) => `[databases]
      postgres = host=127.0.0.1 port=${postgres.port} user=teamsheet
      [pgbouncer]
      listen_addr = 127.0.0.1
      listen_port = ${port}
      unix_socket_dir =
      auth_type = any
      pool_mode = ${mode}
      default_pool_size = ${mode === 'transaction' ? 4 : 20}\n`,
  );
  return `postgresql://teamsheet@127.0.0.1:${port}/postgres`;
}

/** Apache with these modules, and the directives that `configure` gives. */
function apache(modules, configure, givenPort) {
  const loads = ['mpm_event', 'authz_core', 'proxy', 'proxy_http', 'headers', ...modules].map(
    (name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`,
  );
  return ownServer(
    'apache2',
    ['-DFOREGROUND', '-f'],
    (port, folder, user) => `${loads.join('\n')}
      ServerName localhost
      ServerRoot ${folder}
      PidFile pid
      ErrorLog log
      Listen 127.0.0.1:${port}
      ${configure(folder, user)}\n`,
    givenPort,
  );
}

/** Apache in front of a server, compressing its answers, as Debian installs it. */
export async function ownApache(url) {
  const port = await apache(
    ['filter', 'deflate'],
    () => `ProxyPreserveHost On
      ProxyPass / ${url}/
      AddOutputFilterByType DEFLATE application/json application/vnd.api+json`,
  );
  return `http://127.0.0.1:${port}`;
}

/** Apache in front of a server, with a self-signed certificate and the configuration that the docs show. */
export async function ownTlsApache(url, { host, port }) {
  const [, documented] = /```apache\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/deployment.md'), 'utf8'));
  const request = `req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=${host} -keyout club.key -out club.pem`;
  await apache(
    ['ssl'],
    (folder, user) => {
      execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'ignore', ...user });
      return documented
        .replace('*:443', `*:${port}`)
        .replace('club.example', host)
        .replaceAll(/\/etc\/ssl\/\w+/g, folder)
        .replaceAll('http://127.0.0.1:3000', url);
    },
    port,
  );
}
