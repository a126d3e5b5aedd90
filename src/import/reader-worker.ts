// The worker thread behind `withReader`, which runs stages 1 to 3. It has one file open at a time.

import { lowerPriority, serve } from '../runtime/thread-server.js';
import { type OpenedFile, openFile } from './1-file/open-file.js';
import { splitRows, throwWithCause } from './2-rows/split-rows.js';
import { readSheet } from './3-reading/read-sheet.js';
import type { ParsedRow, Reading, ReadOptions, RosterState } from './3-reading/reading.js';

let file: OpenedFile | undefined;
let batches: Reading['batches'] | undefined;
let pass: AsyncIterator<readonly ParsedRow[]> | undefined;

async function close(): Promise<void> {
  await pass?.return?.();
  file?.archive?.close();
  [file, batches, pass] = [undefined, undefined, undefined];
}

const api = {
  async open(path: string, roster: RosterState, options: ReadOptions): Promise<Omit<Reading, 'batches'>> {
    await close();
    file = await openFile(path, options);
    const rows = await splitRows(file, options);
    const { batches: stream, ...reading } = await readSheet(rows, roster, options).catch((error) =>
      throwWithCause(error, rows),
    );
    batches = stream;
    return reading;
  },
  /** Returns undefined after the last batch, and then starts from the first again. */
  async nextBatch(): Promise<readonly ParsedRow[] | undefined> {
    pass ??= batches?.()[Symbol.asyncIterator]();
    const next = await pass?.next();
    if (next?.done) pass = undefined;
    return next?.value;
  },
  close,
};

export type ReaderApi = typeof api;

lowerPriority();
serve(api);
