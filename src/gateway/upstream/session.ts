// The state of one GraphQL operation. It has a session for each upstream, which caches and batches reads so that no URL
// or resource is fetched twice. No data outlives the operation.

import { hash } from 'node:crypto';
import type { GraphQLError } from 'graphql';
import { type IdentifierObject, keyOf, listOf, type ResourceObject } from '../../client/document.js';
import { isUnreadable, malformed, StatusError, tooMany } from '../errors.js';
import type { Conventions, GatewayResource, UpstreamName } from '../model/types.js';
import { batchLoader, type Lookup } from './batches.js';
import {
  attributeNamesOf,
  fallbacksOf,
  mayFix,
  queryIn,
  type RequestPlan,
  rejectedParameters,
  withPlan,
} from './fallbacks.js';
import { allPages, nextPageOf } from './paging.js';
import { ResourceIndex } from './resource-index.js';
import type { Traffic } from './traffic.js';
import type { RequestOptions, Upstream, UpstreamResponse } from './upstream.js';

/**
 * The index of the fallback that last succeeded for each plan. All operations share it. It is not typed as an
 * `LRUCache`, as the published declarations would then need that library's.
 */
interface AcceptedFallbacks {
  readonly size: number;
  get(key: string): number | undefined;
  set(key: string, index: number): unknown;
}

export interface Fetched extends UpstreamResponse {
  readonly session: Session;
  readonly resources: ResourceIndex;
}

/** The source value that a resource's field resolvers receive. */
export interface Loaded {
  readonly resource: ResourceObject;
  /** The response that contained it, from the resource's own upstream. */
  readonly from: Fetched;
  /** The resource identifier that referred to it. */
  readonly identifier?: IdentifierObject | undefined;
  /** True if only the identifier is known, and the rest cannot be fetched. */
  readonly isStub?: boolean;
}

/** The resource, or the error status. Undefined if there is no URL to fetch it from. */
type Found = Loaded | number | undefined;

export function primaryOf(from: Fetched): Loaded[] {
  return listOf(from.document.data).map((each) => ({
    resource: from.resources.get(each) ?? each,
    from,
    identifier: undefined,
  }));
}

function findIn(pages: readonly Fetched[], identifier: IdentifierObject): Loaded | undefined {
  for (const from of pages) {
    const resource = from.resources.get(identifier);
    if (resource) return { resource, from };
  }
  return undefined;
}

export class Operation {
  private readonly sessions = new Map<UpstreamName, Session>();
  private objects: number;
  private tooLarge: GraphQLError | undefined;

  constructor(
    private readonly traffic: Traffic,
    private readonly maxObjects: number,
    private readonly open: (name: UpstreamName, operation: Operation) => Session,
  ) {
    this.objects = Math.round(traffic.objectShare * maxObjects);
  }

  session(name: UpstreamName): Session {
    const session = this.sessions.get(name) ?? this.open(name, this);
    this.sessions.set(name, session);
    return session;
  }

  /** Counts returned objects against the limit, as a query can follow the cycles in one small document indefinitely. */
  count<Items extends readonly unknown[]>(items: Items): Items {
    this.objects += Math.max(items.length, 1);
    this.traffic.objectShare = this.objects / this.maxObjects;
    if (this.objects <= this.maxObjects) return items;
    this.tooLarge ??= tooMany('objects', this.maxObjects);
    throw this.tooLarge;
  }

  /** Called before the operation is executed again. */
  resetCount(): void {
    this.objects = 0;
  }

  /** Clears every session's cache, as a write to one upstream may change another's data. */
  invalidate(): void {
    for (const session of this.sessions.values()) session.invalidate();
  }
}

export class Session {
  /** Keyed by a prefix for the kind of entry, followed by a URL or resource key. */
  private readonly cache = new Map<string, unknown>();

  constructor(
    readonly operation: Operation,
    readonly name: UpstreamName,
    readonly upstream: Upstream,
    readonly conventions: Conventions,
    private readonly accepted: AcceptedFallbacks,
  ) {}

  urlOf(path: string, values?: Readonly<Record<string, unknown>>): URL {
    return this.upstream.boundary.urlOf(path, values, this.conventions.ids === 'PATHS');
  }

  /** Reads a URL with the plan, falling back to simpler plans if the upstream rejects it. */
  async read(url: URL, plan: RequestPlan): Promise<Fetched> {
    const { accepted } = this;
    const { values } = await this.upstream.settings.headers();
    // What an upstream accepts may depend on the caller, so the key includes the headers.
    const key = (): string => hash('sha256', JSON.stringify([this.name, values, plan.coordinate, queryIn(plan)]));
    const fallbacks = (): RequestPlan[] => fallbacksOf(plan, this.conventions.fieldsets === 'REQUIRED');
    const planAt = (index: number): RequestPlan => (index === 0 ? plan : (fallbacks().at(index) ?? plan));
    for (let index = (accepted.size > 0 && accepted.get(key())) || 0; ; ) {
      try {
        const fetched = await this.get(withPlan(url, planAt(index)));
        if (index > 0 && accepted.get(key()) !== index) accepted.set(key(), index);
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
      return findIn(await loader.load(lookup), identifier) ?? (await this.find(lookup)) ?? 404;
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
        const pages = await this.cached(`pages ${type.type} ${url}`, () => this.pages(url, [type], include));
        const found = findIn(pages, identifier);
        if (found) return found;
      } catch (error) {
        if (!isUnreadable(error)) throw error;
        status = error.status;
      }
    }
    return status;
  }
}
