// A request's one deadline. It expires on a timeout, when the client disconnects, or when shutdown stops waiting.
// Statements, solves and lock waits all take it, and a transaction checks it before it commits.

import { TeamsheetError, unavailable } from '../domain/errors.js';
import { memoized } from '../domain/memoized.js';
import { yieldIfDue } from './event-loop.js';

export interface DeadlineOptions {
  /** Without it, only the signals expire the deadline. */
  readonly timeoutMs?: number;
  /** Aborted when the client disconnects. */
  readonly signal?: AbortSignal;
  /** Aborted when the server gives up on the requests that are still running. */
  readonly shutdown?: AbortSignal;
}

/** Cancels the work of a client that has disconnected. It is not a failure, so it is not logged. */
export class ClientDisconnected extends TeamsheetError {
  constructor() {
    super('UNAVAILABLE', 'The request was stopped, as its caller has left.');
  }
}

/**
 * A connection's signal serves many requests, and an array entry costs each far less than an event listener. It is not
 * a `Set`, whose outgrown hash tables keep their entries alive until the next full garbage collection.
 */
const listenersOf = memoized((signal: AbortSignal) => {
  const listeners: (() => void)[] = [];
  signal.addEventListener('abort', () => {
    for (const listener of listeners.splice(0)) listener();
  });
  return listeners;
});

function removeListener(signal: AbortSignal, listener: () => void): void {
  const listeners = listenersOf(signal);
  const index = listeners.indexOf(listener);
  if (index >= 0) listeners.splice(index, 1);
}

/** It has a timer and listeners only during `race`, so it is cheap and needs no cleanup. */
export class Deadline {
  private readonly expiresAt: number;
  private reason: TeamsheetError | undefined;

  constructor(private readonly options: DeadlineOptions = {}) {
    this.expiresAt = performance.now() + (options.timeoutMs ?? Number.POSITIVE_INFINITY);
  }

  /** A deadline with the same signals whose time starts now, for the next event or page of a stream. */
  restarted(): Deadline {
    return new Deadline(this.options);
  }

  check(): void {
    const { signal, shutdown } = this.options;
    if (this.reason || signal?.aborted || shutdown?.aborted || performance.now() >= this.expiresAt) throw this.expire();
  }

  /** Call between the steps of long work. It yields, and throws if the deadline has expired. */
  async pause(): Promise<void> {
    await yieldIfDue();
    this.check();
  }

  /** Settles like `pending`, unless the deadline expires first. Then it rejects at once, and calls `cancel`. */
  race<Result>(pending: Promise<Result>, cancel?: () => void): Promise<Result> {
    const { timeoutMs, signal, shutdown } = this.options;
    return new Promise((resolve, reject) => {
      const cleanUp = (): void => {
        clearTimeout(timer);
        if (signal) removeListener(signal, onExpiry);
        if (shutdown) removeListener(shutdown, onExpiry);
      };
      const onExpiry = (): void => {
        cleanUp();
        reject(this.expire());
        cancel?.();
      };
      const remainingMs = Math.max(1, Math.ceil(this.expiresAt - performance.now()));
      const timer = timeoutMs === undefined ? undefined : setTimeout(onExpiry, remainingMs);
      if (signal) listenersOf(signal).push(onExpiry);
      if (shutdown) listenersOf(shutdown).push(onExpiry);
      pending.then(
        (result) => {
          cleanUp();
          resolve(result);
        },
        (error: unknown) => {
          cleanUp();
          reject(error);
        },
      );
      if (signal?.aborted || shutdown?.aborted) onExpiry();
    });
  }

  /** Like `race`, for work that holds a resource: it calls `cancel`, and then waits until the work has stopped. */
  async cancelling<Result>(pending: Promise<Result>, cancel: () => void): Promise<Result> {
    try {
      return await this.race(pending, cancel);
    } catch (error) {
      await pending.catch(() => {});
      throw error;
    }
  }

  /** Every part of a request gets the same error, so that it is reported and logged once. */
  private expire(): TeamsheetError {
    const { timeoutMs, signal, shutdown } = this.options;
    this.reason ??= signal?.aborted
      ? new ClientDisconnected()
      : unavailable(
          shutdown?.aborted
            ? 'The server is shutting down, so the request was stopped and its writes were rolled back. Try again.'
            : `The request took too long: the limit is ${timeoutMs} ms`,
        );
    return this.reason;
  }
}
