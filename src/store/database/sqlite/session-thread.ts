// A connection to SQLite in its own thread. The driver is synchronous, so on the main thread a long statement or a
// flush to disk would block every other request.

import { once } from '../../../domain/once.js';
import type { Deadline } from '../../../runtime/deadline.js';
import { leasing, type ThreadLease } from '../../../runtime/spare-thread.js';
import { Thread } from '../../../runtime/thread.js';
import type { InsertEach } from '../connection.js';
import type { DatabaseOptions } from '../database.js';
import type { Send, StatementResult } from '../driver.js';
import { transactionIsOver } from '../failures.js';
import { observed } from '../statements.js';
import type { SessionRole } from './session.js';
import type { SessionApi } from './session-worker.js';

/** The statements of one transaction. */
export interface Statements {
  readonly send: Send;
  readonly insertEach: InsertEach;
}

type ThreadRole = Exclude<SessionRole, 'reader'>;

const startThread = (): Thread<SessionApi> =>
  new Thread('The database', 'store/database/sqlite/session-worker.js', { maxYoungGenerationSizeMb: 4 });

/** A thread keeps its role, as a scanner lowers its priority and may not raise it again. */
const LEASES = { writer: leasing(startThread), scanner: leasing(startThread) };

export class SessionThread {
  private readonly lastCancelled = new BigInt64Array(new SharedArrayBuffer(BigInt64Array.BYTES_PER_ELEMENT));
  private lastSent = 0n;

  private constructor(
    private readonly thread: ThreadLease<SessionApi>,
    private readonly options: DatabaseOptions,
  ) {}

  static async open(path: string, role: ThreadRole, options: DatabaseOptions): Promise<SessionThread> {
    const session = new SessionThread(LEASES[role](), options);
    try {
      await session.thread.call('open', path, role, session.lastCancelled);
      return session;
    } catch (error) {
      await session.thread.terminate();
      throw error;
    }
  }

  get hasEnded(): boolean {
    return this.thread.hasEnded;
  }

  send(text: string, values: readonly unknown[] = []): Promise<StatementResult> {
    return observed(this.options, text, () => this.thread.call('send', ++this.lastSent, text, values));
  }

  /** Cancels this connection's statements if the deadline expires before `pending` settles. */
  withDeadline<Result>(deadline: Deadline, pending: Promise<Result>): Promise<Result> {
    return deadline.cancelling(pending, () => this.cancelSent());
  }

  /** Runs `work` in the transaction that has just begun, and commits unless it fails or the deadline has expired. */
  async runAndCommit<Result>(deadline: Deadline, work: (statements: Statements) => Promise<Result>): Promise<Result> {
    let isOpen = true;
    // A resolver that is still running after another has failed must not reach the next transaction.
    const assertOpen = (): void => {
      deadline.check();
      if (!isOpen) throw transactionIsOver();
    };
    const statements: Statements = {
      send: async (text, values) => {
        assertOpen();
        return this.send(text, values);
      },
      insertEach: async (text, tuples) => {
        assertOpen();
        return observed(this.options, text, () => this.thread.call('insertEach', text, tuples));
      },
    };
    try {
      const result = await this.withDeadline(deadline, work(statements)).finally(() => {
        isOpen = false;
      });
      deadline.check();
      await this.send('COMMIT');
      return result;
    } catch (error) {
      this.cancelSent();
      await this.send('ROLLBACK').catch(() => {}); // some errors have rolled back already
      throw error;
    }
  }

  readonly close = once(async (): Promise<void> => {
    this.cancelSent();
    if (!this.hasEnded) await this.thread.call('close');
    await this.thread.release();
  });

  private cancelSent(): void {
    Atomics.store(this.lastCancelled, 0, this.lastSent);
  }
}
