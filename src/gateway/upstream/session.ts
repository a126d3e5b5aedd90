// What one operation has fetched from one upstream. No URL and no resource is asked for twice.

import { type IdentifierObject, keyOf } from '../../client/document.js';
import { isUnreadable, malformed, Refusal } from '../errors.js';
import type { Conventions, GatewayResource, UpstreamName } from '../model/types.js';
import { batchLoader } from './batches.js';
import { attributeNamesOf, blamedBy, fallbacksOf, mayCure, type RequestPlan, shaped, shapeOf } from './fallbacks.js';
import { type Fetched, type Reached, ResourceIndex } from './fetched.js';
import type { RequestHeaders } from './headers.js';
import type { Operation } from './operation.js';
import { allPages, nextOf } from './paging.js';
import type { RequestOptions, Upstream, UpstreamAnswer } from './upstream.js';

/** A resource that was not included, with the ways to it. */
export interface WantedResource {
  readonly identifier: IdentifierObject;
  readonly type: GatewayResource;
  readonly related?: URL | undefined;
  /** The paths that are worth including with it. */
  readonly include?: readonly string[] | undefined;
}

/** The resource, or the status that says why there is none. Undefined if there is nowhere to ask. */
export type Found = Reached | number | undefined;

/** By the shape of a request, which of its fallbacks the upstream last took from this caller. */
export interface AcceptedPlans {
  get(shape: string): number | undefined;
  set(shape: string, index: number): void;
}

export class Session {
  /** What has been asked for, by a word for its kind and then its URL or its key. */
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

  /** Reads a URL with as much of the plan as the upstream takes. */
  async read(url: URL, plan: RequestPlan): Promise<Fetched> {
    const shape = shapeOf(plan);
    const accepted = this.accepted(await this.upstream.caller.headers());
    const fallbacks = (): RequestPlan[] => fallbacksOf(plan, this.conventions.fieldsets === 'REQUIRED');
    const planAt = (index: number): RequestPlan => (index === 0 ? plan : (fallbacks().at(index) ?? plan));
    for (let index = accepted.get(shape) ?? 0; ; ) {
      try {
        const fetched = await this.get(shaped(url, planAt(index)));
        if (index > 0 && accepted.get(shape) !== index) accepted.set(shape, index);
        return fetched;
      } catch (error) {
        const from = index;
        index = fallbacks().findIndex((next, at) => at > from && mayCure(error, planAt(from), next));
        if (index < 0) throw error;
        // If the plainest request fails too, the plan was not the cause, and those in between need not be tried.
        if (error instanceof Refusal && blamedBy(error).length === 0) await this.get(shaped(url, planAt(-1)));
      }
    }
  }

  /** For an answer that need not be a JSON:API document. */
  readAnyJson(url: URL): Promise<UpstreamAnswer> {
    return this.cached(`json ${url.href}`, () => this.upstream.send('GET', url, { isAnyJson: true }));
  }

  write(method: string, url: URL, options: RequestOptions): Promise<UpstreamAnswer> {
    this.operation.invalidate();
    return this.upstream.send(method, url, options);
  }

  invalidate(): void {
    this.cache.clear();
  }

  /** The pages of a link to resources of these types, with all their attributes, until `isEnough` says so of one. */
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
    // Where fieldsets are required, an included resource would come without its attributes.
    const plan = { coordinate: String(types[0]?.object), include: needsFields ? [] : include, fields };
    const read = (url: URL): Promise<Fetched> => this.read(url, plan);
    return allPages(
      { url: start, emptyBefore: 0 },
      ({ url }) => read(url),
      async ({ emptyBefore }, page) => {
        if (page.document.data === undefined && page.status !== 204) throw malformed('it has no data', page.status);
        const next = isEnough?.(page) ? undefined : await nextOf(page, types[0]?.paging ?? {}, emptyBefore, read);
        return next && { url: this.upstream.boundary.follow(next.href, page.url), emptyBefore: next.emptyBefore };
      },
    );
  }

  resource(wanted: WantedResource): Promise<Found> {
    const { identifier, type, related } = wanted;
    // Without a URL of its own, whether a resource is found depends on the link to it.
    return this.cached(`resource ${keyOf(identifier)} ${type.isReadById ? '' : related}`, async () => {
      if (type.batch === undefined) return this.find(wanted);
      const loader = this.cached(`batch ${type.type}`, () => batchLoader(this, type));
      // A list may leave out what can be read by its id, such as an archived resource, and it does not say why.
      return (await loader.load(wanted)) ?? (await this.find(wanted)) ?? 404;
    });
  }

  /** A resource of which only the identifier is known. */
  identified(identifier: IdentifierObject): Reached {
    const answer = { url: this.upstream.boundary.base, status: 200, document: {}, location: null, mediaType: null };
    return { resource: identifier, from: this.cached('nothing', () => this.indexed(answer)), identifier };
  }

  indexed({ url, status, document, location, mediaType }: UpstreamAnswer): Fetched {
    return { url, status, document, location, mediaType, session: this, resources: new ResourceIndex(document) };
  }

  private get(url: URL): Promise<Fetched> {
    return this.cached(url.href, () => this.upstream.send('GET', url).then((answer) => this.indexed(answer)));
  }

  private cached<Value>(key: string, make: () => Value): Value {
    const value = (this.cache.get(key) as Value | undefined) ?? make();
    this.cache.set(key, value);
    return value;
  }

  private async find({ identifier, type, related, include }: WantedResource): Promise<Found> {
    let status: number | undefined;
    const ways = [related && (() => related), type.isReadById && (() => this.urlOf(type.item, { id: identifier.id }))];
    for (const urlOf of ways) {
      if (!urlOf) continue;
      status = 404;
      try {
        const url = urlOf();
        // The members of one relationship share its link, which is read and indexed once for them all.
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
