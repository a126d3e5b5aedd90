// Reads an .xlsx workbook's sheets as rows of cells, with the text that saving each as CSV would give. The names of
// its parts and elements are those of ECMA-376, part 1, section 18.

import { posix } from 'node:path';
import { overLimit } from '../../domain/errors.js';
import { fold } from '../../domain/fold.js';
import { LIMITS } from '../../domain/limits.js';
import { type Archive, localName, notAWorkbook } from '../1-file/archive.js';
import { MAX_ROW_LENGTH, unreadable } from '../1-file/errors.js';
import { type NumberFormatter, readCellFormats } from './cell-formats.js';
import { LINES_TO_SEARCH, type Row, type Sheet, tooWide } from './grid.js';

const MAX_RELATIONSHIPS = 2_000;

interface Book {
  readonly archive: Archive;
  readonly strings: readonly string[];
  readonly textOfNumber: NumberFormatter;
}

export async function workbookSheets(archive: Archive, wanted: string | undefined): Promise<Sheet[]> {
  const main = (await partsLinkedFrom(archive, '')).find(({ type }) => type === 'officeDocument')?.path;
  if (!main) throw notAWorkbook();
  const parts = await partsLinkedFrom(archive, main);
  const pathOf = (kind: string): string | undefined => parts.find(({ type }) => type === kind)?.path;

  const listed: { name: string; path: string; isHidden: boolean }[] = [];
  let startsIn1904 = false;
  await archive.read(main, {
    open(element, attributes) {
      if (element === 'workbookPr') startsIn1904 = ['1', 'true'].includes(attributes.date1904 ?? '');
      const id = element === 'sheet' && Object.entries(attributes).find(([name]) => localName(name) === 'id')?.[1];
      const part = parts.find((each) => each.id === id && each.type === 'worksheet');
      const isHidden = /hidden/i.test(attributes.state ?? '');
      if (part) listed.push({ name: attributes.name ?? '', path: part.path, isHidden });
    },
  });
  if (listed.length === 0) throw notAWorkbook();

  const book = {
    archive,
    strings: await readStrings(archive, pathOf('sharedStrings')),
    textOfNumber: await readCellFormats(archive, pathOf('styles'), startsIn1904),
  };
  const chosen =
    wanted === undefined ? listed.toSorted((a, b) => +a.isHidden - +b.isHidden) : [findSheet(listed, wanted)];
  return chosen.map((each) => sheetAt(book, each.name, each.path));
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
        parts.push({ id: Id, type: posix.basename(Type), path: posix.resolve('/', folder, Target).slice(1) });
    },
  });
  return parts;
}

/** Collects the text of a string or a value. Phonetic guides and formulas are not part of it. */
class CellText {
  private text = '';
  private isInside = false;
  private isPhonetic = false;

  open(element: string): void {
    if (element === 'rPh') this.isPhonetic = true;
    this.isInside = (element === 't' || element === 'v') && !this.isPhonetic;
  }

  add(text: string): void {
    if (this.isInside) this.text += text;
    if (this.text.length > MAX_ROW_LENGTH) throw unreadable('A cell of the workbook is longer than 256 KiB.');
  }

  close(element: string): void {
    if (element === 'rPh') this.isPhonetic = false;
    this.isInside = false;
  }

  /** A character that XML cannot hold is written as `_x000D_`. */
  take(): string {
    const { text } = this;
    this.text = '';
    return text
      .replace(/_x([\da-f]{4})_/gi, (_all, code) => String.fromCharCode(Number.parseInt(code, 16)))
      .replace(/\r\n?/g, '\n');
  }
}

async function readStrings(archive: Archive, part: string | undefined): Promise<string[]> {
  const strings: string[] = [];
  const text = new CellText();
  if (!part) return strings;
  await archive.read(part, {
    open: (element) => text.open(element),
    text: (more) => text.add(more),
    close(element) {
      text.close(element);
      if (element === 'si' && strings.push(text.take()) > LIMITS.workbookTexts)
        throw overLimit('different texts in a workbook', LIMITS.workbookTexts);
    },
  });
  return strings;
}

function sheetAt(book: Book, name: string, part: string): Sheet {
  async function* rowsFrom(first: number): AsyncGenerator<Row> {
    for await (const line of readRows(book, part)) if (line.number >= first) yield line;
  }
  return {
    name,
    async grids() {
      const head: Row[] = [];
      for await (const line of rowsFrom(1))
        if (line.number > LINES_TO_SEARCH || head.push(line) > LINES_TO_SEARCH) break;
      return [{ head, rowsFrom }];
    },
  };
}

async function* readRows({ archive, strings, textOfNumber }: Book, part: string): AsyncGenerator<Row> {
  const ready: Row[] = [];
  const text = new CellText();
  let line = { number: 0, cells: [] as string[], length: 0 };
  let cell = { column: -1, type: '', style: 0 };

  function addCell(): void {
    const value = text.take();
    const format = {
      s: () => strings[Number.parseInt(value, 10)] ?? '',
      b: () => (value === '1' ? 'TRUE' : 'FALSE'),
      n: () => value && textOfNumber(Number(value), cell.style),
    }[cell.type];
    const content = (format?.() ?? value).trim();
    if (content === '') return;
    line.length += content.length;
    if (cell.column >= LIMITS.columns) throw tooWide(line.number);
    if (line.length > MAX_ROW_LENGTH) throw unreadable(`Line ${line.number} is longer than 256 KiB.`);
    while (line.cells.length < cell.column) line.cells.push('');
    line.cells[cell.column] = content;
  }

  const chunks = archive.scan(part, {
    open(element, { r, t = 'n', s }) {
      text.open(element);
      if (element === 'row') [line, cell.column] = [{ number: Number(r) || line.number + 1, cells: [], length: 0 }, -1];
      if (element !== 'c') return;
      text.take();
      cell = { column: columnIn(r) ?? cell.column + 1, type: t, style: Number(s ?? 0) };
    },
    text: (more) => text.add(more),
    close(element) {
      text.close(element);
      if (element === 'c') addCell();
      if (element === 'row' && line.cells.length > 0) ready.push(line);
    },
  });
  for await (const _chunk of chunks) yield* ready.splice(0);
}

/** `A1` is in column 0, and `AA1` in column 26. */
function columnIn(reference: string | undefined): number | undefined {
  const letters = /^[A-Z]+/.exec(reference ?? '')?.[0];
  return letters ? [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0) - 1 : undefined;
}
