// Stage 1, the file: detects its format, and opens it as decoded text or as a workbook's zip archive.

import type { Archive } from './archive.js';
import { decode, detectEncoding, firstChunk, WINDOWS_1252 } from './encoding.js';
import { unreadable } from './errors.js';
import { assertCouldBeCsv } from './other-formats.js';

export interface FileOptions {
  readonly encoding?: string;
  /** A workbook's sheet, by its name or its number. */
  readonly sheet?: string;
}

/** `text` streams a CSV file from its start, each time it is called. The caller must close an `archive`. */
export type OpenedFile =
  | { readonly archive: Archive }
  | { readonly archive?: undefined; readonly notices: readonly string[]; text(): AsyncIterable<string> };

const ZIP = '504b0304';

/** The format is detected from the first bytes, not from the extension. */
export async function openFile(path: string, { encoding, sheet }: FileOptions): Promise<OpenedFile> {
  const head = await firstChunk(path);
  if (head.toString('hex', 0, 4) === ZIP) {
    if (encoding) throw unreadable('--encoding is for CSV, and this file is a workbook.');
    return { archive: await (await import('./archive.js')).Archive.open(path) };
  }
  assertCouldBeCsv(head, encoding);
  if (sheet !== undefined) throw unreadable('--sheet is for workbooks, and this file is CSV.');
  const detected = await detectEncoding(path, encoding);
  const isGuess = detected === WINDOWS_1252 && !encoding;
  return {
    notices: isGuess ? ['The file is not UTF-8, so it was read as Windows-1252.'] : [],
    text: () => decode(path, detected),
  };
}
