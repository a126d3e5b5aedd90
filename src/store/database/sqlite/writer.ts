// The one connection that writes to a SQLite file. Transactions queue for it.

import { setTimeout as sleep } from 'node:timers/promises';
import { once } from '../../../domain/once.js';
import type { Deadline } from '../../../runtime/deadline.js';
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
/** A long write may enlarge the cache (see `Dialect.beforeBulk`), which is then reset to this. */
const DEFAULT_CACHE = 'cache_size = -8000';
export const MAX_WAL_BYTES = 64 * 2 ** 20;
const PRAGMAS = [
  'journal_mode = WAL',
  ...DURABLE,
  'foreign_keys = ON',
  `journal_size_limit = ${MAX_WAL_BYTES}`,
  DEFAULT_CACHE,
];

export class Writer {
  /** A file that was opened read-only stays so until it is opened again. */
  isReadOnly = false;
  isInLongWrite = false;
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
        await retryWhileLocked(giveUpAt, () => {
          deadline.check();
          return this.session.send('BEGIN IMMEDIATE');
        });
        return await this.session.runAndCommit(deadline, async (statements) => {
          this.send = statements.send;
          this.isInLongWrite = isLong;
          const models = (): PrismaClient => {
            if (this.send !== statements.send) throw transactionIsOver();
            return this.models();
          };
          const connection = new Connection({ ...statements, dialect: SQLITE, models });
          const sportVersion = await connection.value<number | null>(sql`SELECT version FROM sports`);
          return work({ connection, hasExclusiveLock: true, sportVersion });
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
    const { rows } = await retryWhileLocked(giveUpAt, () => this.session.send('PRAGMA data_version'));
    return (rows[0] as { data_version: number }).data_version;
  }

  /** Truncates the WAL, unless it is being read. */
  checkpoint(deadline: Deadline): Promise<unknown> {
    return this.queue.run(deadline, () => this.session.send('PRAGMA wal_checkpoint(TRUNCATE)'));
  }

  close(): Promise<void> {
    return this.session.close();
  }

  private async endLongWrite(): Promise<void> {
    this.isInLongWrite = false;
    await this.session.send(`PRAGMA ${DEFAULT_CACHE}`);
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
    for (const pragma of PRAGMAS) await retryWhileLocked(giveUpAt, () => session.send(`PRAGMA ${pragma}`));
    return session;
  } catch (error) {
    await session.close();
    throw error;
  }
}

/** Retries a statement while another process holds the lock. */
async function retryWhileLocked<Result>(giveUpAt: number, statement: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await statement();
    } catch (error) {
      if (!isLocked(error) || Date.now() >= giveUpAt) throw error;
      await sleep(LOCK_POLL_MS);
    }
  }
}
