// A club's first two weeks on the page, with a restart of the server between them.

import { expect, test } from 'vitest';
import { DEVELOPMENT_TOKEN } from '../support/api.js';
import {
  button,
  clipboardOf,
  dropFile,
  eventually,
  field,
  inspect,
  openPage,
  openPool,
  printed,
  region,
  signIn,
  tab,
  tap,
} from '../support/browser.js';
import { listed, score, starters, swap } from '../support/club.js';
import { freshDatabase } from '../support/database.js';
import { spawnServer } from '../support/process.js';

const FIRST_SHEET = `Riverside FC, autumn
Player,Pos,Rating,Caps won,Shirt,Team,Phone
Ida Brandt,GK,81,3,1,Firsts,555 0100
Noor Haddad,GK,70,1,12,Firsts,
Joao Ries,CB,78,9,2,Firsts,
Kit Moss,CB,74,4,3,Firsts,
Oona Kettleborough-Finch,Anchor,72,5,4,Firsts,
Pia Lund,CM,85,12,8,Firsts,
Rafi Stein,CAM,83,8,10,Firsts,
Sana Iqbal,"LM, ST",76,6,11,Firsts,
Uma Roy,CM,68,1,6,Firsts,
Vik Olsen,ST,88,15,9,Firsts,
<b>Wen</b> & Co,ST,79,2,7,Firsts,
Teo Marin,RM,,0,14,Seconds,
`;

/** It mends a name, changes a rating, drops one player and moves another. */
const SECOND_SHEET = FIRST_SHEET.replace('Joao Ries', 'Joao Reis')
  .replace('Uma Roy,CM,68', 'Uma Roy,CM,80')
  .replace(/Noor Haddad.*\n/, '')
  .replace('0,14,Seconds,', '0,14,Firsts,\nXia Park,CB,60,0,2,Seconds,');

const SEVEN = [
  'Ida Brandt',
  'Joao Ries',
  'Oona Kettleborough-Finch',
  'Pia Lund',
  'Rafi Stein',
  'Sana Iqbal',
  '<b>Wen</b> & Co',
];

const sidesOn = (page, names = ['Side 1', 'Side 2']) =>
  Promise.all(names.map((name) => region(page, name).locator('li bdi').allInnerTexts()));
const pairsIn = (sides) =>
  sides.flatMap((side) => side.flatMap((one) => side.flatMap((other) => (one < other ? `${one}+${other}` : []))));

async function importSheet(page) {
  await inspect(page, 'import');
  await tap(button(page, 'Import these players'));
  await page.getByRole('heading', { name: 'Roster' }).waitFor();
}

async function firstWeek(page, { data }) {
  await button(page, 'Try sample players').waitFor();
  await inspect(page, 'empty');
  await dropFile(page, 'riverside.csv', FIRST_SHEET);
  await field(page, 'Read “Caps won” as').selectOption('Leave out');
  await field(page, 'Read “Anchor” as').selectOption('Defender');
  await region(page, 'What would change').getByText('The sport becomes football').waitFor();
  expect(await data('{ players { totalCount } }')).toEqual({ players: { totalCount: 0 } });
  await importSheet(page);
  await page.getByRole('rowheader', { name: '<b>Wen</b> & Co' }).waitFor();
  await inspect(page, 'roster');

  await tab(page, 'Pick').click();
  await field(page, 'Formation').selectOption('2-3-1');
  const pool = await openPool(page);
  await field(pool, 'From').selectOption('Firsts');
  await pool.getByRole('checkbox', { name: 'Kit Moss' }).uncheck();
  await score(page).toBe('563');
  await swap(page, 'Vik Olsen', '<b>Wen</b> & Co');
  await score(page).toBe('554');
  await starters(page).toEqual(SEVEN);
  await field(page, 'Team name').fill('Harbour away');
  await field(page, 'Date of the game').fill('2027-01-09');
  await inspect(page, 'pick');
  await tap(button(page, 'Save team'));
  await field(page, 'Shirt number of Uma Roy').fill('16');
  await button(page, 'Copy as text').click();
  await eventually(() => clipboardOf(page)).toMatch(
    /^Harbour away\n.*9 January 2027\nFormation: 2-3-1\n\nGoalkeeper\n1\. Ida Brandt\n.*16\. Uma Roy$/s,
  );
  await inspect(page, 'team');

  await tab(page, 'Time').click();
  await field(page, 'Formation').selectOption('2-3-1');
  await region(page, 'The plan').getByRole('heading', { name: '2-3-1, 4 periods' }).waitFor();
  expect(await region(page, 'The plan').getByRole('rowheader').count()).toBe(10);
  await inspect(page, 'time');

  await tab(page, 'Sides').click();
  await tap(button(page, 'Deal the sides'));
  await eventually(async () => (await sidesOn(page)).flat()).toHaveLength(10);
  const dealt = await sidesOn(page);
  await openPool(page);
  await button(page, 'Add a guest').click();
  await field(page, 'Guest’s name').fill('Zed');
  await tap(button(page, 'Add the guest'));
  await tap(button(page, 'Add without moving anyone'));
  await eventually(async () => (await sidesOn(page)).flat()).toContain('Zed');
  const sides = await sidesOn(page);
  expect(sides.map((side) => side.filter((name) => name !== 'Zed'))).toEqual(dealt);
  await inspect(page, 'sides');
  await tap(button(page, 'Save the sides'));
  await page.getByText('Side 1 and Side 2 are saved').waitFor();
  return sides;
}

