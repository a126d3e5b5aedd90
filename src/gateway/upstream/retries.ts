// The retry policy for GET requests. Writes are never retried.

import { hasStatus, NetworkError } from '../errors.js';

export const MAX_RETRIES = 2;

const BUSY_STATUSES = [429, 502, 503, 504];
const BROKEN_CODES: ReadonlySet<string | undefined> = new Set(['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET']);
const BASE_DELAY_MS = 100;

/** Whether the connection closed mid-request, as a stale keep-alive connection does. */
export function isBrokenConnection(error: unknown): boolean {
  return error instanceof NetworkError && BROKEN_CODES.has(error.systemCode);
}

/** Returns undefined if a retry would not help. Without `Retry-After`, it backs off exponentially with jitter. */
export function retryDelay(error: unknown, retries: number): number | undefined {
  if (!hasStatus(error, ...BUSY_STATUSES)) return undefined;
  return error.retryAfter === undefined ? BASE_DELAY_MS * (2 ** retries + Math.random() / 2) : error.retryAfter * 1000;
}
