// What one GraphQL operation has fetched, for one caller. Nothing in it outlives the operation.

import { hash } from 'node:crypto';
import DataLoader from 'dataloader';
import { type GraphQLResolveInfo, Kind } from 'graphql';
import { LRUCache } from 'lru-cache';
import { type Document, hrefOf, type IdentifierObject, keyOf, type ResourceObject } from '../client/document.js';
import { withParameters } from '../client/links.js';
import { TeamsheetError } from '../domain/errors.js';
import { measure } from '../graphql/measure.js';
import { Boundary } from './boundary.js';
import { gatewayError, isNotFound, malformed, Refusal, tooMany } from './errors.js';
import { DEFAULT_LIMITS, type GatewayLimits } from './limits.js';
import { fallbacksOf, type RequestPlan, searchOf } from './plan.js';
import { TRAFFIC, type Traffic } from './traffic.js';
import { Upstream, type UpstreamAnswer, type UpstreamCaller, type UpstreamFetch } from './upstream.js';

export interface SessionOptions {
  /** The JSON:API server's base URL. */
  readonly upstream: string | URL;
  readonly fetch?: UpstreamFetch | undefined;
  /** The `Authorization` header to send. By default it is that of the context's `request` or `req`, or its `authorization`. */
  readonly authorization?: ((context: never) => string | null | undefined) | undefined;
  readonly limits?: Partial<GatewayLimits> | undefined;
}

/** One document, with its resources by their keys. */
export interface Fetched extends UpstreamAnswer {
  readonly session: Session;
  readonly resources: ReadonlyMap<string, ResourceObject>;
}

/** A resource, as its resolvers get it. */
export interface Reached {
  readonly resource: ResourceObject;
  readonly from: Fetched;
  /** The one that led here. */
  readonly identifier?: IdentifierObject;
}

interface NextPage {
  readonly href: string;
  readonly emptyBefore: number;
}

/** A resource that was not included, with the ways to it. */
interface WantedResource {
  readonly identifier: IdentifierObject;
  readonly related: URL | undefined;
  readonly own: () => URL;
}

/** The statuses by which servers refuse a parameter. */
const REFUSING = new Set([400, 403, 422, 501]);
const SHAPING = /^(include$|fields\b)/;

export class Session {
  private objects: number;
  private readonly tooLarge;

  /** Every page of a link. */
  private readonly byLink = new DataLoader<URL, readonly Fetched[], string>(
    (urls) => Promise.all(urls.map((url) => this.pagesAt(url).catch((error: Error) => error))),
    { cacheKeyFn: ({ href }) => href, batch: false },
  );
  private readonly byIdentifier = new DataLoader<WantedResource, Reached | null, string>(
    (all) => Promise.all(all.map((wanted) => this.find(wanted).catch((error: Error) => error))),
    { cacheKeyFn: ({ identifier }) => keyOf(identifier), batch: false },
  );

  constructor(
    readonly upstream: Upstream,
    private readonly mostObjects: number,
    /** By a request's shape, which of its fallbacks the upstream last took from this caller. */
    private readonly accepted: { get(key: string): number | undefined; set(key: string, index: number): void },
  ) {
    this.objects = Math.round(upstream.traffic.objectShare * mostObjects);
    this.tooLarge = tooMany('objects', mostObjects);
  }

  /** A query can go round the cycles of one small document without end, so what it gives is counted. */
  count<Items extends readonly unknown[]>(items: Items): Items {
    this.objects += Math.max(items.length, 1);
    this.upstream.traffic.objectShare = this.objects / this.mostObjects;
    if (this.objects > this.mostObjects) throw this.tooLarge;
    return items;
  }

  /** Reads a URL with as much of the plan as the upstream takes. */
  async read(url: URL, type: string, plan: RequestPlan): Promise<Fetched> {
    const shape = `${type} ${searchOf(plan)}`;
    const fallbacks = fallbacksOf(plan);
    let index = this.accepted.get(shape) ?? 0;
    for (;;) {
      const tried = fallbacks[index] as RequestPlan;
      const shaped = withParameters(url, [...searchOf(tried)], (name) => SHAPING.test(name));
      try {
        const fetched = this.indexed(await this.upstream.send('GET', shaped));
        if (index > 0 && this.accepted.get(shape) !== index) this.accepted.set(shape, index);
        return fetched;
      } catch (error) {
        const from = index;
        index = fallbacks.findIndex((next, at) => at > from && mayCure(error, tried, next));
        if (index < 0) throw error;
      }
    }
  }

  async write(method: string, url: URL, body?: Document): Promise<Fetched> {
    this.byLink.clearAll();
    this.byIdentifier.clearAll();
    return this.indexed(await this.upstream.send(method, url, body));
  }

  pages(url: URL): Promise<readonly Fetched[]> {
    return this.byLink.load(url);
  }

  /** Null if the upstream has no such resource. */
  resource(wanted: WantedResource): Promise<Reached | null> {
    return this.byIdentifier.load(wanted);
  }

