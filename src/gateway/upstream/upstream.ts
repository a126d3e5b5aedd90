// One operation's requests to one upstream: inside its base URL, a few at a time, retried where that is safe, and within
// limits of number, size and time.

import { GraphQLError } from 'graphql';
import { isRedirect, redirectOf } from '../../client/answers.js';
import type { Document } from '../../client/document.js';
import { TeamsheetError } from '../../domain/errors.js';
import { CallerLeft, Deadline } from '../../runtime/deadline.js';
import { traceHeaders } from '../../runtime/tracing.js';
import { callerLeft, gatewayError, presented, tooMany, Unreachable } from '../errors.js';
import type { GatewayLimits } from '../limits.js';
import { documentIn } from './answers.js';
import type { Boundary } from './boundary.js';
import type { RequestHeaders } from './headers.js';
import { failureCodeOf, startExchange, type UpstreamFetch } from './http.js';
import { isBrokenConnection, MOST_RETRIES, waitBeforeRetry } from './retries.js';
import { Traffic } from './traffic.js';
import { Turns } from './turns.js';

const MOST_REDIRECTS = 5;

/** What all operations share. */
export interface UpstreamSettings {
  /** Its key in `upstreams`. The one that `upstream` gives has none. */
  readonly name?: string | undefined;
  readonly boundary: Boundary;
  readonly limits: GatewayLimits;
  readonly mediaType: string;
  readonly fetch?: UpstreamFetch | undefined;
  /** How often a GET is retried when the upstream is busy. */
  readonly retries?: number;
}

export interface UpstreamCaller {
  /** Called for each request, so it should keep its answer. */
  readonly headers: () => Promise<RequestHeaders>;
  /** Aborted when the caller leaves. */
  readonly signal?: AbortSignal | undefined;
}

export interface UpstreamAnswer {
  readonly url: URL;
  readonly status: number;
  readonly document: Document;
  readonly location: string | null;
  readonly mediaType: string | null;
}

export interface RequestOptions {
  readonly body?: unknown;
  /** True if the answer need not be a JSON:API document. */
  readonly isAnyJson?: boolean;
}

/** One request. A redirect leads to another. */
interface Hop {
  readonly method: string;
  readonly url: URL;
  readonly options: RequestOptions;
  readonly headers: RequestHeaders;
  readonly needsNewConnection: boolean;
  readonly redirectsLeft: number;
  /** When its time is up. */
  readonly endsAt: number;
}

export class Upstream {
  readonly boundary: Boundary;
  private readonly deadline: number;
  private readonly turns: Turns;
  /** How many have come. */
  private answers = 0;
  /** Whether a request has used up its retries since the last good answer. The others then do not wait in turn. */
  private isFailing = false;

  constructor(
    private readonly settings: UpstreamSettings,
    readonly caller: UpstreamCaller,
    readonly traffic = new Traffic(),
  ) {
    this.boundary = settings.boundary;
    this.turns = new Turns(settings.limits.concurrency);
    traffic.startedAt ??= Date.now();
    this.deadline = traffic.startedAt + settings.limits.operationTimeoutMs;
  }

  /** Every failure of the upstream is a `GraphQLError` that callers may see. */
  async send(method: string, url: URL, options: RequestOptions = {}): Promise<UpstreamAnswer> {
    const headers = await this.caller.headers();
    try {
      await this.turns.take(method === 'GET');
      return await this.retrying(method, url, options, headers).finally(() => this.turns.release());
    } catch (error) {
      const { name } = this.settings;
      if (name && error instanceof GraphQLError) error.extensions.upstream = name;
      throw error;
    }
  }

  /** A request keeps its turn while it waits, so that an upstream that asks for a pause gets one. */
  private async retrying(
    method: string,
    url: URL,
    options: RequestOptions,
    headers: RequestHeaders,
  ): Promise<UpstreamAnswer> {
    const { limits, retries: mostRetries = MOST_RETRIES } = this.settings;
    for (let retries = 0, needsNewConnection = false; ; retries++) {
      const endsAt = Math.min(Date.now() + limits.timeoutMs, this.deadline);
      const hop = { method, url, options, headers, needsNewConnection, redirectsLeft: MOST_REDIRECTS, endsAt };
      try {
        const answer = await this.follow(hop);
        this.isFailing = false;
        return answer;
      } catch (error) {
        if (method !== 'GET' || this.traffic.requests >= limits.requests) throw error;
        const isBroken = isBrokenConnection(error);
        const waitMs = isBroken ? 0 : waitBeforeRetry(error, retries);
        if (waitMs === undefined) throw error;
        // A new connection cannot be stale, so if that breaks too, the upstream is at fault.
        this.isFailing ||= isBroken ? needsNewConnection || retries === MOST_RETRIES : retries >= mostRetries;
        if (this.isFailing || Date.now() + waitMs >= this.deadline) throw error;
        needsNewConnection ||= isBroken;
        await this.sleep(waitMs);
      }
    }
  }

