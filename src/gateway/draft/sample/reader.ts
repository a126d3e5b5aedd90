// Sends the draft's requests: only GETs, one at a time, and backing off when rate limited.

import { setTimeout as sleep } from 'node:timers/promises';
import type { ResourceObject } from '../../../client/document.js';
import { withParameters } from '../../../client/links.js';
import { hasStatus, OutsideUpstreamError, StatusError } from '../../errors.js';
import type { Boundary } from '../../upstream/boundary.js';
import type { RequestHeaders } from '../../upstream/headers.js';
import type { Pair } from '../../upstream/parameters.js';
import type { Upstream, UpstreamResponse } from '../../upstream/upstream.js';
import type { Notices } from '../notices.js';

const MAX_RETRIES = 3;
const MAX_WAIT_MS = 120_000;

export type Outcome = UpstreamResponse | Error;

/** Whether the request itself is unsupported, so that it would always fail. */
export function isUnsupported(outcome: Outcome): boolean {
  return hasStatus(outcome, 400, 404, 405, 422, 501);
}

/** Returns undefined unless the response is a collection. */
export function resourcesOf(outcome: Outcome): ResourceObject[] | undefined {
  return outcome instanceof Error || !Array.isArray(outcome.document.data) ? undefined : outcome.document.data;
}

/** The delay before a retry, if there should be one. A 429 without `Retry-After` backs off exponentially. */
function retryDelay(outcome: Outcome, retries: number): number | undefined {
  if (!(outcome instanceof StatusError)) return undefined;
  if (outcome.retryAfter !== undefined)
    return [403, 429, 503].includes(outcome.status) ? outcome.retryAfter * 1000 : undefined;
  return outcome.status === 429 ? 1000 * 2 ** retries : undefined;
}

export class Reader {
  readonly boundary: Boundary;
  private readonly outcomes = new Map<string, Outcome>();
  /** Set once the retries or the draft's limits are exhausted. No more requests are then sent. */
  private stoppedBy: Error | undefined;

  constructor(
    private readonly upstream: Upstream,
    readonly headers: RequestHeaders,
    readonly notices: Notices,
    private readonly progress?: (message: string, isWaiting: boolean) => void,
  ) {
    this.boundary = upstream.boundary;
  }

  /** Caches the outcome, so that each URL is requested once. */
  async get(base: URL, pairs: readonly Pair[] = []): Promise<Outcome> {
    const url = withParameters(base, pairs);
    const outcome = this.outcomes.get(url.href) ?? (await this.send(url));
    this.outcomes.set(url.href, outcome);
    return outcome;
  }

  async send(url: URL, isAnyJson = false): Promise<Outcome> {
    for (let retries = 0; !this.stoppedBy; retries++) {
      this.progress?.(`Request ${this.upstream.traffic.requests + 1}: ${this.headers.redact(url.pathname)}`, false);
      const outcome = await this.upstream.send('GET', url, { isAnyJson }).catch((error: Error) => error);
      const waitMs = retryDelay(outcome, retries);
      const seconds = Math.ceil((waitMs ?? 0) / 1000);
      if (outcome instanceof Error && outcome.message.includes('for one operation')) this.stop(outcome.message);
      if (waitMs === undefined) return outcome;
      if (retries === MAX_RETRIES || waitMs > MAX_WAIT_MS) {
        this.stop(`The upstream answers ${(outcome as StatusError).status}, and asks for a wait of ${seconds} s`);
      } else {
        this.progress?.(`The upstream answers ${(outcome as StatusError).status}. Waiting ${seconds} s.`, true);
        await sleep(waitMs);
      }
    }
    return this.stoppedBy;
  }

  /** Why a request failed, as a sentence. */
  explain(error: Error): string {
    const target = error instanceof OutsideUpstreamError ? error.target : undefined;
    if (target)
      return `It leads to ${this.headers.redact(target.origin + target.pathname)}, outside the upstream's base URL.`;
    const isNamed = !(error instanceof StatusError) || error.message.includes(String(error.status));
    const sentence = `${error.message.slice(0, 300).replace(/[.\s]*$/, '')}${isNamed ? '' : ` (${error.status})`}.`;
    return hasStatus(error, 401, 403)
      ? `${sentence} If it needs a credential, give that in UPSTREAM_HEADERS.`
      : sentence;
  }

  private stop(reason: string): void {
    this.stoppedBy = new Error(reason);
    this.notices.add(
      `${reason}. No more requests were sent, so this draft is not whole. Draft again later, or name fewer collections.`,
    );
  }
}
