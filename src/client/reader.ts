// Hydrates responses, and fetches the relationships that were not included.

import { hrefOf, keyOf } from './document.js';
import { MalformedResponseError } from './errors.js';
import { type AnyResource, type Classes, Graph, isLoaded } from './hydrate.js';
import { childUrl } from './links.js';
import { emptyPagesAfter, walkPages } from './pages.js';
import { type AttributeSchemas, withSchemas } from './schemas.js';
import type { FetchedDocument, Transport } from './transport.js';
import type { RequestOptions, Result } from './types.js';

/** Where a resource came from, and what has been fetched for it since. */
interface Origin {
  readonly graph: Graph;
  readonly url: URL;
  readonly followed: Map<string, Promise<unknown>>;
}

const MAX_EMPTY_PAGES = 10;

export interface ReaderOptions<Schemas = AttributeSchemas> {
  /** How many consecutive empty pages to skip before treating a collection as ended. */
  readonly emptyPages?: number | undefined;
  /** By type, a class to hydrate into. It is constructed without arguments. */
  readonly classes?: Classes | undefined;
  /** By type, a Standard Schema that validates or converts its attributes. */
  readonly schemas?: Schemas | undefined;
}

export class Reader {
  private readonly origins = new WeakMap<object, Origin>();

  constructor(
    private readonly transport: Transport,
    private readonly urlOf: (segments: readonly string[]) => Promise<URL>,
    private readonly settings: ReaderOptions,
    private readonly targets?: Readonly<Record<string, object>>,
  ) {}

  async result(
    response: FetchedDocument,
    expected?: 'one' | 'many',
    graph = this.newGraph(),
  ): Promise<Result<unknown>> {
    const { document, etag, url, status } = response;
    if (expected && (!document.data || Array.isArray(document.data) !== (expected === 'many'))) {
      throw new MalformedResponseError(`its data is not ${expected === 'many' ? 'an array' : 'one resource'}`, status);
    }
    const { schemas } = this.settings;
    const hydrated = graph.add(schemas ? await withSchemas(document, schemas, status) : document);
    for (const resource of [hydrated.data ?? [], hydrated.included].flat()) {
      if (!this.origins.has(resource)) this.origins.set(resource, { graph, url, followed: new Map() });
    }
    return { ...hydrated, document, etag };
  }

  async *pages(start: URL, options: RequestOptions, expected?: 'many', graph?: Graph): AsyncGenerator<Result<unknown>> {
    for await (const response of this.responses(start, options)) yield this.result(response, expected, graph);
  }

  /** Resolves to a relationship's resources, fetching them the first time if they are not there yet. */
  async follow(resource: AnyResource, name: string, options: RequestOptions): Promise<unknown> {
    const present = resource[name] as object | object[] | null | undefined;
    const origin = this.origins.get(resource) ?? {
      graph: this.newGraph(),
      url: this.transport.root,
      followed: new Map(),
    };
    this.origins.set(resource, origin);
    const isPartial = hrefOf(resource.$relationships?.[name]?.links?.next) !== undefined && !origin.followed.has(name);
    if (present !== undefined && !isPartial && [present ?? []].flat().every(isLoaded))
      return origin.followed.get(name)?.then(() => resource[name]) ?? present;

    // A request that can be aborted is not shared, as that would abort it for the others too.
    if (options.signal) return this.fetchRelated(resource, name, origin, options);
    const pending =
      origin.followed.get(name) ??
      this.fetchRelated(resource, name, origin, options).catch((error: unknown) => {
        origin.followed.delete(name);
        throw error;
      });
    origin.followed.set(name, pending);
    return pending;
  }

  private newGraph(): Graph {
    return new Graph(this.settings.classes, this.targets);
  }

  private responses(start: URL, options: RequestOptions): AsyncGenerator<FetchedDocument> {
    const { emptyPages = MAX_EMPTY_PAGES } = this.settings;
    return walkPages(
      { url: start, emptyBefore: 0 },
      ({ url }) => this.transport.send('GET', url, options),
      (link, { document, url }) => {
        const href = hrefOf(document.links?.next);
        const emptyBefore = emptyPagesAfter(document, link.emptyBefore, emptyPages);
        return href === undefined || emptyBefore === undefined ? undefined : { url: new URL(href, url), emptyBefore };
      },
    );
  }

  private async fetchRelated(
    resource: AnyResource,
    name: string,
    origin: Origin,
    options: RequestOptions,
  ): Promise<unknown> {
    const { links, data: linkage } = resource.$relationships?.[name] ?? {};
    const [related, self, own] = [links?.related, links?.self, resource.$links?.self].map(hrefOf);
    const pages: unknown[] = [];
    if (related === undefined && (linkage !== undefined || self !== undefined)) {
      // With no link to the resources, each is fetched by its identifier.
      const sent = linkage === undefined ? [] : [linkage];
      const rest = linkage === undefined ? self : hrefOf(links?.next);
      if (rest !== undefined)
        for await (const { document } of this.responses(new URL(rest, origin.url), options))
          sent.push(document.data ?? null);
      for (const page of sent) {
        const loaded: unknown[] = [];
        for (const { type, id } of [page ?? []].flat()) {
          const response = await this.transport.send('GET', await this.urlOf([type, String(id)]), options);
          loaded.push((await this.result(response, 'one', origin.graph)).data);
        }
        pages.push(Array.isArray(page) ? loaded : (loaded[0] ?? null));
      }
    } else {
      const ownUrl = async (): Promise<URL> =>
        own === undefined ? this.urlOf([resource.type, resource.id]) : new URL(own, origin.url);
      const start = related === undefined ? childUrl(await ownUrl(), [name]) : new URL(related, origin.url);
      for await (const { data } of this.pages(start, options, undefined, origin.graph)) pages.push(data ?? null);
    }

    // A related collection may come in another order than the relationship's own.
    const order = [linkage ?? []].flat().map(keyOf);
    const rank = (member: AnyResource): number =>
      order.includes(keyOf(member)) ? order.indexOf(keyOf(member)) : order.length;
    resource[name] = Array.isArray(pages[0])
      ? [...new Set(pages.flat() as AnyResource[])].sort((a, b) => rank(a) - rank(b))
      : pages[0];
    return resource[name];
  }
}