async function secondWeek(page, { data }, lastSides) {
  await tab(page, 'Import').click();
  await dropFile(page, 'riverside.csv', SECOND_SHEET);
  await region(page, 'Not in the sheet').getByText('Noor Haddad', { exact: true }).waitFor();
  await inspect(page, 'questions');
  await tap(button(page, 'Yes, rename the player'));
  await tap(button(page, 'Yes, remove the others from it'));
  await tap(button(page, 'Mark not available: Noor Haddad'));
  await eventually(() => listed(page, 'Leaving a team')).toEqual(['Noor Haddad', 'Zed']);
  await importSheet(page);
  const { players, sport } = await data('{ players { nodes { name available } } sport { skills { name } } }');
  expect(players.nodes.filter(({ name }) => name.startsWith('Joao'))).toEqual([{ name: 'Joao Reis', available: true }]);
  expect(players.nodes.filter(({ available }) => !available).map(({ name }) => name)).toEqual([
    'Noor Haddad',
    'Kit Moss',
  ]);
  expect(sport.skills).not.toContainEqual({ name: 'caps_won' });

  // A player is deleted by mistake, and is restored after the message that could undo it has gone.
  await button(page, 'Edit Pia Lund').click();
  await page.getByText('It takes an admin to delete').getByRole('button').click();
  await signIn(page, DEVELOPMENT_TOKEN);
  await button(page, 'Delete').click();
  await page.getByText('Pia Lund is deleted.').waitFor();
  await page.reload();
  await page.getByRole('link', { name: 'Restore deleted' }).click();
  await button(page, 'Restore Pia Lund').waitFor();
  await inspect(page, 'deleted');
  await tap(button(page, 'Restore Pia Lund'));
  await button(page, 'Restore Pia Lund').waitFor({ state: 'detached' });

  await tab(page, 'Teams').click();
  await page.getByRole('link', { name: 'Harbour away' }).waitFor();
  await inspect(page, 'teams');
  await page.getByRole('link', { name: 'Harbour away' }).click();
  await page.getByRole('link', { name: 'Copy for next week' }).waitFor();
  await inspect(page, 'reopened');
  await page.getByRole('link', { name: 'Copy for next week' }).click();
  const seven = SEVEN.with(1, 'Joao Reis');
  await starters(page).toEqual(seven);
  const pool = await openPool(page);
  await pool.getByRole('checkbox', { name: 'Kit Moss' }).check();
  await pool.getByRole('checkbox', { name: 'Rafi Stein' }).uncheck();
  await page
    .getByText('Not playing: Noor Haddad, Rafi Stein.')
    .or(page.getByText('Not playing: Rafi Stein, Noor Haddad.'))
    .waitFor();
  await tap(button(page, 'Fill the gaps, and move nobody else'));
  await starters(page).toEqual(seven.with(4, 'Uma Roy'));
  await field(page, 'Team name').fill('Hillside at home');
  await inspect(page, 'copied');
  await tap(button(page, 'Save team'));
  await page.getByRole('heading', { name: 'Hillside at home' }).waitFor();
  expect(await printed(page, 'second-week')).toMatch(
    /^Hillside at home.*16 January 2027.*16\s+Uma Roy.*Substitutes\s+9\s+Vik Olsen\s*$/s,
  );

  await tab(page, 'Sides').click();
  await tap(button(page, 'Deal the sides'));
  await eventually(async () => (await sidesOn(page)).flat()).toHaveLength(10);
  const lastPairs = pairsIn(lastSides.map((side) => side.map((name) => name.replace('Ries', 'Reis'))));
  const repeated = async () => pairsIn(await sidesOn(page)).filter((pair) => lastPairs.includes(pair)).length;
  const unlike = page.getByRole('checkbox', { name: 'Avoid last time’s pairs' });
  if (!(await unlike.isVisible())) await page.getByText('Balance and variety').click();
  await unlike.check();
  const notice = page.getByText('pairs of earlier team-mates').or(page.getByText(/\d+ pairs/));
  await notice.first().waitFor();
  await inspect(page, 'second-sides');
  expect(await notice.first().innerText()).toContain(`${await repeated()} pairs`);

  const { teams } = await data('{ teams { nodes { name kind } } }');
  expect(teams.nodes.map(({ name, kind }) => `${kind} ${name}`)).toEqual([
    'SQUAD Firsts',
    'SQUAD Seconds',
    'LINEUP Harbour away (2027-01-09)',
    'SIDE Side 1',
    'SIDE Side 2',
    'LINEUP Hillside at home (2027-01-16)',
  ]);
}

test.each([
  [375, 'light'],
  [1280, 'dark'],
])('at %i px, in %s, a club goes through two weeks', async (width, colorScheme) => {
  const DATABASE_URL = freshDatabase();
  const first = await spawnServer({ DATABASE_URL });
  const page = await openPage(first.url, { width, colorScheme });
  const sides = await firstWeek(page, first);

  await first.stop('SIGTERM');
  await page.getByText('the server is away').waitFor();
  const second = await spawnServer({ DATABASE_URL, PORT: new URL(first.url).port });
  await page.getByText('the server is away').waitFor({ state: 'detached' });
  expect(await sidesOn(page)).toEqual(sides);
  await page.close();

  await secondWeek(await openPage(second.url, { width, colorScheme }), second, sides);
});
