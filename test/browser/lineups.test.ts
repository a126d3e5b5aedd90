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
  tap,
} from '../support/browser.js';
import { BEST, listed, marker, score, startClub, starters, swap } from '../support/club.js';

const centreOf = async (locator) => {
  const { x, y, width, height } = await locator.locator('.shirt').boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
};

test('two players are swapped by tap, keyboard or drag, the score follows, and each swap is undone', async () => {
  const page = await openPage((await startClub()).pick, { width: 1280 });
  await score(page).toBe('400');
  await swap(page, 'Fay', 'Flo');
  await score(page).toBe('370');
  expect(await listed(page, 'Substitutes')).toEqual(['Fay', 'Max', 'Dee']);

  await marker(page, 'Mia').press('Enter');
  await page.keyboard.press('Escape');
  await marker(page, 'Gil').press('Enter');
  await marker(page, 'Dan').press('Space');
  await starters(page).toEqual(['Dan', 'Dora', 'Gil', 'Mia', 'Flo']);
  expect(await page.evaluate('document.activeElement.textContent')).toBe('1 Gil ★ 70 Defender');
  await page.getByText('Dan is out of position, placed as Goalkeeper.').waitFor();

  await marker(page, 'Mia').dragTo(marker(page, 'Dora'));
  await starters(page).toEqual(['Dan', 'Mia', 'Gil', 'Dora', 'Flo']);
  expect(await page.locator('.marker[aria-pressed=true]').count()).toBe(0);
  await inspect(page, 'swapped');

  for (const _swap of range(3)) await tap(button(page, 'Undo the last change'));
  await starters(page).toEqual(BEST);
  await score(page).toBe('400');
});

test('on a touch screen, a finger holds and drags a substitute onto the pitch, taps swap too, and a swipe only scrolls', async () => {
  const page = await openPage((await startClub()).pick, { width: 375, hasTouch: true });
  await marker(page, 'Flo').evaluate((element) => element.scrollIntoView({ block: 'end' }));
  const [from, to] = [await centreOf(marker(page, 'Flo')), await centreOf(marker(page, 'Mia'))];
  const devtools = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
  await touch('touchStart', from);
  await page.waitForTimeout(350);
  for (const step of range(5))
    await touch('touchMove', { x: from.x + ((to.x - from.x) * step) / 5, y: from.y + ((to.y - from.y) * step) / 5 });
  await page.waitForTimeout(300); // The finger comes to rest, as the tap after a flick only stops its scrolling.
  await touch('touchEnd');
  await starters(page).toEqual(['Gil', 'Dora', 'Dan', 'Flo', 'Fay']);
  await marker(page, 'Dan').tap();
  await marker(page, 'Dee').tap();
  await starters(page).toEqual(['Gil', 'Dora', 'Dee', 'Flo', 'Fay']);

  const [keeper, midfielder] = [await centreOf(marker(page, 'Gil')), await centreOf(marker(page, 'Flo'))];
  const scrolled = await page.evaluate('scrollY');
  const timestamp = Date.now() / 1000;
  for (const [step, y] of [keeper.y, keeper.y - 60, midfielder.y].entries()) {
    const type = step === 0 ? 'touchStart' : 'touchMove';
    await devtools.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: [{ ...keeper, y }],
      timestamp: timestamp + step / 50,
    });
  }
  await touch('touchEnd');
  await eventually(() => page.evaluate('scrollY')).toBeGreaterThan(scrolled);
  expect(await listed(page, 'Line-up')).toEqual(['Gil', 'Dora', 'Dee', 'Flo', 'Fay']);
});

