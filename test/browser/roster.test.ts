import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { button, eventually, field, inspect, openPage, signIn, tab, tap } from '../support/browser.js';
import { ROOT } from '../support/process.js';
import { EXPOSED, startServer } from '../support/server.js';

const namesOn = (page) => () => page.getByRole('rowheader').locator('bdi').allInnerTexts();

test('the server searches, sorts and pages, and the back button undoes each step', async () => {
  const { url, addManyPlayers } = await startServer();
  await addManyPlayers(120);
  const page = await openPage(url);
  const first = async () => (await namesOn(page)())[0];
  await button(page, 'Speed').click();
  await eventually(first).toBe('Player 100');
  await button(page, 'Next').click();
  await eventually(first).toBe('Player 75');
  await page.goBack();
  await eventually(first).toBe('Player 100');
  await field(page, 'Search players').fill('er 12');
  await eventually(namesOn(page)).toEqual(['Player 120', 'Player 12']);
  await inspect(page, 'classic');
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Export').click()]);
  expect(
    readFileSync(await download.path(), 'utf8')
      .trim()
      .split('\n'),
  ).toHaveLength(121);
});

test("by keyboard, a player is added and edited, and somebody else's change is shown and not overwritten", async () => {
  const { url, data } = await startServer();
  const page = await openPage(url, { width: 375, colorScheme: 'dark' });
  await button(page, 'Add player').press('Enter');
  const focusedLabel = () =>
    page.evaluate(() => document.activeElement.labels?.[0]?.textContent ?? document.activeElement.ariaLabel);
  await eventually(focusedLabel).toBe('Name');
  for (const _field of ['Position', 'Cost', 'Defense']) await page.keyboard.press('Tab');
  await page.keyboard.type('70\n');
  await eventually(() => field(page, 'Name').getAttribute('aria-invalid')).toBe('true');
  await eventually(focusedLabel).toBe('Name');
  await page.keyboard.type('Ana\n');

  await button(page, 'Edit Ana').press('Enter');
  await field(page, 'Attack').fill('55');
  await data('mutation { updatePlayer(id: 1, input: { ratings: { speed: 90 } }) { id } }');
  await page.keyboard.press('Enter');
  await page.getByRole('alert').getByText('Speed: 90').waitFor();
  await inspect(page, 'conflict');
  const ratings = async () => (await data('{ player(id: 1) { ratings { defense attack speed } } }')).player.ratings;
  expect(await ratings()).toEqual({ defense: 70, attack: null, speed: 90 });
  await button(page, 'Save my changes on top').press('Enter');
  await eventually(ratings).toEqual({ defense: 70, attack: 55, speed: 90 });
  await eventually(focusedLabel).toBe('Edit Ana');
});

test("others' changes appear, a new sport too, and the page says when it is offline", async () => {
  const { url, addPlayers, setSport } = await startServer();
  await addPlayers({ name: 'Ana' });
  const page = await openPage(url);
  await eventually(namesOn(page)).toEqual(['Ana']);
  await setSport('football');
  await addPlayers({ name: 'Bo', position: 'goalkeeper' });
  await eventually(namesOn(page)).toEqual(['Ana', 'Bo']);
  await page.getByRole('cell', { name: 'Goalkeeper' }).waitFor();

  await page.context().setOffline(true);
  await page.getByText('You are offline').waitFor();
  await inspect(page, 'offline');
  await addPlayers({ name: 'Cy' });
  expect(await namesOn(page)()).toEqual(['Ana', 'Bo']);
  await page.context().setOffline(false);
  await eventually(namesOn(page)).toEqual(['Ana', 'Bo', 'Cy']);
});

