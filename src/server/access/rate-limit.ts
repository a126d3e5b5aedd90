import { LRUCache } from 'lru-cache';
import { HttpError } from '../http.js';

const WINDOW_MS = 60_000;
const MAX_CALLERS = 50_000;

/** Counts each caller's requests on this instance in fixed one-minute windows, and throws 429 above the limit. */
export function rateLimiter(limit: number): (caller: string) => void {
  if (limit === 0) return () => {};
  const windows = new LRUCache<string, { endsAt: number; count: number }>({ max: MAX_CALLERS });

  return (caller) => {
    const now = Date.now();
    let window = windows.get(caller);
    if (!window || window.endsAt <= now) {
      window = { endsAt: now + WINDOW_MS, count: 0 };
      windows.set(caller, window);
    }
    if (++window.count <= limit) return;
    throw new HttpError(429, 'RATE_LIMITED', `Too many requests: the limit is ${limit} a minute`, {
      'retry-after': String(Math.ceil((window.endsAt - now) / 1000)),
    });
  };
}
