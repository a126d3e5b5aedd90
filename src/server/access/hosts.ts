// Determines a request's host and client address, behind proxies too.

import type { SiteConfig } from '../config.js';
import { HttpError } from '../http.js';
import type { HttpRequest } from '../request.js';
import { isLoopback } from './loopback.js';

const HOST = /^([\w.-]{1,253}|\[[\da-f:.]{2,45}\])(:\d{1,5})?$/i;

export function isLoopbackHost(hostAndPort: string): boolean {
  return isLoopback(HOST.exec(hostAndPort)?.[1] ?? '');
}

/** Each proxy appends to a forwarded header, so only the last few entries can be trusted. */
function forwarded(request: HttpRequest, name: string, { trustedProxies }: SiteConfig): string | undefined {
  if (trustedProxies === 0) return undefined;
  return request.header(name)?.split(',').slice(-trustedProxies)[0]?.trim() || undefined;
}

export function clientAddress(request: HttpRequest, config: SiteConfig): string {
  return forwarded(request, 'x-forwarded-for', config)?.slice(0, 64) ?? request.raw.address ?? 'unknown';
}

export function baseUrlOf(request: HttpRequest, config: SiteConfig): string {
  if (config.publicUrl) return config.publicUrl;
  const host = forwarded(request, 'x-forwarded-host', config) ?? request.header('host') ?? 'localhost';
  if (!HOST.test(host)) throw new HttpError(400, 'BAD_REQUEST', 'The Host header is not a host name');
  const protocol = forwarded(request, 'x-forwarded-proto', config) ?? (request.raw.secure ? 'https' : 'http');
  return `${protocol === 'https' ? 'https' : 'http'}://${host}`;
}

/** A local server trusts its callers, so it must reject DNS rebinding and other machines. */
export function assertLocal(request: HttpRequest, { exposed }: SiteConfig): void {
  if (exposed) return;
  if (isLoopbackHost(request.header('host') ?? 'localhost') && isLoopback(request.raw.address ?? '::1')) return;
  throw new HttpError(
    403,
    'FORBIDDEN',
    'A local server answers only this machine, with a Host of localhost. To serve others, set PUBLIC_URL and a token.',
  );
}
