// CORS, and protection from cross-site request forgery.

import type { SiteConfig } from '../config.js';
import { HttpError, varyBy } from '../http.js';
import type { HttpRequest } from '../request.js';
import { isLoopbackHost } from './hosts.js';

const EXPOSED_HEADERS =
  'ETag, Location, Retry-After, WWW-Authenticate, X-Request-Id, Idempotency-Replayed, Content-Disposition';

function hostOf(url: string): string | undefined {
  return /^https?:\/\/([^/]+)/i.exec(url)?.[1]?.toLowerCase();
}

function isAllowed(origin: string, { corsOrigins, exposed }: SiteConfig): boolean {
  if (corsOrigins) return corsOrigins.includes('*') || corsOrigins.includes(origin.toLowerCase());
  return !exposed && isLoopbackHost(hostOf(origin) ?? '');
}

/** Whether the request's origin is neither this server nor an allowed one. */
export function isForeign(request: HttpRequest, baseUrl: string, config: SiteConfig): boolean {
  const origin = request.header('origin');
  if (origin === undefined || isAllowed(origin, config)) return false;
  return ![hostOf(baseUrl), request.header('host')?.toLowerCase()].includes(hostOf(origin) ?? '');
}

/**
 * An exposed server allows two harmless kinds of cross-site request: those with a token, and GETs, which CORS hides.
 */
export function assertOrigin(request: HttpRequest, baseUrl: string, config: SiteConfig): void {
  const isHarmless = config.exposed && (request.method === 'GET' || request.header('authorization') !== undefined);
  if (isHarmless || !isForeign(request, baseUrl, config)) return;
  throw new HttpError(
    403,
    'FORBIDDEN',
    'Requests from this Origin are not allowed. To allow them, add it to CORS_ORIGINS.',
  );
}

export function isPreflight(request: HttpRequest): boolean {
  return request.method === 'OPTIONS' && request.header('access-control-request-method') !== undefined;
}

export function addCorsHeaders(headers: Record<string, string>, request: HttpRequest, config: SiteConfig): void {
  varyBy(headers, 'Origin');
  const origin = request.header('origin');
  if (origin === undefined || !isAllowed(origin, config)) return;
  headers['access-control-allow-origin'] = origin;
  headers['access-control-expose-headers'] = EXPOSED_HEADERS;
  if (!isPreflight(request)) return;
  headers['access-control-allow-methods'] = 'GET, HEAD, POST, PUT, PATCH, DELETE';
  headers['access-control-allow-headers'] =
    request.header('access-control-request-headers') ?? 'Authorization, Content-Type';
  headers['access-control-max-age'] = '600';
}
