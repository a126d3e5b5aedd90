// Streams the XML parts of a workbook out of its zip archive.

import { type Entry, openPromise, type ZipFile } from 'yauzl';
import { TeamsheetError } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import { notAWorkbook } from './errors.js';
import { assertCouldBeWorkbook } from './other-formats.js';
import { scanXml, type XmlHandlers } from './xml.js';

const MAX_PARTS = 10_000;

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
      assertCouldBeWorkbook([...entries.keys()]);
      if (size <= LIMITS.workbookBytes) return new Archive(zip, entries);
      const message = `The workbook is too large once unpacked: the limit is ${LIMITS.workbookBytes / 2 ** 20} MiB. Save the sheet as CSV.`;
      throw new TeamsheetError('LIMIT_EXCEEDED', message);
    } catch (error) {
      zip.close();
      throw error instanceof TeamsheetError ? error : notAWorkbook();
    }
  }

  has(part: string): boolean {
    return this.entries.has(part.toLowerCase());
  }

  sizeOf(part: string): number | undefined {
    return this.entries.get(part.toLowerCase())?.uncompressedSize;
  }

  /** Parses a part, and yields after each chunk so that the caller can take what its handlers have gathered. */
  async *scan(part: string, handlers: XmlHandlers): AsyncGenerator<void> {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) throw notAWorkbook();
    try {
      yield* scanXml(await this.zip.openReadStreamPromise(entry), handlers);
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
