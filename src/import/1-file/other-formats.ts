// Recognises the files that are mistaken for sheets, whatever their extension, so that the error can say what each is.

import iconv from 'iconv-lite';
import { declaredEncoding } from './encoding.js';
import { SAVE_AS, unreadable } from './errors.js';

type Formats = readonly (readonly [pattern: RegExp, message: string])[];

const COPY_THE_TABLE = 'Put its players in a spreadsheet, one a row, and import that as CSV or .xlsx.';
const UNPACK = 'This file is compressed. Unpack it, and import the CSV file inside.';
const SAMPLE_BYTES = 1024;

/** By the first bytes, in hex. */
const BINARY_FORMATS: Formats = [
  // The older Excel format is also how a workbook with a password is wrapped.
  [/^d0cf11e0/, `This is an .xls workbook, or one with a password. ${SAVE_AS}`],
  [/^(1f8b|377abcaf|526172211a|fd377a58|28b52ffd|425a68..314159)/, UNPACK],
  [/^89504e47/, `This is a PNG image, not a sheet. ${COPY_THE_TABLE}`],
  [/^ffd8ff/, `This is a JPEG image, not a sheet. ${COPY_THE_TABLE}`],
  [/^(474946383[79]61|49492a00|4d4d002a|52494646.{8}57454250)/, `This is an image, not a sheet. ${COPY_THE_TABLE}`],
  [/^0000.{4}66747970/, `This is a photo or a video, not a sheet. ${COPY_THE_TABLE}`],
  [/^255044462d/, `This is a PDF document, not a sheet. ${COPY_THE_TABLE}`],
  [
    /^53514c69746520666f726d6174203300/,
    "This is a SQLite database, not a sheet. If it is Teamsheet's, name it in DATABASE_URL. Otherwise export its table as CSV.",
  ],
];

/** By the start of the text. Many sites offer a web page or XML under the extension .xls. */
const TEXT_FORMATS: Formats = [
  [/^\{"teamsheetBackup":/, 'This is a Teamsheet backup, not a sheet. To load it, use "teamsheet restore".'],
  [
    /^(<\?xml[^>]*>\s*)?<(!doctype html|html|head|meta|body|style|div|table)[\s>]|^MIME-Version:/i,
    `This is a web page (HTML), not a sheet. Open it in a spreadsheet program, choose File → Save As, pick "CSV UTF-8" or .xlsx, and import that file.`,
  ],
  [/^<(\?|!--|!doctype|[\w:-]+(\s+[\w:-]+=|>\s*<))/i, `This is XML or HTML, not CSV or an .xlsx workbook. ${SAVE_AS}`],
  [/^\{\\rtf/, `This is a rich text (RTF) document, not a sheet. ${COPY_THE_TABLE}`],
  [/^(\[\s*)*(\{\s*"[^"\n]*"\s*:|\[\s*"[^"\n]*"\s*[,\]])/, `This is JSON, not a sheet. ${COPY_THE_TABLE}`],
];

/** By the name of a file in the zip archive, in lower case. */
const ZIPPED_FORMATS: Formats = [
  [/^content\.xml$/, `This is an OpenDocument file, such as .ods, which cannot be read. ${SAVE_AS}`],
  [
    /(^|\/)index(\/document\.iwa|\.zip)$/,
    'This is a Numbers or Pages file, which cannot be read. In Numbers, choose File → Export To, pick Excel or CSV, and import that file.',
  ],
  [/^xl\/workbook\.bin$/, `This is a binary .xlsb workbook, which cannot be read. ${SAVE_AS}`],
  [/^word\/document\d*\.xml$/, `This is a Word document, not a sheet. ${COPY_THE_TABLE}`],
  [/^ppt\/presentation\.xml$/, `This is a PowerPoint presentation, not a sheet. ${COPY_THE_TABLE}`],
];

/** Throws unless a file that starts with these bytes could be CSV. */
export function assertCouldBeCsv(head: Buffer, givenEncoding: string | undefined): void {
  refuse(BINARY_FORMATS, [head.toString('hex', 0, 16)]);
  const text = iconv.decode(head.subarray(0, SAMPLE_BYTES), declaredEncoding(head, givenEncoding) ?? 'latin1');
  refuse(TEXT_FORMATS, [text.trimStart()]);
  // Text may have a stray control character, or padding at its end. A tenth of random bytes are control characters.
  const controls = [...text.replace(/\0+$/, '')].filter((character) => character < ' ' && !/\s/.test(character));
  if (controls.length > Math.max(4, text.length / 20))
    throw unreadable('This file holds binary data, not a sheet. Import a CSV file or an .xlsx workbook.');
}

/** Throws unless a zip archive with these files could be an .xlsx workbook. */
export function assertCouldBeWorkbook(names: readonly string[]): void {
  if (names.includes('xl/workbook.xml')) return;
  refuse(ZIPPED_FORMATS, names);
  if (!names.includes('_rels/.rels'))
    throw unreadable('This is a zip archive, not a workbook. Unpack it, and import the sheet inside.');
}

function refuse(formats: Formats, texts: readonly string[]): void {
  const format = formats.find(([pattern]) => texts.some((text) => pattern.test(text)));
  if (format) throw unreadable(format[1]);
}
