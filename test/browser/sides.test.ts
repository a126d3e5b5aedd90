import { expect, test } from 'vitest';
import {
  button,
  clipboardOf,
  eventually,
  field,
  inspect,
  loseNextAnswer,
  openPage,
  openPool,
  printed,
  region,
  signIn,
  tab,
  tap,
} from '../support/browser.js';
import { EXPOSED, startServer } from '../support/server.js';

const RATINGS = { Ana: 90, Bo: 80, Cy: 70, Di: 60, Ed: 50, Flo: 40 };
/** Ana, Di and Ed, with 200, against Bo, Cy and Flo, with 190. */
const DEALT = 'dealt=1-4-5,2-3-6';

/** The six have the ids 1 to 6, and `others` follow. */
async function startClub(others = [], variables = {}) {
  const server = await startServer(variables);
  await server.setSport('football');
  const six = Object.entries(RATINGS).map(([name, overall]) => ({ name, overall }));
  await server.addPlayers(...[...six, ...others].map((player) => ({ position: 'any', ...player })));
  const update = (id, input) => server.data(`mutation { updatePlayer(id: ${id}, input: { ${input} }) { id } }`);
  return { ...server, update };
}

const sidesOn = (page) => () =>
  page
    .locator('.side')
    .evaluateAll((sides) => sides.map((side) => [...side.querySelectorAll('bdi')].map((name) => name.textContent)));
const totalsOn = (page) => () => page.locator('.side .total').allInnerTexts();
const says = (page, text) => region(page, 'The sides').getByText(text).waitFor();
const player = (page, name) => page.getByRole('button', { name: `Move ${name} ` });
const tick = async (page, name, isIn) => (await openPool(page)).getByRole('checkbox', { name }).setChecked(isIn);

async function move(page, name, side) {
  await tap(player(page, name));
  await button(page, `To ${side}`).click();
}

async function copied(page) {
  await page.evaluate(() => navigator.clipboard.writeText(''));
  await button(page, 'Copy as text').click();
  await eventually(() => clipboardOf(page)).not.toBe('');
  return clipboardOf(page);
}

test('a coach ticks who came and deals, and nothing but their own wish changes the sides', async () => {
  const { url, update } = await startClub([{ name: 'Gus', overall: 30 }]);
  const page = await openPage(`${url}/#/sides`, { width: 375 });
  await field(page, 'Number of sides').selectOption('3');
  await tick(page, 'Gus', false);
  await says(page, '6 players ticked');
  await page.reload();
  await field(page, 'Number of sides').selectOption('2');
  await says(page, '6 players ticked');
  await inspect(page, 'sides-undealt');
  expect(await sidesOn(page)()).toEqual([]);
  await button(page, 'Deal the sides').click();
  await says(page, 'No split is closer');
  const [dealt, link] = [await sidesOn(page)(), page.url()];
  expect(await totalsOn(page)()).toEqual(['200', '190']);

  await update(6, 'ratings: { overall: 100 }');
  await update(7, 'available: true');
  await says(page, 'Gus is playing, but on no side');
  await page.reload();
  await says(page, 'another rating for Flo');
  await tab(page, 'Roster').click();
  await page.goBack();
  await says(page, 'another rating for Flo');
  await tab(page, 'Teams').click();
  await tab(page, 'Sides').click();
  await says(page, 'another rating for Flo');
  expect([await sidesOn(page)(), await totalsOn(page)()]).toEqual([dealt, ['200', '190']]);
  await inspect(page, 'sides-changed');
  expect(await copied(page)).toContain('Not on a side yet: Gus');
  await eventually(sidesOn(await openPage(link))).toEqual(dealt);

  await button(page, 'Show the new ratings').click();
  await eventually(async () => (await totalsOn(page)()).reduce((sum, total) => sum + Number(total), 0)).toBe(450);
  expect(await sidesOn(page)()).toEqual(dealt);
  await tap(button(page, 'Deal again'));
  await eventually(async () => (await sidesOn(page)()).flat()).toContain('Gus');
  await page.goBack();
  await eventually(sidesOn(page)).toEqual(dealt);
});

