// The gateway as a site: GraphQL, GraphiQL and the status routes, with no database.

import { Histogram } from 'prom-client';
import { TRAFFIC, Traffic } from '../../gateway/upstream/traffic.js';
import { ClientDisconnected } from '../../runtime/deadline.js';
import type { GatewayConfig } from '../config.js';
import { graphqlErrorReply } from '../graphql/endpoint.js';
import { assertJsonType, assertMethod, HttpError, type Reply } from '../http.js';
import { DURATION_BUCKETS } from '../metrics.js';
import { graphqlTypesFor } from '../negotiation.js';
import type { HttpRequest } from '../request.js';
import { graphiqlAsset } from '../routes/graphiql.js';
import { statusRoutes } from '../routes/status.js';
import type { Surface } from '../routes/surface.js';
import type { Services, Site } from '../site.js';
import { guardOf } from './guard.js';
import { createPipeline, type PipelineOptions } from './pipeline.js';
import { type ProbeTarget, upstreamsReadiness } from './readiness.js';
import { tryShortcut } from './shortcut.js';

/** Each route is served under any path prefix. */
const ROUTE = /\/(graphql|health|ready|metrics)\/?$/;
const MAX_FAILURES_LOGGED = 5;

export function openGateway(
  services: Services<GatewayConfig>,
  options: PipelineOptions,
  upstreams: ProbeTarget[],
): Site {
  const { config, logger, metrics } = services;
  const guard = guardOf(config);
  const pipeline = createPipeline(services, guard, options);
  const { endpoint, hasPlugins } = pipeline;
  const graphiql = graphiqlAsset({ title: 'Teamsheet gateway', tokenName: 'teamsheet gateway token' });
  const durations = new Histogram({
    name: 'teamsheet_upstream_request_duration_seconds',
    help: "Time until the upstream's whole answer has come, or the request has failed.",
    labelNames: ['method', 'status', 'upstream'] as const,
    buckets: DURATION_BUCKETS,
    registers: [metrics.registry],
  });

  /** Upstream failures reach the caller under status 200, so they are added to the request's log line. */
  function trafficOf(request: HttpRequest): Traffic {
    const failures: object[] = [];
    let count = 0;
    return new Traffic(({ upstream, method, path, status, ms, failure }) => {
      const named = upstream === undefined ? undefined : { upstream };
      durations.observe({ method, status, ...named }, ms / 1000);
      if (!failure) return;
      if (++count <= MAX_FAILURES_LOGGED)
        failures.push({ ...named, method, path: path.slice(0, 200), status, code: failure });
      request.logFields = { upstream: { failed: count, failures } };
    });
  }

  async function graphql(request: HttpRequest): Promise<Reply> {
    const { header, isRead } = request;
    const { json, prefersPage } = graphqlTypesFor(header('accept'));
    if (isRead && (prefersPage || request.query === '')) return graphiql(request);
    const caller = await guard.admit(request);
    if (!json) throw new HttpError(406, 'NOT_ACCEPTABLE', 'Accept application/json');
    if (!isRead) assertJsonType(header('content-type'));
    const body = await request.readBody(config.requestTimeoutMs);
    const context = { ...caller, [TRAFFIC]: trafficOf(request) };
    const reply = await (tryShortcut(pipeline, request, body, json, context) ??
      endpoint.answer({ http: request }, body, context));
    if (request.raw.signal.aborted) throw new ClientDisconnected();
    return reply;
  }

  const routes: Record<string, Surface['handle']> = {
    graphql,
    ...statusRoutes(services, {
      readiness: upstreamsReadiness(upstreams, config.limits.timeoutMs, logger),
      assertAdmin: guard.assertAdmin,
      hasPlugins,
    }),
  };
  const surface: Surface = {
    formatError: graphqlErrorReply,
    async handle(request) {
      const { method, path, isRead, baseUrl } = request;
      assertMethod(method, 'GET', 'POST');
      const route = routes[ROUTE.exec(path)?.[1] ?? ''];
      if (route) return route(request);
      if (path === '/' && isRead) return { status: 302, headers: { location: `${baseUrl}/graphql` } };
      throw new HttpError(404, 'NOT_FOUND', 'GraphQL is served at /graphql');
    },
  };
  return {
    surfaces: new Map(['', ...Object.keys(routes)].map((name) => [name, surface])),
    withoutPrefix: (path) => ROUTE.exec(path)?.[0] ?? path,
    readCaching: 'no-store',
    close: async () => endpoint.yoga.dispose(),
  };
}
