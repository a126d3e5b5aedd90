import { expect, test } from 'vitest';
import {
  button,
  eventually,
  field,
  inspect,
  loseNextAnswer,
  openPage,
  region,
  signIn,
  tab,
  tap,
} from '../support/browser.js';
import { EXPOSED, startServer } from '../support/server.js';

const WORD = 'name label aliases covers standIns specialist';
const SPORT = `{ sport { name version allowUnrated scale { min max decimals } positions { ${WORD} } skills { ${WORD} }
  formations { name requirements places { position depth across line } } } }`;

async function start(preset, token, width = 1280) {
  const server = await startServer(EXPOSED);
  await server.setSport(preset);
  const page = await openPage(`${server.url}/#/sport`, { width });
  await signIn(page, token);
  const row = (list, name) => region(page, list).getByRole('group', { name, exact: true });
  return {
    ...server,
    page,
    row,
    sport: async () => (await server.data(SPORT)).sport,
    async open(list, name) {
      await tap(row(list, name).locator('summary'));
      return row(list, name);
    },
    async add(noun, name) {
      await tap(button(page, `Add a ${noun}`));
      await field(page.getByRole('group', { name: `New ${noun}`, exact: true }), 'Name').fill(name);
    },
  };
}

test.each([375, 1280])('an admin edits every part, and what is not touched survives, at %i px', async (width) => {
  const { page, row, open, add, sport } = await start('ice-hockey', EXPOSED.ADMIN_TOKEN, width);
  const before = await sport();
  await field(page, 'Highest rating').fill('10');
  await field(page, 'Decimals').selectOption('1');
  await field(page, 'A player may be unrated').uncheck();
  await add('position', 'Rover: spare');
  const rover = row('Positions', 'Rover: spare');
  await field(rover, 'Center').selectOption('As a stand-in');
  await button(rover, 'Move up').click();
  await field(await open('Skills', 'Skating'), 'Name').fill('Brusle');
  await button(await open('Skills', 'Checking'), 'Remove').click();
  await field(await open('Formations', 'four-lines'), 'Name').fill('Full squad');
  await button(await open('Formations', '2-3'), 'Remove').click();
  await add('formation', 'Pond');
  const pond = row('Formations', 'Pond');
  await button(pond, 'Add places').click();
  const place = pond.getByRole('group', { name: 'Place 2' });
  await field(place, 'Position').selectOption('Rover: spare');
  await field(place, 'Places').selectOption('3');
  await inspect(page, 'sport-editing');

  await tab(page, 'Roster').click();
  await page.goBack();
  await page.reload();
  await loseNextAnswer(page, 'mutation UpdateSport');
  await button(page, 'Save the sport').click();
  await page.getByText('The server cannot be reached').waitFor();
  await tap(button(page, 'Save the sport'));
  await page.getByText('The sport is saved.').waitFor();
  const added = { name: 'rover_spare', label: 'Rover: spare', aliases: [], covers: [], specialist: false };
  expect(await sport()).toEqual({
    ...before,
    version: before.version + 1,
    allowUnrated: false,
    scale: { min: 0, max: 10, decimals: 1 },
    positions: before.positions.toSpliced(-1, 0, { ...added, standIns: ['center'] }),
    skills: before.skills
      .filter(({ name }) => name !== 'checking')
      .map((skill) => (skill.name === 'skating' ? { ...skill, label: 'Brusle' } : skill)),
    formations: [
      before.formations[0],
      { ...before.formations[2], name: 'Full squad' },
      { name: 'Pond', requirements: ['goalie:overall:1', 'rover_spare:overall:3'], places: [] },
    ],
  });
});

test('an editor adds words and widens the scale, and is told what takes an admin', async () => {
  const { page, row, open, add, sport } = await start('football', EXPOSED.EDITOR_TOKEN, 375);
  await page.getByText('It takes an admin to rename or remove').waitFor();
  const speed = await open('Skills', 'Speed');
  expect([await field(speed, 'Name').isDisabled(), await button(speed, 'Remove').count()]).toEqual([true, 0]);
  await add('skill', 'Speed');
  await add('position', 'Sweeper keeper');
  await field(page, 'Highest rating').fill('10');
  await tap(button(page, 'Save the sport'));
  await page.getByText('It takes an admin to narrow the scale.').waitFor();
  await field(page, 'Highest rating').fill('200');
  await tap(button(page, 'Save the sport'));
  await page.getByText('Another skill has this name.').waitFor();
  await inspect(page, 'sport-editor');
  await field(row('Skills', 'Speed').last(), 'Name').fill('Throw-ins');
  await tap(button(page, 'Save the sport'));
  await page.getByText('The sport is saved.').waitFor();
  const { scale, skills, positions } = await sport();
  expect([scale.max, skills.at(-1).label, positions.at(-1).label]).toEqual([200, 'Throw-ins', 'Sweeper keeper']);
});

test("a colleague's change is kept or pointed out, and a removed position's players are moved", async () => {
  const { page, open, sport, setSport, addPlayers, data } = await start('ice-hockey', EXPOSED.ADMIN_TOKEN);
  await addPlayers({ name: 'Ana', position: 'goalie', skating: 80 });
  await button(await open('Positions', 'Goalie'), 'Remove').click();
  await page.getByText('Goalie will go when you save, and so will its places in formations.').waitFor();
  await field(page, 'Highest rating').fill('10');
  await setSport({ name: 'Bandy', scale: { max: 200 } });
  await page.getByText('The sport’s scale changed after you began editing.').waitFor();
  await tap(button(page, 'Save mine instead'));
  await field(page, 'Goalie becomes').selectOption('Center');
  await field(page, 'Some ratings do not fit 0 to 10').selectOption('rescale');
  await tap(button(page, 'Convert the players'));
  await eventually(async () => (await data('{ player(id: 1) { position overall } }')).player).toEqual({
    position: 'CENTER',
    overall: 4,
  });
  const { name, formations } = await sport();
  expect([name, formations[0].places.length]).toEqual(['Bandy', 5]);
  await eventually(() => button(page, 'Discard').count()).toBe(0);
});
