// The draft's requests. It only reads, one request at a time, and waits when the upstream says so.

import { setTimeout as sleep } from 'node:timers/promises';
import type { ResourceObject } from '../../../client/document.js';
import { withParameters } from '../../../client/links.js';
import { OutsideUpstream, Refusal } from '../../errors.js';
import type { Boundary } from '../../upstream/boundary.js';
import type { RequestHeaders } from '../../upstream/headers.js';
import type { Pair } from '../../upstream/parameters.js';
import type { Upstream, UpstreamAnswer } from '../../upstream/upstream.js';
import type { Notices } from '../notices.js';

const MOST_RETRIES = 3;
const LONGEST_WAIT_MS = 120_000;

export type Outcome = UpstreamAnswer | Error;

/** Whether the upstream refused the request for what it is, so that it always would. */
export function isRefused(outcome: Outcome): outcome is Refusal {
  return outcome instanceof Refusal && [400, 404, 405, 422, 501].includes(outcome.status);
}

/** Undefined for anything but a collection. */
export function rowsOf(outcome: Outcome): ResourceObject[] | undefined {
  return outcome instanceof Error || !Array.isArray(outcome.document.data) ? undefined : outcome.document.data;
}

/** How long the upstream asks to be left alone, if it does. Without `Retry-After`, the wait after a 429 doubles. */
function waitAfter(outcome: Outcome, retries: number): number | undefined {
  if (!(outcome instanceof Refusal)) return undefined;
  if (outcome.retryAfter !== undefined)
    return [403, 429, 503].includes(outcome.status) ? outcome.retryAfter * 1000 : undefined;
  return outcome.status === 429 ? 1000 * 2 ** retries : undefined;
}

export class Reader {
  readonly boundary: Boundary;
  private readonly outcomes = new Map<string, Outcome>();
  /** Once the upstream's patience or the draft's limits have run out, nothing more is sent. */
  private stoppedBy: Error | undefined;

  constructor(
    private readonly upstream: Upstream,
    readonly headers: RequestHeaders,
    private readonly notices: Notices,
    private readonly progress?: (message: string, isWaiting: boolean) => void,
  ) {
    this.boundary = upstream.boundary;
  }

  /** The URL with these parameters, which is asked for once. */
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
      const waitMs = waitAfter(outcome, retries);
      const seconds = Math.ceil((waitMs ?? 0) / 1000);
      if (outcome instanceof Error && outcome.message.includes('for one operation')) this.stop(outcome.message);
      if (waitMs === undefined) return outcome;
      if (retries === MOST_RETRIES || waitMs > LONGEST_WAIT_MS) {
        this.stop(`The upstream answers ${(outcome as Refusal).status}, and asks for a wait of ${seconds} s`);
      } else {
        this.progress?.(`The upstream answers ${(outcome as Refusal).status}. Waiting ${seconds} s.`, true);
        await sleep(waitMs);
      }
    }
    return this.stoppedBy;
  }

  /** Why a request failed, as a sentence. */
  explain(error: Error): string {
    const target = error instanceof OutsideUpstream ? error.target : undefined;
    if (target)
      return `It leads to ${this.headers.redact(target.origin + target.pathname)}, outside the upstream's base URL.`;
    const isNamed = !(error instanceof Refusal) || error.message.includes(String(error.status));
    const sentence = `${error.message.slice(0, 300).replace(/[.\s]*$/, '')}${isNamed ? '' : ` (${error.status})`}.`;
    const isLocked = error instanceof Refusal && (error.status === 401 || error.status === 403);
    return isLocked ? `${sentence} If it needs a credential, give that in UPSTREAM_HEADERS.` : sentence;
  }

  private stop(reason: string): void {
    this.stoppedBy = new Error(reason);
    this.notices.add(
      `${reason}. No more requests were sent, so this draft is not whole. Draft again later, or name fewer collections.`,
    );
  }
}
