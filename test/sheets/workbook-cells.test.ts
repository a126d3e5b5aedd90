import { describe, expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { lines, startImporting } from '../support/sheets.js';
import { merged, rowsOf, workbookOf } from '../support/workbooks.js';

const HEADER = ['name', 'position', 'speed', 'attack'];
const BASE = lines(HEADER.join(), 'Uta,defender,80,70', 'Veit,forward,60,90');
const STORED = ['Uta; defender; speed 80, attack 70', 'Veit; forward; speed 60, attack 90'];
const UTA = ['Uta', 'defender', 80, 70];
const VEIT = ['Veit', 'forward', 60, 90];
const UNCALCULATED = '<c><f>D2+10</f><v/></c>';
const failed = (error) => `<c t="e"><f>1/0</f><v>${error}</v></c>`;
const withSpeed = (cell, parts) => workbookOf(rowsOf(HEADER, UTA.with(2, cell), VEIT), parts);

async function withPlayers() {
  const server = await startImporting();
  await server.importCsv(BASE);
  return server;
}

describe.each(['?match=name', '?adopt'])('formulas, with the options "%s"', (options) => {
  test('one with no stored result is refused by its cell, and erases nothing', async () => {
    const { importCsv, roster } = await withPlayers();
    for (const book of [
      withSpeed(UNCALCULATED),
      withSpeed('<c t="str"><f>D2+10</f></c>'),
      withSpeed('<c><f>D2+10</f><v>0</v></c>', { book: '<x:calcPr fullCalcOnLoad="1"/>' }),
    ]) {
      const { status, body } = await importCsv(book, options);
      expect(status).toBe(422);
      expect(body.errors).toMatchObject([
        { line: 2, column: 'speed', message: expect.stringMatching(/C2 has no stored result\. Open .* save it/) },
      ]);
    }
    const nameless = workbookOf(rowsOf(HEADER, [UNCALCULATED, null, 1, 2], VEIT));
    expect((await importCsv(nameless, options)).body.errors[0].message).toContain('A2 has no stored result');
    expect(await roster()).toEqual(STORED);
  });

  test('a result of 0 or of empty text is a result', async () => {
    const { importCsv, roster } = await withPlayers();
    await importCsv(withSpeed('<c><f>D2-70</f><v>0</v></c>'), options);
    expect((await roster())[0]).toBe('Uta; defender; speed 0, attack 70');
    await importCsv(withSpeed('<c t="str"><f>""</f><v></v></c>'), options);
    expect((await roster())[0]).toBe('Uta; defender; attack 70');
  });

  test('one with no result does no harm in an ignored column, a row of totals or another sheet', async () => {
    const { importCsv, roster } = await startImporting();
    const sums = [null, null, UNCALCULATED, UNCALCULATED];
    const rows = rowsOf([...HEADER, 'sum'], [...UTA, UNCALCULATED], [...VEIT, UNCALCULATED], sums);
    const { body } = await importCsv(
      workbookOf(rows + (options === '?adopt' ? rowsOf(sums.with(0, 'Total')) : '')),
      options,
    );
    expect(body.notices).toContainEqual(expect.stringMatching(/has \d formulas with no stored result/));
    expect(await roster()).toEqual(STORED);

    const sheets = [
      { sheet: 'Sums', data: [[{ type: 'Formula', value: '1+1' }]] },
      { sheet: 'Squad', data: [HEADER, UTA, VEIT] },
    ];
    expect((await importCsv(await writeWorkbook(sheets).toBuffer(), options)).body).toMatchObject({ unchanged: 2 });
  });

  test('a sheet of nothing but uncalculated formulas is not called empty', async () => {
    const { importCsv } = await startImporting();
    const { body } = await importCsv(workbookOf(rowsOf([UNCALCULATED], [UNCALCULATED])), options);
    expect(body.message).toMatch(/^The sheet has 2 formulas with no stored result/);
  });

  test.each(['#N/A', '#DIV/0!', '#REF!'])('%s erases no rating, and names no team', async (error) => {
    const { importCsv, roster } = await withPlayers();
    const teams = workbookOf(rowsOf([...HEADER, 'team'], [...UTA, failed(error)], VEIT));
    for (const [sheet, more] of [
      [withSpeed(failed(error)), ''],
      [BASE.replace('80', error), ''],
      [teams, '&map=team=team'],
    ]) {
      const { body } = await importCsv(sheet, options + more);
      expect(await roster()).toEqual(STORED);
      expect(JSON.stringify([body.errors, body.notices])).toContain(error);
    }
  });
});

describe.each(['', '?adopt'])('merged cells, with the options "%s"', (options) => {
  const [NAME, GROUP] = [
    ['name', 'position', 'Ratings'],
    [null, null, 'speed', 'attack'],
  ];
  test.each([
    ['a header of two tiers', [NAME, GROUP], ['C1:D1', 'B1:B2', 'A1:A2']],
    ['a header with only its group merged', [NAME, GROUP], ['C1:D1']],
    ['a header with all but its group merged', [NAME, GROUP], ['A1:A2', 'B1:B2']],
    ['a header of three tiers', [NAME, [null, null, 'Spring'], GROUP], ['A1:A3', 'B1:B3', 'C1:D1', 'C2:D2']],
    ['groups over every heading', [['Player', null, 'Ratings'], HEADER], ['A1:B1', 'C1:D1']],
    ['remarks under the headings', [HEADER, [null, null, 'out of 100', 'out of 100']], ['A1:A2', 'B1:B2']],
    ['a title', [['Name of the club'], [], HEADER], ['A1:D2']],
    ['a title over two tiers', [['Our squad'], NAME, GROUP], ['A1:D1', 'A2:A3', 'B2:B3', 'C2:D2']],
    ['ranges of absurd sizes', [HEADER], ['E1:XFD1048576', 'F2:F99999999999', 'nonsense']],
  ])('%s', async (_what, header, ranges) => {
    const { importCsv, roster } = await startImporting();
    const { body } = await importCsv(workbookOf(rowsOf(...header, UTA, VEIT), merged(...ranges)), options);
    expect(body).toMatchObject({ errors: [], notices: [] });
    expect(await roster()).toEqual(STORED);
  });

  test('a cell merged down holds for each of its rows, and adds none', async () => {
    const { importCsv, roster } = await startImporting();
    const rows = rowsOf(
      [...HEADER, 'team'],
      [...UTA, 'Firsts'],
      ['Veit', null, null, 90],
      ['Wim', 'forward', 1, 2, 'Seconds'],
      ['Xan', 'forward', 3, 4],
    );
    await importCsv(
      workbookOf(rows, merged('B2:B3', 'C2:C3', 'E2:E3', 'E4:E1048576')),
      `?map=team=team&${options.slice(1)}`,
    );
    expect(await roster()).toEqual([
      'Uta; defender; speed 80, attack 70; on Firsts',
      'Veit; defender; speed 80, attack 90; on Firsts',
      'Wim; forward; speed 1, attack 2; on Seconds',
      'Xan; forward; speed 3, attack 4; on Seconds',
    ]);
  });
});

test("players' rows with merged cells are not taken for a header, and repeated headings keep their groups", async () => {
  const { importCsv, roster } = await startImporting();
  const headless = rowsOf(['Uta Ash', 'defender'], ['Veit Beech'], ['Wim Cole', 'defender']);
  expect((await importCsv(workbookOf(headless, merged('B1:B2')), '?adopt&dryRun')).body.created).toBe(3);

  const words = rowsOf(['Name', 'Position'], ['Uta', 'defender'], ['Veit']);
  await importCsv(workbookOf(words, merged('B2:B3')), '?adopt');
  expect(await roster()).toEqual(['Uta; defender', 'Veit; defender']);

  const tiers = rowsOf(
    ['Name', 'Serve', null, 'Return'],
    [null, 'Power', 'Aim', 'Power', 'Reach'],
    ['Uta', 5, 6, 7, 8],
  );
  const { body } = await importCsv(workbookOf(tiers, merged('A1:A2', 'B1:C1', 'D1:E1')), '?adopt&dryRun');
  expect(body.columns.map(({ column }) => column)).toEqual(['Name', 'Serve Power', 'Aim', 'Return Power', 'Reach']);
});

test('a number is rounded as it is shown only where the stored one would be refused, with a notice', async () => {
  const styles = `<numFmts><numFmt numFmtId="164" formatCode='0" pts"'/></numFmts><cellXfs><xf/><xf numFmtId="1"/><xf numFmtId="164"/></cellXfs>`;
  const { importCsv, roster } = await startImporting();
  expect((await importCsv(withSpeed(79.5, { styles }))).status).toBe(422);
  for (const cell of ['<c s="1"><v>79.6666666</v></c>', '<c s="2"><v>79.5</v></c>']) {
    const { body } = await importCsv(withSpeed(cell, { styles }), '?match=name');
    expect(body.notices).toEqual([expect.stringMatching(/^Rounded as the workbook shows it, .*"speed": line 2/)]);
    expect(await roster()).toEqual(STORED);
  }
  await importCsv(withSpeed('<c s="1"><v>7.5</v></c>', { styles }), '?adopt');
  expect((await roster())[0]).toBe('Uta; defender; speed 7.5, attack 70');
});

test('hidden rows and columns are read, with a notice', async () => {
  const { importCsv, roster } = await startImporting();
  const rows = rowsOf(HEADER, UTA) + rowsOf(VEIT).replace('<row>', '<row hidden="true">');
  const { body } = await importCsv(workbookOf(rows, { before: '<cols><col min="4" max="16384" hidden="1"/></cols>' }));
  expect(body.notices).toEqual([
    'Read from the column "attack", although it is hidden: 2 rows, on lines 2, 3.',
    'Read, although hidden in the workbook: line 3 ("Veit").',
  ]);
  expect(await roster()).toEqual(STORED);
});

test('an emptied rating is cleared in the last column too, as in CSV', async () => {
  const { importCsv, roster } = await withPlayers();
  await importCsv(workbookOf(rowsOf(HEADER, UTA.slice(0, 3))), '?match=name');
  expect((await roster())[0]).toBe('Uta; defender; speed 80');
});

const SHEET = `<worksheet><sheetData>${rowsOf(HEADER, UTA, VEIT)}</sheetData></worksheet>`;
const STRAY = rowsOf(['Stray', 'forward', 1, 1]);
const choice = (chosen, fallback) =>
  `<mc:AlternateContent xmlns:mc="urn:mc"><mc:Choice>${chosen}</mc:Choice><mc:Fallback>${fallback}</mc:Fallback></mc:AlternateContent>`;

test.each([
  ['text with a value beside it', withSpeed('<c t="inlineStr"><v>80</v><is><t>80</t></is></c>')],
  ['UTF-16', workbookOf(Buffer.from(`\ufeff${SHEET}`, 'utf16le'))],
  ['big-endian UTF-16 with no mark', workbookOf(Buffer.from(SHEET, 'utf16le').swap16())],
  ['a style that does not exist', withSpeed('<c s="7"><v>80</v></c>')],
  ['a shared string', withSpeed('<c t="s"><v>1</v></c>', { strings: '<si/><si><r><t>8</t></r><r><t>0</t></r></si>' })],
  ['an extension in a cell', withSpeed('<c><v>80</v><extLst><ext><f>1</f><v>9</v></ext></extLst></c>')],
  ['rows of another namespace', withSpeed(80, { after: `<other xmlns="urn:other">${STRAY}</other>` })],
  ['a choice of rows', workbookOf(rowsOf(HEADER, UTA) + choice(STRAY, rowsOf(VEIT)))],
  [
    'a choice of styles',
    withSpeed('<c s="1"><v>80</v></c>', {
      styles: `<cellXfs>${choice('<xf/><xf numFmtId="14"/>', '<xf/>')}<xf/></cellXfs>`,
    }),
  ],
])('a workbook is read with %s', async (_what, book) => {
  const { importCsv, roster } = await startImporting();
  await importCsv(book);
  expect(await roster()).toEqual(STORED);
});

test('a shared string that does not exist is damage, and not an empty cell', async () => {
  const { importCsv } = await startImporting();
  expect((await importCsv(withSpeed('<c t="s"><v>3</v></c>'))).body.message).toContain('it is damaged');
});

test('dates count from 1904 if the workbook says so, whatever its extensions say', async () => {
  const { importCsv } = await startImporting();
  const book = '<x:workbookPr date1904="1"/><x14:workbookPr xmlns:x14="urn:x14"/><x:extLst><x:workbookPr/></x:extLst>';
  const styles = '<cellXfs><xf/><xf numFmtId="14"/></cellXfs>';
  const { body } = await importCsv(withSpeed('<c s="1"><v>366</v></c>', { book, styles }));
  expect(body.errors).toMatchObject([{ value: '1905-01-01' }]);
});
