// Sends the clients' requests, with their headers and token.

import type { Document } from './document.js';
import { MalformedResponseError } from './errors.js';
import { isRedirect, parseDocument, redirectOf } from './responses.js';
import type { WriteOptions } from './types.js';
import { MEDIA_TYPE } from './validate.js';

const ATOMIC_MEDIA_TYPE = `${MEDIA_TYPE}; ext="https://jsonapi.org/ext/atomic"`;
/** As many as `fetch` would follow. */
const MAX_REDIRECTS = 20;

export interface TransportOptions {
  /** The base URL. In a browser it may be relative. */
  readonly url: string | URL;
  /** A function is called before each request, so that it can refresh the token. */
  readonly token?: string | (() => string | undefined | Promise<string | undefined>) | undefined;
  /** More headers for each request, which replace the client's own. Like the token, they go only to the origin of `url`. */
  readonly headers?: Readonly<Record<string, string>> | undefined;
  readonly fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
}

export interface FetchedDocument {
  readonly url: URL;
  readonly status: number;
  readonly etag: string | undefined;
  /** Empty after a 204. */
  readonly document: Document;
}

export class Transport {
  readonly root: URL;

  constructor(private readonly options: TransportOptions) {
    this.root = new URL(options.url, globalThis.location?.href);
  }

  async send(
    method: string,
    url: URL,
    options: WriteOptions,
    body?: Document,
    redirectsLeft = MAX_REDIRECTS,
  ): Promise<FetchedDocument> {
    const { fetch: send = globalThis.fetch } = this.options;
    const response = await send(url.href, {
      method,
      headers: await this.headersFor(url, options, body),
      body: body && JSON.stringify(body),
      signal: options.signal,
      // A browser hides a redirect's location, so it has to follow redirects itself.
      redirect: globalThis.location ? 'follow' : 'manual',
    });
    const { status, headers } = response;
    const text = await response.text();
    const verb = method.toUpperCase();
    if (isRedirect(status)) {
      // As `fetch` does, a write other than a POST keeps its method after a 301 or a 302.
      const head = { headers, status: verb !== 'POST' && (status === 301 || status === 302) ? 307 : status };
      const resendTo = redirectOf(verb, head, redirectsLeft);
      const location = resendTo ?? headers.get('location');
      if (location === null) throw new MalformedResponseError('it is a redirect (303) with no location', status);
      const target = new URL(location, url);
      return resendTo === undefined
        ? this.send('GET', target, { signal: options.signal }, undefined, redirectsLeft - 1)
        : this.send(method, target, options, body, redirectsLeft - 1);
    }

    if (verb === 'GET' && status === 200 && text.trim() === '') throw new MalformedResponseError('it is empty', status);
    const document = parseDocument(text, response);
    // If `fetch` followed a redirect itself, a list in response to a POST means that it was resent as a GET.
    if (verb === 'POST' && response.redirected && status === 200 && Array.isArray(document.data))
      throw new MalformedResponseError(
        `the write was redirected to ${response.url}, and may have been dropped`,
        status,
      );
    // After a redirect, relative links resolve against the final URL.
    const etag = headers.get('etag') ?? undefined;
    return { url: response.redirected ? new URL(response.url) : url, status, etag, document };
  }

  private async headersFor(
    url: URL,
    { ifMatch, idempotencyKey }: WriteOptions,
    body: Document | undefined,
  ): Promise<Record<string, string>> {
    const { token, headers = {} } = this.options;
    // A link or a redirect can lead anywhere, and the token is for one origin.
    const isSameOrigin = url.origin === this.root.origin;
    const credential = isSameOrigin && (typeof token === 'function' ? await token() : token);
    const mediaType = body?.['atomic:operations'] ? ATOMIC_MEDIA_TYPE : MEDIA_TYPE;
    const custom = isSameOrigin ? headers : {};
    const defaults = Object.entries({
      accept: mediaType,
      ...(body && { 'content-type': mediaType }),
      ...(credential && { authorization: `Bearer ${credential}` }),
      ...(ifMatch !== undefined && { 'if-match': ifMatch }),
      ...(idempotencyKey !== undefined && { 'idempotency-key': idempotencyKey }),
    });
    const replaced = Object.keys(custom).map((name) => name.toLowerCase());
    return { ...Object.fromEntries(defaults.filter(([name]) => !replaced.includes(name))), ...custom };
  }
}
