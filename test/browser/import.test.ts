import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { inPageWords } from '../../src/web/import/wording.js';
import { DEVELOPMENT_TOKEN } from '../support/api.js';
import {
  button,
  dropFile,
  eventually,
  field,
  inspect,
  openPage,
  region,
  signIn,
  tab,
  tap,
} from '../support/browser.js';
import { ROOT } from '../support/process.js';
import { startServer } from '../support/server.js';

/** The Import view of a roster that has adopted this sheet, or of an empty one. */
async function openImport(lastWeek, width = 375) {
  const server = await startServer();
  if (lastWeek) expect((await server.importCsv(lastWeek, '?adopt&repeats=namesakes')).status).toBe(200);
  const page = await openPage(`${server.url}/#/import`, { width });
  const settled = () => page.locator('progress').waitFor({ state: 'detached' });
  const players = async (fields) =>
    (await server.data(`{ players { nodes { ${fields} } } }`)).players.nodes.map(Object.values);
  return {
    ...server,
    page,
    players,
    async drop(content, name = 'sheet.csv') {
      if (await button(page, 'Choose another').isVisible()) await button(page, 'Choose another').press('Enter');
      await dropFile(page, name, content);
      await region(page, 'Confirm').waitFor();
      await settled();
    },
    async press(name) {
      await button(page, name).press('Enter');
      await settled();
    },
    async read(text, label) {
      await field(page, `Read “${text}” as`).selectOption({ label });
      await settled();
    },
    async type(form, texts) {
      const scope = page.getByRole('form', { name: form, exact: true });
      for (const [label, text] of Object.entries(texts)) await field(scope, label).fill(text);
      await button(scope, 'Use').press('Enter');
      await settled();
    },
    async confirm() {
      await settled();
      await button(page, 'Import these players').press('Enter');
      await page.getByRole('table').waitFor();
    },
    listed: (name) => page.getByRole('list', { name, exact: true }).locator('li > span').allTextContents(),
    chosen: () => page.getByRole('list', { name: 'Your choices' }).locator('bdi').allInnerTexts(),
    readAs: (text) => field(page, `Read “${text}” as`).locator('option:checked').innerText(),
  };
}

test('an answer is taken back, and gives way to a correction that contradicts it', async () => {
  const { page, drop, press, read, readAs, chosen, confirm, players } = await openImport();
  await inspect(page, 'drop');
  await drop('Name,Rank,Seed\nAda,1,3\nBen,2,1\nCy,3,2');
  await read('Seed', 'Leave out');
  await page.getByText('may be a rank or a rating').waitFor();
  await inspect(page, 'question');

  await press('The highest is the best player');
  expect(await readAs('Rank')).toBe('Rating: Overall');
  expect(await page.evaluate('document.activeElement.ariaLabel')).toBe('Questions');
  await press('Take back: The highest is the best player');
  expect(await readAs('Rank')).toBe('Overall, lowest is best');

  await press('The lowest is the best player');
  await read('Rank', 'Rating: Overall');
  await page.getByText('That takes back: The lowest is the best player.').waitFor();
  expect(await chosen()).toEqual(['“Seed”: Leave out', '“Rank”: Rating: Overall']);
  await read('Seed', 'Overall, lowest is best');
  expect(await chosen()).toEqual(['“Seed”: Overall, lowest is best']);
  await confirm();
  expect(await players('overall')).toEqual([[1], [3], [2]]);
});

test('a word’s worth and a scale are typed, and what is typed outlasts another view and a reload', async () => {
  const { page, drop, type, chosen, confirm, players, data } = await openImport();
  const sheet = 'Name,Skill Level\nAda,Advanced\nBen,Beginner\nCy,Wizard\nDi,Expert';
  await drop(sheet);
  await type('Or type what it is worth', { Wizard: 'lots' });
  await page.getByText('Type a number, such as').waitFor();
  await inspect(page, 'typed-worth');
  await page.getByText('More options').click();
  await type('Scale', { Lowest: '0', Highest: '8' });
  await field(page, 'Wizard').fill('6,5');
  await tab(page, 'Teams').click();
  await tab(page, 'Import').click();
  expect(await field(page, 'Wizard').inputValue()).toBe('6,5');
  await page.reload();
  await drop(sheet);
  await type('Or type what it is worth', {});
  expect(await chosen()).toEqual(['A scale of 0 to 8', '“Wizard” is 6.5']);
  await confirm();
  expect(await players('overall')).toEqual([[4], [1], [6.5], [5]]);
  expect((await data('{ sport { scale { min max } } }')).sport.scale).toEqual({ min: 0, max: 8 });
});

