// `npm run dev`. Vite listens on PORT, serves the page from its sources and reloads it. It proxies every other request
// to a `teamsheet serve` on a private port, which is restarted after each edit. Flags are passed on to that command.

import { once } from 'node:events';
import { statSync } from 'node:fs';
import { type AddressInfo, createServer as createTcpServer } from 'node:net';
import { relative, resolve, sep } from 'node:path';
import { Mutex } from 'async-mutex';
import { createLogger, createServer } from 'vite';
import { build, STEPS } from './build.js';
import { compile, createDevFolder, DEV_FOLDER, SERVER_INPUTS, startServer, stopServer } from './dev-server.js';
import { fingerprint } from './fingerprint.js';

const HOST = '127.0.0.1';
const PAGE_FOLDER = resolve('src/web');
const WATCHED = ['src', 'schema', 'sports', 'prisma', 'scripts', ...STEPS.flatMap(({ inputs }) => inputs)]
  .filter((path) => !/^(!|dist\/)|\*/.test(path))
  .map((path) => resolve(path));
/** Changes within this time are handled together, as one save is often several writes. */
const DEBOUNCE_MS = 50;

const exiting = new AbortController();
// Types have a queue of their own, so that a restart never waits for them.
const [serverQueue, typesQueue] = [new Mutex(), new Mutex()];
const serverPort = await freePort();
let serverFingerprint = '';
let links: readonly string[] = [];
let debounce: NodeJS.Timeout | undefined;

async function freePort(): Promise<number> {
  const probe = createTcpServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** The page's folders `api/` and `import/` have the names of routes, so a prefix cannot tell the two apart. */
function isForVite(url: string): boolean {
  const [path = ''] = url.split('?');
  if (path === '/' || path.startsWith('/@')) return true;
  try {
    return statSync(PAGE_FOLDER + path).isFile();
  } catch {
    return false;
  }
}

function runSteps(when: 'before' | 'after'): Promise<void> {
  const steps = STEPS.filter(({ dev }) => dev === when);
  return build(steps, { signal: exiting.signal });
}

async function restartIfChanged(): Promise<void> {
  await runSteps('before');
  const current = fingerprint(SERVER_INPUTS);
  if (current === serverFingerprint) return;
  await compile(); // If this throws, the old server keeps running.
  serverFingerprint = current;
  await stopServer();
  exiting.signal.throwIfAborted();
  await startServer(serverPort, process.argv.slice(2), onListening);
}

function onListening(announced: readonly string[]): void {
  links = announced.map((link) => new URL(link).pathname);
  console.log(`Teamsheet is ready at ${vite.resolvedUrls?.local[0]}`);
  vite.ws.send({ type: 'full-reload' });
}

function printError(error: Error): void {
  if (!exiting.signal.aborted) console.error(error.message);
}

async function update(): Promise<void> {
  try {
    await serverQueue.runExclusive(restartIfChanged);
    await typesQueue.runExclusive(() => runSteps('after'));
  } catch (error) {
    printError(error as Error);
  }
}

// Every reload cuts the page's WebSocket, which Vite would report with a stack trace.
const logger = createLogger('info', { allowClearScreen: false });
const logError = logger.error;
logger.error = (message, options) => message.includes('ws proxy') || logError(message, options);

const vite = await createServer({
  root: PAGE_FOLDER,
  cacheDir: `${DEV_FOLDER}/vite`,
  customLogger: logger,
  plugins: [
    {
      name: 'footer-links',
      transformIndexHtml: (html) =>
        html.replace('<!-- links -->', links.map((path) => `<a href="${path}">${path}</a>`).join(' ')),
    },
  ],
  server: {
    host: HOST,
    port: Number(process.env.PORT || 3000),
    strictPort: true,
    cors: false, // The server answers preflights itself.
    fs: { allow: [PAGE_FOLDER, `${DEV_FOLDER}/vite`] }, // By default Vite would also serve the database file.
    proxy: {
      '/': {
        target: `http://${HOST}:${serverPort}`,
        ws: true,
        // A request that arrives during a restart waits for the new server.
        bypass: ({ url = '/' }) => (isForVite(url) ? url : serverQueue.waitForUnlock()),
      },
    },
  },
});

process.on('exit', () => exiting.abort());
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
  process.on(signal, async () => {
    exiting.abort();
    await stopServer();
    process.exit();
  });

await vite.listen().catch((error: Error) => {
  printError(error);
  process.exit(1);
});
createDevFolder(); // Only now, so that a second `npm run dev` on the same port leaves the first one's files alone.
vite.watcher.add(WATCHED).on('all', (_event, path) => {
  // Otherwise a step that writes a file and then fails would be run again and again.
  if (relative('.', path).split(sep).includes('generated')) return;
  clearTimeout(debounce);
  debounce = setTimeout(update, DEBOUNCE_MS);
});
await update();
