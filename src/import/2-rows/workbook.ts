// Finds the sheets of an .xlsx workbook, and what they share. The names of its parts and elements are those of ECMA-376,
// part 1, section 18.
//
// No library reads as well within the import's 300 MB. Peak memory, for 100,000 rows and for a 4 kB file with one far cell:
// this reader 91 and 61 MB; read-excel-file 9.3, 181 MB and over 1 GB; xlstream 2.5, 84 and 437 MB; the streaming reader of
// exceljs 4.4, 154 and 70 MB. None of the three reads a UTF-16 part or fills merged cells.

import { posix } from 'node:path';
import { unescape as decodePercents } from 'node:querystring';
import { fold } from '../../domain/fold.js';
import type { Archive } from '../1-file/archive.js';
import { notAWorkbook, unreadable } from '../1-file/errors.js';
import { isTrue, localName } from '../1-file/xml.js';
import { readCellFormats } from './cell-formats.js';
import { readSharedStrings } from './cell-text.js';
import type { Grid, Sheet } from './grid.js';
import { assertNotPacked } from './packed-rows.js';
import { readWorksheet } from './worksheet.js';

const MAX_RELATIONSHIPS = 2_000;

export async function workbookSheets(archive: Archive, wanted: string | undefined): Promise<Sheet[]> {
  const main = (await partsLinkedFrom(archive, '')).find(({ type }) => type === 'officeDocument')?.path;
  if (!main) throw notAWorkbook();
  const parts = await partsLinkedFrom(archive, main);
  // Some programs link to styles or shared strings that they never wrote.
  const pathOf = (kind: string): string | undefined =>
    parts.find(({ type, path }) => type === kind && archive.has(path))?.path;

  const listed: { name: string; path: string; isHidden: boolean }[] = [];
  let [startsIn1904, needsCalculation] = [false, false];
  await archive.read(main, {
    open(element, attributes) {
      if (element === 'workbookPr') startsIn1904 = isTrue(attributes.date1904);
      if (element === 'calcPr') needsCalculation = isTrue(attributes.fullCalcOnLoad);
      const id = element === 'sheet' && Object.entries(attributes).find(([name]) => localName(name) === 'id')?.[1];
      const part = parts.find((each) => each.id === id && each.type === 'worksheet');
      const isHidden = /hidden/i.test(attributes.state ?? '');
      if (part) listed.push({ name: attributes.name ?? '', path: part.path, isHidden });
    },
  });
  if (listed.length === 0) throw notAWorkbook();

  const book = {
    archive,
    strings: await readSharedStrings(archive, pathOf('sharedStrings')),
    needsCalculation,
    formatNumber: await readCellFormats(archive, pathOf('styles'), startsIn1904),
  };
  const chosen =
    wanted === undefined ? listed.toSorted((a, b) => +a.isHidden - +b.isHidden) : [findSheet(listed, wanted)];
  return chosen.map(({ name, path, isHidden }) => {
    let grid: Grid | undefined;
    return {
      name,
      isHidden,
      bytes: archive.sizeOf(path),
      async grids() {
        grid ??= await readWorksheet(book, path);
        // Among several sheets, one that cannot be read is passed over.
        if (chosen.length === 1) assertNotPacked(grid.head);
        return [grid];
      },
    };
  });
}

function findSheet<Listed extends { readonly name: string }>(listed: readonly Listed[], wanted: string): Listed {
  const sheet = listed.find(({ name }) => fold(name.trim()) === fold(wanted.trim())) ?? listed[Number(wanted) - 1];
  if (sheet) return sheet;
  throw unreadable(`The workbook has no sheet "${wanted}". It has: ${listed.map(({ name }) => name).join(', ')}.`);
}

async function partsLinkedFrom(archive: Archive, part: string): Promise<{ id: string; type: string; path: string }[]> {
  const folder = posix.dirname(part);
  const parts: { id: string; type: string; path: string }[] = [];
  await archive.read(posix.join(folder, '_rels', `${posix.basename(part)}.rels`), {
    open(element, { Id = '', Type = '', Target = '' }) {
      if (element === 'Relationship' && parts.length < MAX_RELATIONSHIPS)
        parts.push({
          id: Id,
          type: posix.basename(Type),
          path: posix.resolve('/', folder, decodePercents(Target).replaceAll('\\', '/')).slice(1),
        });
    },
  });
  return parts;
}
