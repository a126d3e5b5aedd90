// Reads the options that say where the upstreams are, and which headers each of them gets.

import { isObject } from '../../domain/checker.js';
import { nearest } from '../../jsonapi/suggest.js';
import { UNNAMED, type UpstreamName } from '../model/types.js';
import { Boundary } from './boundary.js';
import { type HeaderOptions, headersFinder, type RequestHeaders } from './headers.js';

export interface UpstreamOptions<Context = unknown> extends Pick<HeaderOptions<Context>, 'headers'> {
  /** The JSON:API server's base URL. */
  readonly url: string | URL;
  /** The caller's headers to pass on. No other is, not even `Authorization`. */
  readonly forward?: readonly string[] | undefined;
  /** Other base URLs that its links may have. Requests still go only to `url`. */
  readonly aliases?: readonly (string | URL)[] | undefined;
}

/** `headers`, `forward` and `aliases` belong to `upstream`. */
export interface ServiceOptions<Context = never>
  extends Omit<HeaderOptions<Context>, 'authorization'>,
    Pick<HeaderOptions, 'authorization'> {
  /** The base URL of the JSON:API server of each type that names no other. */
  readonly upstream?: string | URL | undefined;
  /** Other base URLs that its links may have. Requests still go only to `upstream`. */
  readonly aliases?: readonly (string | URL)[] | undefined;
  /** More servers, by the names that `@resource(upstream: …)` has for them. */
  readonly upstreams?: Readonly<Record<string, UpstreamOptions<Context>>> | undefined;
}

/** An upstream, as all operations share it. */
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
    services.set(UNNAMED, { boundary: new Boundary(upstream, aliases), headersFor: headersFinder(options, true) });
  for (const [name, given] of Object.entries(upstreams)) {
    try {
      services.set(name, namedService(name, given, authorization));
    } catch (error) {
      throw new Error(`upstreams.${name}: ${(error as Error).message}`);
    }
  }
  if (services.size === 0) throw new Error("Give upstream, the JSON:API server's base URL, or upstreams.");
  const stray = (['headers', 'forward', 'aliases'] as const).find(
    (key) => upstream === undefined && isGiven(options[key]),
  );
  if (stray) throw new Error(`${stray} belongs to upstream, which is not given. Put it in one of the upstreams.`);
  return services;
}

/** Whether an option of headers, or a list, has anything in it. */
export function isGiven(option: unknown): boolean {
  return typeof option === 'function' || option instanceof Headers || Object.keys(option ?? {}).length > 0;
}

function namedService(
  name: string,
  given: UpstreamOptions<never>,
  authorization: HeaderOptions['authorization'],
): Service {
  if (name === UNNAMED) throw new Error('An upstream needs a name.');
  if (!isObject(given) || given instanceof URL) throw new Error('It must be an object, with a url.');
  const unknown = Object.keys(given).find((key) => !KEYS.includes(key));
  if (unknown) {
    const guess = nearest(unknown, KEYS);
    throw new Error(
      `Unknown option "${unknown}". ${guess ? `Did you mean "${guess}"?` : `It takes ${KEYS.join(', ')}.`}`,
    );
  }
  const { url, aliases, headers, forward } = given;
  return {
    boundary: new Boundary(url, aliases),
    headersFor: headersFinder({ headers, forward, authorization }, false),
  };
}

/** The upstream that a link is below. Where one's base URL is below another's, it is the nearer. */
export function serviceOf(
  services: ReadonlyMap<UpstreamName, Service>,
  candidates: readonly UpstreamName[],
  link: URL,
): UpstreamName | undefined {
  const depths = candidates.map((name) => services.get(name)?.boundary.depthOf(link) ?? -1);
  const deepest = Math.max(...depths);
  return deepest < 0 ? undefined : candidates[depths.indexOf(deepest)];
}
