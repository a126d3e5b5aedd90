import { expect, test } from 'vitest';
import { query } from '../support/database.js';
import { lines, startImporting } from '../support/sheets.js';

const readingsIn = ({ columns }) => columns.map(({ readAs }) => readAs);
const WEEK = (...rows) => lines('Kid,Spot,Oomph,Laps', ...rows);
const FIRST = WEEK('Uta,Anchor,70,12', 'Veit,ST,60,30');
const CORRECTIONS =
  '&map=Kid=name&map=Spot=position&map=Oomph=overall&map=Laps=ignore&position=Anchor=defender&sport=football';

async function startAdopted() {
  const server = await startImporting();
  await server.adopt(FIRST, CORRECTIONS);
  return server;
}

test.each(['', '?adopt'])('the next sheet is read alike with %j, in any order of columns', async (flags) => {
  const { importCsv, roster } = await startAdopted();
  const { body } = await importCsv(lines('LAPS,oomph,Kid,Spot', '9,75,Uta,Anchor', '31,60,Veit,ST'), flags);
  expect(body).toMatchObject({ created: 0, updated: 1, unchanged: 1, sport: null, questions: [] });
  expect(body.columns.map(({ reason }) => reason)).toEqual(['by --map, remembered', ...Array(3).fill('remembered')]);
  expect(await roster()).toEqual(['Uta; defender; overall 75', 'Veit; forward; overall 60']);
});

test('the report says whether a sheet is remembered or an export, and names a column that has no heading', async () => {
  const { importCsv, http } = await startAdopted();
  const preview = async (sheet) => (await importCsv(sheet, '?adopt&dry-run')).body;
  expect((await preview(FIRST)).recognisedAs).toBe('remembered');
  expect((await preview((await http('GET', '/export/players.csv')).text)).recognisedAs).toBe('export');
  const other = await preview(lines('Name,,Rating', 'Uta,red,70'));
  expect(other.recognisedAs).toBe(null);
  expect(other.columns.map(({ name }) => name)).toEqual([undefined, 'Column 2', undefined]);
});

test('a dry run teaches nothing, and a remembered heading or word that a sheet lacks is no error', async () => {
  const { importCsv } = await startAdopted();
  await importCsv(FIRST, '?dry-run&position=Anchor=midfielder');
  expect((await importCsv(FIRST)).body.unchanged).toBe(2);
  expect((await importCsv(lines('Kid,Oomph', 'Veit,61'))).body).toMatchObject({ updated: 1, errors: [] });
});

test('a new correction replaces the old, and takes a field from the column that held it', async () => {
  const { importCsv, roster } = await startAdopted();
  await importCsv(FIRST, '?map=Laps=overall&position=Anchor=midfielder');
  const { body } = await importCsv(FIRST);
  expect([body.unchanged, readingsIn(body)]).toEqual([2, ['name', 'position', null, 'overall']]);
  expect(await roster()).toEqual(['Uta; midfielder; overall 12', 'Veit; forward; overall 30']);
  await importCsv(FIRST, '?map=Oomph=overall');
  expect(readingsIn((await importCsv(FIRST)).body)).toEqual(['name', 'position', 'overall', null]);
});

test('of two columns that held one field in different sheets, the later keeps it', async () => {
  const { adopt } = await startImporting();
  await adopt(lines('Name,Rating', 'Uta,70'));
  await adopt(lines('Name,Level', 'Uta,60'));
  expect(readingsIn(await adopt(lines('Name,Rating,Level', 'Uta,70,60')))).toEqual(['name', 'rating', 'overall']);
});

test('a column stays ignored after the scale has grown to hold it', async () => {
  const { adopt } = await startImporting();
  const report = await adopt(lines('name,points,league_rank_change,coach_score', 'Uta,180,2,110', 'Veit,20,5,150'));
  expect(readingsIn(report)).toEqual(['name', 'overall', null, null]);
});

test('a column that was empty, or held only noughts and ones, is read once it holds more', async () => {
  const { adopt } = await startImporting();
  await adopt(lines('Name,Rating,Team,Goals', 'Uta,,,1', 'Veit,,,0'));
  const report = await adopt(lines('Name,Rating,Team,Goals', 'Uta,70,Otters,4', 'Veit,60,Otters,0'));
  expect(readingsIn(report)).toEqual(['name', 'overall', 'team', 'goals']);
});

test('an empty week does not make a column forget its reading', async () => {
  const { importCsv, adopt, roster } = await startImporting();
  await adopt(lines('Name,Form', 'Uta,70'));
  await importCsv(lines('Name,Form', 'Uta,'));
  await importCsv(lines('Name,Form', 'Uta,72'));
  expect(await roster()).toEqual(['Uta; any; overall 72']);
});

test('a sheet without a header is remembered only for the same players', async () => {
  const { adopt } = await startImporting();
  await adopt(lines('Uta,CB,31', 'Veit,ST,19', 'Wim,CM,22'), '&map=Column 3=ignore');
  expect(readingsIn(await adopt(lines('Veit,ST,19', 'Uta,CB,32', 'Xan,GK,20')))).toEqual(['name', 'position', null]);
  expect(readingsIn(await adopt(lines('Yva,CB,80', 'Zed,ST,60', 'Abe,GK,50')))).toEqual([
    'name',
    'position',
    'overall',
  ]);
});

