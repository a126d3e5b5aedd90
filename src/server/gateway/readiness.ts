// Whether the upstream answers, for `/ready`.

import { USUAL_CONVENTIONS } from '../../gateway/model/upstreams.js';
import type { Logger } from '../logger.js';
import type { Readiness } from '../routes/status.js';

/** However often `/ready` is asked, the upstream gets one request at a time, and none for this long after each. */
const FRESH_MS = 2_000;
const LONGEST_WAIT_MS = 3_000;
/** What a proxy or a server says when the service is down. */
const DOWN = new Set([502, 503, 504]);

/** It asks for the base URL, with no caller's credential. A refusal, such as 401 or 404, still shows that the upstream is there. */
async function probe(
  upstream: string,
  headers: Readonly<Record<string, string>>,
  timeoutMs: number,
): Promise<Readiness> {
  try {
    const { status, body } = await fetch(upstream, {
      headers: { accept: USUAL_CONVENTIONS.mediaType, ...headers },
      redirect: 'manual',
      signal: AbortSignal.timeout(timeoutMs),
    });
    await body?.cancel();
    if (status < 500) return { status: 'ready' };
    return { status: DOWN.has(status) ? 'unavailable' : 'degraded', message: `The upstream answers ${status}.` };
  } catch (error) {
    const { name, cause } = error as Error & { cause?: { code?: string } };
    const message =
      name === 'TimeoutError'
        ? `The upstream did not answer within ${timeoutMs} ms.`
        : `The upstream cannot be reached (${cause?.code ?? 'no answer'}).`;
    return { status: 'unavailable', message };
  }
}

export function upstreamReadiness(
  upstream: string,
  headers: Readonly<Record<string, string>>,
  timeoutMs: number,
  logger: Logger,
): () => Promise<Readiness> {
  let latest: Promise<Readiness>;
  let staleAt = 0;
  let lastMessage: string | undefined;
  return () => {
    if (performance.now() < staleAt) return latest;
    staleAt = Number.POSITIVE_INFINITY;
    latest = probe(upstream, headers, Math.min(timeoutMs, LONGEST_WAIT_MS)).then((found) => {
      staleAt = performance.now() + FRESH_MS;
      if (found.message !== lastMessage)
        logger[found.message ? 'warn' : 'info']({}, found.message ?? 'The upstream answers again.');
      lastMessage = found.message;
      return found;
    });
    return latest;
  };
}
