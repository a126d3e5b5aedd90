// Validates the options that configure each upstream's URL and headers.

import { isObject } from '../../domain/checker.js';
import { nearest } from '../../jsonapi/suggest.js';
import { UNNAMED, type UpstreamName } from '../model/types.js';
import { Boundary } from './boundary.js';
import { type HeaderOptions, headersBuilder, type RequestHeaders } from './headers.js';

export interface UpstreamOptions<Context = unknown> extends Pick<HeaderOptions<Context>, 'headers'> {
  /** The JSON:API server's base URL. */
  readonly url: string | URL;
  /** The caller's headers to forward. No others are forwarded, not even `Authorization`. */
  readonly forward?: readonly string[] | undefined;
  /** Other base URLs that its links may have. Requests still go only to `url`. */
  readonly aliases?: readonly (string | URL)[] | undefined;
}

/** `headers`, `forward` and `aliases` belong to `upstream`. */
export interface ServiceOptions<Context = never>
  extends Omit<HeaderOptions<Context>, 'authorization'>,
    Pick<HeaderOptions, 'authorization'> {
  /** The base URL of the JSON:API server for types that name no upstream. */
  readonly upstream?: string | URL | undefined;
  /** Other base URLs that its links may have. Requests still go only to `upstream`. */
  readonly aliases?: readonly (string | URL)[] | undefined;
  /** Further servers, keyed by the name used in `@resource(upstream: …)`. */
  readonly upstreams?: Readonly<Record<string, UpstreamOptions<Context>>> | undefined;
}

/** An upstream's configuration, shared by all operations. */
export interface Service {
  readonly boundary: Boundary;
  readonly headersFor: (context: unknown) => Promise<RequestHeaders>;
}

const KEYS = ['url', 'headers', 'forward', 'aliases'];

export function readServices(options: ServiceOptions): Map<UpstreamName, Service> {
  const { upstream, aliases, upstreams = {}, authorization } = options;
  if (!isObject(upstreams)) throw new Error('upstreams must be an object, such as { shop: { url: "https://…" } }.');
  const services = new Map<UpstreamName, Service>();
  if (upstream !== undefined)
    services.set(UNNAMED, { boundary: new Boundary(upstream, aliases), headersFor: headersBuilder(options, true) });
  for (const [name, config] of Object.entries(upstreams)) {
    try {
      services.set(name, namedService(name, config, authorization));
    } catch (error) {
      throw new Error(`upstreams.${name}: ${(error as Error).message}`);
    }
  }
  if (services.size === 0) throw new Error("Give upstream, the JSON:API server's base URL, or upstreams.");
  const orphan = (['headers', 'forward', 'aliases'] as const).find(
    (key) => upstream === undefined && isNonEmpty(options[key]),
  );
  if (orphan) throw new Error(`${orphan} belongs to upstream, which is not given. Put it in one of the upstreams.`);
  return services;
}

/** Whether a headers or list option is non-empty. */
export function isNonEmpty(option: unknown): boolean {
  return typeof option === 'function' || option instanceof Headers || Object.keys(option ?? {}).length > 0;
}

function namedService(
  name: string,
  config: UpstreamOptions<never>,
  authorization: HeaderOptions['authorization'],
): Service {
  if (name === UNNAMED) throw new Error('An upstream needs a name.');
  if (!isObject(config) || config instanceof URL) throw new Error('It must be an object, with a url.');
  const unknown = Object.keys(config).find((key) => !KEYS.includes(key));
  if (unknown) {
    const guess = nearest(unknown, KEYS);
    throw new Error(
      `Unknown option "${unknown}". ${guess ? `Did you mean "${guess}"?` : `It takes ${KEYS.join(', ')}.`}`,
    );
  }
  const { url, aliases, headers, forward } = config;
  return {
    boundary: new Boundary(url, aliases),
    headersFor: headersBuilder({ headers, forward, authorization }, false),
  };
}