test('a lock holds a player to one place through picking again, another view, a reload and a change of "From"', async () => {
  const { pick, addTeam } = await startClub();
  await addTeam('Without Flo', [1, 2, 3, 4, 5]);
  const page = await openPage(pick);
  await swap(page, 'Dora', 'Flo');
  await button(region(page, 'The team'), 'Lock Flo to this place').click();
  await tap(button(page, 'Pick again'));
  const locked = ['Gil', 'Flo', 'Dora', 'Mia', 'Fay'];
  await starters(page).toEqual(locked);
  await page.getByText('Flo is out of position, locked as Defender.').waitFor();

  await field(page, 'From').selectOption('Without Flo');
  await tab(page, 'Roster').click();
  await page.reload();
  await tab(page, 'Pick').click();
  await starters(page).toEqual(locked);
  await eventually(() => listed(page, 'Substitutes')).toEqual(['Dan']);
  await tap(button(page, 'Unlock 1 player'));
  await starters(page).toEqual(BEST);
});

test('an alternative is kept by its link and by Back', async () => {
  const page = await openPage((await startClub()).pick);
  await region(page, 'Alternatives').getByRole('button', { name: 'Dee for Dan' }).click();
  const alternative = ['Gil', 'Dora', 'Dee', 'Mia', 'Fay'];
  await starters(page).toEqual(alternative);
  await starters(await openPage(page.url())).toEqual(alternative);
  await field(page, 'Formation').selectOption('1-2-1');
  await starters(page).toEqual(['Gil', 'Dora', 'Mia', 'Max', 'Fay']);
  await page.goBack();
  await starters(page).toEqual(alternative);
});

test("a colleague's change leaves the team on show as it is, through a reload too, until its user asks", async () => {
  const { pick, data } = await startClub();
  const page = await openPage(pick);
  await starters(page).toEqual(BEST);
  await data('mutation { updatePlayer(id: 6, input: { ratings: { overall: 99 } }) { id } }');
  await button(page, 'Pick again').waitFor();
  await data('mutation { updateSport(input: { scale: { max: 110 } }) { version } }');
  await page.reload();
  await button(page, 'Pick again').waitFor();
  await starters(page).toEqual(BEST);
  await button(page, 'Pick again').click();
  await starters(page).toEqual(['Gil', 'Dora', 'Dan', 'Mia', 'Flo']);
});

test('a saved line-up reopens as it was, is a team sheet in print and as text, and is edited and copied', async () => {
  const { pick, data } = await startClub();
  await data('mutation { updateMembership(id: 1, input: { number: 0 }) { id } }');
  const page = await openPage(pick, { width: 375 });
  await swap(page, 'Dora', 'Max');
  await field(page, 'Team name').fill('Rovers away');
  await field(page, 'Date of the game').fill('2027-01-09');
  const sheet = `Rovers away\nSaturday, 9 January 2027\nFormation: 2-1-1\n\nGoalkeeper\n0. Gil\n\nDefender\n7. Max\n3. Dan\n\nMidfielder\n4. Mia\n\nForward\n5. Fay\n\nSubstitutes\n6. Flo\n2. Dora\n8. Dee`;
  const copied = async () => {
    await tap(button(page, 'Copy as text'));
    return (await clipboardOf(page)).replace('Saturday 9', 'Saturday, 9');
  };
  expect(await copied()).toBe(sheet);
  const unsaved = await printed(page, 'unsaved');
  expect(unsaved).toMatch(/^Rovers away\s+Saturday,? 9 January 2027 · Formation: 2-1-1.*Substitutes\s+6\s+Flo/s);
  expect(unsaved).not.toMatch(/85|★|Pick a team|Score/);

  await button(page, 'Save team').click();
  await page.getByRole('heading', { name: 'Rovers away' }).waitFor();
  await page.reload();
  expect([await copied(), await printed(page, 'saved')]).toEqual([sheet, unsaved]);
  await field(page, 'Include ratings').check();
  expect(await copied()).toMatch(/4\. Mia \(rated 85\).*Score: 375$/s);
  expect(await printed(page, 'saved-with-ratings')).toMatch(/Score 375.*★ 85/s);
  await inspect(page, 'saved');

  const stored = async (id) => {
    const { team } = await data(
      `{ team(id: ${id}) { name kind formation memberships { number bench player { name } } } }`,
    );
    const names = team.memberships.map(({ number, bench, player }) => `${bench ? '+' : ''}${player.name} ${number}`);
    return [team.name, team.kind, team.formation, names.join()];
  };
  const asSaved = await stored(2);
  await page.getByRole('link', { name: 'Edit line-up' }).click();
  await swap(page, 'Fay', 'Flo');
  await button(page, 'Save changes').click();
  await eventually(() => stored(2)).toEqual([
    ...asSaved.slice(0, 3),
    'Gil 0,Max 7,Dan 3,Mia 4,Flo 6,+Fay 5,+Dora 2,+Dee 8',
  ]);
  await tap(button(page, 'Undo'));
  await eventually(() => stored(2)).toEqual(asSaved);

  await data('mutation { updatePlayer(id: 3, input: { available: false }) { id } }');
  await eventually(() => listed(page, 'Forward')).toEqual(['Fay']);
  await page.getByRole('link', { name: 'Copy for next week' }).click();
  await page.getByText('Not playing: Dan.').waitFor();
  await inspect(page, 'next-week');
  await button(page, 'Fill the gaps, and move nobody else').click();
  await starters(page).toEqual(['Gil', 'Max', 'Dora', 'Mia', 'Fay']);
  await tap(button(page, 'Save team'));
  await page.waitForURL(/teams\/3/);
  expect([await stored(2), await stored(3)]).toEqual([
    asSaved,
    ['Rovers away (2027-01-16)', 'LINEUP', '2-1-1', 'Gil 0,Max 7,Dora 2,Mia 4,Fay 5,+Flo 6,+Dee 8'],
  ]);
});

