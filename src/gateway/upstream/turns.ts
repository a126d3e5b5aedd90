// Lets a few of one operation's requests run at a time. Unlike a semaphore, it can fail the reads that wait.

interface Waiter {
  readonly isRead: boolean;
  resolve(): void;
  reject(failure: Error): void;
}

export class Turns {
  private waiting: Waiter[] = [];

  constructor(private free: number) {}

  /** Undefined if there is no need to wait. */
  take(isRead: boolean): Promise<void> | undefined {
    if (this.free <= 0) return new Promise((resolve, reject) => this.waiting.push({ isRead, resolve, reject }));
    this.free--;
    return undefined;
  }

  release(): void {
    const next = this.waiting.shift();
    if (next) next.resolve();
    else this.free++;
  }

  failWaitingReads(failure: Error): void {
    for (const { isRead, reject } of this.waiting) if (isRead) reject(failure);
    this.waiting = this.waiting.filter(({ isRead }) => !isRead);
  }
}
