import { expect, test } from 'vitest';
import { sheetOfColumns } from '../../bench/heavy-requests.js';
import { range } from '../support/api.js';
import { lines, startImporting } from '../support/sheets.js';

const refusal = (message) => ({ status: 400, body: { message: expect.stringContaining(message) } });

test.each(['', '?adopt'])('a CSV file may have 2,000 columns and no more, with the options "%s"', async (query) => {
  const { importCsv, roster } = await startImporting();
  for (const columns of [2_001, 8_000])
    expect(await importCsv(sheetOfColumns(columns), query)).toMatchObject(refusal('Line 1 has more than 2000 columns'));
  const rows = range(60).map((n) => `Player ${n},defender,9`);
  expect(
    await importCsv(lines('name,position,speed', ...rows, `Ida,defender,9${',1'.repeat(2_000)}`), query),
  ).toMatchObject(refusal('Line 62 has more than 2000 columns'));
  expect(await roster()).toEqual([]);
  expect((await importCsv(sheetOfColumns(2_000).replace('c1,', 'speed,'), query)).body.created).toBe(1);
});

test('empty cells at the end of a line are no columns, and nor are separators that the file does not use', async () => {
  const { importCsv } = await startImporting();
  const sheet = lines(`name,position,speed,note${','.repeat(16_000)}`, `Ida,defender,9,${'a;'.repeat(3_000)}`);
  expect((await importCsv(sheet)).body.created).toBe(1);
});

test('a line of nothing but separators is refused by its length', async () => {
  const { importCsv } = await startImporting();
  expect(await importCsv(lines('name,position,speed', 'Ida,defender,9', ','.repeat(3_000_000)))).toMatchObject(
    refusal('Line 3 cannot be read as CSV'),
  );
});

test('a sheet may name 100,000 teams and no more', async () => {
  const { importCsv, roster } = await startImporting();
  const rows = range(101).map((n) => `Player ${n},defender,9,${range(1_000, 1_000 * n).join(';')}`);
  expect(await importCsv(lines('name,position,speed,teams', ...rows), '?map=teams=teams')).toMatchObject(
    refusal('Too many teams in one import: the limit is 100000'),
  );
  expect(await roster()).toEqual([]);
});

test('imports that arrive together all get through, although each changes the sport', async () => {
  const { importCsv, sport } = await startImporting();
  const answers = await Promise.all(
    range(8).map((n) => importCsv(lines('name,position,x', `Player ${n},defender,9`), `?adopt&map=x=knack${n}`)),
  );
  expect(answers.map(({ status }) => status)).toEqual(Array(8).fill(200));
  expect((await sport()).skills.filter(({ name }) => name.startsWith('knack'))).toHaveLength(8);
});

test('more than 10,000 players of one name are imported, but not matched by that name', async () => {
  const { importCsv } = await startImporting();
  const sheet = lines('name,position,speed,cost', ...range(10_001).map((n) => `Ida,defender,9,${n}`));
  expect((await importCsv(sheet, '?match=name')).body.created).toBe(10_001);
  expect(await importCsv(sheet, '?match=name')).toMatchObject(refusal('players of one name to match by name'));
});
