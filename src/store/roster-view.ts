// The roster as one attempt at a request sees it, under one version of the sport. It records whether a retry is needed.

import { once } from '../domain/once.js';
import type { Sport } from '../domain/sport/sport.js';
import type { Deadline } from '../runtime/deadline.js';
import { Queue } from '../runtime/queue.js';
import { isTraced } from '../runtime/tracing.js';
import type { Connection } from './database/connection.js';
import type { Work } from './database/database.js';
import { Loaders } from './read/loaders.js';
import { SharedBatches } from './read/shared-batches.js';
import { type AttemptMode, Retry } from './retry.js';
import type { SportCache, StoredSport } from './sport-cache.js';
import type { IdempotencyKey } from './write/idempotency.js';
import type { Transaction } from './write/transaction.js';

export interface StoreRequest {
  readonly deadline: Deadline;
  readonly idempotencyKey?: IdempotencyKey;
  /** For a long write: other writers wait, and it is not retried after a conflict. */
  readonly exclusive?: boolean;
}

/** What an attempt needs from the store. */
export interface RosterSource {
  readonly reader: Connection;
  readonly batches: SharedBatches;
  readonly sport: SportCache;
  snapshot<Result>(work: Work<Result>, deadline: Deadline): Promise<Result>;
  transaction<Result>(
    request: StoreRequest,
    mode: AttemptMode,
    work: (transaction: Transaction) => Promise<Result>,
  ): Promise<Result>;
}

/** Large reads yield to other requests, so any number of them could otherwise be in memory at once. */
const LARGE_READS = new Queue(1);
/** One that takes longer is waiting for something else, such as a solve, so it releases its slot. */
const LARGE_READ_MS = 2_000;

export class RosterView {
  readonly sport: Sport;
  readonly version: number;
  /** Retries are recorded here, because the surfaces turn anything that is thrown into an error response. */
  retryOfWrite: Retry | undefined;
  private retry: Retry | undefined;
  private readonly loaders: Loaders[] = [];
  private writing: 'not tried' | 'tried' | 'committed' = 'not tried';

  constructor(
    private readonly store: RosterSource,
    private readonly stored: StoredSport,
    private readonly request: StoreRequest,
    readonly mode: AttemptMode,
  ) {
    ({ sport: this.sport, version: this.version } = stored);
  }

  read<Result>(work: (loaders: Loaders) => Promise<Result>): Promise<Result> {
    const { store, sport } = this;
    const { deadline } = this.request;
    if (this.mode.readsSnapshot)
      return deadline.race(store.snapshot((connection) => work(new Loaders(connection, sport, deadline)), deadline));
    const admitLargeRead = (): Promise<void> =>
      new Promise((admit, reject) => {
        const holdSlot = (): Promise<void> =>
          new Promise((release) => {
            const timer = setTimeout(release, LARGE_READ_MS);
            const done = (): void => release(clearTimeout(timer));
            result.then(done, done);
            admit();
          });
        LARGE_READS.run(deadline, holdSlot).catch(reject);
      });
    // A shared statement would appear in the trace of only one of its requests.
    const batches = isTraced() ? new SharedBatches() : store.batches;
    const loaders = new Loaders(store.reader, sport, deadline, batches, once(admitLargeRead));
    this.loaders.push(loaders);
    const result = deadline.race(work(loaders));
    return result;
  }

  /** Fails before any work is done if the sport has changed. It cannot change while the transaction runs. */
  async write<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    this.writing = 'tried';
    try {
      const result = await this.store.transaction(this.request, this.mode, (transaction) => {
        if (transaction.stored.version !== this.version) throw new Retry('sportChanged');
        return work(transaction);
      });
      this.writing = 'committed';
      return result;
    } catch (error) {
      if (!(error instanceof Retry)) throw error;
      this.retryOfWrite = error;
      throw error.error;
    }
  }

  requestRetry(retry: Retry): void {
    this.retry ??= retry;
  }

  /** The reason to discard this attempt's result and retry, if there is one. */
  async neededRetry(): Promise<Retry | undefined> {
    const { sport } = this.store;
    if (this.writing === 'committed') return undefined;
    // Every statement reads the sport's version. An attempt that sent none, such as one that failed validation, reads it now.
    if (this.writing === 'not tried' && !this.loaders.some(({ hasRead }) => hasRead)) sport.invalidate();
    // If the database is unreachable, there is no newer sport to retry with.
    if ((await sport.current(this.request.deadline).catch(() => this.stored)) !== this.stored)
      return new Retry('sportChanged');
    return (
      this.retryOfWrite ??
      this.retry ??
      (this.loaders.some(({ hasDanglingReference }) => hasDanglingReference) ? new Retry('rowDeleted') : undefined)
    );
  }
}
