// Whether the upstreams answer, for `/ready`.

import { USUAL_CONVENTIONS } from '../../gateway/model/upstreams.js';
import type { Logger } from '../logger.js';
import type { Readiness } from '../routes/status.js';

/** However often `/ready` is asked, the upstream gets one request at a time, and none for this long after each. */
const FRESH_MS = 2_000;
const LONGEST_WAIT_MS = 3_000;
/** What a proxy or a server says when the service is down. */
const DOWN = new Set([502, 503, 504]);

export interface Probed {
  /** Its key in `upstreams`, if it has one. */
  readonly name?: string;
  readonly url: string | URL;
  /** The gateway's own, as far as they need no caller. */
  readonly headers?: Readonly<Record<string, string>>;
}

function subjectOf({ name }: Probed): string {
  return name === undefined ? 'The upstream' : `The upstream ${name}`;
}

/** It asks for the base URL, with no caller's credential. A refusal, such as 401 or 404, still shows that the upstream is there. */
async function probe(upstream: Probed, timeoutMs: number): Promise<Readiness> {
  const subject = subjectOf(upstream);
  try {
    const { status, body } = await fetch(upstream.url, {
      headers: { accept: USUAL_CONVENTIONS.mediaType, ...upstream.headers },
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

/** While any upstream answers, the gateway can serve that one's fields, and so stays in service. */
export function upstreamsReadiness(
  upstreams: readonly Probed[],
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

function upstreamReadiness(upstream: Probed, timeoutMs: number, logger: Logger): () => Promise<Readiness> {
  let latest: Promise<Readiness>;
  let staleAt = 0;
  let lastMessage: string | undefined;
  return () => {
    if (performance.now() < staleAt) return latest;
    staleAt = Number.POSITIVE_INFINITY;
    latest = probe(upstream, Math.min(timeoutMs, LONGEST_WAIT_MS)).then((found) => {
      staleAt = performance.now() + FRESH_MS;
      if (found.message !== lastMessage)
        logger[found.message ? 'warn' : 'info']({}, found.message ?? `${subjectOf(upstream)} answers again.`);
      lastMessage = found.message;
      return found;
    });
    return latest;
  };
}