const WEEK_ONE = `Name,Rating,Team,Shirt,Playing,Gender
Iris Adlre,70,Reds,1,yes,F
Jonas Berg,60,Reds,2,yes,M
Kaya Costa,80,Reds,3,yes,F
Luca Dahl,50,Blues,4,yes,
Mia Engel,55,Blues,5,no,F`;
const WEEK_TWO = `Name,Rating,Team,Shirt,Playing,Gender
Iris Adler,70,Reds,1,yes,F
Kaya Costa,80,Blues,3,yes,F
Luca Dahl,55,Blues,9,no,M
Mia Falk,55,Blues,5,yes,F
Noor Gale,65,Reds,7,yes,F
Oli Hart,650,Reds,8,yes,M`;

test.each([375, 1280])('at %i px, the second week shows who is affected, and each is settled', async (width) => {
  const { page, drop, press, listed, confirm, players } = await openImport(WEEK_ONE, width);
  await drop(WEEK_TWO);
  expect(await region(page, 'Columns').getByText('remembered').count()).toBe(6);
  expect(await field(page, 'Fit the sport to the sheet').isChecked()).toBe(false);
  expect(await page.getByRole('alert').innerText()).toMatch(/^Line 7, “Rating”: .*650/);
  expect(await button(page, 'Import these players').isDisabled()).toBe(true);
  expect(await listed('Changing team')).toEqual(['Kaya Costa: joins Blues, and stays on Reds']);
  await inspect(page, 'second-week');

  await press('Skip line 7');
  await press('Yes, rename the player');
  await field(page, 'New name of Mia Engel').selectOption('Mia Falk (line 5)');
  await press('No, keep them on both teams');
  await field(page, 'Take players off teams that do not list them').check();
  await eventually(() => listed('Leaving a team')).toEqual(['Jonas Berg: leaves Reds']);
  expect(await button(page, 'Take back: No, keep them on both teams').count()).toBe(0);
  expect(await listed('Changing team')).toEqual(['Kaya Costa: joins Blues, and leaves Reds']);
  expect(await listed('Renamed')).toEqual(['Iris Adler: was Iris Adlre', 'Mia Falk: was Mia Engel']);
  expect(await listed('Shirt numbers')).toEqual(['Luca Dahl: 4 → 9, on Blues']);
  expect(await listed('Updated')).toEqual([
    'Luca Dahl: No longer available; Tags none → M; Overall 50 → 55',
    'Mia Falk: Available again',
  ]);
  await press('Mark not available: Jonas Berg');
  await button(page, 'Mark available: Jonas Berg').waitFor();
  await inspect(page, 'second-week-settled');
  await confirm();
  expect(await players('name available teams { name }')).toEqual([
    ['Iris Adler', true, [{ name: 'Reds' }]],
    ['Jonas Berg', false, []],
    ['Kaya Costa', true, [{ name: 'Blues' }]],
    ['Luca Dahl', false, [{ name: 'Blues' }]],
    ['Mia Falk', true, [{ name: 'Blues' }]],
    ['Noor Gale', true, [{ name: 'Reds' }]],
  ]);
});

