import { GraphQLError } from 'graphql';
import type { Caller } from '../domain/access.js';
import { TeamsheetError } from '../domain/errors.js';
import { Loaders } from '../store/read/loaders.js';
import type { Store } from '../store/store.js';
import type { IdempotencyKey } from '../store/write/idempotency.js';
import type { LateError, Transaction } from '../store/write/transaction.js';
import { Budget } from './budget.js';

/** What the surfaces know of a request. */
export interface Visit {
  readonly store: Store;
  readonly caller: Caller;
  readonly timeoutMs?: number;
  readonly idempotencyKey?: IdempotencyKey;
  /** Logs an error that the caller will not be shown. */
  report(error: unknown): void;
}

/** What the resolvers work with. */
export interface Context {
  readonly visit: Visit;
  readonly loaders: Loaders;
  readonly budget: Budget;
  readonly transaction?: Transaction;
  /** Whether later steps can refer to what earlier ones create. */
  readonly batch?: boolean;
}

export interface TransactOptions {
  readonly batch?: boolean;
  readonly mostObjects?: number;
}

/** Runs a read. If a deletion overtakes it, it is run once more, on a snapshot. */
export async function read<Result>(
  visit: Visit,
  work: (context: Context) => Promise<Result>,
  mostObjects?: number,
): Promise<Result> {
  const run = (loaders: Loaders): Promise<Result> =>
    work({ visit, loaders, budget: new Budget(visit.timeoutMs, mostObjects) });
  const loaders = visit.store.loaders();
  try {
    const result = await run(loaders);
    if (!loaders.overtaken) return result;
  } catch (error) {
    if (!loaders.overtaken) throw error;
  }
  return visit.store.snapshot(run);
}

/**
 * Runs a write as one transaction, perhaps more than once. Its answer must be plain JSON, as an idempotency key
 * stores it. A rule that fails at the end gets the path of the mutation that broke it.
 */
export async function transact<Answer>(
  visit: Visit,
  work: (context: Context) => Promise<Answer>,
  { batch, mostObjects }: TransactOptions = {},
): Promise<Answer> {
  try {
    return await visit.store.write((transaction) => {
      const budget = new Budget(visit.timeoutMs, mostObjects);
      return work({ visit, loaders: new Loaders(transaction.connection), budget, transaction, batch });
    }, visit);
  } catch (error) {
    const step = error instanceof TeamsheetError && (error as LateError).step;
    throw step ? new GraphQLError(error.message, { originalError: error, path: [step] }) : error;
  }
}

export function transactionOf({ transaction }: Context): Transaction {
  if (!transaction) throw new Error('A mutation ran outside a transaction');
  return transaction;
}
