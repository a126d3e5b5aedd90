import { type ChildProcess, execFileSync, execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
export const AUTHORIZATION = 'Bearer benchmark-token';

/** Production mode with a token. Requests are not logged, and the rate limit is checked but never reached. */
const VARIABLES = {
  NODE_ENV: 'production',
  GRAPHILE_ENV: 'production',
  ADMIN_TOKEN: 'benchmark-token',
  PORT: '0',
  LOG_LEVEL: 'warn',
  RATE_LIMIT: '1000000000',
};

/** The gateway's default level, at which it writes a line for each request. */
export const LOGGING = { LOG_LEVEL: 'info' };

type Variables = Readonly<Record<string, string>>;

export interface Server {
  readonly url: string;
  /** Resident memory now, in MB. */
  memory(): number;
  stop(): Promise<unknown>;
}

const running = new Set<ChildProcess>();
process.on('exit', () => {
  for (const child of running) child.kill();
});

async function start(node: string, args: readonly string[], variables: Variables): Promise<Server> {
  const child = spawn(node, args, {
    env: { PATH: process.env.PATH, ...VARIABLES, ...variables },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  running.add(child);
  const exited = once(child, 'exit');
  const lines = createInterface(child.stdout);
  const [line] = await Promise.race([
    once(lines, 'line'),
    exited.then(() => Promise.reject(new Error(`${args[0]} did not start`))),
  ]);
  if (variables.LOG_LEVEL === LOGGING.LOG_LEVEL) {
    // A log of every request is drained without being split into lines, which would take CPU time from the servers.
    lines.close();
    child.stdout.resume();
  } else lines.on('line', (more) => console.error(more.slice(0, 300)));
  return {
    url: JSON.parse(line).url,
    memory: () => (Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) * 1024) / 1e6,
    stop: () => (child.kill() ? exited : Promise.resolve()),
  };
}

export function startTeamsheet(databaseUrl: string, nodeFlags: readonly string[] = []): Promise<Server> {
  return startCommand([...nodeFlags, MAIN, 'serve'], databaseUrl);
}

export function startCommand(args: readonly string[], databaseUrl: string): Promise<Server> {
  return start(process.execPath, args, { DATABASE_URL: databaseUrl });
}

export function startGateway(upstream: string, schemaFile: string, variables: Variables = {}): Promise<Server> {
  return start(process.execPath, [MAIN, 'gateway', '--upstream', upstream, '--schema', schemaFile], variables);
}

export function startCannedUpstream(): Promise<Server> {
  const file = fileURLToPath(new URL('canned-upstream.ts', import.meta.url));
  return start(process.execPath, ['--import', import.meta.resolve('tsx'), file], {});
}

/** Installs a peer in its own folder the first time. One that needs a newer Node brings it along. */
export function startPeer(name: string, databaseUrl: string, variables: Variables = {}): Promise<Server> {
  const cwd = fileURLToPath(new URL(`peers/${name}`, import.meta.url));
  if (!existsSync(join(cwd, 'node_modules/.ready'))) {
    const env = {
      ...process.env,
      PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
      CHECKPOINT_DISABLE: '1',
      DO_NOT_TRACK: '1',
    };
    execSync(
      'npm install --no-package-lock --loglevel=error && npm run generate --if-present && touch node_modules/.ready',
      { cwd, env, stdio: ['ignore', 2, 2] },
    );
  }
  const ownNode = join(cwd, 'node_modules/node/bin/node');
  return start(existsSync(ownNode) ? ownNode : process.execPath, ['--no-warnings', join(cwd, 'server.js')], {
    DATABASE_URL: databaseUrl,
    ...variables,
  });
}

export async function stopAll(): Promise<void> {
  await Promise.all([...running].map((child) => child.exitCode === null && child.kill() && once(child, 'exit')));
  running.clear();
}
