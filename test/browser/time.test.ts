import { expect, test } from 'vitest';
import { range } from '../support/api.js';
import {
  button,
  clipboardOf,
  eventually,
  field,
  inspect,
  openPage,
  openPool,
  printed,
  region,
  tab,
} from '../support/browser.js';
import { startServer } from '../support/server.js';

const SQUAD = { Ana: 'goalkeeper', Bo: 'defender', Cy: 'defender', Di: 'midfielder', Ed: 'midfielder', Flo: 'forward' };

/** Six players, with the ids 1 to 6, for the five places of the formation 1-2-1. */
async function startClub(variables = {}) {
  const server = await startServer(variables);
  await server.setSport('football');
  await server.addPlayers(
    ...Object.entries(SQUAD).map(([name, position], at) => ({ name, position, overall: 71 + at })),
  );
  return server;
}

/** By name: the marks, and then the total. */
const gridOn = (page) => () =>
  page
    .locator('.rotation tbody tr')
    .evaluateAll((rows) =>
      Object.fromEntries(
        rows.map(({ cells: [name, ...cells] }) => [name.textContent, cells.map((cell) => cell.textContent).join(' ')]),
      ),
    );
const says = (page, text) => region(page, 'The plan').getByText(text).waitFor();
const pagesOf = async (page) =>
  (await page.pdf({ format: 'A4', margin: MARGINS })).toString().match(/\/Type \/Page\b/g).length;
const MARGINS = { top: '10mm', bottom: '10mm', left: '10mm', right: '10mm' };

/** The cells that are not under their heading, or whose text is too wide for them. */
function misplaced(cells) {
  const leftOf = (cell) => cell.getBoundingClientRect().left;
  const headings = document.querySelectorAll('.rotation thead th');
  return cells
    .filter(
      (cell) => Math.abs(leftOf(cell) - leftOf(headings[cell.cellIndex])) > 1 || cell.scrollWidth > cell.clientWidth,
    )
    .map((cell) => cell.outerHTML);
}

test('a plan follows absences and periods played, lists its changes, and copies and prints without ratings', async () => {
  const { url } = await startClub();
  const page = await openPage(`${url}/#/time?formation=1-2-1`, { width: 375 });
  await field(page, 'Periods').selectOption('3');
  await page.getByText('Periods missed or played').click();
  await field(page, 'Player').selectOption('Bo');
  await field(page, 'Period 1').check();
  await field(page, 'Player').selectOption('Cy');
  await field(page, 'Periods played before this game').selectOption('2');
  await eventually(gridOn(page)).toEqual({
    Ana: 'G G G 3',
    Bo: '× D D 2',
    Cy: 'D – – 1 +2',
    Di: 'M M M 3',
    Ed: 'M M M 3',
    Flo: 'F F F 3',
  });
  await says(page, 'Cy sits out twice running');
  expect(await page.getByRole('list', { name: 'Changes' }).innerText()).toMatch(
    /^Period 2\s+On\s+Bo \(D\)\s+Off\s+Cy\s+Period 3\s+No changes$/,
  );
  await inspect(page, 'time-exceptions');

  await button(page, 'Copy as text').click();
  await eventually(() => clipboardOf(page)).toBe(`Playing time: 1-2-1, 3 periods

1  2  3  Player (periods)
G  G  G  Ana (3)
×  D  D  Bo (2)
D  –  –  Cy (1 +2)
M  M  M  Di (3)
M  M  M  Ed (3)
F  F  F  Flo (3)

G Goalkeeper, D Defender, M Midfielder, F Forward, – Bench, × Absent
A number after + is the periods played before this game.

Period 2
On: Bo (D)
Off: Cy

Period 3: no changes`);
  const print = await printed(page, 'time-small');
  expect(print).toMatch(/1-2-1, 3 periods.*Flo.*× Absent.*Period 2/s);
  expect(print).not.toMatch(/\b7\d/);

  await button(page, 'Clear the periods of Bo').click();
  await button(page, 'Clear the periods of Cy').press('Enter');
  await field(page, 'Periods').selectOption('5');
  await page.getByRole('checkbox', { name: 'Ignore outfield positions' }).check();
  await eventually(async () =>
    Object.values(await gridOn(page)()).map((row) => [...row.split(' ')].sort().join('')),
  ).toEqual(['5GGGGG', ...Array(5).fill('4–●●●●')]);
});

