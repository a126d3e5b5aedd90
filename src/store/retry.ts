// The retry policy. An attempt that cannot return the right result names a cause, and this table
// says how many retries that allows and what the next attempt does differently. All attempts share the request's deadline.

import { setTimeout as sleep } from 'node:timers/promises';
import { TeamsheetError, unavailable } from '../domain/errors.js';
import { LIMITS } from '../domain/limits.js';
import type { Deadline } from '../runtime/deadline.js';
import { busy, READ_ONLY } from './database/failures.js';

/** How an attempt runs. An option that one retry enables stays enabled for later ones. */
export interface AttemptMode {
  /** Its transaction takes the exclusive lock. */
  readonly takesExclusiveLock?: boolean;
  /** All of its reads use one snapshot. */
  readonly readsSnapshot?: boolean;
  /** Its query is executed by graphql-js, and not by compiled code. */
  readonly isInterpreted?: boolean;
  /** An earlier attempt has rolled back to wait for a solve. */
  readonly hasSolved?: boolean;
}

interface RetryRule {
  /** The most retries in one request, for each `subject`. */
  readonly maxRetries: number;
  /** The mode for the retry of this number, from 1. */
  readonly mode?: (retry: number) => AttemptMode;
  readonly backoffMs?: (retry: number) => number;
  /** The error for when the retries are exhausted. */
  readonly error: (cause: unknown) => TeamsheetError;
}

export const dataChanged = (): TeamsheetError => unavailable('The data changed while it was being read. Try again.');

const RULES = {
  /** The attempt used a sport that was no longer the roster's. */
  sportChanged: {
    maxRetries: 4,
    error: () => unavailable('The sport changed while the request was being answered. Try again.'),
  },
  /** A referenced row was deleted mid-read. */
  rowDeleted: { maxRetries: 1, mode: () => ({ readsSnapshot: true }), error: dataChanged },
  /** A compiled query had errors, which it reports in a different order from graphql-js. */
  compiledErrors: { maxRetries: 1, mode: () => ({ isInterpreted: true }), error: dataChanged },
  /** The write turned out to depend on the whole roster. */
  needsWholeRoster: { maxRetries: 1, mode: () => ({ takesExclusiveLock: true }), error: busy },
  /** Another transaction changed the same row. With the exclusive lock, only writers outside Teamsheet can conflict. */
  writeConflict: {
    maxRetries: 5,
    mode: (retry) => (retry < 3 ? {} : { takesExclusiveLock: true }),
    backoffMs: (retry) => Math.random() * 4 * retry,
    error: busy,
  },
  /** The session was left read-only by a failover, and has been replaced. */
  readOnlySession: { maxRetries: 1, error: (cause) => unavailable(READ_ONLY, cause) },
  /**
   * The transaction needs a solve, and must hold no lock meanwhile. It needs another whenever a concurrent write changes
   * its candidates, so there are enough retries for the last request in a full queue.
   */
  solveNeeded: {
    maxRetries: 1 + LIMITS.waitingSolves,
    mode: () => ({ takesExclusiveLock: true, hasSolved: true }),
    error: () =>
      new TeamsheetError('CONFLICT', 'The players kept changing while the result was worked out. Try again.'),
  },
} satisfies Record<string, RetryRule>;

export type RetryCause = keyof typeof RULES;

interface RetryOptions {
  /** The database's own error. */
  readonly cause?: unknown;
  /** Identifies the parts of a request whose retries are counted separately. */
  readonly subject?: string;
  /** Work to finish before the next attempt, once this one has released its locks. */
  readonly before?: () => Promise<unknown>;
}

/** Requests another attempt. Throwing it in a transaction rolls that back. */
export class Retry extends Error {
  constructor(
    readonly reason: RetryCause,
    readonly options: RetryOptions = {},
  ) {
    super(`The request must be run again: ${reason}`);
  }

  get error(): TeamsheetError {
    return RULES[this.reason].error(this.options.cause);
  }
}

/** The retries of one request. */
export class Retries {
  mode: AttemptMode = {};
  private readonly counts = new Map<string, number>();

  constructor(private readonly deadline: Deadline) {}

  /** Prepares the next attempt, and returns whether it is allowed. */
  async allow({ reason, options: { subject = '', before } }: Retry): Promise<boolean> {
    const { maxRetries, mode, backoffMs }: RetryRule = RULES[reason];
    const key = `${reason} ${subject}`;
    const count = (this.counts.get(key) ?? 0) + 1;
    if (count > maxRetries) return false;
    this.counts.set(key, count);
    this.mode = { ...this.mode, ...mode?.(count) };
    if (backoffMs) await sleep(backoffMs(count));
    await before?.();
    this.deadline.check();
    return true;
  }
}
