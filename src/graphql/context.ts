// The resolvers' context, and the two ways to get one: for a read, and for a transaction.

import { GraphQLError } from 'graphql';
import type { Caller } from '../domain/access.js';
import { TeamsheetError } from '../domain/errors.js';
import type { Sport } from '../domain/sport/sport.js';
import type { Deadline } from '../runtime/deadline.js';
import { Loaders } from '../store/read/loaders.js';
import type { RosterView } from '../store/roster-view.js';
import type { Store } from '../store/store.js';
import type { IdempotencyKey } from '../store/write/idempotency.js';
import type { LateError, Transaction } from '../store/write/transaction.js';
import { Budget, type SharedBudget } from './budget.js';
import { Solves } from './solving.js';

/** What the surfaces know of a request. */
export interface Visit {
  readonly store: Store;
  readonly caller: Caller;
  readonly deadline: Deadline;
  readonly idempotencyKey?: IdempotencyKey;
  readonly solveTimeoutMs?: number;
  /** Set for an operation in a batch. */
  readonly shared?: SharedBudget;
  /** Logs an error that the caller will not be shown. */
  report(error: unknown): void;
}

/** One attempt at a request, under one version of the sport. */
export interface Attempt extends Visit {
  readonly view: RosterView;
  readonly solves: Solves;
}

/** What the resolvers work with. */
export interface Context {
  readonly visit: Attempt;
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

/**
 * Runs a request under the roster's sport, as often as the policy for retries has it. Only the errors of an attempt that
 * stands are logged, as the caller never hears of the others.
 */
export async function runAttempts<Result>(visit: Visit, work: (attempt: Attempt) => Promise<Result>): Promise<Result> {
  const solves = new Solves();
  let errors: unknown[] = [];
  const result = await visit.store.run((view) => {
    errors = [];
    // A spread that adds members would cost a read by id a twentieth of its time.
    return work(Object.assign({}, visit, { view, solves, report: (error: unknown) => errors.push(error) }));
  }, visit);
  for (const error of errors) visit.report(error);
  return result;
}

export function read<Result>(
  visit: Attempt,
  work: (context: Context) => Promise<Result>,
  mostObjects?: number,
): Promise<Result> {
  return visit.view.read((loaders) =>
    work({ visit, loaders, budget: new Budget(visit.deadline, mostObjects, visit.shared) }),
  );
}

/**
 * Runs a write as one transaction. Its answer must be plain JSON, as an idempotency key
 * stores it. A rule that fails at the end gets the path of the mutation that broke it.
 */
export async function transact<Answer>(
  visit: Attempt,
  work: (context: Context) => Promise<Answer>,
  { batch, mostObjects }: TransactOptions = {},
): Promise<Answer> {
  try {
    return await visit.view.write((transaction) => {
      const budget = new Budget(visit.deadline, mostObjects, visit.shared);
      const loaders = new Loaders(transaction.connection, transaction.sport, visit.deadline);
      return work({ visit, loaders, budget, transaction, batch });
    });
  } catch (error) {
    const step = error instanceof TeamsheetError && (error as LateError).step;
    throw step ? new GraphQLError(error.message, { originalError: error, path: [step] }) : error;
  }
}

export function transactionOf({ transaction }: Context): Transaction {
  if (!transaction) throw new Error('A mutation ran outside a transaction');
  return transaction;
}

/** The sport that input is checked against, which an earlier step of the same transaction may have changed. */
export function sportOf({ transaction, visit }: Context): Sport {
  return transaction?.sport ?? visit.view.sport;
}
