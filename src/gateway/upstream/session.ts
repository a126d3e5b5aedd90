// What one GraphQL operation has fetched, for one caller. Nothing in it outlives the operation.

import DataLoader from 'dataloader';
import { type IdentifierObject, keyOf, type ResourceObject } from '../../client/document.js';
import { isUnreadable, malformed, Refusal, tooMany } from '../errors.js';
import type { Conventions, GatewayResource } from '../model/types.js';
import { attributeNamesOf, blamedBy, fallbacksOf, mayCure, pairsIn, type RequestPlan, shaped } from './fallbacks.js';
import { allPages, nextOf } from './paging.js';
import type { Upstream, UpstreamAnswer } from './upstream.js';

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
  readonly identifier?: IdentifierObject | undefined;
  /** True if only its identifier is known, and there is no way to fetch the rest. */
  readonly isBare?: boolean;
}

/** A resource that was not included, with the ways to it. */
interface WantedResource {
  readonly identifier: IdentifierObject;
  readonly type: GatewayResource;
  readonly related: URL | undefined;
}

/** By the shape of a request, which of its fallbacks the upstream last took from this caller. */
export interface AcceptedPlans {
  get(shape: string): number | undefined;
  set(shape: string, index: number): void;
}

export function primaryOf(from: Fetched): Reached[] {
  return [from.document.data ?? []].flat().map((each) => ({ resource: from.resources.get(keyOf(each)) ?? each, from }));
}

function loader<Key, Value>(
  load: (key: Key) => Promise<Value>,
  cacheKeyFn: (key: Key) => string,
): DataLoader<Key, Value, string> {
  return new DataLoader((keys) => Promise.all(keys.map((key) => load(key).catch((error: Error) => error))), {
    cacheKeyFn,
    batch: false,
  });
}

export class Session {
  private objects: number;
  private readonly tooLarge;

  private readonly byUrl = loader(
    async (url: URL) => this.indexed(await this.upstream.send('GET', url)),
    ({ href }) => href,
  );
  private readonly byIdentifier = loader(
    (wanted: WantedResource) => this.find(wanted),
    // Without a URL of its own, whether a resource is found depends on the link to it.
    ({ identifier, type, related }) => `${keyOf(identifier)} ${type.isReadById ? '' : related}`,
  );

  constructor(
    readonly upstream: Upstream,
    readonly conventions: Conventions,
    private readonly mostObjects: number,
    private readonly accepted: () => Promise<AcceptedPlans>,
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

  urlOf(path: string, values: Readonly<Record<string, unknown>>): URL {
    return this.upstream.boundary.urlOf(path, values, this.conventions.ids === 'PATHS');
  }

  /** Reads a URL with as much of the plan as the upstream takes. */
  async read(url: URL, plan: RequestPlan): Promise<Fetched> {
    const shape = `${plan.coordinate} ${pairsIn(plan)}`;
    const fallbacks = fallbacksOf(plan, this.conventions.fieldsets === 'REQUIRED');
    const accepted = await this.accepted();
    const readAt = (index: number): Promise<Fetched> => this.byUrl.load(shaped(url, fallbacks[index] ?? plan));
    for (let index = accepted.get(shape) ?? 0; ; ) {
      try {
        const fetched = await readAt(index);
        if (index > 0 && accepted.get(shape) !== index) accepted.set(shape, index);
        return fetched;
      } catch (error) {
        const from = index;
        index = fallbacks.findIndex((next, at) => at > from && mayCure(error, fallbacks[from] ?? plan, next));
        if (index < 0) throw error;
        // If the plainest request fails too, the plan was not the cause, and those in between need not be tried.
        if (error instanceof Refusal && blamedBy(error).length === 0) await readAt(fallbacks.length - 1);
      }
    }
  }

  async write(method: string, url: URL, options: Parameters<Upstream['send']>[2]): Promise<UpstreamAnswer> {
    this.byUrl.clearAll();
    this.byIdentifier.clearAll();
    return this.upstream.send(method, url, options);
  }

  /** Every page of a link to resources of these types, with all their attributes. */
  pages(start: URL, types: readonly GatewayResource[]): Promise<Fetched[]> {
    const needed = this.conventions.fieldsets === 'REQUIRED' ? types : [];
    const fields = new Map(
      needed.map((each) => [each.type, attributeNamesOf(each)] as const).filter(([, names]) => names.length),
    );
    const read = (url: URL): Promise<Fetched> =>
      this.byUrl.load(fields.size > 0 ? shaped(url, { include: [], fields }) : url);
    return allPages(
      { url: start, emptyBefore: 0 },
      ({ url }) => read(url),
      async ({ emptyBefore }, page) => {
        if (page.document.data === undefined && page.status !== 204) throw malformed('it has no data', page.status);
        const next = await nextOf(page, types[0]?.paging ?? {}, emptyBefore, read);
        return next && { url: this.upstream.boundary.follow(next.href, page.url), emptyBefore: next.emptyBefore };
      },
    );
  }

  /** The resource, or the status that says why there is none. Undefined if there is nowhere to ask. */
  resource(wanted: WantedResource): Promise<Reached | number | undefined> {
    return this.byIdentifier.load(wanted);
  }

  private async find({ identifier, type, related }: WantedResource): Promise<Reached | number | undefined> {
    let status: number | undefined;
    const ways = [related && (() => related), type.isReadById && (() => this.urlOf(type.item, { id: identifier.id }))];
    for (const urlOf of ways) {
      if (!urlOf) continue;
      status = 404;
      try {
        for (const from of await this.pages(urlOf(), [type])) {
          const resource = from.resources.get(keyOf(identifier));
          if (resource) return { resource, from };
        }
      } catch (error) {
        if (!isUnreadable(error)) throw error;
        status = error.status;
      }
    }
    return status;
  }

  indexed(answer: UpstreamAnswer): Fetched {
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