  private sleep(ms: number): Promise<void> {
    let timer: NodeJS.Timeout;
    const slept = new Promise<void>((resolve) => {
      timer = setTimeout(resolve, ms);
    });
    return new Deadline({ left: this.caller.signal })
      .race(slept, () => clearTimeout(timer))
      .catch(() => Promise.reject(callerLeft()));
  }

  /** Sends a request, and those that its redirects lead to. */
  private async follow(first: Hop): Promise<UpstreamAnswer> {
    for (let hop = first; ; ) {
      this.admit(hop);
      const next = await this.traffic.observe(this.settings.name, hop.method, hop.url, (noteStatus) =>
        this.exchange(hop, noteStatus),
      );
      if (!(next instanceof URL)) return next;
      hop = { ...hop, url: next, redirectsLeft: hop.redirectsLeft - 1 };
    }
  }

  /** Throws unless the request may be sent. */
  private admit(hop: Hop): void {
    const { caller, traffic } = this;
    const { limits } = this.settings;
    if (caller.signal?.aborted) throw callerLeft();
    if (Date.now() >= hop.endsAt) throw this.tooSlow(hop, '');
    if (traffic.bytes > limits.bytes) throw tooMany('bytes from the upstream', limits.bytes);
    if (++traffic.requests > limits.requests) throw tooMany('upstream requests', limits.requests);
    this.boundary.assertInside(hop.url);
  }

  private tooSlow({ endsAt }: Hop, outcome: string): GraphQLError {
    const { timeoutMs, operationTimeoutMs } = this.settings.limits;
    const limit = endsAt === this.deadline ? `${operationTimeoutMs} ms for an operation` : `${timeoutMs} ms`;
    return gatewayError('UPSTREAM_TIMEOUT', `The upstream took too long: the limit is ${limit}.${outcome}`);
  }

  /** The answer, or else the URL that it redirects to. */
  private async exchange(hop: Hop, noteStatus: (status: number) => void): Promise<UpstreamAnswer | URL> {
    const { method, url, options, headers, needsNewConnection } = hop;
    const { mediaType, fetch, limits } = this.settings;
    const answersBefore = this.answers;
    const hasBody = options.body !== undefined;
    const usual = hasBody ? { accept: mediaType, 'content-type': mediaType } : { accept: mediaType };
    const { answer, abort } = startExchange(
      {
        method,
        url,
        headers: Object.assign(usual, headers.values, traceHeaders()),
        body: hasBody ? JSON.stringify(options.body) : undefined,
        needsNewConnection,
        onStatus: noteStatus,
        onBytes: (count) => this.countBytes(count),
      },
      fetch,
    );
    // A write that is under way is left to finish, so that the upstream does not stop in the middle of it.
    const left = method === 'GET' ? this.caller.signal : undefined;
    try {
      const head = await new Deadline({ timeoutMs: hop.endsAt - Date.now(), left }).race(answer);
      this.answers++;
      const { status } = head;
      const again = isRedirect(status) ? redirectOf(method, head, hop.redirectsLeft) : undefined;
      if (again !== undefined) return this.boundary.follow(again, url);
      // After a 303, whoever sent the write reads its result, and so can tell the failure of one from that of the other.
      const document = isRedirect(status) ? {} : documentIn(head, headers, options.isAnyJson);
      return {
        url,
        status,
        document,
        location: head.headers.get('location'),
        mediaType: head.headers.get('content-type'),
      };
    } catch (error) {
      abort();
      if (error instanceof CallerLeft) throw callerLeft();
      const outcome = method === 'GET' ? '' : ' The write may have happened.';
      if (!(error instanceof TeamsheetError)) throw presented(error) ?? new Unreachable(failureCodeOf(error), outcome);
      // An upstream that has answered none of several requests hangs, and those behind them would each wait as long.
      if (this.answers === answersBefore && limits.concurrency > 1)
        this.turns.failWaitingReads(this.tooSlow(hop, ' This read waited behind others, and was not sent.'));
      throw this.tooSlow(hop, outcome);
    }
  }

  private countBytes(count: number): number {
    const { bytes } = this.settings.limits;
    this.traffic.bytes += count;
    if (this.traffic.bytes > bytes) throw tooMany('bytes from the upstream', bytes);
    return bytes - this.traffic.bytes;
  }
}
