// Static assets, and what the HTML pages share.

import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { createGunzip, gzip } from 'node:zlib';
import { once } from '../../domain/once.js';
import type { Reply } from '../http.js';
import { codingFor } from '../negotiation.js';
import type { HttpRequest } from '../request.js';

export const HTML = 'text/html; charset=utf-8';
/** Nothing is loaded from another site, and no other site may frame a page (clickjacking). */
export const CSP = "default-src 'self' 'unsafe-inline' 'unsafe-eval' blob: data:; frame-ancestors 'none'";

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/**
 * `code` may hold the source text of functions. Where esbuild has compiled them, as in `npm run dev`, they call a helper of its
 * own that keeps their names.
 */
export function inlineScript(code: string): string {
  return `<script>{ const __name = (value) => value; ${code}; }</script>`;
}

export type Asset = (request: HttpRequest) => Promise<Reply>;

/** Loads the content on the first request, and caches it compressed. */
export function asset(contentType: string, load: () => Promise<string | Buffer>): Asset {
  const compressed = once(async () => promisify(gzip)(await load()));
  return async (request) => {
    const headers = { 'content-type': contentType, 'content-security-policy': CSP, vary: 'Accept, Accept-Encoding' };
    return codingFor(request.header('accept-encoding'), ['gzip'])
      ? { status: 200, headers: { ...headers, 'content-encoding': 'gzip' }, body: await compressed() }
      : { status: 200, headers, body: Readable.from([await compressed()]).pipe(createGunzip()) };
  };
}
