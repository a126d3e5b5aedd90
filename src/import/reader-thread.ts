// Runs stages 1 to 3 in a worker thread, so that no file blocks other requests. The next batch of rows is prefetched
// there while the database stores the current one.

import type { Deadline } from '../runtime/deadline.js';
import { Queue } from '../runtime/queue.js';
import { Thread } from '../runtime/thread.js';
import type { ParsedRow, Reading, ReadOptions, RosterState } from './3-reading/reading.js';
import type { ReaderApi } from './reader-worker.js';

/** A dry run is usually followed by the import itself. After this long, the idle thread is terminated. */
const IDLE_MS = 10_000;

/** One file at a time, so that the limits on a file also bound the memory of the process. */
const queue = new Queue(1);
let thread: Thread<ReaderApi> | undefined;
let idleTimer: NodeJS.Timeout | undefined;

/** Throws if the file cannot be interpreted at all. */
export type ReadFile = (path: string, roster: RosterState, options: ReadOptions) => Promise<Reading>;

/** Runs `work` when the reader is free. Each call of `readFile` closes the previous reading. */
export function withReader<Result>(deadline: Deadline, work: (readFile: ReadFile) => Promise<Result>): Promise<Result> {
  return queue.run(deadline, async () => {
    clearTimeout(idleTimer);
    if (!thread || thread.hasEnded)
      thread = new Thread('The reader of sheets', 'import/reader-worker.js', { maxYoungGenerationSizeMb: 4 });
    const reader = thread;
    const stop = (): void => void reader.terminate();
    const next = (): Promise<readonly ParsedRow[] | undefined> => {
      const batch = deadline.race(reader.call('nextBatch'), stop);
      batch.catch(() => {}); // a rejection is thrown later, when the batch is awaited
      return batch;
    };
    async function* batches(): AsyncGenerator<readonly ParsedRow[]> {
      let ahead = next();
      for (let batch = await ahead; batch; batch = await ahead) {
        ahead = next();
        yield batch;
      }
    }

    try {
      return await work(async (...args) => ({ ...(await deadline.race(reader.call('open', ...args), stop)), batches }));
    } finally {
      await reader.call('close').catch(stop);
      idleTimer = setTimeout(stop, IDLE_MS).unref();
    }
  });
}
