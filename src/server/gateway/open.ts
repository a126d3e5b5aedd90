// Builds the schema and the site from the options of `teamsheet gateway`.

import { createGatewaySchema, type GatewayOptions } from '../../gateway/index.js';
import { validateHeaders } from '../../gateway/upstream/headers.js';
import { isNonEmpty } from '../../gateway/upstream/services.js';
import type { GatewayConfig } from '../config.js';
import type { Extensions } from '../options.js';
import type { Services, Site } from '../site.js';
import { openGateway } from './site.js';

export type UpstreamsOptions = Pick<
  GatewayOptions<never>,
  'upstream' | 'headers' | 'forward' | 'aliases' | 'upstreams'
>;

/** Throws if the options are invalid, or would let anybody use the gateway's own credentials. */
export function gatewaySite(
  config: GatewayConfig,
  { typeDefs, resolvers, plugins, federation }: Extensions,
  upstreamOptions: UpstreamsOptions,
): (services: Services<GatewayConfig>) => Site {
  const { guard, limits, exposed, upstreamHeaders } = config;
  // The guard's tokens are never forwarded.
  const authorization = guard && (() => undefined);
  const schema = createGatewaySchema({ ...upstreamOptions, typeDefs, resolvers, federation, limits, authorization });
  const all = [
    ...(upstreamOptions.upstream === undefined
      ? []
      : [{ ...upstreamOptions, name: undefined, url: upstreamOptions.upstream }]),
    ...Object.entries(upstreamOptions.upstreams ?? {}).map(([name, options]) => ({ ...options, name })),
  ];
  if (exposed && !guard && all.some(({ headers }) => isNonEmpty(headers)))
    throw new Error(
      'The gateway is exposed and has headers of its own, so anybody could use the upstream with them. ' +
        "Add --guard, keep it on this machine, or pass on each caller's own credential with --forward.",
    );

  const upstreams = all.map(({ name, url, headers }) => {
    const withoutCaller = name === undefined ? upstreamHeaders : {};
    return { name, url, headers: typeof headers === 'function' ? withoutCaller : validateHeaders(headers) };
  });
  const hasHeadersFunction = all.some(({ headers }) => typeof headers === 'function');
  return (services) => {
    if (guard && all.some(({ forward = [] }) => forward.some((name) => /^authorization$/i.test(name))))
      services.logger.warn(
        {},
        "forward names authorization, but with --guard that is the gateway's own, and is not passed on.",
      );
    return openGateway(services, { schema, plugins, hasHeadersFunction }, upstreams);
  };
}
