// The page in the places where clubs run it: on PostgreSQL, behind a proxy, and on a network without TLS.

import { expect, test } from 'vitest';
import { CLUB_HOST } from '../../scripts/chromium.js';
import { freePort, ownPostgres } from '../faults/own-postgres.js';
import { ownTlsApache } from '../faults/own-proxies.js';
import { button, eventually, field, openPage, signIn, tab, tap } from '../support/browser.js';
import { namesOn, storedNames, typeNewPlayer } from '../support/roster-page.js';
import { EXPOSED, startServer } from '../support/server.js';

test('through an outage of PostgreSQL the roster stays on show, a write is stored once, and live updates resume', async () => {
  const postgres = await ownPostgres();
  const server = await startServer({ DATABASE_URL: postgres.url });
  await server.addPlayers({ name: 'Ana' });
  const page = await openPage(server.url, { width: 375 });
  await eventually(namesOn(page)).toEqual(['Ana']);
  await eventually(() => server.metric('teamsheet_subscriptions')).toBe(2);
  await typeNewPlayer(page, 'Bo');

  postgres.stop('fast');
  await tap(button(page, 'Save'));
  await page.getByRole('form').getByRole('alert').getByText('The database cannot be reached').waitFor();
  const mark = page.getByText('This is what was last loaded');
  await mark.waitFor();
  expect(await namesOn(page)()).toEqual(['Ana']);
  expect(await field(page, 'Name').inputValue()).toBe('Bo');

  postgres.start();
  await eventually(async () => (await server.http('GET', '/ready')).body.status).toBe('ready');
  await mark.waitFor({ state: 'detached' });
  await tap(button(page, 'Save'));
  await eventually(namesOn(page)).toEqual(['Ana', 'Bo']);

  // The page hears of another instance's write only if its own instance listens to the database again.
  const other = await startServer({ DATABASE_URL: postgres.url });
  await other.addPlayers({ name: 'Cy' });
  await eventually(namesOn(page)).toEqual(['Ana', 'Bo', 'Cy']);
  expect(await storedNames(server)).toEqual(['Ana', 'Bo', 'Cy']);
});

test('behind Apache, with TLS and below a prefix, writes and live updates work', async () => {
  const port = await freePort();
  const PUBLIC_URL = `https://${CLUB_HOST}:${port}/teamsheet`;
  const server = await startServer({ ...EXPOSED, PUBLIC_URL, TRUST_PROXY: '1' });
  await ownTlsApache(server.url, { host: CLUB_HOST, port });
  await server.addPlayers({ name: 'Ana' });
  const page = await openPage(PUBLIC_URL, { ignoreHTTPSErrors: true });
  const socket = page.waitForEvent('websocket');
  await signIn(page, EXPOSED.EDITOR_TOKEN);
  expect((await socket).url()).toBe(`wss://${CLUB_HOST}:${port}/teamsheet/graphql`);
  await eventually(() => server.metric('teamsheet_subscriptions')).toBe(2);

  await typeNewPlayer(page, 'Bo');
  await tap(button(page, 'Save'));
  await eventually(namesOn(page)).toEqual(['Ana', 'Bo']);
  await server.addPlayers({ name: 'Cy' });
  await eventually(namesOn(page)).toEqual(['Ana', 'Bo', 'Cy']);
  expect(await storedNames(server)).toEqual(['Ana', 'Bo', 'Cy']);
});

test('over plain HTTP from another host name, a write is stored and the sides are copied', async () => {
  const server = await startServer(EXPOSED);
  await server.setSport('football');
  await server.addPlayers({ name: 'Ana' }, { name: 'Bo' }, { name: 'Cy' });
  const page = await openPage(server.url.replace('127.0.0.1', CLUB_HOST), { permissions: [] });
  expect(await page.evaluate(() => [isSecureContext, 'clipboard' in navigator])).toEqual([false, false]);
  await signIn(page, EXPOSED.EDITOR_TOKEN);
  await typeNewPlayer(page, 'Zoë');
  await tap(button(page, 'Save'));
  await eventually(() => storedNames(server)).toEqual(['Ana', 'Bo', 'Cy', 'Zoë']);

  await tab(page, 'Sides').click();
  await tap(button(page, 'Deal the sides'));
  await page.locator('[aria-label="The sides"][aria-busy=false]').getByRole('button', { name: 'Deal again' }).waitFor();
  await tap(button(page, 'Copy as text'));
  await page.getByText('Copied, ready to paste.').waitFor();
  const chat = await page.context().newPage();
  await chat.setContent('<textarea></textarea>');
  await chat.getByRole('textbox').press('ControlOrMeta+V');
  const pasted = await chat.getByRole('textbox').inputValue();
  for (const name of await storedNames(server)) expect(pasted).toContain(name);
});
