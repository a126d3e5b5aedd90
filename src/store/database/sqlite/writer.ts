// The one connection that writes to a SQLite file. Transactions queue for it.

import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { once } from '../../../domain/once.js';
import { Deadline } from '../../../runtime/deadline.js';
import { Queue } from '../../../runtime/queue.js';
import { PrismaClient } from '../../generated/sqlite/client.js';
import { Connection } from '../connection.js';
import type { DatabaseOptions, Write, WriteOptions, Written } from '../database.js';
import { SQLITE } from '../dialect.js';
import { prismaOptions, type Send } from '../driver.js';
import { busy, isLocked, isReadOnly, transactionIsOver } from '../failures.js';
import { sql } from '../sql.js';
import { DURABLE } from './session.js';
import { SessionThread } from './session-thread.js';

const LOCK_POLL_MS = 10;
/** A long write may ask for more, and is then brought back to this. */
const USUAL_CACHE = 'cache_size = -8000';
const LARGEST_WAL = 64 * 2 ** 20;
const CHECKPOINT_WAIT_MS = 1_000;
const PRAGMAS = [
  'journal_mode = WAL',
  ...DURABLE,
  'foreign_keys = ON',
  `journal_size_limit = ${LARGEST_WAL}`,
  USUAL_CACHE,
];

export class Writer {
  /** A file that was opened read-only stays so until it is opened again. */
  isReadOnly = false;
  private isInLongWrite = false;
  private nextCheckpointAt = 0;
  private readonly queue: Queue;
  /** Prisma's client is slow to make, so there is one, which sends to the transaction that is open. */
  private send: Send | undefined;
  private readonly models = once(
    () => new PrismaClient(prismaOptions('sqlite', (text, values) => (this.send as Send)(text, values))),
  );

  private constructor(
    private readonly path: string,
    private readonly options: DatabaseOptions,
    private session: SessionThread,
  ) {
    this.queue = new Queue(1, { ms: options.timeoutMs, error: busy });
  }

  static async open(path: string, options: DatabaseOptions): Promise<Writer> {
    return new Writer(path, options, await connect(path, options));
  }

  write<Result>(work: Write<Result>, { deadline, isLong }: WriteOptions): Promise<Written<Result>> {
    const giveUpAt = Date.now() + this.options.timeoutMs;
    return this.queue.run(deadline, async () => {
      try {
        if (this.isReadOnly || this.session.hasEnded) await this.reopen();
        await whileLocked(giveUpAt, () => {
          deadline.check();
          return this.session.send('BEGIN IMMEDIATE');
        });
        return await this.session.complete(deadline, async (statements) => {
          this.send = statements.send;
          this.isInLongWrite = isLong;
          const models = (): PrismaClient => {
            if (this.send !== statements.send) throw transactionIsOver();
            return this.models();
          };
          const connection = new Connection({ ...statements, dialect: SQLITE, models });
          const sportVersion = await connection.value<number | null>(sql`SELECT version FROM sports`);
          return work({ connection, isAlone: true, sportVersion });
        });
      } catch (error) {
        this.isReadOnly ||= isReadOnly(error);
        throw error;
      } finally {
        if (this.isInLongWrite) await this.endLongWrite().catch(() => {});
      }
    });
  }

  /** A number that changes when any other connection commits. It does not say what was changed. */
  async dataVersion(): Promise<unknown> {
    const giveUpAt = Date.now() + this.options.timeoutMs;
    const { rows } = await whileLocked(giveUpAt, () => this.session.send('PRAGMA data_version'));
    return (rows[0] as { data_version: number }).data_version;
  }

  /**
   * The WAL is emptied only when nobody reads it, so searches without a pause would let it grow for ever. Once it is
   * large, this waits briefly for the searches under way, and empties it. If they outlast that, it tries again later.
   */
  async trimWal(drained: () => Promise<unknown>): Promise<void> {
    if (this.isInLongWrite || Date.now() < this.nextCheckpointAt) return;
    if ((statSync(`${this.path}-wal`, { throwIfNoEntry: false })?.size ?? 0) <= LARGEST_WAL) return;
    const patience = new Deadline({ timeoutMs: CHECKPOINT_WAIT_MS });
    try {
      await patience.race(drained());
      await this.queue.run(patience, () => this.session.send('PRAGMA wal_checkpoint(TRUNCATE)'));
    } catch {
      this.nextCheckpointAt = Date.now() + 10 * CHECKPOINT_WAIT_MS;
    }
  }

  close(): Promise<void> {
    return this.session.close();
  }

  private async endLongWrite(): Promise<void> {
    this.isInLongWrite = false;
    await this.session.send(`PRAGMA ${USUAL_CACHE}`);
  }

  private async reopen(): Promise<void> {
    await this.session.close();
    this.session = await connect(this.path, this.options);
    this.isReadOnly = false;
  }
}

async function connect(path: string, options: DatabaseOptions): Promise<SessionThread> {
  const session = await SessionThread.open(path, 'writer', options);
  const giveUpAt = Date.now() + options.timeoutMs;
  try {
    for (const pragma of PRAGMAS) await whileLocked(giveUpAt, () => session.send(`PRAGMA ${pragma}`));
    return session;
  } catch (error) {
    await session.close();
    throw error;
  }
}

/** Waits for a lock that another process holds. */
async function whileLocked<Result>(giveUpAt: number, statement: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await statement();
    } catch (error) {
      if (!isLocked(error) || Date.now() >= giveUpAt) throw error;
      await sleep(LOCK_POLL_MS);
    }
  }
}
