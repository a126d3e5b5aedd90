import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { inject, onTestFinished } from 'vitest';
import { apiAt } from './api.js';
import { runWarm } from './warm-commands.js';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const MAIN = `${ROOT}dist/cli/main.js`;

/** A test that sets Node's options, as to cap the heap, gets no others. */
const flagsFor = (variables) => (variables?.NODE_OPTIONS ? [] : (inject('commandFlags') ?? []));

/** Only what a test passes on, so that the shell's own variables cannot change an outcome. */
const environment = (variables) => ({ PATH: process.env.PATH, HOME: process.env.HOME, ...variables });

export function execute(command, args, { input, ...options } = {}) {
  return new Promise((resolve) => {
    const child = execFile(command, args, { maxBuffer: 2 ** 28, ...options }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? 1) : 0, stdout, stderr }),
    );
    child.stdin.on('error', () => {}).end(input);
  });
}

/** Runs the built command in a new process. */
function teamsheetAfresh(args, variables, options) {
  return execute(process.execPath, [...flagsFor(variables), MAIN, ...args], {
    env: environment(variables),
    ...options,
  });
}

/** Runs the built command. The suite reuses a process for it, unless it needs input, Node's options or a module of its own. */
export function teamsheet(args, variables, { cwd, ...options } = {}) {
  const execArgv = flagsFor(variables);
  const needsNewProcess = execArgv.length === 0 || Object.keys(options).length > 0 || args.includes('--config');
  if (needsNewProcess) return teamsheetAfresh(args, variables, { cwd, ...options });
  return runWarm(MAIN, args, { env: environment(variables), cwd, execArgv });
}

/** Starts the gateway's example service, from the package in `root`, on a free port. */
export async function startExampleService(root = ROOT) {
  const child = spawn(process.execPath, [join(root, 'examples/library-api.js'), '0']);
  const [url] = /http\S+/.exec(await once(child.stdout, 'data'));
  return { url, stop: () => void child.kill() };
}

/** Starts `teamsheet serve` in a process of its own. */
export async function spawnServer(
  variables,
  { command = [process.execPath, ...flagsFor(variables), MAIN], args = ['serve'], cwd } = {},
) {
  const child = spawn(command[0], [...command.slice(1), ...args], {
    cwd,
    env: environment({ PORT: '0', LOG_LEVEL: 'error', ...variables }),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'close'); // which follows the last line of its log, as 'exit' may not
  const stop = (signal) => {
    child.kill(signal);
    return exited;
  };
  onTestFinished(() => stop('SIGKILL'));

  const logs = [];
  const lines = createInterface(child.stdout).on('line', (line) => logs.push(JSON.parse(line)));
  const listening = new Promise((resolve) => lines.on('line', () => logs.at(-1).url && resolve(logs.at(-1).url)));
  const url = await Promise.race([listening, exited.then(() => Promise.reject(new Error('The server did not start')))]);
  return { ...apiAt(url, variables.ADMIN_TOKEN), stop, logs, pid: child.pid };
}
