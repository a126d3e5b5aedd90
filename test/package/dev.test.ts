import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { apiAt } from '../support/api.js';
import { button, openPage } from '../support/browser.js';
import { copyOfCheckout } from '../support/checkout.js';

const eventually = (read) => expect.poll(read, { timeout: 90_000, interval: 100 });

/** Whether any process of the group received the signal. */
function signalGroup({ pid }, signal) {
  try {
    return process.kill(-pid, signal);
  } catch {
    return false;
  }
}

test('npm run dev serves each edit, survives mistakes, and stops with Ctrl-C', async () => {
  const { folder, path, read, edit, append } = copyOfCheckout();
  const { PATH, HOME } = process.env;
  const dev = spawn('npm', ['run', 'dev'], {
    cwd: folder,
    detached: true, // It gets a process group of its own, as it would in a terminal.
    env: { PATH, HOME, HOST: '0.0.0.0', PORT: '0', DATABASE_URL: 'file:./probe.db' },
  });
  const closed = once(dev, 'close');
  onTestFinished(() => void signalGroup(dev, 'SIGKILL'));
  let output = '';
  for (const stream of [dev.stdout, dev.stderr]) stream.on('data', (text) => (output += text));

  await eventually(() => output).toMatch(/ready at http:\/\/127\.0\.0\.1:\d+/);
  const [, url] = /ready at (\S+)\//.exec(output);
  const { data, addPlayers, rest } = apiAt(url);
  const page = await openPage(url);
  await button(page, 'Try sample players').waitFor();
  expect(existsSync(path('probe.db'))).toBe(true);
  expect((await fetch(`${url}/@fs${path('probe.db')}`)).status).toBe(403);

  // The proxy carries the routes that share a name with a folder of the page, and the page's WebSocket.
  await addPlayers({ name: 'Ana' });
  expect((await rest('GET', '/player')).body).toHaveLength(1);
  await button(page, 'Edit Ana').waitFor();

  edit('src/web/roster/roster.tsx', (code) => code.replace('title="Roster"', 'title="Squad"'));
  await page.getByRole('heading', { name: 'Squad' }).waitFor();

  append('src/web/sides/sides.graphql', 'query Probe { role }');
  await eventually(() => read('src/web/generated/api.ts')).toContain('ProbeDocument');

  const undoSyntaxError = append('src/server/version.ts', 'const = ;');
  await eventually(() => output).toMatch(/src\/server\/version\.ts:\d+:\d+: ERROR/);
  expect((await fetch(`${url}/health`)).status).toBe(200);
  undoSyntaxError();

  const undoCrash = append('schema/players.graphql', 'type {');
  await eventually(() => output).toContain('The server has stopped.');
  undoCrash();

  append('schema/players.graphql', 'extend type Player { "A probe." probe: Int }');
  await eventually(() => data('{ player(id: 1) { probe } }')).toEqual({ player: { probe: null } });

  edit('sports/classic.json', (json) => json.replace('"Defender"', '"Back"'));
  await page.getByRole('cell', { name: 'Back' }).waitFor({ timeout: 90_000 });

  // SQLite's writes run in a worker thread.
  append('src/runtime/thread-server.ts', "console.error('A new worker has started.');");
  await eventually(() => addPlayers({}).then(() => output)).toContain('A new worker has started.');

  edit('prisma/schema.prisma', (models) => models.replace('model Team {', '/// A probe.\nmodel Team {'));
  await eventually(() => read('src/store/generated/sqlite/models/Team.ts')).toContain('A probe.');

  await page.close();
  signalGroup(dev, 'SIGINT');
  await closed;
  await eventually(() => signalGroup(dev, 0)).toBe(false);
});
