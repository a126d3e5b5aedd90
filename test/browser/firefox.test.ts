import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/database.js';
import { named, namesIn, openInFirefox, press } from '../support/firefox.js';
import { EXPOSED, startServer } from '../support/server.js';

const SHEET = `Name,Position,Rating
Gil,GK,70
Dora,CB,80
Dan,CB,75
Mia,CM,85
Fay,ST,90
Flo,ST,60
Max,CM,55
Dee,CB,50
Zoë,ST,95
`;
const PLAYING = ['Dan', 'Dee', 'Dora', 'Fay', 'Flo', 'Gil', 'Max', 'Mia'];

const eventually = (read) => expect.poll(read, { timeout: 20_000 });

test('in Firefox, a coach imports a sheet, picks and saves a line-up, deals sides and plans playing time', async () => {
  const { url, data, addPlayers } = await startServer(EXPOSED);
  const file = join(scratchFolder(), 'club.csv');
  writeFileSync(file, SHEET);
  const page = await openInFirefox(url);
  const openTab = (name) => page.locator(`nav a::-p-text(${name})`).click();
  const roster = namesIn(page, 'th[scope=row]');
  const starters = namesIn(page, '[aria-label="Line-up"]');
  await page.locator('input[type=password]').fill(EXPOSED.EDITOR_TOKEN);
  await page.keyboard.press('Enter');

  await openTab('Import');
  await (await page.waitForSelector('input[type=file]')).uploadFile(file);
  await press(named(page, 'button', 'Import these players'));
  await eventually(() => data('{ players { totalCount } }')).toEqual({ players: { totalCount: 9 } });
  await openTab('Roster');
  await eventually(roster).toEqual([...PLAYING, 'Zoë']);

  await openTab('Pick');
  await named(page, 'combobox', 'Formation').fill('2-1-1');
  await eventually(starters).toEqual(['Gil', 'Dora', 'Dan', 'Mia', 'Zoë']);
  await press(page.locator('[aria-label="Who is playing"] label ::-p-text(Zoë)'));
  await eventually(starters).toEqual(['Gil', 'Dora', 'Dan', 'Mia', 'Fay']);
  await eventually(() => data('{ player(id: 9) { available } }')).toEqual({ player: { available: false } });
  for (const name of ['Dora', 'Max']) await press(page.locator(`[aria-label="Pitch and bench"] ::-p-text(${name})`));
  await eventually(starters).toEqual(['Gil', 'Max', 'Dan', 'Mia', 'Fay']);
  await named(page, 'textbox', 'Team name').fill('Rovers away');
  await press(named(page, 'button', 'Save team'));
  await named(page, 'heading', 'Rovers away').wait();

  await openTab('Teams');
  await page.reload();
  await page.locator('main a ::-p-text(Rovers away)').click();
  await eventually(namesIn(page, '[aria-label=Defender]')).toEqual(['Max', 'Dan']);
  expect(await namesIn(page, '[aria-label=Substitutes]')()).toContain('Dora');

  await openTab('Sides');
  await press(named(page, 'button', 'Deal the sides'));
  await eventually(async () => (await namesIn(page, '[aria-label="The sides"] .side li')()).sort()).toEqual(PLAYING);

  await openTab('Time');
  await named(page, 'combobox', 'Formation').fill('2-1-1');
  const grid = '[aria-label="Players by period"]';
  await eventually(async () => (await namesIn(page, grid)()).sort()).toEqual(PLAYING);
  const periodsPlayed = () =>
    page.$$eval(`${grid} td:last-child`, (totals) => totals.reduce((sum, total) => sum + Number(total.textContent), 0));
  await eventually(periodsPlayed).toBe(4 * 5);

  await openTab('Roster');
  await eventually(roster).toEqual([...PLAYING, 'Zoë']);
  await addPlayers({ name: 'Ana', overall: 60 });
  await eventually(roster).toEqual(['Ana', ...PLAYING, 'Zoë']);

  await named(page, 'link', 'Plain routes').click();
  const shown = async () =>
    (await page.browser().pages()).at(-1).evaluate(() => `${location.protocol} ${document.body.textContent}`);
  await eventually(shown).toMatch(/^blob:.*Zoë/s);
});
