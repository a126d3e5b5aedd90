// Limits the concurrency of one kind of work.

import { Semaphore } from 'async-mutex';
import type { Deadline } from './deadline.js';

interface WaitTimeout {
  readonly ms: number;
  error(): Error;
}

export class Queue {
  private readonly slots: Semaphore;

  constructor(
    concurrency: number,
    private readonly timeout?: WaitTimeout,
  ) {
    this.slots = new Semaphore(concurrency);
  }

  /** Runs `work` when a slot is free, the highest priority first. The deadline cancels the wait, but not the work. */
  async run<Result>(deadline: Deadline, work: () => Promise<Result>, priority = 0): Promise<Result> {
    deadline.check();
    const mustWait = this.slots.isLocked();
    const slot = this.slots.acquire(1, priority);
    try {
      await (mustWait ? this.waitFor(slot, deadline) : slot);
      return await work();
    } finally {
      void slot.then(([, release]) => release()); // an abandoned slot is released as soon as it is acquired
    }
  }

  private waitFor(slot: Promise<unknown>, deadline: Deadline): Promise<unknown> {
    const { timeout } = this;
    let timer: NodeJS.Timeout | undefined;
    const limited = new Promise((resolve, reject) => {
      void slot.then(resolve);
      if (timeout) timer = setTimeout(() => reject(timeout.error()), timeout.ms);
    });
    return deadline.race(limited).finally(() => clearTimeout(timer));
  }
}
