import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { draftSchema } from '../../src/gateway/index.js';
import { freePort } from '../faults/own-postgres.js';
import { bearer, DEVELOPMENT_TOKEN } from '../support/api.js';
import { button, eventually, openPage, signIn } from '../support/browser.js';
import { freshDatabase } from '../support/database.js';
import { startGateway } from '../support/gateway.js';
import { ROOT, spawnServer } from '../support/process.js';
import { EXPOSED, startServer } from '../support/server.js';

const TOKEN = EXPOSED.EDITOR_TOKEN;
const footerLink = (page, name) => page.getByRole('contentinfo').getByRole('link', { name });
const storedIn = (page) => page.evaluate(() => JSON.stringify([{ ...sessionStorage }, { ...localStorage }]));
const resultOn = (page) => () => page.locator('.graphiql-response').innerText();

/** The page of a server that is below a prefix and shows nothing without a token, signed in for this tab alone. */
async function openSignedIn() {
  const PORT = String(await freePort());
  const PUBLIC_URL = `http://127.0.0.1:${PORT}/club`;
  const server = await startServer({ ...EXPOSED, PORT, PUBLIC_URL });
  await server.addPlayers({ name: 'Bo' });
  const page = await openPage(PUBLIC_URL);
  await signIn(page, TOKEN);
  await button(page, 'Sign out').waitFor();
  return { server, page };
}

async function inNewTab(page, open) {
  const [tab] = await Promise.all([page.context().waitForEvent('page'), open()]);
  return tab;
}

async function runTab(page, tab) {
  await page.locator('.graphiql-tab-button', { hasText: tab }).click();
  // GraphiQL takes a moment to notice which operation the tab holds, and then stores its name.
  await page.waitForFunction((name) => {
    const { tabs = [], activeTabIndex } = JSON.parse(localStorage['graphiql:tabState'] ?? '{}');
    return tabs[activeTabIndex]?.operationName === name;
  }, tab);
  await page.locator('.graphiql-execute-button').click();
}

async function expectSchema(page) {
  await page.getByRole('button', { name: 'Show Documentation Explorer' }).click();
  await page.locator('.graphiql-doc-explorer').getByRole('link', { name: 'Player', exact: true }).waitFor();
}

/** Sends an operation's example from the reference page, and gives the status and the text of the answer. */
async function tryOut(page, operationId) {
  const operation = page.locator(`.opblock[id$="-${operationId}"]`);
  await operation.locator('.opblock-summary-control').click();
  await operation.locator('.try-out__btn').click();
  await operation.locator('.execute').click();
  const answer = await operation.locator('.live-responses-table .response').innerText();
  await operation.locator('.opblock-summary-control').click();
  return answer.trim();
}

