// Sends one operation's requests to one upstream. It handles retries and redirects, and enforces the base URL and the
// limits on concurrency, request count, size and time.

import { GraphQLError } from 'graphql';
import type { Document } from '../../client/document.js';
import { isRedirect, redirectOf } from '../../client/responses.js';
import { TeamsheetError } from '../../domain/errors.js';
import { ClientDisconnected, Deadline } from '../../runtime/deadline.js';
import { traceHeaders } from '../../runtime/tracing.js';
import { disconnected, gatewayError, NetworkError, toGraphQLError, tooMany } from '../errors.js';
import type { GatewayLimits } from '../limits.js';
import type { Boundary } from './boundary.js';
import type { RequestHeaders } from './headers.js';
import { failureCodeOf, startExchange, type UpstreamFetch } from './http.js';
import { RequestQueue } from './request-queue.js';
import { parseResponse } from './responses.js';
import { isBrokenConnection, MAX_RETRIES, retryDelay } from './retries.js';
import { Traffic } from './traffic.js';

const MAX_REDIRECTS = 5;

interface UpstreamSettings {
  /** Its key in `upstreams`, if it has one. */
  readonly name?: string | undefined;
  readonly boundary: Boundary;
  readonly limits: GatewayLimits;
  readonly mediaType: string;
  readonly fetch?: UpstreamFetch | undefined;
  /** The maximum number of retries of a GET when the upstream is busy. */
  readonly retries?: number;
  /** Called for each request, so it should cache its result. */
  readonly headers: () => Promise<RequestHeaders>;
  /** Aborted when the caller disconnects. */
  readonly signal?: AbortSignal | undefined;
}

export interface UpstreamResponse {
  readonly url: URL;
  readonly status: number;
  readonly document: Document;
  readonly location: string | null;
  readonly mediaType: string | null;
}

export interface RequestOptions {
  readonly body?: unknown;
  /** True if the response need not be a JSON:API document. */
  readonly isAnyJson?: boolean;
}

/** One HTTP request in a chain of redirects. */
interface Hop {
  readonly method: string;
  readonly url: URL;
  readonly options: RequestOptions;
  readonly headers: RequestHeaders;
  readonly needsNewConnection: boolean;
  readonly redirectsLeft: number;
  readonly endsAt: number;
}

export class Upstream {
  readonly boundary: Boundary;
  private readonly deadline: number;
  private readonly queue: RequestQueue;
  private responses = 0;
  /** A circuit breaker: once a request has exhausted its retries, no other is retried until one succeeds. */
  private isFailing = false;

  constructor(
    readonly settings: UpstreamSettings,
    readonly traffic = new Traffic(),
  ) {
    this.boundary = settings.boundary;
    this.queue = new RequestQueue(settings.limits.concurrency);
    traffic.startedAt ??= Date.now();
    this.deadline = traffic.startedAt + settings.limits.operationTimeoutMs;
  }

  /** Every upstream failure is thrown as a `GraphQLError` that is safe to return to callers. */
  async send(method: string, url: URL, options: RequestOptions = {}): Promise<UpstreamResponse> {
    const headers = await this.settings.headers();
    try {
      await this.queue.acquire(method === 'GET');
      return await this.sendWithRetries(method, url, options, headers).finally(() => this.queue.release());
    } catch (error) {
      const { name } = this.settings;
      if (name && error instanceof GraphQLError) error.extensions.upstream = name;
      throw error;
    }
  }

