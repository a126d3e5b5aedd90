// One operation's requests to the upstream: inside its base URL, a few at a time, and within limits of number, size and time.

import { Semaphore } from 'async-mutex';
import { GraphQLError } from 'graphql';
import type { Document } from '../client/document.js';
import { JsonApiError, MalformedResponseError } from '../client/errors.js';
import { MEDIA_TYPE, parseDocument } from '../client/validate.js';
import { traceHeaders } from '../runtime/tracing.js';
import type { Boundary } from './boundary.js';
import { gatewayError, malformed, Refusal, tooMany } from './errors.js';
import type { GatewayLimits } from './limits.js';
import { Traffic } from './traffic.js';

const MOST_REDIRECTS = 5;

export type UpstreamFetch = (url: string, init: RequestInit) => Promise<Response>;

export interface UpstreamCaller {
  readonly authorization?: string | undefined;
  /** Aborted when the caller leaves. */
  readonly signal?: AbortSignal | undefined;
}

export interface UpstreamAnswer {
  readonly url: URL;
  readonly status: number;
  readonly document: Document;
  readonly location: string | null;
}

/** One request. A redirect leads to another. */
interface Hop {
  readonly method: string;
  readonly url: URL;
  readonly body: Document | undefined;
}

export class Upstream {
  private readonly turns: Semaphore;
  private readonly deadline: number;

  constructor(
    readonly boundary: Boundary,
    private readonly caller: UpstreamCaller,
    private readonly limits: GatewayLimits,
    private readonly fetch: UpstreamFetch = globalThis.fetch,
    readonly traffic = new Traffic(),
  ) {
    this.turns = new Semaphore(limits.concurrency);
    traffic.startedAt ??= Date.now();
    this.deadline = traffic.startedAt + limits.operationTimeoutMs;
  }

  /** Every failure is a `GraphQLError` that callers may see. */
  send(method: string, url: URL, body?: Document): Promise<UpstreamAnswer> {
    return this.turns.runExclusive(async () => {
      const { timeoutMs, operationTimeoutMs } = this.limits;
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
        let next: Hop | UpstreamAnswer = { method, url, body };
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
    const { caller, limits, traffic } = this;
    if (caller.signal?.aborted) throw gatewayError('BAD_REQUEST', 'The caller has left.');
    if (traffic.bytes > limits.bytes) throw tooMany('bytes from the upstream', limits.bytes);
    if (++traffic.requests > limits.requests) throw tooMany('upstream requests', limits.requests);
    this.boundary.follow(url.href);
  }

  private async exchange(
    { method, url, body }: Hop,
    redirects: number,
    signal: AbortSignal,
    noteStatus: (status: number) => void,
  ): Promise<UpstreamAnswer | Hop> {
    const { caller, boundary, fetch } = this;
    const headers = {
      ...traceHeaders(),
      accept: MEDIA_TYPE,
      ...(body && { 'content-type': MEDIA_TYPE }),
      ...(caller.authorization && { authorization: caller.authorization }),
    };
    const response = await fetch(url.href, {
      method,
      headers,
      body: body && JSON.stringify(body),
      signal,
      redirect: 'manual',
    });

    const { status } = response;
    noteStatus(status);
    const location = response.headers.get('location');
    if (status < 300 || status >= 400)
      return { url, status, location, document: documentIn(await this.read(response), response) };
    await response.body?.cancel();
    const isRepeated = method === 'GET' || status === 307 || status === 308;
    if (location === null || redirects === MOST_REDIRECTS || !(isRepeated || status === 303))
      throw malformed(`it is a redirect (${status}) that cannot be followed`, status);
    return {
      method: isRepeated ? method : 'GET',
      url: boundary.follow(location, url),
      body: isRepeated ? body : undefined,
    };
  }

  private async read({ body }: Response): Promise<string> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
      this.traffic.bytes += chunk.length;
      if (this.traffic.bytes > this.limits.bytes) throw tooMany('bytes from the upstream', this.limits.bytes);
      chunks.push(chunk);
    }
    return new TextDecoder().decode(Buffer.concat(chunks));
  }
}

/** What is not JSON:API, such as a proxy's error page, is not quoted: it was not written for the gateway's callers. */
function documentIn(text: string, response: Response): Document {
  const { status } = response;
  if (status === 200 && text === '') return {};
  try {
    return parseDocument(text, response);
  } catch (error) {
    if (error instanceof JsonApiError)
      throw new Refusal(status >= 400 ? status : Number(error.errors[0]?.status) || 502, error.errors);
    if (status >= 400) throw new Refusal(status, []);
    throw malformed(
      error instanceof MalformedResponseError ? error.problem.replace(/, but starts.*/s, '') : 'it cannot be read',
      status,
    );
  }
}