test('a plan stays until its user asks, and is marked when it is out of date', async () => {
  const { url, data, addPlayers } = await startClub();
  const page = await openPage(`${url}/#/time?formation=1-2-1&absent=2:1`, { width: 1280 });
  await says(page, 'Period 4');
  const before = await gridOn(page)();
  await addPlayers({ name: 'Gus', position: 'forward' });
  await data('mutation { deletePlayer(id: 2) }');
  await button(page, 'Plan again').waitFor();
  await page.reload();
  await tab(page, 'Roster').click();
  await tab(page, 'Time').click();
  await button(page, 'Plan again').waitFor();
  expect(await gridOn(page)()).toEqual(before);
  await button(page, 'Plan again').click();
  await page.getByText('Bo has been deleted').waitFor();
  const names = async () => Object.keys(await gridOn(page)()).join();
  await eventually(names).toBe('Ana,Cy,Di,Ed,Flo,Gus');
  await (await openPool(page)).getByRole('checkbox', { name: 'Flo' }).uncheck();
  await eventually(names).toBe('Ana,Cy,Di,Ed,Gus');

  await page.context().setOffline(true);
  await field(page, 'Periods').selectOption('2');
  await says(page, 'Out of date');
  await button(page, 'Copy as text').click({ force: true });
  await page.getByText('neither copied nor printed').waitFor();
  await inspect(page, 'time-stale');
  await page.context().setOffline(false);
  await eventually(async () => (await gridOn(page)()).Ana).toBe('G G 2');
});

test('a shortage and too many players are explained, and the largest plan fits a phone and one sheet', async () => {
  const { url, addPlayers } = await startClub({ SOLVE_TIMEOUT_MS: '1500' });
  const page = await openPage(`${url}/#/time?formation=1-2-1&absent=6:2`, { width: 375 });
  await says(page, /^Forward, in period 2: 1 place to fill, and 0 players available\..*Ignore outfield positions/);
  await inspect(page, 'time-shortage');

  const positions = ['defender', 'midfielder', 'defender', 'midfielder', 'forward'];
  await addPlayers(
    ...range(35).map((n) => ({ name: `Alexandra Müller ${n}`, position: n < 3 ? 'goalkeeper' : positions[n % 5] })),
  );
  await says(page, 'between 40 players at most');
  await page.goto(`${url}/#/time?formation=4-4-2&periods=12&out=41`);
  await says(page, 'Period 12');
  expect(Object.keys(await gridOn(page)())).toHaveLength(40);
  await inspect(page, 'time-largest');
  expect(await printed(page, 'time-largest')).toContain('Alexandra Müller 34');
  expect(await pagesOf(page)).toBe(1);
});

test('the periods played so far stay as they are through absences, arrivals, departures and a reload', async () => {
  const { url, addPlayers, data } = await startClub();
  await addPlayers({ name: 'Gus', position: 'forward', available: false });
  const page = await openPage(`${url}/#/time?formation=1-2-1&absent=2:1`, { width: 375 });
  const tick = async (name, isIn) => (await openPool(page)).getByRole('checkbox', { name }).setChecked(isIn);
  await says(page, 'Period 4');
  const { Bo, Cy } = await gridOn(page)();
  expect([Bo, Cy]).toEqual(['× D – D 2', 'D – D – 2']);
  await field(page, 'Periods played so far').selectOption('2');
  await says(page, '4 periods, 2 played');
  await page.getByText('Periods missed or played').click();
  await field(page, 'Player').selectOption('Cy');
  expect(await field(page, 'Period 2').isDisabled()).toBe(true);
  await field(page, 'Period 3').check();
  await tick('Gus', true);
  await tick('Flo', false);
  const game = {
    Ana: 'G G G G 4',
    Bo: '× D D – 2',
    Cy: 'D – × D 2',
    Di: 'M M M M 4',
    Ed: 'M M M M 4',
    Flo: 'F F × × 2',
    Gus: '× × F F 2',
  };
  await eventually(gridOn(page)).toEqual(game);
  await says(page, 'Flo is not playing in the remaining periods.');
  await page.reload();
  await eventually(gridOn(page)).toEqual(game);
  await eventually(gridOn(await openPage(page.url()))).toEqual(game);
  await inspect(page, 'time-played');
  await button(page, 'Copy as text').click();
  await eventually(() => clipboardOf(page)).toMatch(
    /F {2}F {2}× {2}× {2}Flo \(2\).*Period 3\nOn: Gus \(F\)\nOff: Flo/s,
  );
  expect(await printed(page, 'time-played')).toMatch(/2 played.*Flo\s+F\s+F\s+×\s+×\s+2.*Period 2/s);

  await data('mutation { deletePlayer(id: 6) }');
  await tick('Bo', false);
  await says(page, /^Too few players in period 3: 4 for 5 places\./);
  await tick('Bo', true);
  await eventually(gridOn(page)).toEqual(game);

  await page.context().setOffline(true);
  await field(page, 'Periods played so far').selectOption('3');
  await says(page, 'Out of date');
  expect(await gridOn(page)()).toEqual(game);
  await page.context().setOffline(false);
  await says(page, '4 periods, 3 played');
  expect(await gridOn(page)()).toEqual(game);
  await field(page, 'Periods played so far').selectOption('0');
  await eventually(async () => Object.keys(await gridOn(page)())).not.toContain('Flo');
});