test("an edit does not overwrite a colleague's unasked, and a deleted player leaves a vacant place", async () => {
  const { url, data } = await startClub();
  await data(
    'mutation { createTeam(input: { name: "Cup", kind: LINEUP, selection: { formation: "2-1-1", bench: 1 } }) { id } }',
  );
  const page = await openPage(`${url}/#/teams/2`);
  await page.getByRole('link', { name: 'Edit line-up' }).click();
  await starters(page).toEqual(BEST);
  await data('mutation { deletePlayer(id: 4) }');
  await page.getByText('A place is vacant.').waitFor();
  await button(page, 'Swap Max in').click();
  await marker(page, 'Vacant').click();
  await button(page, 'Save changes').click();
  await page.getByText('“Cup” has been changed since you opened it.').waitFor();
  await data('mutation { updateTeam(id: 2, input: { name: "Final" }) { id } }');
  await page.reload();
  await field(page, 'Date of the game').fill('2027-02-20');
  await tap(button(page, 'Save changes'));
  await page.getByText('“Final” has been changed since you opened it.').waitFor();
  await tap(button(page, 'Save changes'));
  await eventually(() => listed(page, 'Midfielder')).toEqual(['Max']);
});

test('a pick from a squad wears its numbers, and everybody who is left over is listed', async () => {
  const { url, data, addPlayers } = await startClub();
  const extras = await addPlayers(...range(25).map((n) => ({ name: `Extra ${n}`, overall: n })));
  await data(
    `mutation { createTeam(input: { name: "Blues", lineup: [{ player: 5, number: 0 }, { player: 6, number: 0 }] }) { id } }`,
  );
  const page = await openPage(`${url}/#/pick?formation=2-1-1`);
  await eventually(() => listed(page, 'Substitutes')).toHaveLength(20);
  expect(await region(page, 'Not selected').locator('bdi').count()).toBe(extras.length + 3 - 20);
  await field(page, 'Number of substitutes').selectOption('2');
  await eventually(() => listed(page, 'Substitutes')).toEqual(['Flo', 'Max']);

  await page.goto(`${url}/#/pick?team=2&places=forward:overall:2`);
  await page.getByText('Fay and Flo have the same shirt number, 0.').waitFor();
});