test('a late arrival and a guest are added, and those who have gone are taken out, without moving anyone', async () => {
  const { url, data } = await startClub([{ name: 'Gus', overall: 30, available: false }]);
  const page = await openPage(`${url}/#/sides?${DEALT}`, { width: 1280 });
  await tick(page, 'Gus', true);
  await button(page, 'Add without moving anyone').click();
  await eventually(sidesOn(page)).toEqual([
    ['Ana', 'Di', 'Ed'],
    ['Bo', 'Cy', 'Flo', 'Gus'],
  ]);

  await button(page, 'Add a guest').click();
  await field(page, 'Guest’s name').fill('Hal');
  await button(page, 'Add the guest').click();
  await tap(button(page, 'Add without moving anyone'));
  await says(page, 'Hal has no rating, and counts as 60');
  expect(await player(page, 'Hal').innerText()).toMatch(/assumed.*60/s);
  expect(await totalsOn(page)()).toEqual(['260', '220']);

  await tick(page, 'Di', false);
  await data('mutation { deletePlayer(id: 3) }');
  await says(page, 'Di and Cy are no longer playing');
  expect(await player(page, 'Cy').innerText()).toContain('deleted');
  expect(await button(page, 'Copy as text').getAttribute('aria-disabled')).toBe('true');
  await button(page, 'Save the sides').click();
  await says(page, 'Take Cy out first');
  await inspect(page, 'sides-gone');
  await says(await openPage(page.url()), /deleted player are no longer playing/);
  await button(page, 'Take out without moving anyone').click();
  await eventually(sidesOn(page)).toEqual([
    ['Ana', 'Ed', 'Hal'],
    ['Bo', 'Flo', 'Gus'],
  ]);
});

test('players are moved by tap and by keyboard, and a late arrival still finds a place on uneven sides', async () => {
  const { url, update } = await startClub([{ name: 'Gus', overall: 30, available: false }]);
  const page = await openPage(`${url}/#/sides?${DEALT}&together=1-4&apart=2-5`, { width: 375, colorScheme: 'dark' });
  await player(page, 'Di').press('Enter');
  await inspect(page, 'sides-moving');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await eventually(totalsOn(page)).toEqual(['140', '250']);
  expect(await page.evaluate('document.activeElement.textContent')).toMatch(/^Move Di/);
  await move(page, 'Ed', 'Side 2');
  await eventually(() => page.getByRole('list', { name: 'Notices' }).getByRole('listitem').allInnerTexts()).toEqual([
    'The sizes are uneven: 1 and 5 players.',
    'Ana and Di should be together, but are on different sides.',
    'Bo and Ed should be apart, but share a side.',
  ]);
  expect(await region(page, 'The sides').innerText()).toMatch(/A gap of 210\..*5 players, average\s60/s);

  await update(7, 'available: true');
  await tap(button(page, 'Add without moving anyone'));
  await eventually(sidesOn(page)).toEqual([
    ['Ana', 'Gus'],
    ['Bo', 'Cy', 'Di', 'Ed', 'Flo'],
  ]);
  for (const totals of [
    ['90', '300'],
    ['140', '250'],
    ['200', '190'],
  ]) {
    await button(page, 'Undo').press('Enter');
    await eventually(totalsOn(page)).toEqual(totals);
  }
});

