// The request context: who is calling, the request's limits, and what its resolvers read and write with.

import { GraphQLError, type GraphQLSchema } from 'graphql';
import type { Caller } from '../domain/access.js';
import { TeamsheetError } from '../domain/errors.js';
import type { Sport } from '../domain/sport/sport.js';
import type { Deadline } from '../runtime/deadline.js';
import { Loaders } from '../store/read/loaders.js';
import type { RosterView } from '../store/roster-view.js';
import type { Store } from '../store/store.js';
import type { IdempotencyKey } from '../store/write/idempotency.js';
import type { DeferredError, Transaction } from '../store/write/transaction.js';
import { Budget, type SharedBudget } from './budget.js';
import { Solves } from './solve-cache.js';

/** What stays the same for the whole request. */
export interface RequestSettings {
  readonly store: Store;
  /** The schema that is served under a sport. */
  readonly schemaFor: (sport: Sport) => GraphQLSchema;
  readonly caller: Caller;
  readonly deadline: Deadline;
  /** Logs an error that is masked in the response. */
  readonly report: (error: unknown) => void;
  readonly solveTimeoutMs?: number;
  readonly idempotencyKey?: IdempotencyKey;
  /** Set for an operation in a batch. */
  readonly batchBudget?: SharedBudget;
  /** What the user's resolvers and plugins get in place of the request context, if the server has any. */
  readonly userContext?: object;
}

/** What is new in each attempt. */
interface AttemptState {
  readonly view?: RosterView;
  readonly solves?: Solves;
  readonly loaders?: Loaders;
  readonly budget?: Budget;
  readonly transaction?: Transaction;
  /** Whether later steps of the transaction can refer to what earlier ones create. */
  readonly batch?: boolean;
}

export interface TransactOptions {
  readonly batch?: boolean;
  readonly maxObjects?: number;
}

/** `withRetries`, `read` and `transact` each pass their callback an extended copy, so attempts share nothing by accident. */
export class RequestContext implements RequestSettings {
  readonly store: Store;
  readonly schemaFor: RequestSettings['schemaFor'];
  readonly caller: Caller;
  readonly deadline: Deadline;
  readonly report: RequestSettings['report'];
  readonly solveTimeoutMs: number | undefined;
  readonly idempotencyKey: IdempotencyKey | undefined;
  readonly batchBudget: SharedBudget | undefined;
  readonly userContext: object | undefined;
  private latestWrite: unknown;

  /** The members are copied one by one, as a spread would cost a read by id a twentieth of its time. */
  constructor(
    settings: RequestSettings,
    private readonly attempt: AttemptState = {},
  ) {
    this.store = settings.store;
    this.schemaFor = settings.schemaFor;
    this.caller = settings.caller;
    this.deadline = settings.deadline;
    this.report = settings.report;
    this.solveTimeoutMs = settings.solveTimeoutMs;
    this.idempotencyKey = settings.idempotencyKey;
    this.batchBudget = settings.batchBudget;
    this.userContext = settings.userContext;
  }

  /** The roster, under the version of the sport that this attempt has. */
  get view(): RosterView {
    return this.attempt.view ?? notExecuting();
  }

  get solves(): Solves {
    return this.attempt.solves ?? notExecuting();
  }

  get loaders(): Loaders {
    return this.attempt.loaders ?? notExecuting();
  }

  get budget(): Budget {
    return this.attempt.budget ?? notExecuting();
  }

  get transaction(): Transaction | undefined {
    return this.attempt.transaction;
  }

  get batch(): boolean | undefined {
    return this.attempt.batch;
  }

  with(changes: Partial<RequestSettings>): RequestContext {
    return Object.assign(new RequestContext(this, this.attempt), changes);
  }

  /** Runs the request under the roster's sport, and retries it as the retry policy allows. */
  withRetries<Result>(work: (context: RequestContext) => Promise<Result>): Promise<Result> {
    const solves = new Solves();
    return this.store.run((view) => work(new RequestContext(this, { view, solves })), this);
  }

  read<Result>(work: (context: RequestContext) => Promise<Result>, maxObjects?: number): Promise<Result> {
    return this.view.read((loaders) => work(this.executing(loaders, { maxObjects })));
  }

  /**
   * Runs a write as one transaction. Its result must be plain JSON, as it may be stored under an idempotency key.
   * A deferred check that fails gets the path of the mutation that caused it.
   */
  async transact<Result>(
    work: (context: RequestContext) => Promise<Result>,
    options: TransactOptions = {},
  ): Promise<Result> {
    try {
      return await this.view.write((transaction) => {
        const loaders = new Loaders(transaction.connection, transaction.sport, this.deadline);
        const writing = this.executing(loaders, options, transaction);
        return this.userContext ? writing.withinDeadline(work(writing)) : work(writing);
      });
    } catch (error) {
      const step = error instanceof TeamsheetError && (error as DeferredError).step;
      throw step ? new GraphQLError(error.message, { originalError: error, path: [step] }) : error;
    }
  }

  /** Tracks one of Teamsheet's own mutations, which has just started. */
  trackWrite(running: unknown): void {
    this.latestWrite = running;
  }

  /**
   * The user's code may hang, and must not hold the lock past the deadline. One of our own mutations is still
   * awaited, as its next statement would otherwise go to the next transaction. That statement is rejected, so it ends promptly.
   */
  private withinDeadline<Result>(work: Promise<Result>): Promise<Result> {
    return this.deadline.race(work).finally(() => Promise.allSettled([this.latestWrite]));
  }

  /** The context for resolvers that read with these loaders. */
  executing(loaders: Loaders, { batch, maxObjects }: TransactOptions = {}, transaction?: Transaction): RequestContext {
    const budget = new Budget(this.deadline, maxObjects, this.batchBudget);
    return new RequestContext(this, { view: this.view, solves: this.solves, loaders, budget, transaction, batch });
  }
}

function notExecuting(): never {
  throw new Error("A resolver was called outside Teamsheet's execution, as when a plugin replaces `subscribe`");
}

export function transactionOf({ transaction }: RequestContext): Transaction {
  if (!transaction) throw new Error('A mutation ran outside a transaction');
  return transaction;
}

/** The sport that input is validated against, which an earlier step of the same transaction may have changed. */
export function sportOf({ transaction, view }: RequestContext): Sport {
  return transaction?.sport ?? view.sport;
}
