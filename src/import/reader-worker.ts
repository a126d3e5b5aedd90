// The worker behind `withReader`. It has one file open at a time.

import { lowerPriority, serve } from '../runtime/thread-server.js';
import { openFile } from './1-file/open-file.js';
import type { SheetFile } from './2-rows/grid.js';
import type { ReadOptions, RosterState } from './3-reading/options.js';
import { readSheet } from './3-reading/read-sheet.js';
import type { ImportRow, Reading } from './3-reading/reading.js';

let file: SheetFile | undefined;
let batches: Reading['batches'] | undefined;
let pass: AsyncIterator<readonly ImportRow[]> | undefined;

async function close(): Promise<void> {
  await pass?.return?.();
  file?.close();
  [file, batches, pass] = [undefined, undefined, undefined];
}

const api = {
  async open(path: string, roster: RosterState, options: ReadOptions): Promise<Omit<Reading, 'batches'>> {
    await close();
    file = await openFile(path, options);
    const { batches: read, ...reading } = await readSheet(file, roster, options);
    batches = read;
    return reading;
  },
  /** Gives undefined after the last batch, and then starts from the first again. */
  async nextBatch(): Promise<readonly ImportRow[] | undefined> {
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
