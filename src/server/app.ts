// Routes each HTTP request to its surface.

import { randomUUID } from 'node:crypto';
import { assertLocal, baseUrlOf } from './access/hosts.js';
import { addCorsHeaders, assertOrigin, isPreflight } from './access/origins.js';
import { Call, type Services } from './call.js';
import { graphqlSurface } from './graphql/surface.js';
import { type Incoming, type Reply, toHttpError, varyBy } from './http.js';
import { apiSurface } from './routes/api.js';
import { exportSurface, importSurface } from './routes/csv.js';
import { assetSurface, homeSurface } from './routes/home.js';
import { jsonApiSurface } from './routes/jsonapi.js';
import { healthSurface, metricsSurface, readySurface } from './routes/status.js';
import type { Surface } from './routes/surface.js';

export type App = (incoming: Incoming) => Promise<Reply>;

const KNOWN_METHODS: ReadonlySet<string> = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']);

/** The status that logs and metrics give a request whose caller left before its answer, as nginx's do. */
const CALLER_LEFT = 499;

/** Checks a request, passes it to its surface, adds the common headers and logs it. It never throws. */
export function createApp(services: Services): App {
  const { config, logger, metrics, closing } = services;
  const surfaces: ReadonlyMap<string, Surface> = new Map([
    ['', homeSurface],
    ['assets', assetSurface],
    ['graphql', graphqlSurface(services)],
    ['jsonapi', jsonApiSurface(services)],
    ['api', apiSurface],
    ['import', importSurface],
    ['export', exportSurface],
    ['health', healthSurface],
    ['ready', readySurface],
    ['metrics', metricsSurface],
  ]);
  const prefix = config.publicUrl ? new URL(config.publicUrl).pathname.replace(/\/$/, '') : '';

  /** A proxy may pass on the prefix of `PUBLIC_URL` or take it off. */
  function withoutPrefix(path: string): string {
    const rest = prefix && `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) : undefined;
    return rest !== undefined && surfaces.has(firstSegment(rest)) ? rest : path;
  }

  async function answer(call: Call, surface: Surface): Promise<Reply> {
    const { incoming } = call;
    try {
      assertLocal(incoming, config);
      if (isPreflight(incoming)) return { status: 204, headers: {} };
      call.baseUrl = baseUrlOf(incoming, config);
      assertOrigin(incoming, call.baseUrl, config);
      return await surface.answer(call);
    } catch (error) {
      const refusal = toHttpError(error);
      if (refusal.status >= 500) call.report(error);
      const reply = surface.refuse(refusal);
      Object.assign(reply.headers, refusal.headers);
      return reply;
    }
  }

  return async (incoming) => {
    const startedAt = performance.now();
    const { method, url } = incoming;
    const mark = url.indexOf('?');
    const path = withoutPrefix(mark < 0 ? url : url.slice(0, mark));
    const call = new Call(services, incoming, requestIdOf(incoming), path, mark < 0 ? '' : url.slice(mark + 1));
    const name = firstSegment(path);
    const reply = await answer(call, surfaces.get(name) ?? homeSurface);

    const { status, headers } = reply;
    headers['x-request-id'] = call.id;
    headers['x-content-type-options'] = 'nosniff';
    if (status === 401) headers['www-authenticate'] = 'Bearer realm="Teamsheet"';
    if (status === 503) headers['retry-after'] = '1';
    if (call.replayed) headers['idempotency-replayed'] = 'true';
    if (closing.aborted) headers.connection = 'close';
    addCacheHeaders(reply, call);
    addCorsHeaders(headers, incoming, config);

    const ms = performance.now() - startedAt;
    const outcome = status >= 500 && incoming.whenLeft().aborted ? CALLER_LEFT : status;
    metrics.requests.observe(
      {
        surface: surfaces.has(name) ? `/${name}` : 'other',
        method: KNOWN_METHODS.has(method) ? method : 'other',
        status: outcome,
      },
      ms / 1000,
    );
    // The query string is left out: it may hold tokens and people's names.
    const level = status < 400 && (name === 'health' || name === 'ready') ? 'debug' : 'info';
    logger[level](
      { requestId: call.id, method, path: path.slice(0, 200), status: outcome, ms: Math.round(ms * 10) / 10 },
      'request',
    );
    return reply;
  };
}

/** No shared cache may keep an answer, and a browser must ask before it uses one again. */
function addCacheHeaders({ status, headers }: Reply, { isRead }: Call): void {
  varyBy(headers, 'Accept', 'Authorization');
  if (headers['content-type']?.startsWith('text/event-stream')) {
    // nginx would otherwise hold events back until it had a buffer's worth.
    Object.assign(headers, { 'cache-control': 'no-store, no-cache, no-transform', 'x-accel-buffering': 'no' });
  } else headers['cache-control'] ??= isRead && status < 400 ? 'private, no-cache' : 'no-store';
}

function firstSegment(path: string): string {
  return path.split('/', 2)[1] ?? '';
}

function requestIdOf(incoming: Incoming): string {
  const given = incoming.header('x-request-id');
  return given && /^[\w.:-]{1,100}$/.test(given) ? given : randomUUID();
}
