// Sends one HTTP request and buffers its response, through the user's `fetch` or else directly through undici's
// dispatcher, which serves 1.6 to 2.7 times as many requests as Node's `fetch`. test/gateway/http.test.ts checks that
// both behave the same.

import { createRequire } from 'node:module';
import { isRedirect, type ResponseHead } from '../../client/responses.js';
import { memoized } from '../../domain/memoized.js';
import { once } from '../../domain/once.js';
import { decompress } from './decompress.js';

export type UpstreamFetch = (url: string, init: RequestInit) => Promise<Response>;

interface HttpRequest {
  readonly method: string;
  readonly url: URL;
  readonly headers: Record<string, string>;
  readonly body: string | undefined;
  /** True if it must not reuse a pooled connection. */
  readonly needsNewConnection: boolean;
  onStatus(status: number): void;
  /** Counts response bytes, and returns the remaining allowance. Throws once the limit is exceeded. */
  onBytes(count: number): number;
}

export interface HttpResponse extends ResponseHead {
  readonly text: string;
}

interface Exchange {
  readonly response: Promise<HttpResponse>;
  abort(): void;
}

/** A global `fetch` that a tracer or a mock has replaced counts as the user's. */
const isNativeFetch = memoized((fetch: object) => String(fetch).includes('internal/deps/undici'));

/** Loaded lazily, as the roster's commands share modules with the gateway. */
const undici = once((): typeof import('undici') => createRequire(import.meta.url)('undici'));

export function startExchange(request: HttpRequest, fetch: UpstreamFetch = globalThis.fetch): Exchange {
  return isNativeFetch(fetch) ? viaDispatcher(request) : viaFetch(request, fetch);
}

/** The system error code, such as `ECONNREFUSED`. */
export function failureCodeOf(error: unknown): string | undefined {
  const { code, cause } = Object(error) as { code?: unknown; cause?: { code?: unknown } };
  return [cause?.code, code].find((each) => typeof each === 'string');
}

function textOf(bytes: Buffer): string {
  const hasByteOrderMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return bytes.toString('utf8', hasByteOrderMark ? 3 : 0);
}

function viaFetch({ method, url, headers, body, onStatus, onBytes }: HttpRequest, fetch: UpstreamFetch): Exchange {
  const controller = new AbortController();
  async function read(): Promise<HttpResponse> {
    const fetched = await fetch(url.href, { method, headers, body, signal: controller.signal, redirect: 'manual' });
    onStatus(fetched.status);
    const chunks: Uint8Array[] = [];
    if (isRedirect(fetched.status)) await fetched.body?.cancel();
    else
      for await (const chunk of (fetched.body ?? []) as AsyncIterable<Uint8Array>) {
        onBytes(chunk.length);
        chunks.push(chunk);
      }
    return { status: fetched.status, headers: fetched.headers, text: textOf(Buffer.concat(chunks)) };
  }
  return { response: read(), abort: () => controller.abort() };
}

/** `fetch` uses the same global dispatcher, so a proxy or certificate that is configured there still applies. */
function viaDispatcher({ method, url, headers, body, needsNewConnection, onStatus, onBytes }: HttpRequest): Exchange {
  let isAborted = false;
  let abortRequest: (() => void) | undefined;
  const response = new Promise<HttpResponse>((resolve, reject) => {
    const chunks: Buffer[] = [];
    let head: ResponseHead;
    const options = {
      // An agent has a pool for each spelling of an origin. The pool with a trailing slash never keeps connections alive.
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
      // The gateway applies its own timeout and retries.
      headersTimeout: 0,
      bodyTimeout: 0,
      idempotent: method === 'GET',
    };
    // Every version of undici accepts these callbacks, and the dispatcher may come from Node's bundled copy.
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
            // Do not wait for the body. If it arrived with the headers, the connection is still reused.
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
            const text = textOf(decompress(sent, head.headers.get('content-encoding'), onBytes));
            resolve({ status: head.status, headers: head.headers, text });
          } catch (error) {
            reject(error);
          }
        },
        onError: reject,
      });
  });
  return {
    response,
    abort() {
      isAborted = true;
      abortRequest?.();
    },
  };
}

/** `raw` alternates names and values. */
function headerIn(raw: readonly Buffer[], name: string): string | null {
  let found: string | null = null;
  for (let index = 0; index < raw.length; index += 2) {
    if (raw[index]?.length !== name.length || raw[index]?.toString('latin1').toLowerCase() !== name) continue;
    // Some servers encode `Location` as UTF-8.
    const value = String(raw[index + 1]).trim();
    found = found === null ? value : `${found}, ${value}`;
  }
  return found;
}