test('the sides on show are saved once though an answer is lost, and next week avoids their pairs', async () => {
  const { url, data } = await startClub();
  const page = await openPage(`${url}/#/sides?${DEALT}`, { width: 1280 });
  await field(page, 'Name of side 1').fill('Bibs');
  await field(page, 'Name of side 2').fill('<b>Shirts');
  await page.reload();
  await move(page, 'Cy', 'Bibs');
  await loseNextAnswer(page, 'SaveSides');
  await tap(button(page, 'Save the sides'));
  await says(page, 'The server cannot be reached');
  await tap(button(page, 'Save the sides'));
  await says(page, 'Bibs and <b>Shirts are saved');
  await page.reload();
  await says(page, 'Bibs and <b>Shirts are saved');
  await button(page, 'Save the sides').click({ force: true });
  const { teams } = await data('{ teams { nodes { name kind players { name } } } }');
  expect(teams.nodes.map(({ name, kind, players }) => [name, kind, players.map(({ name }) => name).sort()])).toEqual([
    ['Bibs', 'SIDE', ['Ana', 'Cy', 'Di', 'Ed']],
    ['<b>Shirts', 'SIDE', ['Bo', 'Flo']],
  ]);

  expect(await copied(page)).toBe('Bibs\n- Ana\n- Cy\n- Di\n- Ed\n\n<b>Shirts\n- Bo\n- Flo');
  expect((await printed(page, 'sides-plain')).replace(/\d+ \w+ \d{4}/, 'the date')).not.toMatch(/\d\d|gap|Move/);
  await field(page, 'Include ratings').check();
  expect(await copied(page)).toContain('<b>Shirts (120)\n- Bo (80)\n- Flo (40)');
  expect(await printed(page, 'sides-rated')).toMatch(/Bibs\s+270.*Ana.*90/s);

  await page.getByRole('checkbox', { name: 'Avoid last time’s pairs' }).check();
  await field(page, 'Extra gap allowed').fill('lots');
  await says(page, '“Extra gap allowed” cannot be used');
  await field(page, 'Extra gap allowed').fill('100');
  await says(page, 'Within 100 of the closest split');
  await says(page, '2 pairs of earlier team-mates');
  expect(await field(page, 'Recent sides to differ from').innerText()).toContain('Bibs and <b>Shirts');
  await inspect(page, 'sides-unlike');
  await data('mutation { a: deleteTeam(id: 1) b: deleteTeam(id: 2) }');
  await page.getByText('Sides that have been deleted have no effect').waitFor();
  await button(page, 'Deal again').click();
  await region(page, 'The sides').getByText('earlier team-mates').waitFor({ state: 'detached' });
  await says(page, 'Within 100 of the closest split');
});

const teamsIn = (data) => async () =>
  (await data('{ teams { nodes { id name players { name } } } }')).teams.nodes.map(
    ({ id, name, players }) => `${id} ${name}: ${players.map(({ name }) => name).sort()}`,
  );

test('saving a deal again updates its teams, though an answer is lost, and a fresh deal saves new ones', async () => {
  const { url, data, update } = await startClub([{ name: 'Gus', overall: 30, available: false }]);
  const page = await openPage(`${url}/#/sides?${DEALT}`, { width: 375 });
  await tap(button(page, 'Save the sides'));
  await says(page, 'Side 1 and Side 2 are saved');
  await update(7, 'available: true');
  await tap(button(page, 'Add without moving anyone'));
  await button(page, 'Update the saved sides').waitFor();
  await field(page, 'Name of side 1').fill('Bibs');
  await page.reload();
  await inspect(page, 'sides-update');
  await loseNextAnswer(page, 'SaveSides');
  await tap(button(page, 'Update the saved sides'));
  await says(page, 'Bibs and Side 2 are saved');
  await move(page, 'Cy', 'Bibs');
  await tap(button(page, 'Update the saved sides'));
  await says(page, 'are saved');
  const updated = ['1 Bibs: Ana,Cy,Di,Ed', '2 Side 2: Bo,Flo,Gus'];
  expect(await teamsIn(data)()).toEqual(updated);

  await tap(button(page, 'Deal again'));
  await says(page, 'No split is closer');
  await tap(button(page, 'Save the sides'));
  await says(page, 'are saved');
  const teams = await teamsIn(data)();
  expect([teams.length, teams.slice(0, 2)]).toEqual([4, updated]);
  await tap(button(page, 'Undo'));
  await move(page, 'Cy', 'Side 2');
  await tap(button(page, 'Update the saved sides'));
  await eventually(teamsIn(data)).toEqual(['1 Bibs: Ana,Di,Ed', '2 Side 2: Bo,Cy,Flo,Gus', ...teams.slice(2)]);
});