test('below a prefix, it asks for a token, and offers what the role may do, up to deleting with undo', async () => {
  const probe = createServer().listen(0, '127.0.0.1');
  await new Promise((resolve) => probe.once('listening', resolve));
  const PORT = String(probe.address().port);
  await new Promise((resolve) => probe.close(resolve));
  const PUBLIC_URL = `http://127.0.0.1:${PORT}/club`;
  const { addPlayers } = await startServer({ ...EXPOSED, PORT, PUBLIC_URL });
  await addPlayers({ name: 'Ana' }, { name: 'Bo' });
  const page = await openPage(PUBLIC_URL, { width: 375 });
  const paths = new Set();
  page.on('request', (request) => paths.add(new URL(request.url()).pathname));
  await signIn(page, 'wrong');
  await page.getByText('The token is not valid').waitFor();
  await inspect(page, 'sign-in');

  await signIn(page, EXPOSED.READER_TOKEN);
  await addPlayers({ name: 'Cy' });
  await eventually(namesOn(page)).toEqual(['Ana', 'Bo', 'Cy']);
  const offers = () =>
    Promise.all([button(page, 'Edit Ana'), tab(page, 'Import'), button(page, 'Delete')].map((each) => each.count()));
  expect(await offers()).toEqual([0, 1, 0]);
  await page.getByText('It takes an editor to add or edit players.').waitFor();
  for (const [token, expected] of [
    [EXPOSED.EDITOR_TOKEN, [1, 1, 0]],
    [EXPOSED.ADMIN_TOKEN, [1, 1, 1]],
  ]) {
    await button(page, 'Sign out').click();
    await signIn(page, token);
    await tap(button(page, 'Edit Bo'));
    await eventually(offers).toEqual(expected);
    expect(await page.getByText('It takes an admin to delete a player.').count()).toBe(1 - expected[2]);
    await button(page, 'Cancel').click();
  }
  await tap(button(page, 'Edit Bo'));
  await button(page, 'Delete').click();
  await eventually(namesOn(page)).toEqual(['Ana', 'Cy']);
  // The form takes its row's place, so the name is gone before the deletion has brought the toast.
  await eventually(() => page.evaluate('document.activeElement.textContent')).toBe('Undo');
  await inspect(page, 'deleted');
  await page.keyboard.press('Enter');
  await eventually(namesOn(page)).toEqual(['Ana', 'Bo', 'Cy']);
  expect([...paths].filter((path) => !path.startsWith('/club/'))).toEqual([]);
});

test('Undo keeps the focus when a frame comes late, while the deleted player is still on show', async () => {
  const { url, addPlayers, admin } = await startServer({ ANONYMOUS_ROLE: 'none' });
  await addPlayers({ name: 'Ana' }, { name: 'Bo' });
  const page = await openPage(url, { width: 375 });
  await signIn(page, admin.authorization.replace('Bearer ', ''));
  await button(page, 'Edit Bo').click();
  await button(page, 'Delete').waitFor();
  await page.route('**/graphql', (route) => route.request().postData().includes('query Roster') || route.continue());
  await page.evaluate(
    'window.heldFrames = []; window.requestAnimationFrame = (paint) => heldFrames.push(paint); undefined',
  );
  await button(page, 'Delete').click();
  const focused = () => page.evaluate('document.activeElement.textContent');
  await eventually(focused).toBe('Undo');
  await button(page, 'Edit Bo').waitFor();
  await page.evaluate('for (const paint of heldFrames.splice(0)) paint(0)');
  expect(await focused()).toBe('Undo');
});

test('a sport is chosen and tried with sample players', async () => {
  const page = await openPage((await startServer()).url, { width: 1280 });
  await field(page, 'Sport').selectOption('Basketball');
  await button(page, 'Use this sport').click();
  await page.getByText('Point guard').waitFor();
  await button(page, 'Try sample players').click();
  await page.getByRole('table').waitFor();
  await page.getByText('60 players · Basketball').waitFor();
});

test.each([375, 1280])(
  'squads, tags and availability are shown, and filtered by in the URL, at %i px',
  async (width) => {
    const { url, addPlayers, addTeam, data } = await startServer();
    await addPlayers(
      { name: 'Ana', tags: ['F', 'guest'] },
      { name: 'Bo', available: false, tags: ['guest'] },
      { name: 'Cy' },
    );
    await addTeam('Under 10s', [1, 3]);
    await data('mutation { createTeam(input: { name: "Saturday", kind: LINEUP, players: [1] }) { id } }');
    const page = await openPage(url, { width });
    const labels = () => page.getByRole('rowheader').locator('.labels > :not(.narrow-only)').allInnerTexts();
    await eventually(labels).toEqual(['Under 10s', 'F', 'guest', 'Not available', 'guest', 'Under 10s']);
    await inspect(page, 'roster-labels');
    await field(page, 'Show tag').selectOption('guest');
    await eventually(namesOn(page)).toEqual(['Ana', 'Bo']);
    await field(page, 'Show team').selectOption('Under 10s');
    await page.reload();
    await eventually(namesOn(page)).toEqual(['Ana']);
    await page.goBack();
    await field(page, 'Show availability').selectOption('Not available');
    await eventually(namesOn(page)).toEqual(['Bo']);

    await page.context().setOffline(true);
    await field(page, 'Show availability').selectOption('Available');
    await page.getByRole('region', { name: 'Players' }).getByText('Out of date').waitFor();
  },
);

test('its policy allows no inline script, and its scripts are under 70 kB compressed', async () => {
  const { headers, text } = await (await startServer()).http('GET', '/');
  expect([headers['content-security-policy'], text.match(/<script(?![^>]* src=)/)]).toEqual([
    "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; object-src 'none'",
    null,
  ]);
  const folder = join(ROOT, 'dist/web/assets');
  const scripts = readdirSync(folder).filter((name) => name.endsWith('.js'));
  expect(scripts).toHaveLength(1);
  expect(gzipSync(readFileSync(join(folder, scripts[0]))).length).toBeLessThan(70_000);
});
