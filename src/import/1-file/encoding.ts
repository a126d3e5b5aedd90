// Detects a text file's encoding, and decodes it.

import { createReadStream } from 'node:fs';
import iconv from 'iconv-lite';
import { unreadable } from './errors.js';

export const WINDOWS_1252 = 'windows-1252';

/** In hex. A mark comes before any shorter one that it starts with. */
const BYTE_ORDER_MARKS: readonly (readonly [string, string])[] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** Signs of another code page: a run of accented letters, or a symbol or capital inside a word. */
const ANOTHER_CODE_PAGE =
  /\ufffd|[\u00c0-\u00ff]{5}|\p{L}[‚ƒ„†‡ˆ‰‹›˜¡-¦¨©«-®¯-³µ¶¸¹»-¿×÷]\p{L}|(?<!Mc|Mac)(?<=\p{Ll})[ŠŒŽŸ]/u;
/** A two- or three-byte UTF-8 letter, seen byte by byte. */
const UTF8_LETTER = /[\xc3-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]/;

/** A byte-order mark comes first, and then the encoding that was given. Undefined if the first bytes do not settle it. */
export function declaredEncoding(head: Buffer, given: string | undefined): string | undefined {
  if (given && !iconv.encodingExists(given))
    throw unreadable(`Unknown encoding "${given}". Try one such as windows-1250 or macintosh.`);
  const hex = head.toString('hex', 0, 4);
  return BYTE_ORDER_MARKS.find(([mark]) => hex.startsWith(mark))?.[1] ?? given ?? unmarkedUtf16(head);
}

export async function detectEncoding(path: string, given: string | undefined): Promise<string> {
  const known = declaredEncoding(await firstChunk(path), given);
  if (known && !/^utf-?8$/i.test(known)) return known;
  if (await isUtf8(path)) return 'utf-8';
  await assertWindows1252(path, known !== undefined);
  return WINDOWS_1252;
}

/** The file's text, with every line ending normalised to `\n`. */
export async function* decode(path: string, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding as Parameters<typeof iconv.getDecoder>[0]);
  let carried = '';
  for await (const chunk of createReadStream(path)) {
    const text = carried + decoder.write(chunk);
    carried = /\r{1,2}$/.exec(text.slice(-2))?.[0] ?? ''; // its \n may be in the next chunk
    yield text.slice(0, text.length - carried.length).replace(/\r{1,2}\n|\r/g, '\n');
  }
  yield (carried + (decoder.end() ?? '')).replaceAll('\r', '\n');
}

export async function firstChunk(path: string): Promise<Buffer> {
  for await (const chunk of createReadStream(path)) return chunk;
  return Buffer.alloc(0);
}

/** In UTF-16, every other byte of plain letters is zero. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const sample = [...head.subarray(0, 200)];
  const zeros = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zeros(1) > sample.length / 4) return 'utf-16le';
  return zeros(0) > sample.length / 4 ? 'utf-16be' : undefined;
}

async function isUtf8(path: string): Promise<boolean> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const decodes = (chunk?: Uint8Array): boolean => {
    try {
      decoder.decode(chunk, { stream: chunk !== undefined });
      return true;
    } catch {
      return false;
    }
  };
  for await (const chunk of createReadStream(path)) if (!decodes(chunk)) return false;
  return decodes();
}

/** Any bytes can be read as Windows-1252, so look for signs that it would garble names. */
async function assertWindows1252(path: string, claimsUtf8: boolean): Promise<void> {
  let line = 1;
  for await (const bytes of decode(path, 'latin1')) {
    const text = iconv.decode(Buffer.from(bytes, 'latin1'), WINDOWS_1252);
    const lineAt = (index: number): number => line + text.slice(0, index).split('\n').length - 1;
    const mixed = UTF8_LETTER.exec(bytes);
    if (mixed || claimsUtf8) {
      throw unreadable(
        `The file mixes UTF-8${mixed ? ` (line ${lineAt(mixed.index)})` : ''} with another encoding. Save it again as "CSV UTF-8".`,
      );
    }
    const odd = ANOTHER_CODE_PAGE.exec(text);
    if (odd) {
      throw unreadable(
        `The file's encoding is neither UTF-8 nor, it seems, Windows-1252: line ${lineAt(odd.index)} would have "${odd[0]}". ` +
          'Save it as "CSV UTF-8", or name its encoding with --encoding, such as windows-1250 or macintosh.',
      );
    }
    line = lineAt(text.length);
  }
}