test('prices, clubs and quotas shape a pick, and a swap that breaks a rule says which', async () => {
  const { pick, data, addTeam } = await startClub();
  await addTeam('Stars', [4, 5]);
  await data(`mutation {
    a: updatePlayer(id: 5, input: { cost: 9.5 }) { id }
    b: updatePlayer(id: 8, input: { tags: ["U9, 100%"] }) { id }
    c: updateTeam(id: 1, input: { players: [1] }) { id }
  }`);
  const page = await openPage(pick, { width: 375 });
  await page.getByText('Forward · Stars · costs 9.5').waitFor();
  await field(page, 'Budget').fill('9');
  await starters(page).toEqual(['Gil', 'Dora', 'Dan', 'Mia', 'Flo']);
  await page.getByText('have no price, and were taken as free').waitFor();
  expect(await listed(page, 'Substitutes')).toEqual([]);
  await field(page, 'Budget').fill('');
  await page.getByText('Clubs and quotas').click();
  await field(page, 'Most from one squad').selectOption('1');
  await button(page, 'Add a quota').click();
  const quota = page.getByRole('group', { name: 'Quota 1' });
  await field(quota, 'Players').selectOption('Tagged U9, 100%');
  await field(quota, 'At least').selectOption('1');
  await starters(page).toEqual(['Gil', 'Dora', 'Dee', 'Mia', 'Flo']);
  await swap(page, 'Dee', 'Dan');
  await page.getByText('This line-up breaks a rule: quota 1.').waitFor();
  await inspect(page, 'rules');
});

test('without a keeper, the error says what to press, and the places are filled by hand', async () => {
  const page = await openPage((await startClub()).pick, { width: 375 });
  await (await openPool(page)).getByRole('checkbox', { name: 'Gil' }).uncheck();
  await page.getByText('Goalkeeper: 1 place to fill, and 0 players available.').waitFor();
  await inspect(page, 'no-team');
  await button(page, 'Fill the places by hand').click();
  await tap(button(page, 'Swap Dee in'));
  await button(page, 'Vacant Goalkeeper').click();
  await button(page, 'Fill the gaps, and move nobody else').click();
  await starters(page).toEqual(['Dee', 'Dora', 'Dan', 'Mia', 'Fay']);
});

test('a shirt number is no conflict with an edit, and an edit that becomes a new team keeps its name and date', async () => {
  const { url, data } = await startClub();
  await data(
    'mutation { createTeam(input: { name: "Cup", kind: LINEUP, selection: { formation: "2-1-1", bench: 1 } }) { id } }',
  );
  const page = await openPage(`${url}/#/teams/2`);
  await field(page, 'Shirt number of Gil').fill('30');
  await page.getByRole('link', { name: 'Edit line-up' }).click();
  await eventually(() => marker(page, 'Gil').innerText()).toContain('30');
  await swap(page, 'Fay', 'Flo');
  await button(page, 'Save changes').click();
  await eventually(() => listed(page, 'Forward')).toEqual(['Flo']);

  await page.getByRole('link', { name: 'Edit line-up' }).click();
  await field(page, 'Team name').fill('Final');
  await field(page, 'Date of the game').fill('2027-02-20');
  await tap(button(page, 'Make it a new team'));
  await tap(button(page, 'Save team'));
  await eventually(async () => (await data('{ team(id: 3) { name } }')).team).toEqual({ name: 'Final (2027-02-20)' });
});

test('a shortage names the player who is locked elsewhere, full stops and all', async () => {
  const { pick, data } = await startClub();
  await data('mutation { updatePlayer(id: 1, input: { name: "A. J. Gil Jr." }) { id } }');
  const page = await openPage(`${pick}&lock=1:forward:0&quotas=0:9999999999:tag:x`);
  await page.getByText('available. A. J. Gil Jr. could play there, but is locked as Forward. Tick more').waitFor();
});
