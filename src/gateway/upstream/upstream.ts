// One operation's requests to the upstream: inside its base URL, a few at a time, and within limits of number, size and time.

import { Semaphore } from 'async-mutex';
import { GraphQLError } from 'graphql';
import type { Document } from '../../client/document.js';
import { traceHeaders } from '../../runtime/tracing.js';
import { gatewayError, malformed, tooMany } from '../errors.js';
import type { GatewayLimits } from '../limits.js';
import { documentIn } from './answers.js';
import type { Boundary } from './boundary.js';
import type { RequestHeaders } from './headers.js';
import { Traffic } from './traffic.js';

const MOST_REDIRECTS = 5;

export type UpstreamFetch = (url: string, init: RequestInit) => Promise<Response>;

/** What all operations share. */
export interface UpstreamSettings {
  readonly boundary: Boundary;
  readonly limits: GatewayLimits;
  readonly mediaType: string;
  readonly fetch?: UpstreamFetch | undefined;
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

interface RequestOptions {
  readonly body?: unknown;
  /** True if the answer need not be a JSON:API document. */
  readonly isAnyJson?: boolean;
}

/** One request. A redirect leads to another. */
interface Hop extends RequestOptions {
  readonly method: string;
  readonly url: URL;
  readonly headers: RequestHeaders;
}

export class Upstream {
  private readonly turns: Semaphore;
  private readonly deadline: number;
  readonly boundary: Boundary;

  constructor(
    private readonly settings: UpstreamSettings,
    readonly caller: UpstreamCaller,
    readonly traffic = new Traffic(),
  ) {
    this.boundary = settings.boundary;
    this.turns = new Semaphore(settings.limits.concurrency);
    traffic.startedAt ??= Date.now();
    this.deadline = traffic.startedAt + settings.limits.operationTimeoutMs;
  }

  /** Every failure of the upstream is a `GraphQLError` that callers may see. */
  async send(method: string, url: URL, options: RequestOptions = {}): Promise<UpstreamAnswer> {
    const headers = await this.caller.headers();
    return this.turns.runExclusive(async () => {
      const { timeoutMs, operationTimeoutMs } = this.settings.limits;
      const left = this.deadline - Date.now();
      const outcome = method === 'GET' ? '' : ' The write may have happened.';
      const tooSlow = (): GraphQLError =>
        gatewayError(
          'UPSTREAM_TIMEOUT',
          `The upstream took too long: the limit is ${left < timeoutMs ? `${operationTimeoutMs} ms for an operation` : `${timeoutMs} ms`}.${left > 0 ? outcome : ''}`,
        );
      if (left <= 0) throw tooSlow();
      const stop = new AbortController();
      let timer: NodeJS.Timeout | undefined;
      const stopped = new Promise<never>((_resolve, reject) => {
        timer = setTimeout(() => reject(tooSlow()), Math.min(left, timeoutMs));
      });
      const explain = (error: unknown): never => {
        stop.abort();
        if (error instanceof GraphQLError) throw error;
        const { code = 'no answer' } = ((error as Error).cause ?? {}) as { code?: string };
        throw gatewayError(
          'UPSTREAM_UNAVAILABLE',
          `The upstream cannot be reached, or broke off (${code}).${code === 'ECONNREFUSED' ? '' : outcome}`,
        );
      };
      try {
        let next: Hop | UpstreamAnswer = { ...options, method, url, headers };
        for (let redirects = 0; 'method' in next; redirects++) {
          const hop: Hop = next;
          this.admit(hop);
          next = await this.traffic.observe(hop.method, hop.url, (noteStatus) =>
            Promise.race([stopped, this.exchange(hop, redirects, stop.signal, noteStatus)]).catch(explain),
          );
        }
        return next;
      } finally {
        clearTimeout(timer);
      }
    });
  }

  /** Throws unless the request may be sent. */
  private admit({ url }: Hop): void {
    const { caller, traffic } = this;
    const { limits } = this.settings;
    if (caller.signal?.aborted) throw gatewayError('BAD_REQUEST', 'The caller has left.');
    if (traffic.bytes > limits.bytes) throw tooMany('bytes from the upstream', limits.bytes);
    if (++traffic.requests > limits.requests) throw tooMany('upstream requests', limits.requests);
    this.boundary.follow(url.href);
  }

  private async exchange(
    hop: Hop,
    redirects: number,
    signal: AbortSignal,
    noteStatus: (status: number) => void,
  ): Promise<UpstreamAnswer | Hop> {
    const { method, url, body, headers, isAnyJson } = hop;
    const { mediaType, fetch = globalThis.fetch } = this.settings;
    const response = await fetch(url.href, {
      method,
      headers: {
        accept: mediaType,
        ...(body !== undefined && { 'content-type': mediaType }),
        ...headers.values,
        ...traceHeaders(),
      },
      body: JSON.stringify(body),
      signal,
      redirect: 'manual',
    });

    const { status } = response;
    noteStatus(status);
    const location = response.headers.get('location');
    const answer = { url, status, location, mediaType: response.headers.get('content-type') };
    if (status < 300 || status >= 400)
      return { ...answer, document: documentIn(await this.read(response), response, headers, isAnyJson) };
    await response.body?.cancel();
    // The write is done. Whoever sent it reads the result, and so can tell the failure of one from that of the other.
    if (method !== 'GET' && status === 303) return { ...answer, document: {} };
    if (location === null || redirects === MOST_REDIRECTS || !(method === 'GET' || status === 307 || status === 308))
      throw malformed(`it is a redirect (${status}) that cannot be followed`, status);
    return { ...hop, url: this.boundary.follow(location, url) };
  }

  private async read({ body }: Response): Promise<string> {
    const { bytes } = this.settings.limits;
    const chunks: Uint8Array[] = [];
    for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
      this.traffic.bytes += chunk.length;
      if (this.traffic.bytes > bytes) throw tooMany('bytes from the upstream', bytes);
      chunks.push(chunk);
    }
    return new TextDecoder().decode(Buffer.concat(chunks));
  }
}