test("GraphiQL's example tabs create a player, list it and pick it", async () => {
  const page = await openPage((await startServer()).url);
  await page.getByRole('link', { name: 'GraphiQL' }).click();
  for (const [tab, shown] of [
    ['CreatePlayer', /createPlayer.*Ana\sSilva/s],
    ['ListPlayers', /totalCount":\s1.*Ana\sSilva/s],
    ['PickTeam', /score":\s78.*Ana\sSilva/s],
  ]) {
    await runTab(page, tab);
    await eventually(resultOn(page)).toMatch(shown);
  }
});

test("GraphiQL takes the page's token for its schema, its tabs and a subscription, until the page signs out", async () => {
  const { server, page } = await openSignedIn();
  const graphiql = await inNewTab(page, () => footerLink(page, 'GraphiQL').click({ button: 'middle' }));
  await expectSchema(graphiql);
  await runTab(graphiql, 'ListPlayers');
  await eventually(resultOn(graphiql)).toContain('"Bo"');

  const subscriptions = () => server.metric('teamsheet_subscriptions');
  await eventually(subscriptions).toBe(2); // These are the page's.
  await runTab(graphiql, 'WatchPlayers');
  await eventually(subscriptions).toBe(3);
  await server.addPlayers({ name: 'Cy' });
  await eventually(resultOn(graphiql)).toMatch(/CREATED.*"Cy"/s);

  await button(page, 'Sign out').click();
  await graphiql.getByText('The server asks for a token.').waitFor();
  expect(await storedIn(graphiql)).not.toContain(TOKEN);
  await eventually(subscriptions).toBe(0);
});

test('a token that is typed under Headers once serves the schema and the other tabs too, until signing out', async () => {
  const page = await openPage(`${(await startServer(EXPOSED)).url}/graphql`);
  await page.getByText('The server asks for a token.').waitFor();
  await button(page, 'Headers').click();
  await page.locator('.graphiql-editor-tool .monaco-editor:visible').click();
  await page.keyboard.insertText(JSON.stringify(bearer(TOKEN)));
  await eventually(() => page.evaluate(() => localStorage['graphiql:tabState'])).toContain(TOKEN);
  await runTab(page, 'ListPlayers');
  await expectSchema(page);
  await runTab(page, 'CreatePlayer');
  await eventually(resultOn(page)).toMatch(/createPlayer.*Ana\sSilva/s);
  await button(page, 'Sign out').click();
  await page.getByText('The server asks for a token.').waitFor();
  expect(await storedIn(page)).not.toContain(TOKEN);
});

test("the gateway's GraphiQL asks for its token once, and says when it is wrong", async () => {
  const server = await startServer();
  await server.addPlayers({ name: 'Bo' });
  const upstream = `${server.url}/jsonapi`;
  const gateway = await startGateway(upstream, { typeDefs: await draftSchema({ upstream }), guard: true }, EXPOSED);
  const page = await openPage(`${gateway.url}/graphql?query={player(id:1){name}}`);
  await page.getByText('The server asks for a token.').waitFor();
  await signIn(page, 'wrong');
  await page.getByText('The server refused the token.').waitFor();
  await signIn(page, TOKEN);
  await expectSchema(page);
  await page.locator('.graphiql-execute-button').click();
  await eventually(resultOn(page)).toContain('"Bo"');
  await button(page, 'Sign out').click();
  await page.getByText('The server asks for a token.').waitFor();
  expect(await storedIn(page)).not.toContain(TOKEN);
});

test('the reference page takes a token under Authorize, and each kind of example works as it is filled in', async () => {
  const server = await startServer(EXPOSED);
  await server.setSport('basketball');
  await server.data('mutation { addSamplePlayers }');
  const page = await openPage(`${server.url}/jsonapi/docs`);
  expect(await tryOut(page, 'sport')).toMatch(/^401/);
  await page.locator('.btn.authorize').click();
  await page.locator('.modal-ux input').fill(TOKEN);
  await page.keyboard.press('Enter');
  await page.locator('.btn-done').click();

  for (const [operationId, answer] of Object.entries({
    teams: /^200.*Harbour Rovers/s,
    planRotation: /^200.*"periods"/s,
    createPlayer: /^201.*Ana Silva/s,
    updateTeam: /^200.*Greens/s,
    operations: /^200.*Blues/s,
    apiReplacePlayer: /^200.*Ana Silva/s,
    importPlayers: /^200.*"created": 1/s,
  }))
    expect(await tryOut(page, operationId), operationId).toMatch(answer);
  expect(await page.locator('#reference').innerText()).toContain('Pick a team');
});

test("the reference page takes the page's token, shows nested parameters on request, and resolves schemas", async () => {
  const { server, page } = await openSignedIn();
  await server.addPlayers({ name: 'Cy' });
  await footerLink(page, 'API reference').click();
  const operation = page.locator('#operations-players-players');
  await operation.locator('.opblock-summary-control').click();
  await operation.locator('.try-out__btn').click();
  const contains = operation.getByPlaceholder('filter[name][contains]');
  expect(await contains.count()).toBe(0);
  expect(await operation.locator('.responses-table .example').first().innerText()).toContain('"position": "defender"');
  await operation.getByText(/^Show all \d+ parameters$/).click();
  await contains.fill('y');
  await page.waitForTimeout(500); // Swagger UI debounces what is typed.
  await operation.locator('.execute').click();
  expect(await operation.locator('.live-responses-table .response').innerText()).toMatch(/200.*"Cy".*"total": 1/s);

  const other = await page.context().newPage();
  await other.goto(`${server.url}/club`);
  await signIn(other, TOKEN);
  await Promise.all([page.waitForEvent('load'), button(other, 'Sign out').click()]);
  expect(await storedIn(page)).not.toContain(TOKEN);
  expect(await tryOut(page, 'sport')).toMatch(/^401/);
});

test("the footer's links to data work for somebody who is signed in, and no URL or other tab holds the token", async () => {
  const { page } = await openSignedIn();
  const urls = [];
  page.context().on('request', (request) => urls.push(request.url()));
  for (const [name, text, options] of [
    ['JSON:API', '/club/jsonapi/players'],
    ['Plain routes', '"Bo"', { button: 'middle' }],
  ]) {
    const tab = await inNewTab(page, () => footerLink(page, name).click(options));
    await eventually(() => tab.locator('body').innerText()).toContain(text);
    expect(await storedIn(tab)).not.toContain(TOKEN);
    await tab.close();
  }
  const [download] = await Promise.all([page.waitForEvent('download'), footerLink(page, 'Roster as CSV').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('Bo');
  expect(urls.join()).toContain('/club/api/player');
  expect(urls.join()).not.toContain(TOKEN);

  await page.route('**/api/player', (route) => route.abort());
  await footerLink(page, 'Plain routes').click();
  await page.getByText('The server cannot be reached').waitFor();
  await eventually(() => page.context().pages().length).toBe(1);
});

test('a page on another localhost port uses the bundled client', async () => {
  const { url } = await startServer();
  const contents = `
    import { createClient } from 'teamsheet/client';
    const client = createClient({ url: '${url}', token: '${DEVELOPMENT_TOKEN}' });
    const { data, etag } = await client.create('players', { name: 'Ana', position: 'forward', ratings: { attack: 90 } }, { idempotencyKey: 'k' });
    await client.update('players', data.id, { name: 'Anna' }, { ifMatch: etag });
    const stale = await client.delete('players', data.id, { ifMatch: etag }).catch((error) => error.status);
    const [{ player }] = (await client.selectTeam({ requirements: ['forward:attack:1'] })).data;
    const [skill] = await client.related(player, 'skills');
    document.body.textContent = [player.name, skill.value, stale].join(' ');`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    format: 'esm',
    write: false,
  });
  const site = createServer((_request, response) =>
    response
      .setHeader('content-type', 'text/html')
      .end(`<body><script type="module">${outputFiles[0].text}</script></body>`),
  );
  await once(site.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void site.close());

  const page = await openPage(`http://localhost:${site.address().port}`);
  await expect.poll(() => page.locator('body').innerText(), { timeout: 20_000 }).toBe('Anna 90 412');
});

test('the reference page and GraphiQL also start when the server runs from its source, as in development', async () => {
  const command = [process.execPath, '--import', 'tsx', 'src/cli/main.ts'];
  const { url } = await spawnServer({ DATABASE_URL: freshDatabase() }, { command, cwd: ROOT });
  const page = await openPage(`${url}/jsonapi/docs`);
  await eventually(() => page.locator('#reference').innerText()).toContain('Pick a team');
  await page.goto(`${url}/graphql`);
  await page.locator('.graphiql-execute-button').waitFor();
});
