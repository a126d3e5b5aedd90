// Sends one HTTP request and reads its whole answer: through the user's `fetch`, or else straight through undici's
// dispatcher, which serves 1.6 to 2.7 times as many requests as Node's `fetch` does. test/gateway/http.test.ts holds both to
// the same answers.

import { createRequire } from 'node:module';
import { type AnswerHead, isRedirect } from '../../client/answers.js';
import { memoized } from '../../domain/memoized.js';
import { once } from '../../domain/once.js';
import { decoded } from './codings.js';

export type UpstreamFetch = (url: string, init: RequestInit) => Promise<Response>;

export interface HttpRequest {
  readonly method: string;
  readonly url: URL;
  readonly headers: Record<string, string>;
  readonly body: string | undefined;
  /** True if it must not go on a connection that has been used before. */
  readonly needsNewConnection: boolean;
  onStatus(status: number): void;
  /** Counts bytes of the answer, and gives how many more it may have. It throws once there are too many. */
  onBytes(count: number): number;
}

export interface HttpAnswer extends AnswerHead {
  readonly text: string;
}

export interface Exchange {
  readonly answer: Promise<HttpAnswer>;
  abort(): void;
}

/** A global `fetch` that has been replaced, as by a tracer or a mock, counts as the user's own. */
const isNodesOwn = memoized((fetch: object) => String(fetch).includes('internal/deps/undici'));

/** Loaded at first use, as the roster's commands share modules with the gateway. */
const undici = once((): typeof import('undici') => createRequire(import.meta.url)('undici'));

export function startExchange(request: HttpRequest, fetch: UpstreamFetch = globalThis.fetch): Exchange {
  return isNodesOwn(fetch) ? byDispatcher(request) : byFetch(request, fetch);
}

/** The system's code for why a request failed, such as `ECONNREFUSED`. */
export function failureCodeOf(error: unknown): string | undefined {
  const { code, cause } = Object(error) as { code?: unknown; cause?: { code?: unknown } };
  return [cause?.code, code].find((each) => typeof each === 'string');
}

function textOf(bytes: Buffer): string {
  const hasByteOrderMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return bytes.toString('utf8', hasByteOrderMark ? 3 : 0);
}

function byFetch({ method, url, headers, body, onStatus, onBytes }: HttpRequest, fetch: UpstreamFetch): Exchange {
  const stop = new AbortController();
  async function read(): Promise<HttpAnswer> {
    const response = await fetch(url.href, { method, headers, body, signal: stop.signal, redirect: 'manual' });
    onStatus(response.status);
    if (isRedirect(response.status)) {
      await response.body?.cancel();
      return { status: response.status, headers: response.headers, text: '' };
    }
    const chunks: Uint8Array[] = [];
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      onBytes(chunk.length);
      chunks.push(chunk);
    }
    return { status: response.status, headers: response.headers, text: textOf(Buffer.concat(chunks)) };
  }
  return { answer: read(), abort: () => stop.abort() };
}

/** The global dispatcher is the one that `fetch` uses, so a proxy or a certificate that was set there still holds. */
function byDispatcher({ method, url, headers, body, needsNewConnection, onStatus, onBytes }: HttpRequest): Exchange {
  let isAborted = false;
  let abortRequest: (() => void) | undefined;
  const answer = new Promise<HttpAnswer>((resolve, reject) => {
    const chunks: Buffer[] = [];
    let head: AnswerHead;
    const options = {
      // An agent keeps a pool for each spelling of an origin. That with a slash never keeps a connection alive.
      origin: needsNewConnection ? `${url.origin}/` : url.origin,
      reset: needsNewConnection || undefined,
      path: url.pathname + url.search,
      method,
      headers: {
        'user-agent': 'node',
        'accept-encoding': url.protocol === 'https:' ? 'br, gzip, deflate' : 'gzip, deflate',
        ...headers,
      },
      body,
      // The gateway has its own limit on the time of a request, and is the only one that may send it again.
      headersTimeout: 0,
      bodyTimeout: 0,
      idempotent: method === 'GET',
    };
    // These are the callbacks that every version of undici takes, and the dispatcher may be that of Node's own copy.
    undici()
      .getGlobalDispatcher()
      .dispatch(options, {
        onConnect(abort) {
          abortRequest = abort;
          if (isAborted) abort();
        },
        onHeaders(status, raw) {
          head = { status, headers: { get: (name) => headerIn(raw, name) } };
          if (status >= 200) onStatus(status);
          if (isRedirect(status)) {
            resolve({ ...head, text: '' });
            // Its body is not waited for. If that came with its head, the connection is kept.
            setImmediate(() => abortRequest?.());
          }
          return true;
        },
        onData(chunk) {
          onBytes(chunk.length);
          chunks.push(chunk);
          return true;
        },
        onComplete() {
          try {
            const sent = chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks);
            const text = textOf(decoded(sent, head.headers.get('content-encoding'), onBytes));
            resolve({ status: head.status, headers: head.headers, text });
          } catch (error) {
            reject(error);
          }
        },
        onError: reject,
      });
  });
  return {
    answer,
    abort() {
      isAborted = true;
      abortRequest?.();
    },
  };
}

/** `raw` has names and values in turn. */
function headerIn(raw: readonly Buffer[], name: string): string | null {
  let found: string | null = null;
  for (let index = 0; index < raw.length; index += 2) {
    if (raw[index]?.length !== name.length || raw[index]?.toString('latin1').toLowerCase() !== name) continue;
    // Some servers write a location in UTF-8.
    const value = String(raw[index + 1]).trim();
    found = found === null ? value : `${found}, ${value}`;
  }
  return found;
}
