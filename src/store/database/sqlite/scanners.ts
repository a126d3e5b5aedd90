// The threads for snapshots, and for statements that may read a whole table.

import { LRUCache } from 'lru-cache';
import type { Deadline } from '../../../runtime/deadline.js';
import { Queue } from '../../../runtime/queue.js';
import type { DatabaseOptions } from '../database.js';
import type { StatementResult } from '../driver.js';
import { tooSlow } from '../failures.js';
import { SessionThread, type Statements } from './session-thread.js';

/** Enough that a few slow searches leave one free for the others. */
const MOST_THREADS = 4;
/** A thread takes about 10 MB, so one that is not being used is closed. */
const IDLE_MS = 30_000;
/** A statement queues as if it had arrived this many times its last duration later: quick ones overtake, and none starves. */
const HANDICAP = 20;

interface Idle {
  readonly session: SessionThread;
  readonly timer: NodeJS.Timeout;
}

export class Scanners {
  private readonly queue: Queue;
  private readonly idle: Idle[] = [];
  private readonly busy = new Map<SessionThread, Promise<unknown>>();
  private readonly lastMs = new LRUCache<string, number>({
    maxSize: 200_000,
    sizeCalculation: (_ms, text) => text.length,
  });
  private isClosed = false;

  /** `beforeRead` may hold a read back, and is given a promise that those under way have ended. */
  constructor(
    private readonly path: string,
    private readonly options: DatabaseOptions,
    private readonly beforeRead: (drained: () => Promise<unknown>) => Promise<void>,
  ) {
    this.queue = new Queue(MOST_THREADS, { ms: 2 * options.timeoutMs, error: tooSlow });
  }

  scan(text: string, values: readonly unknown[], deadline: Deadline): Promise<StatementResult> {
    return this.withSession(deadline, this.lastMs.get(text) ?? 0, (session) => {
      const startedAt = performance.now();
      return session
        .until(deadline, session.send(text, values))
        .finally(() => this.lastMs.set(text, performance.now() - startedAt));
    });
  }

  snapshot<Result>(deadline: Deadline, work: (statements: Statements) => Promise<Result>): Promise<Result> {
    return this.withSession(deadline, 0, async (session) => {
      await session.send('BEGIN');
      return session.complete(deadline, work);
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    const idle = this.idle.splice(0);
    for (const { timer } of idle) clearTimeout(timer);
    await Promise.all([...idle.map(({ session }) => session), ...this.busy.keys()].map((session) => session.close()));
  }

  private withSession<Result>(
    deadline: Deadline,
    expectedMs: number,
    work: (session: SessionThread) => Promise<Result>,
  ): Promise<Result> {
    const run = async (): Promise<Result> => {
      await this.beforeRead(() => Promise.allSettled(this.busy.values()));
      const session = await this.take();
      const result = work(session);
      this.busy.set(session, result);
      return result.finally(() => this.putBack(session));
    };
    return this.queue.run(deadline, run, -(performance.now() + HANDICAP * expectedMs));
  }

  private async take(): Promise<SessionThread> {
    const last = this.idle.pop();
    if (!last) return SessionThread.open(this.path, 'scanner', this.options);
    clearTimeout(last.timer);
    return last.session.hasEnded ? this.take() : last.session;
  }

  private putBack(session: SessionThread): void {
    this.busy.delete(session);
    if (this.isClosed) return void session.close();
    // Sessions are taken from the end of the list, so the first is the one that has been idle longest.
    const timer = setTimeout(() => this.idle.shift()?.session.close(), IDLE_MS).unref();
    this.idle.push({ session, timer });
  }
}
