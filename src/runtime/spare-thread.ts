// Passes a worker thread from one user to the next, as starting one costs far more than most of the work done in it.
// The test suite, which opens a store for each test, takes about 15% less processor time for it.

import type { Thread } from './thread.js';
import type { ThreadApi } from './thread-server.js';

/** How long a released thread waits for another user, before it is terminated to free its memory. */
const SPARE_MS = 5_000;

/** One user's hold on a thread. Once that has ended, its calls fail and cannot reach the next user's state. */
export interface ThreadLease<Api extends ThreadApi> extends Pick<Thread<Api>, 'call' | 'hasEnded' | 'terminate'> {
  /** Offers the thread to the next user. The worker must first have dropped this one's state. */
  release(): Promise<void>;
}

/** Returns a function that leases the thread that was last released, or else starts one. */
export function leasing<Api extends ThreadApi>(start: () => Thread<Api>): () => ThreadLease<Api> {
  const spares = new Map<Thread<Api>, NodeJS.Timeout>();

  function remove(thread: Thread<Api>): Thread<Api> {
    clearTimeout(spares.get(thread));
    spares.delete(thread);
    return thread;
  }

  async function keep(thread: Thread<Api>): Promise<void> {
    spares.set(thread, setTimeout(() => remove(thread).terminate(), SPARE_MS).unref());
  }

  return () => {
    const spare = [...spares.keys()].findLast(({ hasEnded }) => !hasEnded);
    const thread = spare ? remove(spare) : start();
    let isHeld = true;
    const end = async (dispose: () => Promise<void>): Promise<void> => {
      if (!isHeld) return;
      isHeld = false;
      await dispose();
    };
    return {
      get hasEnded() {
        return !isHeld || thread.hasEnded;
      },
      call: (name, ...args) => (isHeld ? thread.call(name, ...args) : Promise.reject(thread.endedError())),
      terminate: () => end(() => thread.terminate()),
      release: () => end(() => keep(thread)),
    };
  };
}
