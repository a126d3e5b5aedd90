// Runs commands in processes that are kept between tests. Loading the modules is most of a new process's time.

import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';

const idle = [];

function start(execArgv) {
  const child = fork(new URL('command-runner.js', import.meta.url), {
    execArgv,
    env: {}, // Node reads some variables only as it starts, and the shell's must not reach a command.
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8');
  return child;
}

/** Resolves at the marker, or when the stream ends, as it does if the command calls `process.exit` or crashes. */
function readUntil(marker, stream) {
  return new Promise((resolve) => {
    let text = '';
    const finish = (result) => {
      stream.off('data', onData).off('end', onEnd);
      resolve(result);
    };
    const onEnd = () => finish({ text });
    const onData = (chunk) => {
      text += chunk;
      const [, code] = new RegExp(`${marker}(\\d+)\\n$`).exec(text.slice(-100)) ?? [];
      if (code) finish({ text: text.slice(0, text.lastIndexOf(marker)), code: Number(code) });
    };
    stream.on('data', onData).on('end', onEnd);
  });
}

export async function runWarm(main, args, { env, cwd = process.cwd(), execArgv }) {
  const child = idle.pop() ?? start(execArgv);
  const marker = randomUUID();
  const exited = new Promise((resolve) => child.once('exit', (code) => resolve(code ?? 1)));
  child.send({ main, args, env, cwd, marker });
  const [stdout, stderr] = await Promise.all([readUntil(marker, child.stdout), readUntil(marker, child.stderr)]);
  const code = stdout.code ?? (await exited);
  child.removeAllListeners('exit');
  if (stdout.code !== undefined) idle.push(child);
  return { code, stdout: stdout.text, stderr: stderr.text };
}
