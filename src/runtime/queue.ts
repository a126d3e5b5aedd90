// Limits how much of one kind of work runs at once.

import { Semaphore } from 'async-mutex';
import type { Deadline } from './deadline.js';

export interface WaitLimit {
  readonly ms: number;
  /** Makes the error for work that has waited this long. */
  error(): Error;
}

export class Queue {
  private readonly slots: Semaphore;

  constructor(
    width: number,
    private readonly waitLimit?: WaitLimit,
  ) {
    this.slots = new Semaphore(width);
  }

  /** Runs `work` when a slot is free, the highest priority first. The deadline ends the wait, but not the work. */
  async run<Result>(deadline: Deadline, work: () => Promise<Result>, priority = 0): Promise<Result> {
    deadline.check();
    const mustWait = this.slots.isLocked();
    const slot = this.slots.acquire(1, priority);
    try {
      await (mustWait ? this.waitFor(slot, deadline) : slot);
      return await work();
    } finally {
      void slot.then(([, release]) => release()); // a slot that was given up on is passed on when it comes
    }
  }

  private waitFor(slot: Promise<unknown>, deadline: Deadline): Promise<unknown> {
    const { waitLimit } = this;
    let timer: NodeJS.Timeout | undefined;
    const limited = new Promise((resolve, reject) => {
      void slot.then(resolve);
      if (waitLimit) timer = setTimeout(() => reject(waitLimit.error()), waitLimit.ms);
    });
    return deadline.race(limited).finally(() => clearTimeout(timer));
  }
}
