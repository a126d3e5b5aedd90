// A small football club for the page's tests, and ways to read its line-up off the page.

import { eventually, region } from './browser.js';
import { startServer } from './server.js';

const PLAYERS = [
  ['Gil', 'goalkeeper', 70],
  ['Dora', 'defender', 80],
  ['Dan', 'defender', 75],
  ['Mia', 'midfielder', 85],
  ['Fay', 'forward', 90],
  ['Flo', 'forward', 60],
  ['Max', 'midfielder', 55],
  ['Dee', 'defender', 50],
];

/** Its best 2-1-1 is the first five, and scores 400. Each wears its id in the squad, which is team 1. */
export async function startClub(variables = {}) {
  const server = await startServer(variables);
  await server.setSport('football');
  const ids = await server.addPlayers(...PLAYERS.map(([name, position, overall]) => ({ name, position, overall })));
  const lineup = ids.map((player) => ({ player, number: player }));
  await server.data(
    'mutation ($lineup: [LineupEntryInput!]) { createTeam(input: { name: "Reds", lineup: $lineup }) { id } }',
    { lineup },
  );
  return { ...server, pick: `${server.url}/#/pick?formation=2-1-1` };
}

export const BEST = ['Gil', 'Dora', 'Dan', 'Mia', 'Fay'];

export const listed = (page, name) => page.getByRole('list', { name, exact: true }).locator('bdi').allInnerTexts();
export const starters = (page) => eventually(() => listed(page, 'Line-up'));
export const score = (page) => eventually(() => region(page, 'The team').locator('.card-heading strong').innerText());
export const marker = (page, name) =>
  page.getByRole('group', { name: 'Pitch and bench' }).getByRole('button', { name: new RegExp(`^(\\d+ )?${name}\\b`) });

export async function swap(page, one, other) {
  await marker(page, one).click();
  await marker(page, other).click();
}
