// Which failures of a GET are worth a retry, and after how long. A write is never retried.

import { Refusal, Unreachable } from '../errors.js';

export const MOST_RETRIES = 2;

const BUSY_STATUSES: ReadonlySet<number> = new Set([429, 502, 503, 504]);
const BROKEN_CODES: ReadonlySet<string | undefined> = new Set(['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET']);
const FIRST_WAIT_MS = 100;

/** Whether the connection was closed under the request, as one is that the upstream has stopped keeping alive. */
export function isBrokenConnection(error: unknown): boolean {
  return error instanceof Unreachable && BROKEN_CODES.has(error.systemCode);
}

/** Undefined if a retry would not help. Without `Retry-After` the wait doubles, with jitter to spread callers out. */
export function waitBeforeRetry(error: unknown, retries: number): number | undefined {
  if (!(error instanceof Refusal) || !BUSY_STATUSES.has(error.status)) return undefined;
  return error.retryAfter === undefined ? FIRST_WAIT_MS * (2 ** retries + Math.random() / 2) : error.retryAfter * 1000;
}
