// Lets a few of one operation's requests run at a time. Unlike a semaphore, it can fail the reads that wait.

interface Waiter {
  readonly isRead: boolean;
  resolve(): void;
  reject(failure: Error): void;
}

export class Turns {
  private waiting: Waiter[] = [];

  constructor(private free: number) {}

  async take(isRead: boolean): Promise<void> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve, reject) => this.waiting.push({ isRead, resolve, reject }));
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
