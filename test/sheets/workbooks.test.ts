import { expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { range } from '../support/api.js';
import { lines, startImporting } from '../support/sheets.js';
import { workbookOf } from '../support/workbooks.js';

const NOTES = { sheet: 'Read me', data: [['Kept by the secretary']] };
const SQUAD = {
  sheet: 'Squad',
  data: [
    ['Our squad'],
    [],
    ['Name', 'Position', 'Speed', 'Seen', 'Accuracy', 'Paid'],
    [
      'Uta <"Ash"> & Co',
      'CB',
      0.1 * 3 * 100,
      { value: new Date('2020-03-02'), format: 'dd/mm/yyyy' },
      { value: 0.455, format: '0.0%' },
      true,
    ],
    ['Veit\nBeech', 'ST', 7, null, null, false],
  ],
};
const RESERVES = {
  sheet: 'Reserves',
  data: [
    ['name', 'position', 'speed'],
    ['Wim', 'CM', 5],
    ['Xan', 'CM', 'fast'],
  ],
};
const SQUAD_AS_CSV = lines(
  'Our squad',
  '',
  'Name,Position,Speed,Seen,Accuracy,Paid',
  '"Uta <""Ash""> & Co",CB,30,02/03/2020,45.5%,TRUE',
  '"Veit\nBeech",ST,7,,,FALSE',
);
const workbook = () => writeWorkbook([NOTES, SQUAD, RESERVES]).toBuffer();

const text = (value, at = '') =>
  `<c ${at && `r="${at}"`} t="inlineStr"><is><r><t>${value}</t></r><rPh><t>guide</t></rPh></is></c>`;

test.each(['', '?adopt'])(
  'the first sheet with a header gives the same as its CSV, with the options "%s"',
  async (options) => {
    const [fromBook, fromCsv] = [await startImporting(), await startImporting()];
    const { body } = await fromBook.importCsv(await workbook(), options);
    const { body: expected } = await fromCsv.importCsv(SQUAD_AS_CSV, options);
    expect(body).toEqual({
      ...expected,
      created: 2,
      notices: ['Read the sheet "Squad". To read another (Read me, Reserves), use --sheet.'],
    });
    expect(await fromBook.roster()).toEqual(await fromCsv.roster());
  },
);

test('a longer sheet of the same kind is asked about, but not a log or a sheet that cannot be read', async () => {
  const { importCsv } = await startImporting();
  const table = (sheet, header, rows) => ({
    sheet,
    data: [header, ...range(rows).map((n) => [`Player ${n}`, 50 + n])],
  });
  const book = await writeWorkbook([
    table('Top two', ['Name', 'Rating'], 2),
    table('Fines', ['Name', 'Amount'], 9),
    { sheet: 'Pasted', data: range(9).map((n) => [n === 1 ? 'Name,Rating' : `Player ${n},50`]) },
    { sheet: 'Wide', data: [range(2_001).map(String)] },
    { sheet: 'Log', data: [['Name', 'Rating'], ...range(9).map((n) => [`Player ${1 + (n % 2)}`, n])] },
    table('Everyone', ['Name', 'Rating'], 5),
  ]).toBuffer();
  const { created, questions } = (await importCsv(book, '?adopt&dry-run')).body;
  expect([created, questions.flatMap(({ answers }) => answers.map(({ option }) => option))]).toEqual([
    2,
    ['--sheet Everyone', '--confirm sheet'],
  ]);
  expect((await importCsv(book, '?adopt&dry-run&sheet=Everyone')).body).toMatchObject({ created: 5, questions: [] });
  await importCsv(book, '?adopt&confirm=sheet');
  expect((await importCsv(book)).body).toMatchObject({ unchanged: 2, questions: [] });
});

test('a sheet of names alone, such as a legend, is asked about if another lists more', async () => {
  const { importCsv } = await startImporting();
  const sheetOf = (sheet, ...rows) => ({ sheet, data: rows.map((row) => row.split(',')) });
  const book = await writeWorkbook([
    sheetOf('Legend', 'Code,Full name', 'H,Hits'),
    sheetOf('Summary', 'Player,Rating', 'Uta,70', 'Veit,60'),
  ]).toBuffer();
  const { questions } = (await importCsv(book, '?adopt&dry-run')).body;
  expect(questions.map(({ answers }) => answers[0].option)).toEqual(['--sheet Summary']);
});

test('--sheet chooses one by name or number, and faults are given by its rows', async () => {
  const { importCsv } = await startImporting();
  for (const sheet of ['reserves', '3'])
    expect((await importCsv(await workbook(), `?sheet=${sheet}`)).body.errors).toMatchObject([
      { line: 3, column: 'speed', value: 'fast' },
    ]);
  expect((await importCsv(await workbook(), '?sheet=Vets')).body.message).toBe(
    'The workbook has no sheet "Vets". It has: Read me, Squad, Reserves.',
  );
  expect((await importCsv('name', '?sheet=1')).body.message).toBe('--sheet is for workbooks, and this file is CSV.');
});

test('a formula gives its result, and a cell far from the others costs nothing', async () => {
  const { importCsv, roster } = await startImporting();
  const rows = `<row>${text('name')}${text('position')}${text('speed')}</row><row r="1048576">${text('Uta')}${text('CB')}<c><f>4*2</f><v>8</v></c><c r="XFD1048576"/></row>`;
  await importCsv(workbookOf(rows));
  expect(await roster()).toEqual(['Uta; defender; speed 8']);
  expect((await importCsv(workbookOf(`<row>${text('x', 'XFD1')}</row>`))).body.message).toContain(
    'more than 2000 columns',
  );
});

test('a workbook that unpacks past the limit is refused, also when it lies about its size', async () => {
  const { importCsv } = await startImporting();
  const bomb = workbookOf(Buffer.alloc(101 * 2 ** 20, '<a/>'));
  expect(await importCsv(bomb)).toMatchObject({
    status: 400,
    body: { message: expect.stringContaining('the limit is 100 MiB') },
  });

  const size = Buffer.alloc(4);
  size.writeUInt32LE(101 * 2 ** 20);
  for (let at = bomb.indexOf(size); at >= 0; at = bomb.indexOf(size)) bomb.writeUInt32LE(1000, at);
  expect(await importCsv(bomb)).toMatchObject({
    status: 400,
    body: { message: expect.stringContaining('it is damaged') },
  });
});
