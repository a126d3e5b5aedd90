// Serves the application as a function from `Request` to `Response`.

import { Readable } from 'node:stream';
import type { ReadableStream as WebStream } from 'node:stream/web';
import type { App } from '../app.js';

export function fetchHandler(app: App): (input: Request | string | URL, init?: RequestInit) => Promise<Response> {
  return async (input, init) => {
    // Host servers pass their own arguments after a `Request`, and those are not an `init`.
    const request = typeof input === 'string' || input instanceof URL ? new Request(input, init) : input;
    const url = new URL(request.url);
    const reply = await app({
      method: request.method,
      url: url.pathname + url.search,
      secure: url.protocol === 'https:',
      address: undefined,
      signal: request.signal,
      body: request.body ? Readable.fromWeb(request.body as WebStream) : Readable.from([]),
      headers: { ...Object.fromEntries(request.headers), host: url.host },
    });
    const { status, cookies = [], body } = reply;
    const headers = new Headers(reply.headers);
    for (const cookie of cookies) headers.append('set-cookie', cookie);
    if (request.method !== 'HEAD')
      return new Response((body instanceof Readable ? Readable.toWeb(body) : body) as BodyInit, { status, headers });
    if (body instanceof Readable) body.destroy();
    return new Response(null, { status, headers });
  };
}
