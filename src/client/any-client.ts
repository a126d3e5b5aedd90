// A client for any JSON:API server. The typed client wraps it, adding Teamsheet's types and filters.

import type { Document, IdentifierObject, Meta, RelationshipObject, ResourceObject } from './document.js';
import type { AnyResource } from './hydrate.js';
import { childUrl, collectionsIn, toBracketParameters, withParameters } from './links.js';
import { Reader, type ReaderOptions } from './reader.js';
import type { AttributeSchema, AttributeSchemas } from './schemas.js';
import { type FetchedDocument, Transport, type TransportOptions } from './transport.js';
import type { None, RequestOptions, Result, WriteOptions } from './types.js';

export interface JsonApiClientOptions<Schemas extends AttributeSchemas = None>
  extends TransportOptions,
    ReaderOptions<Schemas> {
  /** Whether to find each collection by the links at `url`, instead of at `url/TYPE`. */
  readonly entryPoint?: boolean | undefined;
}

/** Servers differ in `filter` and `page`, so those are only serialised with brackets. */
export interface AnyQuery {
  readonly include?: readonly string[] | undefined;
  readonly fields?: Readonly<Record<string, readonly string[] | undefined>> | undefined;
  readonly filter?: unknown;
  readonly sort?: readonly string[] | undefined;
  readonly page?: unknown;
  /** Any other parameters. */
  readonly params?: Readonly<Record<string, unknown>> | undefined;
}

type Linkage = IdentifierObject | readonly IdentifierObject[] | null;

export interface AnyValues {
  /** For a server that accepts client-generated ids. */
  readonly id?: string;
  readonly attributes?: Readonly<Record<string, unknown>>;
  /** Identifiers, or fetched resources. */
  readonly relationships?: Readonly<Record<string, Linkage>>;
  readonly meta?: Meta;
}

type Shaped<Schemas, Type> = Type extends keyof Schemas
  ? Schemas[Type] extends AttributeSchema<infer Output>
    ? Output & AnyResource
    : AnyResource
  : AnyResource;
type AnyReadOptions = AnyQuery & RequestOptions;
export type AnyOptions = AnyQuery & WriteOptions;
type ChangeAnyMembers = (
  type: string,
  id: string,
  relationship: string,
  members: Linkage,
  options?: WriteOptions,
) => Promise<void>;

export interface JsonApiClient<Schemas extends AttributeSchemas = None> {
  /** The URLs that the entry point links to, by name. */
  collections(options?: RequestOptions): Promise<Record<string, string>>;
  list<Type extends string>(type: Type, options?: AnyReadOptions): Promise<Result<Shaped<Schemas, Type>[]>>;
  pages<Type extends string>(type: Type, options?: AnyReadOptions): AsyncGenerator<Result<Shaped<Schemas, Type>[]>>;
  each<Type extends string>(type: Type, options?: AnyReadOptions): AsyncGenerator<Shaped<Schemas, Type>>;
  get<Type extends string>(type: Type, id: string, options?: AnyReadOptions): Promise<Result<Shaped<Schemas, Type>>>;
  /** `data` is undefined if the response has no resource. */
  create<Type extends string>(
    type: Type,
    values: AnyValues,
    options?: AnyOptions,
  ): Promise<Result<Shaped<Schemas, Type> | undefined>>;
  update<Type extends string>(
    type: Type,
    id: string,
    values: AnyValues,
    options?: AnyOptions,
  ): Promise<Result<Shaped<Schemas, Type> | undefined>>;
  delete(type: string, id: string, options?: WriteOptions): Promise<void>;
  add: ChangeAnyMembers;
  remove: ChangeAnyMembers;
  replace: ChangeAnyMembers;
  /** A relationship's resources. Unless they were included, they are fetched once and linked in place. */
  related(
    resource: IdentifierObject,
    relationship: string,
    options?: RequestOptions,
  ): Promise<AnyResource | AnyResource[] | null>;
  /** Any request, to a URL that may be relative to the client's. */
  request(
    method: string,
    url: string,
    options?: AnyOptions & { readonly body?: Document },
  ): Promise<Result<AnyResource | AnyResource[] | null | undefined>>;
}

/** The client, and the internals that the typed client builds on. */
interface ClientParts {
  readonly client: JsonApiClient;
  readonly reader: Reader;
  send(method: string, path: readonly string[], options?: AnyOptions, body?: Document): Promise<FetchedDocument>;
}

