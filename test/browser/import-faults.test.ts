import { mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { button, dropFile, eventually, field, inspect, openPage, signIn, tab, tap } from '../support/browser.js';
import { EXPOSED, startServer } from '../support/server.js';

const SHEET = 'Name,Rating\nAda,70\nBen,60';
/** The clock's jump may time out a background read too, and the page's header then has a longer text that begins alike. */
const TIMED_OUT = 'The server did not answer in time.';
const importButton = (page) => button(page, 'Import these players');
const ratingsOn = async ({ data }) =>
  (await data('{ players { nodes { overall } } }')).players.nodes.map(({ overall }) => overall);
/** Resolves once the next such request has been made, and leaves it unanswered. */
const holdNext = (page, url) => new Promise((resolve) => page.route(url, resolve, { times: 1 }));

async function openImport(variables) {
  const server = await startServer(variables);
  return { server, page: await openPage(`${server.url}/#/import`, { width: 375 }) };
}

test('a change since the preview stores nothing, and shows a fresh preview to confirm', async () => {
  const server = await startServer();
  await server.importCsv(SHEET, '?adopt');
  const page = await openPage(`${server.url}/#/import`, { width: 375 });
  await dropFile(page, 'a.csv', SHEET.replace('70', '75'));
  await page.getByText('Overall 70 → 75').waitFor();
  await server.importCsv('Name,Rating\nAda,90');
  await importButton(page).click();
  await page.getByRole('alert').getByText('Nothing was imported').waitFor();
  await page.getByText('Overall 90 → 75').waitFor();
  await inspect(page, 'overtaken');
  expect(await ratingsOn(server)).toEqual([90, 60]);
  await tap(importButton(page));
  await eventually(() => ratingsOn(server)).toEqual([75, 60]);
});

test('a preview of other choices cannot be confirmed', async () => {
  const { server, page } = await openImport();
  await dropFile(page, 'a.csv', SHEET);
  await button(page, 'Skip line 3, Ben').waitFor();
  const held = holdNext(page, /dry-run/);
  await button(page, 'Skip line 3, Ben').press('Enter');
  await (await held).fulfill({ status: 429, body: '' });
  await page.getByText('The server has had too many requests').waitFor();
  await page.getByText('Out of date').waitFor();
  expect(await importButton(page).isDisabled()).toBe(true);
  await importButton(page).press('Enter');
  await button(page, 'Try again').click();
  await tap(importButton(page));
  await page.getByText('1 player added').waitFor();
  expect(await ratingsOn(server)).toEqual([70]);
});

test('a double tap is one upload, and after its answer is lost, another press reports that it was stored', async () => {
  const { server, page } = await openImport();
  const keys = [];
  page.on('request', (request) => request.url().includes('expect=') && keys.push(request.headers()['idempotency-key']));
  // Playwright cannot resend a body that is a file in memory, unless it is given again.
  await page.route(
    /expect=/,
    async (route) => {
      await route.fetch({ postData: SHEET });
      await route.abort('connectionreset');
    },
    { times: 1 },
  );
  await dropFile(page, 'a.csv', SHEET);
  await importButton(page).dblclick();
  await page.getByText('The server cannot be reached').waitFor();
  await inspect(page, 'lost-answer');
  expect(await ratingsOn(server)).toEqual([70, 60]);
  await tab(page, 'Roster').click();
  await tab(page, 'Import').click();
  await tap(importButton(page));
  await page.getByText('2 players added, 0 updated.').waitFor();
  expect(await ratingsOn(server)).toEqual([70, 60]);
  expect(keys).toEqual([expect.any(String), keys[0]]);
});

test('a server that hangs gives a time-out, later for a large sheet, and an upload can be cancelled', async () => {
  const { server, page } = await openImport();
  await page.clock.install();
  let held = holdNext(page, /dry-run/);
  await dropFile(page, 'large.csv', SHEET + '\n'.repeat(100_000));
  await held;
  await page.clock.fastForward(25_000);
  await button(page, 'Cancel').press('Enter');
  await page.getByText('You cancelled this.').waitFor();
  await button(page, 'Choose another').press('Enter');

  await dropFile(page, 'a.csv', SHEET);
  held = holdNext(page, /expect=/);
  await importButton(page).click();
  await held;
  await page.clock.fastForward(25_000);
  await page.getByText(TIMED_OUT, { exact: true }).waitFor();
  await button(page, 'Try again').press('Enter');
  await page.getByRole('table').waitFor();
  expect(await ratingsOn(server)).toEqual([70, 60]);

  held = holdNext(page, /export/);
  await button(page, 'Export').press('Enter');
  await held;
  await page.clock.fastForward(25_000);
  await page.getByText(TIMED_OUT, { exact: true }).waitFor();
});

test('a reader is asked to sign in, and a refused token loses no choice', async () => {
  const { server, page } = await openImport(EXPOSED);
  await signIn(page, EXPOSED.READER_TOKEN);
  await page.getByText('It takes an editor to import a sheet.').waitFor();
  await button(page, 'Sign in as an editor').click();
  await signIn(page, EXPOSED.EDITOR_TOKEN);
  await dropFile(page, 'a.csv', SHEET);
  await button(page, 'Skip line 2, Ada').press('Enter');

  const held = holdNext(page, /expect=/);
  await importButton(page).click();
  const route = await held;
  await route.continue({ headers: { ...route.request().headers(), authorization: `Bearer ${EXPOSED.READER_TOKEN}` } });
  await page.getByRole('alert').getByText('It takes an editor to do this.').waitFor();
  await button(page.getByRole('alert'), 'Sign in').press('Enter');
  await signIn(page, EXPOSED.ADMIN_TOKEN);
  await field(page, 'Token').waitFor({ state: 'detached' });
  await tap(importButton(page));
  await eventually(() => ratingsOn(server)).toEqual([60]);
});

test('a file that was saved again is asked for again, and keeps the choices about its columns', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'teamsheet-sheet-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'club.csv');
  writeFileSync(path, SHEET);
  utimesSync(path, 1_000_000_000, 1_000_000_000);
  const { server, page } = await openImport();
  await page.locator('input[type=file]').setInputFiles(path);
  await field(page, 'Read “Rating” as').selectOption('Overall, lowest is best');
  await button(page, 'Skip line 2, Ada').press('Enter');
  await eventually(() => importButton(page).isEnabled()).toBe(true);

  writeFileSync(path, 'Name,Rating\nCy,50\nAda,70\nBen,60');
  await importButton(page).click();
  await page.getByText('The file has changed or moved').waitFor();
  await button(page, 'Choose another').press('Enter');
  await page.locator('input[type=file]').setInputFiles(path);
  await tap(importButton(page));
  await eventually(() => ratingsOn(server)).toEqual([70, 50, 60]);
});
