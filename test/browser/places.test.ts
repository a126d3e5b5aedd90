// The page draws every sport.

import { expect, test } from 'vitest';
import { range } from '../support/api.js';
import { button, eventually, field, inspect, openPage, printed, tab } from '../support/browser.js';
import { startServer } from '../support/server.js';

const rowsOf = (page) => page.locator('.result .marker-row > p').allInnerTexts();
const onPitch = (page) => page.locator('.result .spot').count();

/** The pairs of markers of which a shirt, a name or a rating covers part of the other's. */
function collisions() {
  const parts = [...document.querySelectorAll('.result .marker > :is(.shirt, bdi, .worth)')];
  const overlap = (a, b) =>
    a.left + 1 < b.right && b.left + 1 < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom;
  return parts.flatMap((one, at) =>
    parts
      .slice(at + 1)
      .filter((other) => overlap(one.getBoundingClientRect(), other.getBoundingClientRect()))
      .map((other) => `${one.parentElement.textContent} / ${other.parentElement.textContent}`),
  );
}

test.each(['classic', 'football', 'basketball', 'ice-hockey', 'volleyball'])(
  'every formation of %s is drawn whole on a phone, with no names colliding, and is saved and printed',
  async (sport) => {
    const { url, setSport, addPlayers } = await startServer();
    const { formations, positions } = await setSport(sport);
    await addPlayers(
      ...positions.flatMap(({ name: position }, at) =>
        range(6).map((n) => ({
          name: `Alexandria Featherstone ${at}${n}`,
          position,
          ratings: { [sport === 'classic' ? 'defense' : 'overall']: 90 - n },
        })),
      ),
    );
    const page = await openPage(`${url}/#/pick?subs=4`, { width: 375 });
    const sizeOf = ({ requirements }) => requirements.reduce((sum, text) => sum + Number(text.split(':').at(-1)), 0);
    for (const formation of formations.toSorted((a, b) => sizeOf(a) - sizeOf(b))) {
      const { name } = formation;
      await field(page, 'Formation').selectOption(name);
      await eventually(() => page.locator('[aria-busy=true]').count()).toBe(0);
      await eventually(() => page.locator('.result .marker').count()).toBe(sizeOf(formation) + 4);
      expect(await page.evaluate(collisions), name).toEqual([]);
    }
    await inspect(page, `${sport}-pick`);
    await field(page, 'Team name').fill('Saturday');
    await button(page, 'Save team').click();
    await page.getByRole('heading', { name: 'Saturday' }).waitFor();
    await page.setViewportSize({ width: 1280, height: 900 });
    await inspect(page, `${sport}-team`);
    expect(await printed(page, `${sport}-sheet`)).toMatch(/^Saturday\s+Saved on .*Formation.*Substitutes/s);
  },
);

test("hockey's first line is on the ice with the others below it, and volleyball has six on court and a libero", async () => {
  const [hockey, volleyball] = [await startServer(), await startServer()];
  await hockey.setSport('ice-hockey');
  await hockey.addPlayers(
    ...Object.entries({ goalie: 2, defenseman: 6, forward: 12 }).flatMap(([position, count]) =>
      range(count).map((n) => ({ name: `${position} ${n}`, position, overall: 90 - n })),
    ),
  );
  const page = await openPage(`${hockey.url}/#/pick?formation=four-lines`, { width: 1280 });
  await eventually(() => onPitch(page)).toBe(6);
  expect((await page.locator('.result .spot bdi').allInnerTexts()).sort().join()).toBe(
    'defenseman 1,defenseman 2,forward 1,forward 2,forward 3,goalie 1',
  );
  expect(await rowsOf(page)).toEqual(['Goalie', 'Line 2', 'Line 3', 'Line 4', 'Pair 2', 'Pair 3']);
  expect(await printed(page, 'lines')).toMatch(/Line 2\s+forward \d+\s+Left wing\s+forward \d+\s+Center/i);
  await inspect(page, 'lines');

  await volleyball.setSport('volleyball');
  await volleyball.data('mutation { addSamplePlayers }');
  await page.goto(`${volleyball.url}/#/pick?formation=5-1&subs=0`);
  await eventually(() => rowsOf(page)).toEqual(['Libero']);
  expect(await onPitch(page)).toBe(6);
});

test("a club's own sport is drawn in rows, in the order of its sheet, and its places can be changed", async () => {
  const { url, importCsv } = await startServer();
  await importCsv('Name,Position,Rating\nAna,Seeker,5\nBo,Chaser,7\nCy,Beater,6\nDi,Chaser,4\n', '?adopt');
  const page = await openPage(url, { width: 375 });
  await tab(page, 'Pick').click();
  await eventually(() => rowsOf(page)).toEqual(['Seeker', 'Chaser', 'Beater', 'Substitutes']);
  await field(page.getByRole('group', { name: 'Place 2' }), 'Places').selectOption('2');
  await eventually(() => rowsOf(page)).toEqual(['Seeker', 'Chaser', 'Beater']);
  await inspect(page, 'own-sport');
  await field(page, 'Team name').fill('Final');
  await button(page, 'Save team').click();
  await page.getByRole('link', { name: 'Edit line-up' }).click();
  await eventually(() => page.locator('.result .marker bdi').allInnerTexts()).toEqual(['Ana', 'Bo', 'Di', 'Cy']);
  expect(await printed(page, 'own-sport')).toMatch(/^Final.*Seeker\s+Ana\s+Chaser\s+Bo\s+Di\s+Beater\s+Cy\s*$/s);
});
