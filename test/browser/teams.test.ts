import { expect, test } from 'vitest';
import { button, clipboardOf, eventually, field, inspect, openPage, tap } from '../support/browser.js';
import { listed, startClub } from '../support/club.js';

const namesIn = (data, id) => async () =>
  (await data(`{ team(id: ${id}) { players { name } } }`)).team.players.map(({ name }) => name).join();

test('a team is renamed, gains and loses players, and a double tap is one action', async () => {
  const { url, addTeam, data } = await startClub();
  await addTeam('Blues', [1, 2, 3]);
  const page = await openPage(`${url}/#/teams/2`, { width: 375 });
  await button(page, 'Rename').click();
  await field(page, 'Team name').fill('Greens');
  await page.reload();
  await button(page, 'Save').click();
  await page.getByRole('heading', { name: 'Greens' }).waitFor();

  // The second tap comes after the list has changed under the finger.
  async function doubleTap(name, hasChanged) {
    await page.waitForTimeout(450);
    await button(page, name).scrollIntoViewIfNeeded();
    const { x, y } = await button(page, name).boundingBox();
    await page.mouse.click(x + 20, y + 20);
    await hasChanged();
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
  }
  await doubleTap('Add Dee', () => button(page, 'Take Dee off the team').waitFor());
  await doubleTap('Take Gil off the team', () => button(page, 'Take Gil off the team').waitFor({ state: 'detached' }));
  expect(await namesIn(data, 2)()).toBe('Dora,Dan,Dee');
  await inspect(page, 'squad');
  await doubleTap('Undo', () => page.getByText('Undone.').waitFor());
  expect(await namesIn(data, 2)()).toBe('Dora,Dan,Dee,Gil');
  expect(await page.locator('.toast.bad').count()).toBe(0);
});

test('a player who is taken off a line-up by mistake comes back to the same place, and a newcomer is a substitute', async () => {
  const { url, data } = await startClub();
  await data(`mutation { createTeam(input: { name: "Saturday", kind: LINEUP, lineup: [
    { player: 3, position: DEFENDER, number: 4 }, { player: 1, position: FORWARD, number: 9 }, { player: 2, bench: true }
  ] }) { id } }`);
  const lineup = () => data('{ team(id: 2) { memberships { playerId position number bench } } }');
  const before = await lineup();
  const page = await openPage(`${url}/#/teams/2`);
  for (const name of ['Dan', 'Dora']) {
    await tap(button(page, `Take ${name} off the team`));
    await tap(button(page, 'Undo'));
    await page.getByText('Undone.').waitFor();
    await button(page, `Take ${name} off the team`).waitFor();
    expect(await lineup()).toEqual(before);
  }
  await button(page, 'Add Dee').click();
  await eventually(() => listed(page, 'Substitutes')).toEqual(['Dora', 'Dee']);
  expect(await field(page, 'Shirt number of Dee').inputValue()).toBe('8');

  await page.getByRole('navigation').getByRole('link', { name: 'Teams' }).click();
  await field(page, 'Show').selectOption('Line-ups');
  await eventually(() => page.locator('.team-cards h2').allInnerTexts()).toEqual(['Saturday']);
  await inspect(page, 'teams');
});

test('a shirt number is in the copy before the server has answered, and two of one number get a warning', async () => {
  const { url, data } = await startClub();
  const page = await openPage(`${url}/#/teams/1`);
  const held = new Promise((resolve) =>
    page.route('**/graphql', (route) =>
      route.request().postData().includes('SetNumber') ? resolve(route) : route.fallback(),
    ),
  );
  await field(page, 'Shirt number of Dee').fill('7');
  await button(page, 'Copy as text').click();
  await eventually(() => clipboardOf(page)).toMatch(/7\. Max\n7\. Dee$/);
  await page.getByText('Max and Dee have the same shirt number, 7.').waitFor();

  await (await held).abort();
  await page.getByText('This number is not saved.').waitFor();
  await page.unrouteAll();
  await page.reload();
  await button(page, 'Save it').click();
  await eventually(async () => (await data('{ membership(id: 8) { number } }')).membership.number).toBe(7);
});

test('a message does not cover the control that is in use, and the whole page can be scrolled clear of it', async () => {
  const page = await openPage(`${(await startClub()).url}/#/teams/1`, { width: 375 });
  const remove = button(page, 'Take Dee off the team');
  await field(page, 'Shirt number of Max').evaluate((input) => input.scrollIntoView({ block: 'end' }));
  await field(page, 'Shirt number of Max').focus();
  await remove.dispatchEvent('click');
  const isClear = async (locator) => {
    const [{ y, height }, bar] = [await locator.boundingBox(), await page.locator('.toast').boundingBox()];
    return y + height <= bar.y + 1;
  };
  await eventually(() => isClear(field(page, 'Shirt number of Max'))).toBe(true);
  expect(await page.evaluate('document.activeElement.tagName')).toBe('INPUT');
  await page.evaluate('scrollTo(0, document.body.scrollHeight)');
  expect(await isClear(page.locator('footer'))).toBe(true);
});
