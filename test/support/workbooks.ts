import { strToU8, zipSync } from 'fflate';

export const zipOf = (files) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(
        Object.entries(files).map(([name, content]) => [
          name,
          typeof content === 'string' ? strToU8(content) : content,
        ]),
      ),
      { level: 1 },
    ),
  );

const links = (targets) =>
  `<Relationships>${Object.entries(targets)
    .map(([type, target]) => `<Relationship Id="${type}" Type="http://x/${type}" Target="${target}"/>`)
    .join('')}</Relationships>`;

/**
 * The least that a workbook has, around one sheet's rows or its whole part as bytes. `before` and `after` surround the rows,
 * and `book` follows the list of sheets. It links to styles and shared strings even if it has none.
 */
export function workbookOf(rows, { before = '', after = '', book = '', styles, strings } = {}) {
  return zipOf({
    '_rels/.rels': links({ officeDocument: '/xl/book.xml' }),
    'xl/_rels/book.xml.rels': links({ worksheet: 'one.xml', styles: 'styles.xml', sharedStrings: 'strings.xml' }),
    'xl/book.xml': `<x:workbook><x:sheet name="One" r:id="worksheet"/>${book}</x:workbook>`,
    'xl/one.xml':
      typeof rows === 'string' ? `<worksheet>${before}<sheetData>${rows}</sheetData>${after}</worksheet>` : rows,
    ...(styles && { 'xl/styles.xml': `<styleSheet>${styles}</styleSheet>` }),
    ...(strings && { 'xl/strings.xml': `<sst>${strings}</sst>` }),
  });
}

/** Each cell is a number, a text, null if it is empty, or its own XML. */
export const rowsOf = (...rows) => rows.map((cells) => `<row>${cells.map(cellOf).join('')}</row>`).join('');

function cellOf(value) {
  if (value === null) return '<c/>';
  if (typeof value === 'number') return `<c><v>${value}</v></c>`;
  return value.startsWith('<') ? value : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
}

export const merged = (...ranges) => ({
  after: `<mergeCells>${ranges.map((range) => `<mergeCell ref="${range}"/>`).join('')}</mergeCells>`,
});