test('a club of one team keeps its shirt numbers, and is asked for its squad the week after', async () => {
  const { page, drop, read, readAs, type, press, listed, confirm, players } = await openImport();
  const squad = 'Squad for every row';
  await drop('Name,No,Rating\nAda,1,50\nBen,2,60\nCy,3,70');
  await region(page, 'Confirm').getByText('To keep those in “No”').waitFor();
  await inspect(page, 'squad-offer');
  await page.getByRole('textbox', { name: squad }).fill('Owls');
  await page.getByText('Press “Use” beside').waitFor();
  expect(await button(page, 'Import these players').isDisabled()).toBe(true);
  await type(squad, {});
  expect(await readAs('No')).toBe('Shirt number');
  await press(`Take back: ${squad}: Owls`);
  await read('No', 'Shirt number');
  expect(await page.getByRole('alert').innerText()).toMatch(/needs a team. Fill in “Squad for every row”/);
  await type(squad, { [squad]: 'Hawks' });
  await confirm();

  await tab(page, 'Import').click();
  await drop('Name,No,Rating\nAda,1,50\nBen,9,60');
  await inspect(page, 'squad-question');
  await press('Yes, put every row on Hawks');
  expect(await field(page, 'Fit the sport to the sheet').isChecked()).toBe(false);
  await field(page, 'Take players off teams that do not list them').check();
  await eventually(() => listed('Leaving a team')).toEqual(['Cy: leaves Hawks']);
  await confirm();
  const onHawks = (number) => [[{ number, team: { name: 'Hawks' } }]];
  expect(await players('memberships { number team { name } }')).toEqual([onHawks(1), onHawks(9), [[]]]);
});

test('a sheet without shirt numbers is put on a squad under “More options”', async () => {
  const { page, drop, type, confirm, players } = await openImport();
  await drop('Name,Rating\nAda,50');
  expect(await page.getByRole('form', { name: 'Squad for every row' }).isVisible()).toBe(false);
  await page.getByText('More options').click();
  await type('Squad for every row', { 'Squad for every row': 'Hawks' });
  await confirm();
  expect(await players('teams { name }')).toEqual([[[{ name: 'Hawks' }]]]);
});

test('the preview says to remove the sample players first, and is made again without them', async () => {
  const { page, data, drop, confirm, players } = await openImport();
  await data('mutation { addSamplePlayers }');
  await drop('Name,Position,Rating\nAda,Setter,50\nBen,Libero,60\nCy,Outside hitter,70\nDi,Middle blocker,40');
  await page.getByText('Remove the sample players first').waitFor();
  await page.getByText('New positions: Setter').waitFor();
  await inspect(page, 'over-sample');
  await button(page, 'Sign in as an admin').first().click();
  await signIn(page, DEVELOPMENT_TOKEN);
  await tap(button(page, 'Remove the sample players'));
  await page.getByText('This erases 60 sample players').waitFor();
  await tap(button(page, 'Remove for good'));
  await page.getByText('The sport becomes volleyball.').waitFor();
  expect(await region(page, 'Not in the sheet').count()).toBe(0);
  await eventually(() => page.evaluate('document.activeElement.tagName')).toBe('H1');
  await confirm();
  expect(await players('name')).toHaveLength(4);
});

test('a row is a stored player whose name stays, by an answer or from the list of renamings', async () => {
  const { page, drop, press, listed, confirm, players } = await openImport(
    'Name,Rating\nAmelia Jones,50\nKaya Costa,60\nMia Engel,70',
  );
  await drop('Name,Rating\nAmelia Jnoes,55\nKaya Cotsa,65\nMimi,75');
  await inspect(page, 'similar-names');
  for (const line of [2, 3]) {
    await button(page.getByRole('group', { name: `on line ${line}` }), 'Yes, keep the stored name').press('Enter');
    await page.locator('progress').waitFor({ state: 'detached' });
  }
  await field(page, 'New name of Mia Engel').selectOption('Mimi (line 4)');
  await eventually(() => listed('Renamed')).toEqual(['Mimi: was Mia Engel']);
  await inspect(page, 'kept-names');
  await press('Keep old name Mia Engel, on line 4');
  expect(await listed('Renamed')).toEqual([]);
  await confirm();
  expect(await players('name overall')).toEqual([
    ['Amelia Jones', 55],
    ['Kaya Costa', 65],
    ['Mia Engel', 75],
  ]);
});

test('a word that names two positions has one row, which says both and can be corrected', async () => {
  const { page, drop, read, readAs, confirm, players } = await openImport();
  await drop('Name,Position,Rating\nAda,Sweeper keeper,50\nBen,GK,60\nCy,Defender,70\nDi,Midfielder,40');
  expect(await readAs('Sweeper keeper')).toBe('Defender + Goalkeeper');
  await page.getByText('1 row · Defender + Goalkeeper').waitFor();
  await inspect(page, 'two-positions');
  await read('Sweeper keeper', 'Goalkeeper');
  await confirm();
  expect((await players('position otherPositions'))[0]).toEqual(['GOALKEEPER', []]);
});

