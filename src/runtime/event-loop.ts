// Lets long work on the main thread yield to other requests.

import { setImmediate as nextIteration } from 'node:timers/promises';

/** A quick request needs about three iterations of the event loop, and may wait for one time slice in each. */
const SLICE_MS = 5;

let sliceEndsAt: number | undefined;

/** Whether this iteration's time slice is used up. The slice starts at the iteration's first call. */
function isYieldDue(): boolean {
  const now = performance.now();
  if (sliceEndsAt === undefined) {
    sliceEndsAt = now + SLICE_MS;
    setImmediate(() => {
      sliceEndsAt = undefined;
    });
  }
  return now >= sliceEndsAt;
}

export async function yieldIfDue(): Promise<void> {
  if (isYieldDue()) await nextIteration();
}

/** A `for` loop over very many items, which yields after each time slice. */
export async function forEachYielding<Item>(items: Iterable<Item>, visit: (item: Item) => void): Promise<void> {
  for (const item of items) {
    if (isYieldDue()) await nextIteration();
    visit(item);
  }
}
