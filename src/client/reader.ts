import { hrefOf } from './document.js';
import { MalformedResponseError } from './errors.js';
import { TARGETS } from './generated/resources.js';
import { type AnyResource, type Classes, Graph, isLoaded } from './hydrate.js';
import type { Answer, Transport } from './transport.js';
import type { RequestOptions, Result } from './types.js';

/** Where a resource came from, and what has been fetched for it since. */
interface Origin {
  readonly graph: Graph;
  readonly url: URL;
  readonly followed: Map<string, Promise<unknown>>;
}

/** Hydrates answers, and follows their links. */
export class Reader {
  private readonly origins = new WeakMap<object, Origin>();

  constructor(
    private readonly transport: Transport,
    private readonly classes?: Classes,
  ) {}

  result(answer: Answer, expected?: 'one' | 'many', graph = new Graph(this.classes, TARGETS)): Result<unknown> {
    const { document, etag, url, status } = answer;
    if (expected && (!document.data || Array.isArray(document.data) !== (expected === 'many'))) {
      throw new MalformedResponseError(`its data is not ${expected === 'many' ? 'an array' : 'one resource'}`, status);
    }
    const hydrated = graph.add(document);
    for (const resource of [hydrated.data ?? [], hydrated.included].flat()) {
      if (!this.origins.has(resource)) this.origins.set(resource, { graph, url, followed: new Map() });
    }
    return { ...hydrated, document, etag };
  }

  async *pages(start: URL, options: RequestOptions, expected?: 'many', graph?: Graph): AsyncGenerator<Result<unknown>> {
    for (let url: URL | undefined = start; url; ) {
      const answer = await this.transport.send('GET', url, options);
      yield this.result(answer, expected, graph);
      const next = hrefOf(answer.document.links?.next);
      url = next === undefined ? undefined : new URL(next, url);
      if (url?.href === answer.url.href) throw new MalformedResponseError('its next page is itself', answer.status);
    }
  }

  /** Resolves to a relationship's resources, fetching them the first time if they are not there yet. */
  async follow(resource: AnyResource, name: string, options: RequestOptions): Promise<unknown> {
    const present = resource[name] as object | object[] | null | undefined;
    if (present !== undefined && [present ?? []].flat().every(isLoaded)) return present;

    const origin = this.origins.get(resource) ?? {
      graph: new Graph(this.classes, TARGETS),
      url: this.transport.urlOf([]),
      followed: new Map(),
    };
    this.origins.set(resource, origin);
    // A request that can be aborted is not shared, as that would abort it for the others too.
    if (options.signal) return this.fetchRelated(resource, name, origin, options);
    const pending =
      origin.followed.get(name) ??
      this.fetchRelated(resource, name, origin, options).finally(() => origin.followed.delete(name));
    origin.followed.set(name, pending);
    return pending;
  }

  private async fetchRelated(
    resource: AnyResource,
    name: string,
    { graph, url }: Origin,
    options: RequestOptions,
  ): Promise<unknown> {
    const relationship = resource.$relationships?.[name];
    const link = hrefOf(relationship?.links?.related);
    const start = link === undefined ? this.transport.urlOf([resource.type, resource.id, name]) : new URL(link, url);
    const pages: unknown[] = [];
    for await (const { data } of this.pages(start, options, undefined, graph)) pages.push(data ?? null);

    // A related collection comes by id, and its linkage in the relationship's own order.
    const order = [relationship?.data ?? []].flat().map(({ id }) => id);
    const rank = ({ id }: AnyResource): number => (order.includes(id) ? order.indexOf(id) : order.length);
    resource[name] = Array.isArray(pages[0])
      ? [...new Set(pages.flat() as AnyResource[])].sort((a, b) => rank(a) - rank(b))
      : pages[0];
    return resource[name];
  }
}
