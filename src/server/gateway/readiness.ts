// Probes the upstreams for `/ready`.

import { DEFAULT_CONVENTIONS } from '../../gateway/model/upstreams.js';
import type { Logger } from '../logger.js';
import type { Readiness } from '../routes/status.js';

/** A probe's result is cached for this long, and concurrent `/ready` requests share one probe. */
const CACHE_MS = 2_000;
const MAX_WAIT_MS = 3_000;
const DOWN = new Set([502, 503, 504]);

export interface ProbeTarget {
  /** Its key in `upstreams`, if it has one. */
  readonly name?: string;
  readonly url: string | URL;
  /** The gateway's own headers that do not depend on a caller. */
  readonly headers?: Readonly<Record<string, string>>;
}

function subjectOf({ name }: ProbeTarget): string {
  return name === undefined ? 'The upstream' : `The upstream ${name}`;
}

/** Requests the base URL without a caller's credential. A 401 or 404 still shows that the upstream is running. */
async function probe(upstream: ProbeTarget, timeoutMs: number): Promise<Readiness> {
  const subject = subjectOf(upstream);
  try {
    const { status, body } = await fetch(upstream.url, {
      headers: { accept: DEFAULT_CONVENTIONS.mediaType, ...upstream.headers },
      redirect: 'manual',
      signal: AbortSignal.timeout(timeoutMs),
    });
    await body?.cancel();
    if (status < 500) return { status: 'ready' };
    return { status: DOWN.has(status) ? 'unavailable' : 'degraded', message: `${subject} answers ${status}.` };
  } catch (error) {
    const { name, cause } = error as Error & { cause?: { code?: string } };
    const message =
      name === 'TimeoutError'
        ? `${subject} did not answer within ${timeoutMs} ms.`
        : `${subject} cannot be reached (${cause?.code ?? 'no answer'}).`;
    return { status: 'unavailable', message };
  }
}

/** The gateway stays in service while any upstream responds, as it can still serve that upstream's fields. */
export function upstreamsReadiness(
  upstreams: readonly ProbeTarget[],
  timeoutMs: number,
  logger: Logger,
): () => Promise<Readiness> {
  const checks = upstreams.map((each) => upstreamReadiness(each, timeoutMs, logger));
  return async () => {
    const all = await Promise.all(checks.map((check) => check()));
    const messages = all.flatMap(({ message }) => message ?? []);
    if (messages.length === 0) return { status: 'ready' };
    return {
      status: all.every(({ status }) => status === 'unavailable') ? 'unavailable' : 'degraded',
      message: messages.join(' '),
    };
  };
}

function upstreamReadiness(upstream: ProbeTarget, timeoutMs: number, logger: Logger): () => Promise<Readiness> {
  let latest: Promise<Readiness>;
  let staleAt = 0;
  let lastMessage: string | undefined;
  return () => {
    if (performance.now() < staleAt) return latest;
    staleAt = Number.POSITIVE_INFINITY;
    latest = probe(upstream, Math.min(timeoutMs, MAX_WAIT_MS)).then((found) => {
      staleAt = performance.now() + CACHE_MS;
      if (found.message !== lastMessage)
        logger[found.message ? 'warn' : 'info']({}, found.message ?? `${subjectOf(upstream)} answers again.`);
      lastMessage = found.message;
      return found;
    });
    return latest;
  };
}