test('choosing another worksheet takes back what was chosen about the first, and its words are given numbers', async () => {
  const { page, drop, read, press, type, chosen, confirm, players } = await openImport();
  const header = ['Name', 'Level'];
  const levels = ['Otter', 'Shark', 'Seal', 'Otter', 'Shark', 'Seal'];
  const workbook = writeWorkbook([
    { sheet: 'Notes', data: [header, ['Ada', 'Otter'], ['Ben', 'Seal']] },
    {
      sheet: 'Squad',
      data: [header, ...['Ada', 'Ben', 'Cy', 'Di', 'Ed', 'Flo'].map((name, at) => [name, levels[at]])],
    },
  ]);
  await drop(await workbook.toBuffer(), 'club.xlsx');
  await read('Level', 'Leave out');
  await press('Squad');
  expect(await chosen()).toEqual(['Squad']);
  await inspect(page, 'ladder');
  await type('Or type what each word of “Level” is worth', { Otter: '2', Seal: '1', Shark: '3' });
  await confirm();
  expect((await players('overall')).flat()).toEqual([2, 3, 1, 2, 3, 1]);
});

test('a remembered sheet changes the sport only when that is ticked, and not by an answer about attendance', async () => {
  const sheet = (ben) => `Name,Position,Rating,Playing\nAda,Prop,50,yes\nCy,Prop,40,no\nBen,${ben}`;
  const { page, drop, press, confirm, players } = await openImport(sheet('Hooker,60,yes'));
  await drop(sheet('Lock,60,maybe'));
  await press('No, leave them out');
  await page.getByText('To take the sheet as it is, tick “Fit the sport to the sheet”.').waitFor();
  await field(page, 'Fit the sport to the sheet').check();
  await page.getByText('New positions: Lock.').waitFor();
  await confirm();
  expect((await players('position available')).at(-1)).toEqual(['LOCK', false]);
});

test('an export’s columns are shown as what they are, and its ids follow a new name', async () => {
  const { page, drop, readAs, listed, confirm, players } = await openImport(WEEK_ONE);
  await tab(page, 'Roster').click();
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Export').click()]);
  await tab(page, 'Import').click();
  await drop(readFileSync(await download.path(), 'utf8').replace('Mia Engel', 'Zoe Quist'));
  expect([await readAs('id'), await readAs('teams')]).toEqual(['Player’s id', 'Teams']);
  expect(await listed('Renamed')).toEqual(['Zoe Quist: was Mia Engel']);
  await inspect(page, 'export');
  await confirm();
  expect((await players('id name')).slice(4)).toEqual([['5', 'Zoe Quist']]);
});

test('namesakes are told apart by what the roster knows of them', async () => {
  const { page, drop, press, confirm, players } = await openImport(
    'Name,Rating,Team\nSam Roy,70,Reds\nSam Roy,40,Blues\nAda,50,Reds',
  );
  await drop('Name,Rating\nSam Roy,55\nAda,50');
  await button(page, 'Sam Roy: Any position · rated 70 · Reds').waitFor();
  expect(await page.locator('main').innerText()).not.toMatch(/the id \d/);
  await inspect(page, 'namesakes');
  await press('Sam Roy: Any position · rated 40 · Blues');
  await confirm();
  expect(await players('overall')).toEqual([[70], [55], [50]]);
});

test('long lists say how much they leave off, and the missing players are marked together, with undo', async () => {
  const rows = (name, rating) => Array.from({ length: 130 }, (_, at) => `${name} ${at},${rating}`).join('\n');
  const { page, drop, data } = await openImport(`Name,Rating\n${rows('Old', 50)}`);
  await drop(`Name,Rating\n${rows('Fresh', 60)}\n${rows('Wrong', 999)}`);
  await region(page, 'Not in the sheet').locator('summary').click();
  expect(await page.getByText('And 30 more, not listed here.').count()).toBe(3);
  const away = async () => (await data('{ players(filter: { available: { eq: false } }) { totalCount } }')).players;
  await button(page, 'Mark these 100 not available').click();
  await eventually(away).toEqual({ totalCount: 100 });
  await button(page, 'Undo').press('Enter');
  await eventually(away).toEqual({ totalCount: 0 });
});