  private async find({ identifier, related, own }: WantedResource): Promise<Reached | null> {
    const orNothing = (error: unknown): readonly Fetched[] => {
      if (isNotFound(error)) return [];
      throw error;
    };
    for (const urlOf of related ? [() => related, own] : [own]) {
      for (const from of await this.pages(urlOf()).catch(orNothing)) {
        const resource = from.resources.get(keyOf(identifier));
        if (resource) return { resource, from };
      }
    }
    return null;
  }

  private async pagesAt(start: URL): Promise<Fetched[]> {
    const pages: Fetched[] = [];
    let next: NextPage | undefined;
    for (let url: URL | undefined = start; url; ) {
      const page = this.indexed(await this.upstream.send('GET', url));
      if (page.document.data === undefined && page.status !== 204) throw malformed('it has no data', page.status);
      pages.push(page);
      next = nextOf(page, next?.emptyBefore ?? 0);
      url = next && this.upstream.boundary.follow(next.href, page.url);
      if (!pages.some((each) => each.url.href === url?.href)) continue;
      if (next?.emptyBefore) break;
      throw malformed('its next page is an earlier one');
    }
    return pages;
  }

  private indexed(answer: UpstreamAnswer): Fetched {
    const { data, included } = answer.document;
    const resources = new Map<string, ResourceObject>();
    for (const each of [included ?? [], data ?? []].flat()) {
      const known = resources.get(keyOf(each));
      const attributes = { ...known?.attributes, ...each.attributes };
      resources.set(
        keyOf(each),
        known
          ? { ...known, ...each, attributes, relationships: { ...known.relationships, ...each.relationships } }
          : each,
      );
    }
    return { ...answer, session: this, resources };
  }
}

/** A server that filters after paging gives empty pages with more to come. Others give a next link for ever. */
const MOST_EMPTY_PAGES = 3;

/** The way on from a page, given how many empty ones came just before it. */
export function nextOf({ document: { data, links } }: UpstreamAnswer, emptyBefore: number): NextPage | undefined {
  const href = hrefOf(links?.next);
  if (!Array.isArray(data) || href === undefined) return undefined;
  const empty = data.length > 0 ? 0 : emptyBefore + 1;
  return empty > MOST_EMPTY_PAGES ? undefined : { href, emptyBefore: empty };
}

/** Whether the next plan leaves out what the upstream objected to. Where it does not say what that is, any might. */
function mayCure(error: unknown, tried: RequestPlan, next: RequestPlan): boolean {
  if (!(error instanceof Refusal) || !REFUSING.has(error.status)) return false;
  const blamed = error.objects.flatMap(({ source }) => source?.parameter ?? []).map(String);
  if (blamed.length === 0) return error.status !== 403;
  const isLeftOut = (name: string): boolean =>
    name === 'include'
      ? String(next.include) !== String(tried.include)
      : SHAPING.test(name) && next.fields.size < tried.fields.size;
  return blamed.every(isLeftOut);
}

interface UsualContext {
  readonly request?: {
    readonly headers?: Headers | { readonly authorization?: string };
    readonly signal?: AbortSignal;
  };
  readonly req?: UsualContext['request'];
  readonly authorization?: string;
  readonly [TRAFFIC]?: Traffic;
}

function callerIn(context: UsualContext | undefined): UpstreamCaller {
  const { headers, signal } = context?.request ?? context?.req ?? {};
  const given = headers && 'get' in headers ? headers.get('authorization') : headers?.authorization;
  return {
    authorization: context?.authorization ?? given ?? undefined,
    signal: signal instanceof AbortSignal ? signal : undefined,
  };
}

export type SessionFinder = (context: unknown, info: GraphQLResolveInfo) => Session;

export function sessionFinder({ upstream, fetch, authorization, limits }: SessionOptions): SessionFinder {
  const boundary = new Boundary(upstream);
  // A server may give all requests one context, but each execution has variables of its own.
  const sessions = new WeakMap<object, { readonly context: unknown; readonly session: Session }>();
  const accepted = new LRUCache<string, number>({ max: 10_000, ttl: 10 * 60_000 });

  return (context, { variableValues, operation, fragments }) => {
    const known = sessions.get(variableValues);
    if (known && known.context === context) return known.session;
    const usual = callerIn(context as UsualContext | undefined);
    const caller = authorization ? { ...usual, authorization: authorization(context as never) ?? undefined } : usual;
    const keyOfShape = (shape: string): string => hash('sha256', `${caller.authorization}\n${shape}`);
    try {
      const { mostObjects } = measure({ kind: Kind.DOCUMENT, definitions: [operation, ...Object.values(fragments)] });
      const session = new Session(
        new Upstream(
          boundary,
          caller,
          { ...DEFAULT_LIMITS, ...limits },
          fetch,
          (context as UsualContext | undefined)?.[TRAFFIC],
        ),
        mostObjects,
        {
          get: (shape) => accepted.get(keyOfShape(shape)),
          set: (shape, index) => accepted.set(keyOfShape(shape), index),
        },
      );
      sessions.set(variableValues, { context, session });
      return session;
    } catch (error) {
      throw error instanceof TeamsheetError ? gatewayError(error.extensions.code, error.message) : error;
    }
  };
}
