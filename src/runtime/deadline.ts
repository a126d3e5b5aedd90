// The one deadline of a request. It ends when the time is up, when the caller leaves, or when the server stops waiting
// for it at shutdown. Statements, solves and waits for a lock all take it, and a transaction checks it before it commits.

import { TeamsheetError, unavailable } from '../domain/errors.js';
import { memoized } from '../domain/memoized.js';
import { yieldIfDue } from './event-loop.js';

export interface DeadlineOptions {
  /** Without it, only the signals end the deadline. */
  readonly timeoutMs?: number;
  /** Aborted when the caller goes away. */
  readonly left?: AbortSignal;
  /** Aborted when the server gives up on the requests that are still running. */
  readonly shutdown?: AbortSignal;
}

/** Stops the work of a caller that has gone away. It is no failure, so it is not logged. */
export class CallerLeft extends TeamsheetError {
  constructor() {
    super('UNAVAILABLE', 'The request was stopped, as its caller has left.');
  }
}

/**
 * A connection's signal serves many requests, and a place in a list costs each of them far less than a listener would. It is
 * not a set, as the tables that a busy set has outgrown keep their entries alive until the next full garbage collection.
 */
const watchersOf = memoized((signal: AbortSignal) => {
  const watchers: (() => void)[] = [];
  signal.addEventListener('abort', () => {
    for (const watcher of watchers.splice(0)) watcher();
  });
  return watchers;
});

function unwatch(signal: AbortSignal, watcher: () => void): void {
  const watchers = watchersOf(signal);
  const index = watchers.indexOf(watcher);
  if (index >= 0) watchers.splice(index, 1);
}

/** It holds no timer and no listener except during `race`, so it costs a quick request little and needs no cleaning up. */
export class Deadline {
  private readonly endsAt: number;
  private reason: TeamsheetError | undefined;

  constructor(private readonly options: DeadlineOptions = {}) {
    this.endsAt = performance.now() + (options.timeoutMs ?? Number.POSITIVE_INFINITY);
  }

  /** A deadline with the same signals whose time starts now, for the next event or page of a stream. */
  restarted(): Deadline {
    return new Deadline(this.options);
  }

  /** Throws if the deadline has ended. */
  check(): void {
    const { left, shutdown } = this.options;
    if (this.reason || left?.aborted || shutdown?.aborted || performance.now() >= this.endsAt) throw this.end();
  }

  /** Call between the steps of long work. It lets other requests run, and throws if the deadline has ended. */
  async pause(): Promise<void> {
    await yieldIfDue();
    this.check();
  }

  /** Settles like `pending`, unless the deadline ends first. Then it rejects at once, and calls `cancel`. */
  race<Result>(pending: Promise<Result>, cancel?: () => void): Promise<Result> {
    const { timeoutMs, left, shutdown } = this.options;
    return new Promise((resolve, reject) => {
      const stopWatching = (): void => {
        clearTimeout(timer);
        if (left) unwatch(left, onEnd);
        if (shutdown) unwatch(shutdown, onEnd);
      };
      const onEnd = (): void => {
        stopWatching();
        reject(this.end());
        cancel?.();
      };
      const remainingMs = Math.max(1, Math.ceil(this.endsAt - performance.now()));
      const timer = timeoutMs === undefined ? undefined : setTimeout(onEnd, remainingMs);
      if (left) watchersOf(left).push(onEnd);
      if (shutdown) watchersOf(shutdown).push(onEnd);
      pending.then(
        (result) => {
          stopWatching();
          resolve(result);
        },
        (error: unknown) => {
          stopWatching();
          reject(error);
        },
      );
      if (left?.aborted || shutdown?.aborted) onEnd();
    });
  }

  /** Like `race`, for work that holds something: it calls `cancel`, and then waits until the work has stopped. */
  async cancelling<Result>(pending: Promise<Result>, cancel: () => void): Promise<Result> {
    try {
      return await this.race(pending, cancel);
    } catch (error) {
      await pending.catch(() => {});
      throw error;
    }
  }

  /** Every part of a request gets the same error, so that it is shown and logged once. */
  private end(): TeamsheetError {
    const { timeoutMs, left, shutdown } = this.options;
    this.reason ??= left?.aborted
      ? new CallerLeft()
      : unavailable(
          shutdown?.aborted
            ? 'The server is shutting down, so the request was stopped and its writes were rolled back. Try again.'
            : `The request took too long: the limit is ${timeoutMs} ms`,
        );
    return this.reason;
  }
}
