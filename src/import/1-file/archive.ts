// Streams the XML parts of a workbook out of its zip archive. The usual workbook readers build a whole sheet in memory,
// padded out to its farthest cell, which a file of a few hundred bytes can make into billions.

import { SaxesParser } from 'saxes';
import { type Entry, openPromise, type ZipFile } from 'yauzl';
import { TeamsheetError } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import { MAX_ROW_LENGTH, unreadable } from './errors.js';

const MAX_PARTS = 10_000;
const MAX_XML_DEPTH = 64;

/** Names come without their namespace prefix. */
interface XmlHandlers {
  open?(name: string, attributes: Readonly<Record<string, string>>): void;
  text?(text: string): void;
  close?(name: string): void;
}

export function notAWorkbook(): TeamsheetError {
  return unreadable(
    'This is not an .xlsx workbook, or it is damaged. Open it, choose File → Save As, pick "CSV UTF-8" or .xlsx, and import that file.',
  );
}

export class Archive {
  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: ReadonlyMap<string, Entry>,
  ) {}

  /** Checks the declared sizes against the limit. A part that is larger than it declares fails as it is read. */
  static async open(path: string): Promise<Archive> {
    const zip = await openPromise(path, { autoClose: false }).catch(() => Promise.reject(notAWorkbook()));
    try {
      const entries = new Map<string, Entry>();
      let size = 0;
      if (zip.entryCount > MAX_PARTS) throw notAWorkbook();
      for await (const entry of zip.eachEntry()) {
        entries.set(entry.fileName.toLowerCase(), entry);
        size += entry.uncompressedSize;
      }
      if (size <= LIMITS.workbookBytes) return new Archive(zip, entries);
      const message = `The workbook is too large once unpacked: the limit is ${LIMITS.workbookBytes / 2 ** 20} MiB. Save the sheet as CSV.`;
      throw new TeamsheetError('LIMIT_EXCEEDED', message);
    } catch (error) {
      zip.close();
      throw error instanceof TeamsheetError ? error : notAWorkbook();
    }
  }

  /** Parses a part, and yields after each chunk so that the caller can take what its handlers have gathered. */
  async *scan(part: string, handlers: XmlHandlers): AsyncGenerator<void> {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) throw notAWorkbook();
    const parser = new SaxesParser({ position: false, xmlns: false });
    let [depth, sinceLastTag] = [0, 0];
    parser.on('opentag', ({ name, attributes }) => {
      if (++depth > MAX_XML_DEPTH) throw notAWorkbook();
      sinceLastTag = 0;
      handlers.open?.(localName(name), attributes);
    });
    parser.on('closetag', ({ name }) => {
      depth--;
      handlers.close?.(localName(name));
    });
    for (const event of ['text', 'cdata'] as const) parser.on(event, (text: string) => handlers.text?.(text));

    try {
      const decoder = new TextDecoder();
      for await (const chunk of await this.zip.openReadStreamPromise(entry)) {
        sinceLastTag += chunk.length;
        if (sinceLastTag > 4 * MAX_ROW_LENGTH) throw notAWorkbook(); // the parser would buffer all of it
        parser.write(decoder.decode(chunk, { stream: true }));
        yield;
      }
      parser.close();
    } catch (error) {
      throw error instanceof TeamsheetError ? error : notAWorkbook();
    }
  }

  async read(part: string, handlers: XmlHandlers): Promise<void> {
    for await (const _chunk of this.scan(part, handlers));
  }

  close(): void {
    this.zip.close();
  }
}

export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}
