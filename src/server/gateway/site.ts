// The gateway as a site: GraphQL, GraphiQL and the status routes, with no database.

import type { GraphQLSchema } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { Histogram } from 'prom-client';
import { assertRole, type Role } from '../../domain/access.js';
import { TRAFFIC, Traffic, type UpstreamOutcome } from '../../gateway/upstream/traffic.js';
import { Gate } from '../access/gate.js';
import type { GatewayConfig } from '../config.js';
import { graphqlRefusal } from '../graphql/endpoint.js';
import { assertJsonType, assertMethod, HttpError, type Reply } from '../http.js';
import { DURATION_BUCKETS } from '../metrics.js';
import { graphqlTypesFor } from '../negotiation.js';
import type { HttpRequest } from '../request.js';
import { graphiqlAsset } from '../routes/assets.js';
import { statusRoutes } from '../routes/status.js';
import type { Surface } from '../routes/surface.js';
import type { Services, Site } from '../site.js';
import { createPipeline } from './pipeline.js';
import { upstreamReadiness } from './readiness.js';

export interface GatewaySiteOptions {
  readonly schema: GraphQLSchema;
  readonly upstream: string;
  /** The gateway's own headers, as far as they need no caller. */
  readonly headers?: Readonly<Record<string, string>>;
  readonly plugins: readonly Plugin[];
}

/** Each is served below any prefix. */
const ROUTE = /\/(graphql|health|ready|metrics)\/?$/;
const MOST_FAILURES_LOGGED = 5;

export function openGateway(
  services: Services<GatewayConfig>,
  { schema, upstream, headers = {}, plugins }: GatewaySiteOptions,
): Site {
  const { config, logger, metrics } = services;
  const endpoint = createPipeline(services, schema, plugins);
  const graphiql = graphiqlAsset({ title: 'Teamsheet gateway' });
  const durations = new Histogram({
    name: 'teamsheet_upstream_request_duration_seconds',
    help: "Time until the upstream's whole answer has come, or the request has failed.",
    labelNames: ['method', 'status'] as const,
    buckets: DURATION_BUCKETS,
    registers: [metrics.registry],
  });

  /** An upstream's failure reaches the caller as a GraphQL error under 200, so the request's line in the log tells of it. */
  function trafficOf(request: HttpRequest): Traffic {
    const failures: object[] = [];
    let count = 0;
    return new Traffic(({ method, path, status, ms, failure }: UpstreamOutcome) => {
      durations.observe({ method, status }, ms / 1000);
      if (!failure) return;
      if (++count <= MOST_FAILURES_LOGGED) failures.push({ method, path: path.slice(0, 200), status, code: failure });
      request.trouble = { upstream: { failed: count, failures } };
    });
  }

  async function graphql(request: HttpRequest): Promise<Reply> {
    const { header, isRead } = request;
    const { json, prefersPage } = graphqlTypesFor(header('accept'));
    if (isRead && (prefersPage || request.query === '')) return graphiql(request);
    if (!json) throw new HttpError(406, 'NOT_ACCEPTABLE', 'Accept application/json');
    if (!isRead) assertJsonType(header('content-type'));
    const body = await request.readBody(config.requestTimeoutMs);
    return endpoint.answer({ http: request }, body, { [TRAFFIC]: trafficOf(request) });
  }

  const routes: Record<string, Surface['answer']> = {
    graphql,
    ...statusRoutes(services, {
      readiness: upstreamReadiness(upstream, headers, config.limits.timeoutMs, logger),
      assertAdmin: adminCheck(config),
      hasPlugins: plugins.length > 0,
    }),
  };
  const surface: Surface = {
    refuse: graphqlRefusal,
    async answer(request) {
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

/** Only this machine can reach a local gateway. An exposed one keeps its metrics for the bearer of `ADMIN_TOKEN`. */
function adminCheck({ exposed, adminToken }: GatewayConfig): (request: HttpRequest) => Promise<void> {
  const tokens = new Map<Role, string>(adminToken ? [['admin', adminToken]] : []);
  const gate = new Gate({ tokens, jwt: undefined, anonymousRole: 'none', rateLimit: 0 });
  return async ({ header }) => {
    if (!exposed) return;
    if (!adminToken)
      throw new HttpError(403, 'FORBIDDEN', 'An exposed gateway serves its metrics only if ADMIN_TOKEN is set.');
    assertRole(await gate.admit(header('authorization'), ''), 'admin');
  };
}
