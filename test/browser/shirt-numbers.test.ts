import { test } from 'vitest';
import { button, eventually, field, openPage } from '../support/browser.js';
import { startServer } from '../support/server.js';

test("a pick that is saved from a squad shows that squad's numbers, 0 too", async () => {
  const { url, data, addPlayers, addTeam } = await startServer();
  await addPlayers({ name: 'Uta', speed: 90 });
  for (const number of [4, 0]) {
    const team = await addTeam(`Squad ${number}`);
    await data(`mutation { createMembership(input: { team: ${team}, player: 1, number: ${number} }) { id } }`);
  }
  const page = await openPage(`${url}/#/pick?team=2&places=defender:speed:1`);
  await page.getByPlaceholder('Team name').fill('Saturday');
  await button(page, 'Save team').click();
  await page.waitForURL(/#\/teams\/3/);
  await eventually(() => field(page, 'Shirt number of Uta').inputValue()).toBe('0');
});
