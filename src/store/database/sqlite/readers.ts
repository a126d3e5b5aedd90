// The read connections. Reads that are sure to be quick run on the main thread, and scans and snapshots on a pool of
// threads. Their locks can keep the write-ahead log (WAL) from being truncated, so its size is bounded here.

import { statSync } from 'node:fs';
import { LRUCache } from 'lru-cache';
import { Deadline } from '../../../runtime/deadline.js';
import { Queue } from '../../../runtime/queue.js';
import type { SendScan } from '../connection.js';
import type { DatabaseOptions } from '../database.js';
import type { Send } from '../driver.js';
import { tooSlow } from '../failures.js';
import { observed } from '../statements.js';
import { openSession, type SqliteSession } from './session.js';
import { SessionThread, type Statements } from './session-thread.js';
import { MAX_WAL_BYTES, type Writer } from './writer.js';

/** Enough that a few slow scans leave a thread free for the others. */
const MAX_THREADS = 4;
/** A thread takes about 10 MB, so one that is not being used is closed. */
const IDLE_MS = 30_000;
/** A statement's priority is delayed by this many times its last duration: quick ones go first, and none starves. */
const DURATION_PENALTY = 20;
/** Up to 500 pages, or 2 MB, a scan with few conditions takes less time than handing it to a thread. */
const IS_LARGE = 'SELECT 1 FROM pragma_page_count WHERE page_count > 500';
const FEW_VALUES = 20;
const CHECKPOINT_WAIT_MS = 1_000;

interface Idle {
  readonly session: SessionThread;
  readonly timer: NodeJS.Timeout;
}

export class Readers {
  private readonly mainSession: SqliteSession;
  private readonly queue: Queue;
  private readonly idle: Idle[] = [];
  private readonly busy = new Map<SessionThread, Promise<unknown>>();
  private readonly lastMs = new LRUCache<string, number>({
    maxSize: 200_000,
    sizeCalculation: (_ms, text) => text.length,
  });
  private nextCheckpointAt = 0;
  private isClosed = false;

  constructor(
    private readonly path: string,
    private readonly options: DatabaseOptions,
    private readonly writer: Writer,
  ) {
    this.mainSession = openSession(path, 'reader');
    this.queue = new Queue(MAX_THREADS, { ms: 2 * options.timeoutMs, error: tooSlow });
  }

  readonly send: Send = (text, values) => observed(this.options, text, () => this.mainSession.send(text, values));

  readonly sendScan: SendScan = (text, values, deadline) => {
    if (values.length <= FEW_VALUES && this.mainSession.send(IS_LARGE, []).count === 0) return this.send(text, values);
    return this.withSession(deadline, this.lastMs.get(text) ?? 0, (session) => {
      const startedAt = performance.now();
      return session
        .withDeadline(deadline, session.send(text, values))
        .finally(() => this.lastMs.set(text, performance.now() - startedAt));
    });
  };

  snapshot<Result>(deadline: Deadline, work: (statements: Statements) => Promise<Result>): Promise<Result> {
    return this.withSession(deadline, 0, async (session) => {
      await session.send('BEGIN');
      return session.runAndCommit(deadline, work);
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    const idle = this.idle.splice(0);
    for (const { timer } of idle) clearTimeout(timer);
    await Promise.all([...idle.map(({ session }) => session), ...this.busy.keys()].map((session) => session.close()));
    this.mainSession.close();
  }

  private withSession<Result>(
    deadline: Deadline,
    expectedMs: number,
    work: (session: SessionThread) => Promise<Result>,
  ): Promise<Result> {
    const run = async (): Promise<Result> => {
      await this.boundWal();
      const session = await this.acquire();
      const result = work(session);
      this.busy.set(session, result);
      return result.finally(() => this.release(session));
    };
    return this.queue.run(deadline, run, -(performance.now() + DURATION_PENALTY * expectedMs));
  }

  /**
   * Back-to-back scans would let the WAL grow for ever. Once it is large, a new scan waits briefly for the running
   * ones, and truncates it. If they outlast the wait, this is retried later.
   */
  private async boundWal(): Promise<void> {
    if (this.writer.isInLongWrite || Date.now() < this.nextCheckpointAt) return;
    if ((statSync(`${this.path}-wal`, { throwIfNoEntry: false })?.size ?? 0) <= MAX_WAL_BYTES) return;
    const deadline = new Deadline({ timeoutMs: CHECKPOINT_WAIT_MS });
    try {
      await deadline.race(Promise.allSettled(this.busy.values()));
      await this.writer.checkpoint(deadline);
    } catch {
      this.nextCheckpointAt = Date.now() + 10 * CHECKPOINT_WAIT_MS;
    }
  }

  private async acquire(): Promise<SessionThread> {
    const last = this.idle.pop();
    if (!last) return SessionThread.open(this.path, 'scanner', this.options);
    clearTimeout(last.timer);
    return last.session.hasEnded ? this.acquire() : last.session;
  }

  private release(session: SessionThread): void {
    this.busy.delete(session);
    if (this.isClosed) return void session.close();
    // Sessions are taken from the end of the list, so the first is the one that has been idle longest.
    const timer = setTimeout(() => this.idle.shift()?.session.close(), IDLE_MS).unref();
    this.idle.push({ session, timer });
  }
}
