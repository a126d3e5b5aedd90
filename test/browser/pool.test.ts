// Who is playing.

import { expect, test } from 'vitest';
import {
  button,
  eventually,
  field,
  inspect,
  openPage,
  openPool,
  region,
  signIn,
  tab,
  tap,
} from '../support/browser.js';
import { BEST, startClub, starters } from '../support/club.js';
import { TOKENS } from '../support/server.js';

const awayIn = (data) => async () =>
  (await data('{ players(filter: { available: { eq: false } }) { nodes { name } } }')).players.nodes.map(
    ({ name }) => name,
  );
const box = (page, name) => page.getByRole('checkbox', { name: new RegExp(`^${name} `) });

test("an editor's ticks are stored, reach another coach, and are the same in every view", async () => {
  const { pick, data } = await startClub();
  const [page, colleague] = [await openPage(`${pick}&team=1`), await openPage(pick)];
  await starters(colleague).toEqual(BEST);
  await box(page, 'Fay').uncheck();
  await box(page, 'Dan').uncheck();
  await starters(page).toEqual(['Gil', 'Dora', 'Dee', 'Mia', 'Flo']);
  expect(await awayIn(data)()).toEqual(['Dan', 'Fay']);
  await colleague.getByText('Not playing: Dan, Fay.').waitFor();
  expect(await box(colleague, 'Fay').isChecked()).toBe(false);
  for (const view of ['Sides', 'Time']) {
    await tab(page, view).click();
    await eventually(() => field(page, 'From').inputValue()).toBe('1');
    expect([await box(page, 'Fay').isChecked(), await box(page, 'Flo').isChecked()]).toEqual([false, true]);
  }
});

test('in a search, only those shown are cleared or ticked, and that can be undone', async () => {
  const { pick, data } = await startClub();
  const page = await openPage(pick);
  await button(page, 'Clear').click();
  await eventually(awayIn(data)).toHaveLength(8);
  await field(page, 'Find a player').fill('F');
  await box(page, 'Gil').waitFor({ state: 'detached' });
  await button(page, 'Tick those shown').click();
  await eventually(awayIn(data)).toEqual(['Gil', 'Dora', 'Dan', 'Mia', 'Max', 'Dee']);
  await button(page, 'Undo').click();
  await eventually(awayIn(data)).toHaveLength(8);
});

test('an editor adds a guest, who is tagged, joins the squad and is picked', async () => {
  const { pick, data } = await startClub();
  const page = await openPage(`${pick}&team=1`, { width: 375 });
  await openPool(page);
  await button(page, 'Add a guest').click();
  await field(page, 'Guest’s name').fill('Fay');
  await page.getByText('The roster has a player of this name already.').waitFor();
  await field(page, 'Guest’s name').fill('Zed');
  await field(page, 'Position').selectOption('Forward');
  await field(page, 'Rating').fill('950');
  await button(page, 'Add the guest').click();
  await page.getByText('A whole number from 0 to 100.').waitFor();
  await inspect(page, 'guest');
  await field(page, 'Rating').fill('95');
  await page.keyboard.press('Enter');
  await starters(page).toEqual(['Gil', 'Dora', 'Dan', 'Mia', 'Zed']);
  expect((await data('{ player(id: 9) { tags teams { name } } }')).player).toEqual({
    tags: ['guest'],
    teams: [{ name: 'Reds' }],
  });
});

test("a reader's ticks stay in the browser, and signing in to save keeps the line-up and its name", async () => {
  const { pick, data } = await startClub({ ...TOKENS, ANONYMOUS_ROLE: 'reader' });
  await data('mutation { updatePlayer(id: 7, input: { available: false }) { id } }');
  const page = await openPage(pick, { width: 375 });
  await openPool(page);
  await box(page, 'Fay').uncheck();
  await page.reload();
  await starters(page).toEqual(['Gil', 'Dora', 'Dan', 'Mia', 'Flo']);
  await starters(await openPage(pick)).toEqual(BEST);
  await openPool(page);
  expect([await awayIn(data)(), await box(page, 'Max').isDisabled()]).toEqual([['Max'], true]);

  await field(page, 'Team name').fill('Saturday');
  await page.getByText('It takes an editor to save a team.').getByRole('button').click();
  await page.getByRole('dialog').waitFor();
  await inspect(page, 'sign-in-dialog');
  await signIn(page, TOKENS.EDITOR_TOKEN);
  await tap(button(page, 'Save team'));
  await page.getByText('It takes an admin to delete a team.').waitFor();
  expect((await data('{ team(id: 2) { name players { name } } }')).team).toEqual({
    name: 'Saturday',
    players: ['Gil', 'Dora', 'Dan', 'Mia', 'Flo', 'Dee'].map((name) => ({ name })),
  });
});

test('a link that lists who is out, or the only ones who are in, still picks without storing that', async () => {
  const { pick, data } = await startClub();
  await starters(await openPage(`${pick}&out=5`)).toEqual(['Gil', 'Dora', 'Dan', 'Mia', 'Flo']);
  const page = await openPage(`${pick}&only=1&in=1,2,6,7,8&lock=6`);
  await starters(page).toEqual(['Gil', 'Dora', 'Dee', 'Max', 'Flo']);
  await button(page, 'Forget them').click();
  await starters(page).toEqual(['Gil', 'Dora', 'Dan', 'Mia', 'Flo']);
  expect(await awayIn(data)()).toEqual([]);
});

test('the squad and the formation that were last chosen open in the other views, and in a new tab', async () => {
  const { url } = await startClub();
  const page = await openPage(`${url}/#/pick`);
  await field(page, 'Formation').selectOption('2-1-1');
  await field(page, 'From').selectOption('Reds');
  await starters(page).toEqual(BEST);
  const next = await page.context().newPage();
  await next.goto(url);
  for (const [each, view] of [
    [page, 'Time'],
    [next, 'Pick'],
  ]) {
    await tab(each, view).click();
    await each.waitForURL(`**/#/${view.toLowerCase()}?team=1&formation=2-1-1`);
    await eventually(() => field(each, 'Formation').inputValue()).toBe('2-1-1');
  }
});

test('another squad does not inherit the periods that were played', async () => {
  const page = await openPage(`${(await startClub()).url}/#/time?formation=2-1-1`);
  await region(page, 'The plan').getByRole('table').waitFor();
  await field(page, 'Periods played so far').selectOption('2');
  await field(page, 'From').selectOption('Reds');
  await eventually(() => field(page, 'Periods played so far').inputValue()).toBe('0');
});
