// One attempt at a request. It is tied to one version of the sport, and finds out whether the request must be retried.

import { once } from '../domain/once.js';
import type { Sport } from '../domain/sport/sport.js';
import type { Deadline } from '../runtime/deadline.js';
import { Queue } from '../runtime/queue.js';
import { isTraced } from '../runtime/tracing.js';
import type { StoredSport } from './known-sport.js';
import { Loaders } from './read/loaders.js';
import { SharedBatches } from './read/shared-batches.js';
import { type AttemptMode, Retry } from './retry.js';
import type { Store, StoreRequest } from './store.js';
import type { Transaction } from './write/transaction.js';

/** Large reads yield to other requests, so any number of them could otherwise be in memory at once. */
const LARGE_READS = new Queue(1);
/** One that takes longer is waiting for something else, such as a solve, and lets the next begin. */
const LARGE_READ_MS = 2_000;

export class RosterView {
  readonly sport: Sport;
  readonly version: number;
  /** Retries are recorded here, as the surfaces turn whatever is thrown into an answer. */
  retryOfWrite: Retry | undefined;
  private retry: Retry | undefined;
  private readonly handedOut: Loaders[] = [];
  private writing: 'not tried' | 'tried' | 'committed' = 'not tried';

  constructor(
    private readonly store: Store,
    private readonly stored: StoredSport,
    private readonly request: StoreRequest & { readonly deadline: Deadline },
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
      new Promise((admit, refuse) => {
        const untilDone = (): Promise<void> =>
          new Promise((leave) => {
            const timer = setTimeout(leave, LARGE_READ_MS);
            const done = (): void => leave(clearTimeout(timer));
            result.then(done, done);
            admit();
          });
        LARGE_READS.run(deadline, untilDone).catch(refuse);
      });
    // A shared statement would appear in the trace of only one of its requests.
    const batches = isTraced() ? new SharedBatches() : store.batches;
    const loaders = new Loaders(store.reader, sport, deadline, batches, once(admitLargeRead));
    this.handedOut.push(loaders);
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

  askFor(retry: Retry): void {
    this.retry ??= retry;
  }

  /** Why the attempt's answer does not stand, if it does not. */
  async neededRetry(): Promise<Retry | undefined> {
    const { sport } = this.store;
    if (this.writing === 'committed') return undefined;
    // Every statement reads the sport's version. An attempt that sent none, as when it was refused, reads it now.
    if (this.writing === 'not tried' && !this.handedOut.some(({ hasRead }) => hasRead)) sport.doubt();
    // With the database out of reach, there is no better sport to try again with.
    if ((await sport.current(this.request.deadline).catch(() => this.stored)) !== this.stored)
      return new Retry('sportChanged');
    return (
      this.retryOfWrite ??
      this.retry ??
      (this.handedOut.some(({ hasDanglingReference }) => hasDanglingReference) ? new Retry('rowDeleted') : undefined)
    );
  }
}