  /** A request keeps its concurrency slot while it backs off, so that a busy upstream really gets a pause. */
  private async sendWithRetries(
    method: string,
    url: URL,
    options: RequestOptions,
    headers: RequestHeaders,
  ): Promise<UpstreamResponse> {
    const { limits, retries: maxRetries = MAX_RETRIES } = this.settings;
    for (let retries = 0, needsNewConnection = false; ; retries++) {
      const endsAt = Math.min(Date.now() + limits.timeoutMs, this.deadline);
      const hop = { method, url, options, headers, needsNewConnection, redirectsLeft: MAX_REDIRECTS, endsAt };
      try {
        const response = await this.follow(hop);
        this.isFailing = false;
        return response;
      } catch (error) {
        if (method !== 'GET' || this.traffic.requests >= limits.requests) throw error;
        const isBroken = isBrokenConnection(error);
        const waitMs = isBroken ? 0 : retryDelay(error, retries);
        if (waitMs === undefined) throw error;
        // A new connection cannot be stale, so if that breaks too, the upstream is at fault.
        this.isFailing ||= isBroken ? needsNewConnection || retries === MAX_RETRIES : retries >= maxRetries;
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
    return new Deadline({ signal: this.settings.signal })
      .race(slept, () => clearTimeout(timer))
      .catch(() => Promise.reject(disconnected()));
  }

  private async follow(hop: Hop): Promise<UpstreamResponse> {
    const { name, limits, signal } = this.settings;
    if (signal?.aborted) throw disconnected();
    if (Date.now() >= hop.endsAt) throw this.timeoutError(hop, '');
    this.countBytes(0);
    if (++this.traffic.requests > limits.requests) throw tooMany('upstream requests', limits.requests);
    this.boundary.assertInside(hop.url);
    const next = await this.traffic.observe(name, hop.method, hop.url, (onStatus) => this.exchange(hop, onStatus));
    return next instanceof URL ? this.follow({ ...hop, url: next, redirectsLeft: hop.redirectsLeft - 1 }) : next;
  }

  private timeoutError({ endsAt }: Hop, suffix: string): GraphQLError {
    const { timeoutMs, operationTimeoutMs } = this.settings.limits;
    const limit = endsAt === this.deadline ? `${operationTimeoutMs} ms for an operation` : `${timeoutMs} ms`;
    return gatewayError('UPSTREAM_TIMEOUT', `The upstream took too long: the limit is ${limit}.${suffix}`);
  }

  /** Returns the response, or the URL that it redirects to. */
  private async exchange(hop: Hop, onStatus: (status: number) => void): Promise<UpstreamResponse | URL> {
    const { method, url, options, headers, needsNewConnection } = hop;
    const { mediaType, fetch, limits } = this.settings;
    const responsesBefore = this.responses;
    const hasBody = options.body !== undefined;
    const defaults = hasBody ? { accept: mediaType, 'content-type': mediaType } : { accept: mediaType };
    const { response, abort } = startExchange(
      {
        method,
        url,
        headers: Object.assign(defaults, headers.values, traceHeaders()),
        body: hasBody ? JSON.stringify(options.body) : undefined,
        needsNewConnection,
        onStatus,
        onBytes: (count) => this.countBytes(count),
      },
      fetch,
    );
    // A write in flight is not cancelled, so that the upstream does not stop partway through it.
    const signal = method === 'GET' ? this.settings.signal : undefined;
    try {
      const head = await new Deadline({ timeoutMs: hop.endsAt - Date.now(), signal }).race(response);
      this.responses++;
      const { status, headers: received } = head;
      const redirect = isRedirect(status) ? redirectOf(method, head, hop.redirectsLeft) : undefined;
      if (redirect !== undefined) return this.boundary.follow(redirect, url);
      // After a write's 303, the resolver fetches the result, so that it can tell a failed write from a failed read.
      const document = isRedirect(status) ? {} : parseResponse(head, headers, options.isAnyJson);
      return { url, status, document, location: received.get('location'), mediaType: received.get('content-type') };
    } catch (error) {
      abort();
      if (error instanceof ClientDisconnected) throw disconnected();
      const suffix = method === 'GET' ? '' : ' The write may have happened.';
      if (!(error instanceof TeamsheetError))
        throw toGraphQLError(error) ?? new NetworkError(failureCodeOf(error), suffix);
      // If no concurrent request was answered either, the upstream is hanging, and each queued read would time out too.
      if (this.responses === responsesBefore && limits.concurrency > 1)
        this.queue.rejectQueuedReads(this.timeoutError(hop, ' This read waited behind others, and was not sent.'));
      throw this.timeoutError(hop, suffix);
    }
  }

  private countBytes(count: number): number {
    const { bytes } = this.settings.limits;
    this.traffic.bytes += count;
    if (this.traffic.bytes > bytes) throw tooMany('bytes from the upstream', bytes);
    return bytes - this.traffic.bytes;
  }
}
