import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BACKUP_START } from '../../src/store/backup/format.js';
import { range } from '../support/api.js';
import { lines, startImporting } from '../support/sheets.js';
import { rowsOf, workbookOf, zipOf } from '../support/workbooks.js';

const NOISE = Buffer.concat(range(40).map((n) => createHash('sha256').update(String(n)).digest()));
const binary = (start) => Buffer.concat([Buffer.from(start, 'latin1'), NOISE]);
const TABLE = '<table>\n<tr><th>Name</th></tr>\n<tr><td>Uta</td></tr>\n</table>';

const FILES = [
  ['web page', `<html>\n<body>\n${TABLE}`],
  ['web page', `\ufeff\n<!DOCTYPE html>${TABLE}`],
  ['web page', Buffer.from(`\ufeff${TABLE}`, 'utf16le')],
  ['is XML', '<?xml version="1.0"?>\n<?mso-application progid="Excel.Sheet"?>\n<Workbook/>'],
  ['is XML', '<players>\n<player>Uta</player>\n</players>'],
  ['is JSON', '[\n  {\n    "name": "Uta",\n    "speed": 8\n  }\n]'],
  ['is JSON', '{"players":[]}'],
  ['teamsheet restore', `${BACKUP_START}2,"migrations":[]}\n`],
  ['rich text', '{\\rtf1 Uta}'],
  ['PNG image', binary('\x89PNG\r\n\x1a\n')],
  ['JPEG image', binary('\xff\xd8\xff\xe0')],
  ['a photo', binary('\0\0\0\x18ftypheic')],
  ['PDF document', '%PDF-1.7\n1 0 obj\n'],
  ['SQLite database', binary('SQLite format 3\0')],
  ['.xls workbook', binary('\xd0\xcf\x11\xe0')],
  ['compressed', gzipSync('name\nUta')],
  ['binary data', NOISE],
  ['.ods', zipOf({ mimetype: 'application/vnd.oasis.opendocument.spreadsheet', 'content.xml': '<a/>' })],
  ['In Numbers', zipOf({ 'Index/Document.iwa': NOISE })],
  ['Word document', zipOf({ '_rels/.rels': '<a/>', 'word/document.xml': '<a/>' })],
  ['.xlsb', zipOf({ '_rels/.rels': '<a/>', 'xl/workbook.bin': NOISE })],
  ['zip archive', zipOf({ 'squad.csv': 'name\nUta' })],
  ['whole row is in one cell', lines('"Name,Rating"', '"Uta,7"')],
  ['whole row is in one cell', lines('"Name,Position";;', '"Uta,CB";;')],
  ['whole row is in one cell', lines('"Naam;Positie;Team"', '"Uta;CB;""A"""')],
  ['whole row is in one cell', workbookOf(rowsOf(['Name,Rating'], ['Uta,7']))],
];

test.each(['', '?adopt'])('a file that is no sheet is told what it is, with the options "%s"', async (options) => {
  const { importCsv, roster } = await startImporting();
  for (const [cause, file] of FILES)
    expect(await importCsv(file, options)).toMatchObject({
      status: 400,
      body: { message: expect.stringContaining(cause) },
    });
  expect(await roster()).toEqual([]);
});

test('sheets that only resemble those files are read', async () => {
  const { importCsv } = await startImporting();
  for (const sheet of [
    lines('"Ash, Uta"', '"Beech, Veit"'),
    lines('"Name","Rating"', '"Uta","7"', '"Veit","6"'),
    lines('<Spring>', 'Name,Rating', 'Uta,7', 'Veit,6'),
    lines('[Draft]', 'Name,Rating', 'Uta,7', 'Veit,6'),
    workbookOf(rowsOf(['Name'], ['Ash, Uta'], ['Beech, Veit'])),
  ])
    expect((await importCsv(sheet, '?adopt&dryRun')).body).toMatchObject({ created: 2 });
});
