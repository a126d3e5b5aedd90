// The state of one GraphQL operation. It has a session for each upstream, which caches and batches reads so that no URL
// or resource is fetched twice. No data outlives the operation.

import { type IdentifierObject, keyOf } from '../../client/document.js';
import { isUnreadable, malformed, StatusError } from '../errors.js';
import type { Conventions, GatewayResource, UpstreamName } from '../model/types.js';
import { batchLoader } from './batches.js';
import {
  attributeNamesOf,
  fallbacksOf,
  mayFix,
  planKeyOf,
  type RequestPlan,
  rejectedParameters,
  withPlan,
} from './fallbacks.js';
import { type Fetched, type Loaded, ResourceIndex } from './fetched.js';
import type { RequestHeaders } from './headers.js';
import type { Operation } from './operation.js';
import { allPages, nextPageOf } from './paging.js';
import type { RequestOptions, Upstream, UpstreamResponse } from './upstream.js';

/** A request for a resource that was not included. */
export interface Lookup {
  readonly identifier: IdentifierObject;
  readonly type: GatewayResource;
  readonly related?: URL | undefined;
  /** The include paths to request with it. */
  readonly include?: readonly string[] | undefined;
}

/** The resource, or the error status. Undefined if there is no URL to fetch it from. */
export type Found = Loaded | number | undefined;

/** By the shape of a request, which of its fallbacks the upstream last took from this caller. */
export interface AcceptedPlans {
  get(shape: string): number | undefined;
  set(shape: string, index: number): void;
}

export class Session {
  /** Keyed by a prefix for the kind of entry, followed by a URL or resource key. */
  private readonly cache = new Map<string, unknown>();

  constructor(
    readonly operation: Operation,
    readonly name: UpstreamName,
    readonly upstream: Upstream,
    readonly conventions: Conventions,
    private readonly accepted: (headers: RequestHeaders) => AcceptedPlans,
  ) {}

  urlOf(path: string, values: Readonly<Record<string, unknown>>): URL {
    return this.upstream.boundary.urlOf(path, values, this.conventions.ids === 'PATHS');
  }

  /** Reads a URL with the plan, falling back to simpler plans if the upstream rejects it. */
  async read(url: URL, plan: RequestPlan): Promise<Fetched> {
    const shape = planKeyOf(plan);
    const accepted = this.accepted(await this.upstream.caller.headers());
    const fallbacks = (): RequestPlan[] => fallbacksOf(plan, this.conventions.fieldsets === 'REQUIRED');
    const planAt = (index: number): RequestPlan => (index === 0 ? plan : (fallbacks().at(index) ?? plan));
    for (let index = accepted.get(shape) ?? 0; ; ) {
      try {
        const fetched = await this.get(withPlan(url, planAt(index)));
        if (index > 0 && accepted.get(shape) !== index) accepted.set(shape, index);
        return fetched;
      } catch (error) {
        const from = index;
        index = fallbacks().findIndex((next, at) => at > from && mayFix(error, planAt(from), next));
        if (index < 0) throw error;
        // If the simplest request also fails, the plan was not the cause, so skip the remaining fallbacks.
        if (error instanceof StatusError && rejectedParameters(error).length === 0)
          await this.get(withPlan(url, planAt(-1)));
      }
    }
  }

  readAnyJson(url: URL): Promise<UpstreamResponse> {
    return this.cached(`json ${url.href}`, () => this.upstream.send('GET', url, { isAnyJson: true }));
  }

  write(method: string, url: URL, options: RequestOptions): Promise<UpstreamResponse> {
    this.operation.invalidate();
    return this.upstream.send(method, url, options);
  }

  invalidate(): void {
    this.cache.clear();
  }

  /** Reads pages of these types, with all their attributes, until `isEnough` returns true or the pages end. */
  pages(
    start: URL,
    types: readonly GatewayResource[],
    include: readonly string[] = [],
    isEnough?: (page: Fetched) => boolean,
  ): Promise<Fetched[]> {
    const needsFields = this.conventions.fieldsets === 'REQUIRED';
    const needed = needsFields ? types : [];
    const fields = new Map(
      needed.map((each) => [each.type, attributeNamesOf(each)] as const).filter(([, names]) => names.length),
    );
    // If fieldsets are required, an included resource would arrive without its attributes.
    const plan = { coordinate: String(types[0]?.object), include: needsFields ? [] : include, fields };
    const read = (url: URL): Promise<Fetched> => this.read(url, plan);
    return allPages(
      { url: start, emptyBefore: 0 },
      ({ url }) => read(url),
      async ({ emptyBefore }, page) => {
        if (page.document.data === undefined && page.status !== 204) throw malformed('it has no data', page.status);
        const next = isEnough?.(page) ? undefined : await nextPageOf(page, types[0]?.paging ?? {}, emptyBefore, read);
        return next && { url: this.upstream.boundary.follow(next.href, page.url), emptyBefore: next.emptyBefore };
      },
    );
  }

  resource(lookup: Lookup): Promise<Found> {
    const { identifier, type, related } = lookup;
    // If a resource cannot be read by id, the result depends on the link, so that is part of the key.
    return this.cached(`resource ${keyOf(identifier)} ${type.isReadById ? '' : related}`, async () => {
      if (type.batch === undefined) return this.find(lookup);
      const loader = this.cached(`batch ${type.type}`, () => batchLoader(this, type));
      // A list may silently omit a resource that can still be read by id, such as an archived one.
      return (await loader.load(lookup)) ?? (await this.find(lookup)) ?? 404;
    });
  }

  /** A stub for a resource of which only the identifier is known. */
  stub(identifier: IdentifierObject): Loaded {
    const response = { url: this.upstream.boundary.base, status: 200, document: {}, location: null, mediaType: null };
    return { resource: identifier, from: this.cached('nothing', () => this.indexed(response)), identifier };
  }

  indexed({ url, status, document, location, mediaType }: UpstreamResponse): Fetched {
    return { url, status, document, location, mediaType, session: this, resources: new ResourceIndex(document) };
  }

  private get(url: URL): Promise<Fetched> {
    return this.cached(url.href, () => this.upstream.send('GET', url).then((response) => this.indexed(response)));
  }

  private cached<Value>(key: string, make: () => Value): Value {
    const value = (this.cache.get(key) as Value | undefined) ?? make();
    this.cache.set(key, value);
    return value;
  }

  private async find({ identifier, type, related, include }: Lookup): Promise<Found> {
    let status: number | undefined;
    const urlGetters = [
      related && (() => related),
      type.isReadById && (() => this.urlOf(type.item, { id: identifier.id })),
    ];
    for (const urlOf of urlGetters) {
      if (!urlOf) continue;
      status = 404;
      try {
        const url = urlOf();
        // The members of a relationship share its link, which is read and indexed only once.
        for (const from of await this.cached(`pages ${type.type} ${url}`, () => this.pages(url, [type], include))) {
          const resource = from.resources.get(identifier);
          if (resource) return { resource, from };
        }
      } catch (error) {
        if (!isUnreadable(error)) throw error;
        status = error.status;
      }
    }
    return status;
  }
}
