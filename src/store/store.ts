// The store's entry point: opening, reading, writing and subscribing.

import { setTimeout as sleep } from 'node:timers/promises';
import { Deadline, type DeadlineOptions } from '../runtime/deadline.js';
import { type Change, ChangeFeed, type Subject } from './changes.js';
import type { Connection } from './database/connection.js';
import type { Database, DatabaseOptions, Work, WriteStart, Written } from './database/database.js';
import { diskFaultOf } from './database/failures.js';
import { APPLIED_MIGRATIONS, pendingMigrations } from './database/migrations.js';
import { raw } from './database/sql.js';
import { SharedBatches } from './read/shared-batches.js';
import { type AttemptMode, Retries } from './retry.js';
import { type RosterSource, RosterView, type StoreRequest } from './roster-view.js';
import { SportCache } from './sport-cache.js';
import { atMostOnce, storedResponse } from './write/idempotency.js';
import { nextSweepStep } from './write/sweep.js';
import { Transaction } from './write/transaction.js';

export type { Connection, DatabaseOptions };

/** How long a disk failure is reported as a problem, unless a later write succeeds. */
const FAULT_MS = 60_000;
const SWEEP_PAUSE_MS = 5;

/** The roster, on either database. */
export class Store implements RosterSource {
  readonly batches = new SharedBatches();
  readonly sport: SportCache;
  /** Reads committed data only. */
  readonly reader: Connection;
  private readonly shutdown = new AbortController();
  private diskFault: { readonly message: string; readonly until: number } | undefined;

  private constructor(
    private readonly database: Database,
    readonly feed: ChangeFeed,
  ) {
    this.sport = new SportCache(database.reader, this.batches);
    this.reader = database.reader.watchingSport(this.sport.checkVersion);
  }

  /** Loads only the client for the database in use: each holds megabytes of WebAssembly. */
  static async open(options: DatabaseOptions): Promise<Store> {
    const open = options.url.startsWith('file:')
      ? (await import('./database/sqlite/open.js')).openSqlite
      : (await import('./database/postgresql/open.js')).openPostgresql;
    const feed = new ChangeFeed();
    return new Store(await open(options, (changes) => feed.publish(changes)), feed);
  }

  assertExists(): Promise<void> {
    return this.database.assertExists();
  }

  migrate(): Promise<string[]> {
    return this.database.migrate();
  }

  /** Throws unless the database answers and has exactly this release's migrations. */
  async assertReady(): Promise<void> {
    const applied = await this.database.reader.rows<{ name: string }>(raw(APPLIED_MIGRATIONS));
    const pending = pendingMigrations(applied.map(({ name }) => name));
    if (pending.length > 0) throw new Error(`The database lacks the migration ${pending[0]}. Run "teamsheet migrate".`);
  }

  checkWatching(): Promise<void> {
    return this.database.checkWatching();
  }

  /** The ways in which the store is degraded, although reads still work. */
  async problems(): Promise<string[]> {
    const { message, until = 0 } = this.diskFault ?? {};
    const problems = await this.database.problems();
    return message && Date.now() < until ? [...new Set([message, ...problems])] : problems;
  }

  /** The deadline of a request that starts now. `abandon` ends it too. */
  deadline({ timeoutMs, signal }: Omit<DeadlineOptions, 'shutdown'> = {}): Deadline {
    return new Deadline({ timeoutMs, signal, shutdown: this.shutdown.signal });
  }

  /**
   * Runs a request, and retries it as retry.ts allows. Without a deadline, only a shutdown stops it. With an idempotency
   * key, `work` must return exactly what its write returns, because that is what a replay returns.
   */
  async run<Result>(work: (view: RosterView) => Promise<Result>, request: Partial<StoreRequest> = {}): Promise<Result> {
    const { deadline = this.deadline(), idempotencyKey, exclusive } = request;
    const retries = new Retries(deadline);
    for (;;) {
      deadline.check();
      const used = idempotencyKey && (await deadline.race(storedResponse<Result>(this.reader, idempotencyKey)));
      if (used) return used.answer;

      const stored = await this.sport.current(deadline);
      const view = new RosterView(this, stored, { deadline, idempotencyKey, exclusive }, retries.mode);
      const outcome = work(view);
      await outcome.catch(() => {});
      const retry = await view.neededRetry();
      if (!retry) return outcome;
      if (await retries.allow(retry)) continue;
      // A write has already thrown this error, and its surface has turned that into the response.
      return retry === view.retryOfWrite ? outcome : Promise.reject(retry.error);
    }
  }

  /** A request that is one write. */
  write<Result>(work: (transaction: Transaction) => Promise<Result>, request?: Partial<StoreRequest>): Promise<Result> {
    return this.run((view) => view.write(work), request);
  }

  snapshot<Result>(work: Work<Result>, deadline = this.deadline()): Promise<Result> {
    return this.database.snapshot((connection) => work(connection.watchingSport(this.sport.checkVersion)), deadline);
  }

  /** One attempt at a write, for `RosterView`. It runs the deferred checks, and publishes its changes after committing. */
  async transaction<Result>(
    { deadline, idempotencyKey, exclusive = false }: StoreRequest,
    { takesExclusiveLock = false }: AttemptMode,
    work: (transaction: Transaction) => Promise<Result>,
  ): Promise<Result> {
    const attempt = async ({ connection, hasExclusiveLock, sportVersion }: WriteStart): Promise<Written<Result>> => {
      const transaction = new Transaction(connection, await this.sport.at(sportVersion, connection), hasExclusiveLock);
      const run = (): Promise<Result> => work(transaction);
      const result = await (idempotencyKey ? atMostOnce(transaction, idempotencyKey, run) : run());
      await transaction.finish();
      return { result, changes: transaction.changes() };
    };
    const options = { deadline, hasExclusiveLock: exclusive || takesExclusiveLock, isLong: exclusive };
    const { result, changes } = await this.database.write(attempt, options).catch((error: unknown) => {
      const message = diskFaultOf(error);
      if (message) this.diskFault = { message, until: Date.now() + FAULT_MS };
      throw error;
    });
    this.diskFault = undefined;
    this.feed.publish(changes);
    return result;
  }

  async subscribe(subject: Subject, id: number | null): Promise<AsyncIterableIterator<Change>> {
    await this.database.watch();
    return this.feed.subscribe(subject, id);
  }

  /** Removes expired idempotency keys, and deleted items that can no longer be restored. */
  async sweep(signal?: AbortSignal): Promise<void> {
    while (!signal?.aborted) {
      const step = await nextSweepStep(this.database.reader);
      if (!step) return;
      await this.write(({ connection }) => step(connection));
      await sleep(SWEEP_PAUSE_MS);
    }
  }

  /** Ends every request's deadline, so that each write that has not begun to commit is rolled back. */
  abandon(): void {
    this.shutdown.abort();
  }

  close(): Promise<void> {
    this.feed.endAll();
    return this.database.close();
  }
}