test('saved sides that somebody else has changed or deleted are left alone', async () => {
  const { url, data } = await startClub();
  const page = await openPage(`${url}/#/sides?${DEALT}`, { width: 375 });
  await tap(button(page, 'Save the sides'));
  await says(page, 'are saved');
  await move(page, 'Cy', 'Side 1');
  // The other change lands while the update is on its way.
  await page.route('**/graphql', async (route) => {
    if (route.request().postData().includes('updateTeam'))
      await data('mutation { updateTeam(id: 2, input: { name: "Theirs" }) { id } }');
    await route.fallback();
  });
  await tap(button(page, 'Update the saved sides'));
  await says(page, 'have since been changed or deleted');
  const theirs = ['1 Side 1: Ana,Di,Ed', '2 Theirs: Bo,Cy,Flo'];
  expect(await teamsIn(data)()).toEqual(theirs);
  await inspect(page, 'sides-diverged');
  await tap(button(page, 'Save as new teams'));
  await says(page, 'are saved');
  expect(await teamsIn(data)()).toEqual([...theirs, '3 Side 1: Ana,Cy,Di,Ed', '4 Side 2: Bo,Flo']);

  await data('mutation { deleteTeam(id: 3) }');
  await button(page, 'Save as new teams').waitFor();
  expect(await region(page, 'The sides').innerText()).not.toContain('are saved');
});

test('right-to-left names are isolated in sentences, and the print has the date and only real positions', async () => {
  const names = ['علي حسن', 'דוד כהן', 'Zed'];
  const { url, update } = await startClub(names.map((name) => ({ name, overall: 50 })));
  await update(1, 'position: GOALKEEPER');
  const page = await openPage(`${url}/#/sides?${DEALT}`, { width: 375 });
  await says(page, 'are playing, but on no side');
  for (const name of names.slice(0, 2)) await says(page, new RegExp(`\u2068${name}\u2069.* are playing`));
  await inspect(page, 'sides-names');
  expect(await player(page, 'Bo').innerText()).toContain('Any position');
  const print = await printed(page, 'sides-names');
  expect(print).toMatch(/\w+day,? \d+ \w+ \d{4}.*Ana\s+Goalkeeper/s);
  expect(print).not.toContain('Any position');
});

test('tags are spread and averages compared, and rules that fail or name a deleted player do not block the view', async () => {
  const { url, data, update } = await startClub([{ name: 'Gus', overall: 5 }]);
  for (const id of [1, 6]) await update(id, 'tags: ["tall"]');
  for (const id of [2, 3]) await update(id, 'tags: ["new"]');
  await data('mutation { deletePlayer(id: 5) }');
  const page = await openPage(`${url}/#/sides?together=4-5&spread=left`, { width: 1280 });
  await says(page, 'Nobody who is playing has the tag “left”');
  await page.getByText('Together or apart').click();
  await page.getByText('Di and a deleted player').waitFor();
  for (const name of ['tall', 'new', 'Compare by averages'])
    await region(page, 'How to split').getByRole('checkbox', { name }).check();
  await says(page, 'between the averages. No split is closer');
  const dealt = await sidesOn(page)();
  expect(dealt.map((side) => side.filter((name) => /Ana|Flo/.test(name)).length)).toEqual([1, 1]);
  expect(dealt.map((side) => side.filter((name) => /Bo|Cy/.test(name)).length)).toEqual([1, 1]);

  await field(page, 'One player').selectOption('Ana');
  await field(page, 'Another player').selectOption('Flo');
  await button(page, 'Keep together').click();
  await page.getByRole('alert').getByText('Ana and Flo on the same side').waitFor();
  await inspect(page, 'sides-impossible');
  await button(page, 'Undo').click();
  await says(page, 'No split is closer');
  expect(await sidesOn(page)()).toEqual(dealt);
  await move(page, 'Flo', dealt[0].includes('Ana') ? 'Side 1' : 'Side 2');
  await says(page, 'The tag “tall” is uneven');
});

