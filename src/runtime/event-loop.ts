// Lets long work on the main thread share it with other requests.

import { setImmediate as nextTurn } from 'node:timers/promises';

/** A quick request needs about three turns of the event loop, and may wait for one slice in each. */
const SLICE_MS = 5;

let sliceEndsAt: number | undefined;

/** Whether this turn of the event loop has had its slice. The slice starts at the turn's first call. */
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
  if (isYieldDue()) await nextTurn();
}

/** A `for` loop over very many items, which yields whenever it has had its slice. */
export async function forEachYielding<Item>(items: Iterable<Item>, visit: (item: Item) => void): Promise<void> {
  for (const item of items) {
    if (isYieldDue()) await nextTurn();
    visit(item);
  }
}