test('a skill or a position that the sport has lost is no longer read', async () => {
  const { importCsv, adopt, setSport, data } = await startImporting();
  await adopt(
    lines('Name,Position,Rating,Oomph', 'Uta,Anchor,70,5'),
    '&sport=football&map=Oomph=power&position=Anchor=stopper2',
  );
  await data('mutation { updatePlayer(id: 1, input: { position: DEFENDER, ratings: { power: null } }) { id } }');
  await setSport('football');
  const { body } = await importCsv(lines('Name,Position,Rating,Oomph', 'Uta,Anchor,70,5', 'Veit,CB,60,4'));
  expect([readingsIn(body), body.errors]).toMatchObject([
    ['name', 'position', 'overall', null],
    [{ line: 2, value: 'Anchor' }],
  ]);
});

test('without --adopt the sport never changes: a new word or value is an error, and a new column is ignored', async () => {
  const { importCsv, sport } = await startAdopted();
  const before = await sport();
  const { status, body } = await importCsv(WEEK('Uta,Mascot,70,1', 'Veit,ST,160,3'));
  expect([status, body.errors.map(({ value }) => value), body.advice]).toEqual([
    422,
    ['Mascot', '160'],
    [expect.stringContaining('--adopt')],
  ]);
  const wider = await importCsv(lines('Kid,Spot,Oomph,Flair,speed', 'Uta,Anchor,70,4,55'));
  expect([readingsIn(wider.body), wider.body.advice]).toEqual([
    ['name', 'position', 'overall', null, 'speed'],
    ['To read Flair too, add --adopt.'],
  ]);
  expect(await sport()).toEqual(before);
});

test("a recognised sheet is matched by name, unless it has the roster's ids or --match says otherwise", async () => {
  const { importCsv } = await startAdopted();
  const dry = async (sheet, more = '') => (await importCsv(sheet, `?dry-run${more}`)).body;
  expect(await dry(FIRST)).toMatchObject({ created: 0, notices: [expect.stringContaining('matched by name')] });
  expect((await dry(FIRST, '&match=id')).created).toBe(2);
  const numbered = lines('id,Kid,Spot,Oomph', '1,Ute,Anchor,71');
  expect(await dry(numbered)).toMatchObject({ matchedBy: 'name' });
  expect(await dry(numbered, '&rename')).toMatchObject({ matchedBy: 'id', renamed: [{ to: 'Ute' }] });
  // Another kind of sheet is read as if nothing were remembered.
  expect((await dry(lines('name,position,speed', 'Uta,CB,50'))).created).toBe(1);
  expect((await dry(lines('name,position,speed', 'Uta,Anchor,50'))).invalidRows).toBe(1);
});

test.each(['', '?adopt'])('an export is read as an export with %j, whatever its headings once meant', async (flags) => {
  const { importCsv, adopt, http } = await startImporting();
  await adopt(
    lines('name,position,speed,attack', 'Uta,Forward,70,20'),
    '&map=speed=stamina&map=attack=speed&position=Forward=midfielder',
  );
  await adopt(lines('Player,Role', 'Veit,ST'));
  const { text } = await http('GET', '/export/players.csv');
  expect((await importCsv(text, flags)).body).toMatchObject({ unchanged: 2, updated: 0, sport: null });
});

test('a reversed rank keeps its worth when the list grows', async () => {
  const { importCsv, adopt, roster } = await startImporting();
  await adopt(lines('Name,Rank', 'Uta,1', 'Veit,3'), '&map=Rank=-overall');
  expect((await importCsv(lines('Name,Rank', 'Uta,1', 'Veit,3', 'Wim,4'))).body).toMatchObject({
    unchanged: 2,
    created: 1,
  });
  expect(await roster()).toEqual(['Uta; any; overall 3', 'Veit; any; overall 1', 'Wim; any; overall 0']);
});

test('the worth of a word is remembered, and a number that it replaces is reported', async () => {
  const { importCsv, adopt, roster } = await startImporting();
  await adopt(lines('Name,Belt', 'Uta,White', 'Veit,Black'), '&value=White=10&value=Black=90&value=Brown=70');
  await adopt(lines('Name,Speed', 'Uta,65'), '&value=65=6');
  const { body } = await importCsv(lines('Name,Belt,Speed', 'Uta,brown,65'));
  expect(body.notices).toContain('Replaced in the column "Speed", as --value has said: line 2 ("65").');
  expect((await roster())[0]).toBe('Uta; any; overall 70, speed 6');
});

test('what is remembered is short, and holds no text of the sheet', async () => {
  const { adopt, databaseUrl } = await startImporting();
  await adopt(lines(`Name,Uta Secret,${'Long'.repeat(500)}`, 'Veit Secret,friend,text'));
  const stored = JSON.stringify(await query(databaseUrl, 'SELECT * FROM readings'));
  expect([stored.includes('column'), stored.length < 1000, /secret/i.test(stored)]).toEqual([true, true, false]);
});

test('a sheet with ids and only the headings of an export still renames by id after an adoption', async () => {
  const { adopt, importCsv } = await startImporting();
  await adopt(lines('name,position,speed', 'Uta,CB,50', 'Veit,CB,60', 'Wim,CB,70'));
  const { body } = await importCsv(lines('id,name,position,speed', '1,Uta,CB,50', '2,Veit,CB,60', '3,Xan,CB,70'));
  expect(body).toMatchObject({ created: 0, renamed: [{ from: 'Wim', to: 'Xan' }] });
});