test('offline, a change marks the sides as out of date, and they are not copied', async () => {
  const { url } = await startClub();
  const page = await openPage(`${url}/#/sides?${DEALT}`, { width: 375 });
  const before = await copied(page);
  await page.context().setOffline(true);
  await field(page, 'Number of sides').selectOption('3');
  await says(page, 'Out of date');
  await button(page, 'Copy as text').click({ force: true });
  await page.getByText('neither copied nor printed').waitFor();
  expect(await clipboardOf(page)).toBe(before);
  await page.context().setOffline(false);
  await eventually(totalsOn(page)).toEqual(['130', '130', '130']);
});

test('a reader deals from a link, with ticks of their own, and is asked to sign in to save', async () => {
  const { url, addTeam } = await startClub([{ name: 'Gus', overall: 30 }], EXPOSED);
  const team = await addTeam('Reds', [1, 2, 3, 4, 5, 6]);
  const page = await openPage(`${url}/#/sides?team=${team}&sides=3&deal=2&together=1-2&out=6`, { width: 375 });
  await signIn(page, EXPOSED.READER_TOKEN);
  await says(page, 'It takes an editor to save the sides');
  const dealt = await sidesOn(page)();
  expect([dealt[0], dealt.flat().length]).toEqual([['Ana', 'Bo'], 5]);
  await tick(page, 'Flo', true);
  await button(page, 'Add without moving anyone').click();
  await eventually(sidesOn(page)).toEqual(dealt.map((side) => (side.length === 1 ? [...side, 'Flo'] : side)));
});

test('with nobody rated the sides are not called level, and too few or too many players are explained', async () => {
  const { url, setSport, addPlayers, importCsv, admin } = await startServer();
  await setSport('football');
  await addPlayers({ name: 'Ana', ratings: {} }, { name: 'Bo', ratings: {} });
  const page = await openPage(`${url}/#/sides?sides=3`, { width: 375 });
  await says(page, 'It takes 3 players at least');
  await field(page, 'Number of sides').selectOption('2');
  await button(page, 'Deal the sides').click();
  await says(page, 'Nobody is rated');
  expect(await region(page, 'The sides').innerText()).not.toMatch(/Level|closer|average|assumed/);

  await importCsv(`name,position\n${Array.from({ length: 250 }, (_, n) => `P${n},defender`).join('\n')}`, '', admin);
  await says(page, /243 others are playing, but on no side\. Sides hold 200/);
  await tap(button(page, 'Deal again'));
  await says(page, 'Sides are made from 200 players at most');
});

test.each(['classic', 'football', 'basketball', 'ice-hockey', 'volleyball'])(
  'in %s, four sides add up, print, and are dealt again',
  async (sport) => {
    const { url, setSport, data } = await startServer();
    await setSport(sport);
    await data('mutation { addSamplePlayers }');
    const page = await openPage(`${url}/#/sides?sides=4`, { width: sport === 'football' ? 375 : 1280 });
    await region(page, 'Side 4').waitFor();
    const before = await sidesOn(page)();
    for (const side of await page.locator('.side').all()) {
      const sum = (await side.locator('.rating').allInnerTexts()).reduce((total, text) => total + Number(text), 0);
      expect(Number((await side.locator('.total').innerText()).replace(',', ''))).toBeCloseTo(sum, 5);
    }
    await button(page, 'Deal again').click();
    await eventually(sidesOn(page)).not.toEqual(before);
    await inspect(page, `sides-${sport}`);
    expect(await printed(page, `sides-${sport}`)).toContain(before[3][0]);
  },
);