test('a file that cannot be read says which control mends it, and a column without a heading can be corrected', async () => {
  const { page, drop, type, read, confirm, players } = await openImport();
  await drop('', 'empty.csv');
  expect(await page.getByRole('alert').innerText()).toBe('The file is empty.');
  await drop('Name,Bib,Rating,\n,101,70,3\n,102,60,4');
  expect(await page.getByRole('alert').innerText()).toMatch(/name another in “Column of names”, under “More options”/);
  await inspect(page, 'unreadable');
  await type('Column of names', { 'Column of names': 'Bib' });
  await read('Column 4', 'Cost');
  await confirm();
  expect(await players('name cost')).toEqual([
    ['101', 3],
    ['102', 4],
  ]);
});

test('no message of the importer keeps a flag, or the syntax of one', () => {
  // The page always matches by name, and never ignores ids.
  const isUnreachable = (line) =>
    /--ignore-ids|--match name|--match id would|--same and --repeats|const option =/.test(line);
  const folder = join(ROOT, 'src/import');
  const messages = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts') && !name.endsWith('question.ts'))
    .flatMap((name) =>
      readFileSync(join(folder, name), 'utf8')
        .replace(/` \+\s+`/g, '')
        .split('\n'),
    )
    .filter((line) => !/^\s*(\/\/|\/?\*)/.test(line) && !isUnreachable(line))
    .flatMap((line) => /['`](.*)['`]/.exec(line.replace(/\$\{[^}]*\}/g, 'new'))?.[1] ?? []);
  const hasSyntax = (text) => /--[a-z]{3}|[A-Z]{3}[=-][A-Z]|\/api\/|"teamsheet /.test(text);
  const worded = messages.filter(hasSyntax);
  expect(worded.length).toBeGreaterThan(30);
  expect(worded.map(inPageWords).filter(hasSyntax)).toEqual([]);
});

test('a workbook shows its progress, and who would change', async () => {
  const { page, drop, confirm, listed } = await openImport();
  const workbook = (rating) =>
    writeWorkbook([
      ['Name', 'Position', 'Rating'],
      ['Ana', 'Chaser', rating],
      ['Bo', 'Seeker', 7],
    ]).toBuffer();
  await drop(await workbook(5), 'a.xlsx');
  await confirm();
  expect(await page.getByRole('rowheader').locator('bdi').allInnerTexts()).toEqual(['Ana', 'Bo']);

  await tab(page, 'Import').click();
  const held = new Promise((resolve) => page.route(/import\/players/, resolve, { times: 1 }));
  await dropFile(page, 'b.xlsx', await workbook(6));
  await page.getByRole('progressbar').waitFor();
  await (await held).continue();
  await eventually(() => listed('Updated')).toEqual(['Ana: Overall 5 → 6']);
});

test('a workbook that LibreOffice saved is imported, with its formulas, dates and accents', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'teamsheet-office-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(
    join(folder, 'club.csv'),
    'Name,Born,Position,Attack,Defense,Overall\nZoë Müller,2011-03-04,Forward,80,61,=(D2+E2)/2\nŁucja Peña,2012-11-30,Goalkeeper,20,70,=(D3+E3)/2\n',
  );
  // The filter's options say: commas, double quotes, UTF-8.
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`;
  const conversion = ['--headless', '--infilter=CSV:44,34,76', '--convert-to', 'xlsx', 'club.csv'];
  await promisify(execFile)('soffice', [profile, ...conversion], { cwd: folder });

  const { drop, readAs, confirm, players } = await openImport();
  await drop(readFileSync(join(folder, 'club.xlsx')), 'club.xlsx');
  expect(await readAs('Born')).toBe('Leave out');
  await confirm();
  expect(await players('name position overall')).toEqual([
    ['Zoë Müller', 'FORWARD', 70.5],
    ['Łucja Peña', 'GOALKEEPER', 45],
  ]);
});
