import { expect, test } from 'vitest';
import { teamsheet } from '../support/process.js';
import { lines, SQUAD, startImporting } from '../support/sheets.js';

async function withSquad() {
  const server = await startImporting();
  await server.importCsv(SQUAD);
  return { ...server, before: await server.roster() };
}

test.each([
  ['a name column', lines('ID,Name,Position,Attack', '1,Lena Voss,ST,40', '2,Milo Hart,CM,35')],
  ['first and last names', lines('Id,First Name,Last Name,Position', '1,Lena,Voss,ST', '2,Milo,Hart,CM')],
  ['a heading in another language', lines('id,Spieler,speed', '1,Lena Voss,1', '2,Milo Hart,2', '9,Nia Ost,3')],
])("a sheet's own ids never overwrite other people, with %s", async (_kind, sheet) => {
  const { importCsv, roster, before, databaseUrl } = await withSquad();
  const message = /The id 1 belongs to Ida Brandt, but this row is Lena Voss\..*--ignore-ids.*--rename/;
  for (const options of ['', '?skip-invalid'])
    expect(await importCsv(sheet, options)).toMatchObject({
      status: 422,
      body: { stored: false, message: expect.stringMatching(message) },
    });
  expect(await teamsheet(['import', '-'], { DATABASE_URL: databaseUrl }, { input: sheet })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(message),
  });
  expect(await roster()).toEqual(before);

  const { body } = await importCsv(sheet, '?rename&skip-invalid&dry-run');
  expect(body.renamed).toEqual([
    { line: 2, id: 1, from: 'Ida Brandt', to: 'Lena Voss' },
    { line: 3, id: 2, from: 'Joao Reis', to: 'Milo Hart' },
  ]);
  await importCsv(sheet, '?adopt');
  expect((await roster()).slice(0, 4)).toEqual([...before, expect.stringMatching(/^Lena Voss/)]);
});

test('an export in which most names still match renames, and so does a sheet of only ids and names', async () => {
  const { importCsv, http, databaseUrl } = await withSquad();
  const { text } = await http('GET', '/export/players.csv');
  expect((await importCsv(text.replace('Kit Moss', 'Kit Lowe'))).body).toMatchObject({
    updated: 1,
    renamed: [{ line: 4, id: 3, from: 'Kit Moss', to: 'Kit Lowe' }],
  });
  expect((await importCsv(text.replace('Kit Moss', 'Kit Vane'), '?adopt')).body).toMatchObject({
    created: 0,
    renamed: [{ to: 'Kit Vane' }],
  });
  const { stdout } = await teamsheet(['import', '-'], { DATABASE_URL: databaseUrl }, { input: 'id,name\n1,Ada Berg' });
  expect(stdout).toBe(
    'Line 2: renamed Ida Brandt to Ada Berg.\nNot in the sheet: Joao Reis, Kit Vane.\nImported: 0 players created, 1 player updated.\n',
  );
});

test("under --adopt, a sheet's own numbering that agrees by chance does not hand a number to a newcomer", async () => {
  const { adopt, roster } = await startImporting();
  await adopt(lines('ID,Name,Rating', '1,Ida,5', '2,Joao,6', '3,Kit,7'));
  await adopt(lines('ID,Name,Rating', '1,Ida,5', '2,Joao,6', '3,Lena,1'));
  expect((await roster()).slice(2)).toEqual(['Kit; any; overall 7', 'Lena; any; overall 1']);
});

test('a sheet imported twice says that its names exist, and --match name updates them', async () => {
  const { importCsv, roster } = await withSquad();
  const edited = SQUAD.replace('Ida Brandt,CB,90', 'ída  BRANDT,CB,60');
  expect((await importCsv(edited, '?dry-run')).body.notices).toEqual([
    '3 names exist on the roster already (ída BRANDT, Joao Reis, Kit Moss), and such a row adds another player. To update them instead, use --match name or --adopt.',
  ]);
  expect((await importCsv(edited, '?match=name')).body).toMatchObject({
    created: 0,
    unchanged: 2,
    updatedPlayers: [{ line: 2, id: 1, name: 'Ida Brandt', changes: [{ field: 'speed', from: 90, to: 60 }] }],
  });
  expect(
    (await importCsv(lines('name,attack', 'KitMoss,7', 'Newcomer,1'), '?match=name&skip-invalid')).body.errors,
  ).toEqual([{ line: 3, message: 'Missing value for position. Newcomer is new here, and needs one.' }]);
  expect((await roster())[2]).toBe('Kit Moss; forward; speed 80, attack 7; on Firsts');
});

test('a name that repeats is one player only where the rows differ in nothing but the team', async () => {
  const { adopt, roster } = await startImporting();
  await adopt(
    lines(
      'name,position,born,team',
      'Sam,CB,2001,Reds',
      'Sam,CB,2001,Blues',
      'Sam,CB,2003,Reds',
      'Sam,ST,2001,Reds',
      'Jo,,2001,',
      'Jo,,2002,',
    ),
  );
  expect(await roster()).toEqual([
    'Sam; defender; on Reds + Blues',
    'Sam; defender; on Reds',
    'Sam; forward; on Reds',
    'Jo; any',
    'Jo; any',
  ]);
});

test('namesakes are told apart by team and position, in any order, and what stays ambiguous is reported by line', async () => {
  const { adopt, importCsv, roster } = await startImporting();
  const header = 'name,position,rating,team';
  await adopt(lines(header, 'Sam,CB,1,Reds', 'Sam,CB,2,Blues', 'Sam,ST,3,Blues'));
  await adopt(lines(header, 'Sam,ST,30,Blues', 'Sam,GK,40,Greens', 'Sam,CB,20,Blues'));
  const expected = [
    'Sam; defender; overall 1; on Reds',
    'Sam; defender; overall 20; on Blues',
    'Sam; forward; overall 30; on Blues',
    'Sam; goalkeeper; overall 40; on Greens',
  ];
  expect(await roster()).toEqual(expected);

  for (const row of ['Sam,CB,9,', 'Sam,ST,9,Whites']) {
    expect((await importCsv(lines(header, 'Jo,CB,1,', row), '?adopt')).body.errors).toEqual([
      {
        line: 3,
        value: 'Sam',
        message:
          'Sam could be the player with the id 1 or 2 or 3 or 4, or a namesake. Tell them apart by team or position, or rename one.',
      },
    ]);
  }
  expect(await roster()).toEqual(expected);
});
