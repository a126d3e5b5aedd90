// Limits an operation's concurrent requests. Unlike a plain semaphore, it can reject the queued reads.

interface Waiter {
  readonly isRead: boolean;
  resolve(): void;
  reject(failure: Error): void;
}

export class RequestQueue {
  private queued: Waiter[] = [];

  constructor(private free: number) {}

  async acquire(isRead: boolean): Promise<void> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve, reject) => this.queued.push({ isRead, resolve, reject }));
  }

  release(): void {
    const next = this.queued.shift();
    if (next) next.resolve();
    else this.free++;
  }

  rejectQueuedReads(failure: Error): void {
    for (const { isRead, reject } of this.queued) if (isRead) reject(failure);
    this.queued = this.queued.filter(({ isRead }) => !isRead);
  }
}
