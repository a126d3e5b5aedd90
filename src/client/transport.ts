import type { Document } from './document.js';
import { MalformedResponseError } from './errors.js';
import type { WriteOptions } from './types.js';
import { readDocument } from './validate.js';

const MEDIA_TYPE = 'application/vnd.api+json';
const ATOMIC_MEDIA_TYPE = `${MEDIA_TYPE}; ext="https://jsonapi.org/ext/atomic"`;

export interface TransportOptions {
  /** The server, or its `/jsonapi`. In a browser it may be relative. */
  readonly url: string | URL;
  /** A function is asked before each request, so that it can renew the token. */
  readonly token?: string | (() => string | undefined | Promise<string | undefined>);
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

export interface Answer {
  readonly url: URL;
  readonly status: number;
  readonly etag: string | undefined;
  /** Empty after a 204. */
  readonly document: Document;
}

export class Transport {
  private readonly root: URL;

  constructor(private readonly options: TransportOptions) {
    this.root = new URL(options.url, globalThis.location?.href);
    this.root.pathname = this.root.pathname.replace(/(\/jsonapi)?\/*$/, '/jsonapi/');
  }

  urlOf(segments: readonly string[], search?: URLSearchParams): URL {
    // These would not stay segments, and the request would go to some other resource.
    if (segments.some((segment) => /^\.{0,2}$/.test(segment ?? '')))
      throw new TypeError(`An id is missing in ${segments.join('/')}`);
    const url = new URL(segments.map(encodeURIComponent).join('/'), this.root);
    url.search = search?.toString() ?? '';
    return url;
  }

  async send(
    method: string,
    url: URL,
    { signal, ifMatch, idempotencyKey }: WriteOptions,
    body?: Document,
  ): Promise<Answer> {
    const { token, fetch: send = globalThis.fetch } = this.options;
    // A link can lead anywhere, and the token is for one origin.
    const credential =
      url.origin !== this.root.origin ? undefined : typeof token === 'function' ? await token() : token;
    const mediaType = body?.['atomic:operations'] ? ATOMIC_MEDIA_TYPE : MEDIA_TYPE;
    const headers = {
      accept: mediaType,
      ...(body && { 'content-type': mediaType }),
      ...(credential && { authorization: `Bearer ${credential}` }),
      ...(ifMatch !== undefined && { 'if-match': ifMatch }),
      ...(idempotencyKey !== undefined && { 'idempotency-key': idempotencyKey }),
    };
    const response = await send(url.href, { method, headers, body: body && JSON.stringify(body), signal });
    const { status } = response;
    const document = status === 204 ? {} : readDocument(parse(await response.text(), status), response);
    return { url, status, etag: response.headers.get('etag') ?? undefined, document };
  }
}

function parse(text: string, status: number): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new MalformedResponseError(`it is not JSON, but starts with ${JSON.stringify(text.slice(0, 60))}`, status);
  }
}
