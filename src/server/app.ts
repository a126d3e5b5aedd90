// Handles every HTTP request, for both the roster and the gateway.

import { Readable } from 'node:stream';
import { SpanKind } from '@opentelemetry/api';
import { inSpan, markFailed, parentFrom } from '../runtime/tracing.js';
import { assertLocal, baseUrlOf } from './access/hosts.js';
import { addCorsHeaders, assertOrigin, isPreflight } from './access/origins.js';
import { type Reply, toHttpError, varyBy } from './http.js';
import { EVENT_STREAM } from './negotiation.js';
import { HttpRequest, type RawHttpRequest } from './request.js';
import { firstSegment, type Surface } from './routes/surface.js';
import type { Services, Site } from './site.js';

export type App = (raw: RawHttpRequest) => Promise<Reply>;

const KNOWN_METHODS: ReadonlySet<string> = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']);

/** The status that logs and metrics record when the client disconnects before the response, as in nginx. */
const CLIENT_CLOSED_REQUEST = 499;

/** Validates a request, routes it to its surface, adds the common headers, and logs it. It never throws. */
export function createApp({ config, logger, metrics, closing }: Services, site: Site): App {
  const fallback = site.surfaces.get('') as Surface;

  async function answer(request: HttpRequest, surface: Surface): Promise<Reply> {
    try {
      assertLocal(request, config);
      if (isPreflight(request)) return { status: 204, headers: {} };
      request.baseUrl = baseUrlOf(request, config);
      assertOrigin(request, request.baseUrl, config);
      return await surface.handle(request);
    } catch (error) {
      const httpError = toHttpError(error);
      if (httpError.status >= 500) request.report(error);
      const reply = surface.formatError(httpError);
      Object.assign(reply.headers, httpError.headers);
      return reply;
    }
  }

  function addHeaders({ status, headers }: Reply, request: HttpRequest): void {
    headers['x-request-id'] = request.id;
    headers['x-content-type-options'] = 'nosniff';
    if (status === 401) headers['www-authenticate'] ??= 'Bearer realm="Teamsheet"';
    if (status === 503) headers['retry-after'] ??= '1';
    Object.assign(headers, request.replyHeaders);
    if (closing.aborted) headers.connection = 'close';
    varyBy(headers, 'Accept', 'Authorization');
    if (headers['content-type']?.startsWith(EVENT_STREAM)) {
      // nginx would otherwise buffer the events.
      Object.assign(headers, { 'cache-control': 'no-store, no-cache, no-transform', 'x-accel-buffering': 'no' });
    } else headers['cache-control'] ??= request.isRead && status < 400 ? site.readCaching : 'no-store';
    addCorsHeaders(headers, request, config);
  }

  function log(
    { id: requestId, method, path, logFields }: HttpRequest,
    route: string,
    status: number,
    ms: number,
  ): void {
    const isProbe = status < 400 && (route === '/health' || route === '/ready');
    // The query string is left out: it may hold tokens and people's names.
    const line = { requestId, method, path: path.slice(0, 200), status, ms: Math.round(ms * 10) / 10 };
    logger[logFields ? 'warn' : isProbe ? 'debug' : 'info'](Object.assign(line, logFields), 'request');
  }

  return (raw) => {
    const startedAt = performance.now();
    const request = new HttpRequest(raw, logger);
    request.path = site.withoutPrefix(request.path);
    const name = firstSegment(request.path);
    const surface = site.surfaces.get(name);
    const route = surface ? `/${name}` : 'other';
    const method = KNOWN_METHODS.has(request.method) ? request.method : 'other';
    const attributes = { 'http.request.method': method, 'http.route': route, 'teamsheet.request_id': request.id };

    return inSpan(
      `${method} ${route}`,
      { kind: SpanKind.SERVER, attributes },
      async (span) => {
        const reply = await answer(request, surface ?? fallback);
        addHeaders(reply, request);
        if (reply.body instanceof Readable) reply.body.once('close', request.cleanUp);
        else request.cleanUp();

        const ms = performance.now() - startedAt;
        const status = reply.status >= 500 && raw.signal.aborted ? CLIENT_CLOSED_REQUEST : reply.status;
        metrics.requests.observe({ surface: route, method, status }, ms / 1000);
        log(request, route, status, ms);
        span.setAttribute('http.response.status_code', status);
        if (status >= 500) markFailed(span, status);
        return reply;
      },
      parentFrom(raw.headers),
    );
  };
}