test('whoever sat out the last period played comes on next, or else a notice says so', async () => {
  const { url } = await startClub();
  const page = await openPage(`${url}/#/time?formation=1-2-1&past=2:defender.-,3:-.defender`);
  await eventually(gridOn(page)).toMatchObject({ Bo: 'D – D – 2', Cy: '– D – D 2' });
  await page.goto(`${url}/#/time?formation=1-2-1&past=2:-.defender,3:defender.-`);
  await eventually(gridOn(page)).toMatchObject({ Bo: '– D – D 2', Cy: 'D – D – 2' });
  await page.goto(`${url}/#/time?formation=1-2-1&past=2:defender.defender.-,3:-.-.defender&periods=1`);
  await says(page, 'Bo will sit out period 4 as well as period 3.');
});

test('too few players in all are counted before any position is blamed', async () => {
  const { url } = await startClub();
  const page = await openPage(`${url}/#/time?formation=4-4-2`, { width: 375 });
  await says(page, 'Too few players: 6 for 11 places. Tick more players, or change the formation.');
});

test('right-to-left names keep their order, a long name has room, and the print has the team and the date', async () => {
  const { url, setSport, addPlayers, addTeam } = await startServer();
  await setSport('football');
  const [arabic, hebrew, long] = ['علي حسن', 'דוד כהן', 'Maximiliana Featherstonehaugh-Cholmondeley'];
  await addPlayers(...[arabic, hebrew, long, 'Bo'].map((name) => ({ name, position: 'defender', overall: 50 })));
  const team = await addTeam('Reds', [1, 2, 3, 4]);
  const settings = `places=defender:overall:2&team=${team}&absent=1:1,2:1,3:2,4:2`;
  const page = await openPage(`${url}/#/time?${settings}`, { width: 375 });
  const changes = page.getByRole('list', { name: 'Changes' });
  await changes.waitFor();
  expect(await changes.innerText()).toContain(`\u2068${hebrew}\u2069 (D), \u2068${arabic}\u2069 (D)`);
  expect(
    await page
      .locator('.rotation')
      .getByRole('rowheader', { name: long })
      .locator('bdi')
      .evaluate((name) => name.getClientRects().length),
  ).toBeLessThanOrEqual(3);
  await inspect(page, 'time-names');
  await eventually(() => printed(page, 'time-names')).toMatch(/Reds · \w+day,? \d+ \w+ \d{4}/);
});

test("a club's own positions get codes that differ", async () => {
  const { url, setSport, addPlayers } = await startServer();
  const labels = ['Centre', 'Catcher', 'Ca', 'C', 'Centre back'];
  const positions = labels.map((label, at) => ({ name: `p${at}`, label }));
  await setSport({ name: 'ours', positions, skills: [{ name: 'speed' }], formations: [] });
  await addPlayers(...positions.map(({ name }) => ({ name, position: name })));
  const page = await openPage(`${url}/#/time?periods=1`, { width: 375 });
  await eventually(() => page.getByRole('list', { name: 'Legend' }).getByRole('listitem').allInnerTexts()).toEqual([
    'C Centre',
    'CA Catcher',
    '#3 Ca',
    '#4 C',
    'CB Centre back',
  ]);
});

test.each([
  ['classic', '2-3-1', 4, 1280],
  ['football', '2-3-1', 4, 375],
  ['basketball', 'starting-five', 5, 375],
  ['ice-hockey', 'starting-six', 3, 1280],
  ['volleyball', '5-1', 12, 375],
])(
  'in %s, every mark of %s is in the legend, and the plan prints on one sheet',
  async (sport, formation, periods, width) => {
    const { url, setSport, data } = await startServer({ SOLVE_TIMEOUT_MS: '1500' });
    await setSport(sport);
    await data('mutation { addSamplePlayers }');
    const page = await openPage(`${url}/#/time?formation=${formation}&periods=${periods}&team=1`, { width });
    await says(page, `Period ${periods}`);
    const marks = new Set(Object.values(await gridOn(page)()).flatMap((row) => row.split(' ').slice(0, -1)));
    const legend = await page.getByRole('list', { name: 'Legend' }).locator('strong').allInnerTexts();
    expect(legend.sort()).toEqual([...marks].sort());
    expect(await page.locator('.rotation td').evaluateAll(misplaced)).toEqual([]);
    await inspect(page, `time-${sport}`);
    expect(await printed(page, `time-${sport}`)).toContain(`Period ${periods}`);
    expect(await pagesOf(page)).toBe(1);
  },
);