function withQuery(url: URL, { include, fields, filter, sort, page, params }: AnyQuery): URL {
  const parameters = {
    include: include?.length ? include : undefined,
    fields,
    filter,
    sort: sort?.length ? sort : undefined,
    page,
    ...params,
  };
  return withParameters(
    url,
    Object.entries(parameters).flatMap(([name, value]) => toBracketParameters(name, value)),
  );
}

function anyLinkageOf(members: Linkage): Exclude<RelationshipObject['data'], undefined> {
  // A fetched resource may have an attribute named meta, which is no part of its identifier.
  const identifier = (member: IdentifierObject): IdentifierObject => {
    const { type, id, lid, meta } = member;
    return { type, id, lid, meta: '$relationships' in member ? undefined : meta };
  };
  return Array.isArray(members) ? members.map(identifier) : members && identifier(members as IdentifierObject);
}

function documentOf(type: string, { id, attributes, relationships, meta, ...others }: AnyValues): Document {
  const [misplaced] = Object.keys(others);
  if (misplaced) throw new TypeError(`Put ${misplaced} in "attributes" or "relationships"`);
  const linked =
    relationships && Object.entries(relationships).map(([name, members]) => [name, { data: anyLinkageOf(members) }]);
  return {
    data: { type, id, attributes, relationships: linked && Object.fromEntries(linked), meta } satisfies ResourceObject,
  };
}

/** `targets` has each type's relationship names, if they are known. */
export function clientParts(
  settings: JsonApiClientOptions<AttributeSchemas>,
  targets?: Readonly<Record<string, object>>,
): ClientParts {
  const transport = new Transport(settings);
  let cached: Map<string, URL> | undefined;
  async function collections(options: RequestOptions = {}): Promise<Map<string, URL>> {
    if (cached) return cached;
    const { document, url } = await transport.send('GET', transport.root, options);
    cached = collectionsIn(document, url);
    return cached;
  }
  async function urlOf([type = '', ...rest]: readonly string[], options: AnyReadOptions = {}): Promise<URL> {
    const linked = settings.entryPoint ? (await collections({ signal: options.signal })).get(type) : undefined;
    return withQuery(childUrl(linked ?? childUrl(transport.root, [type]), rest), options);
  }
  const reader = new Reader(transport, urlOf, { ...settings }, targets);
  const send: ClientParts['send'] = async (method, path, options = {}, body) =>
    transport.send(method, await urlOf(path, options), options, body);
  const changeMembers =
    (method: string): ChangeAnyMembers =>
    async (type, id, name, members, options) => {
      await send(method, [type, id, 'relationships', name], options, { data: anyLinkageOf(members) });
    };
  async function* pages(type: string, options: AnyReadOptions = {}): AsyncGenerator<Result<unknown>> {
    yield* reader.pages(await urlOf([type], options), options, 'many');
  }

  // The compiler cannot infer a response's shape from its request, so the interface asserts it.
  const client: Record<keyof JsonApiClient, (...args: never[]) => unknown> = {
    collections: async (options?: RequestOptions) =>
      Object.fromEntries([...(await collections(options))].map(([name, { href }]) => [name, href])),
    list: async (type: string, options?: AnyOptions) => reader.result(await send('GET', [type], options), 'many'),
    pages,
    async *each(type: string, options?: AnyOptions) {
      for await (const { data } of pages(type, options)) yield* data as unknown[];
    },
    get: async (type: string, id: string, options?: AnyOptions) =>
      reader.result(await send('GET', [type, id], options), 'one'),
    create: async (type: string, values: AnyValues, options?: AnyOptions) =>
      reader.result(await send('POST', [type], options, documentOf(type, values))),
    update: async (type: string, id: string, values: AnyValues, options?: AnyOptions) =>
      reader.result(await send('PATCH', [type, id], options, documentOf(type, { ...values, id }))),
    async delete(type: string, id: string, options?: AnyOptions) {
      await send('DELETE', [type, id], options);
    },
    add: changeMembers('POST'),
    remove: changeMembers('DELETE'),
    replace: changeMembers('PATCH'),
    related: (resource: AnyResource, name: string, options: RequestOptions = {}) =>
      reader.follow(resource, name, options),
    async request(method: string, url: string, options: AnyOptions & { body?: Document } = {}) {
      const base = transport.root.href.replace(/\/?(\?.*)?$/, '/');
      return reader.result(await transport.send(method, withQuery(new URL(url, base), options), options, options.body));
    },
  };
  return { client: client as JsonApiClient, reader, send };
}

export function createJsonApiClient<const Schemas extends AttributeSchemas = None>(
  options: JsonApiClientOptions<Schemas>,
): JsonApiClient<Schemas> {
  return clientParts(options).client as object as JsonApiClient<Schemas>;
}
