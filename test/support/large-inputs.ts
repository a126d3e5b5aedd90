// For the tests of the largest inputs that are within the limits. `npm run bench:heavy` times what others wait meanwhile.

import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';

export const CAPPED = { NODE_OPTIONS: '--max-old-space-size=512' };
export const LONG = { timeout: 900_000 };

/** A process that is held up answers one or two reads while the work lasts, however slow or fast the machine is. */
export async function besideReads({ data }, work) {
  let [isDone, reads] = [false, 0];
  const result = work.finally(() => {
    isDone = true;
  });
  for (; !isDone; reads++) await data('{ player(id: 1) { id } }').then(() => sleep(10));
  expect(reads).toBeGreaterThan(10);
  return result;
}
