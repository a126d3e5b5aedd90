// Handles each kind of GET: resource, collection, related resources and relationship (JSON:API 1.1, "Fetching Data").

import { getNullableType } from 'graphql';
import { badParameter, type Locate, located, type PointerPath, refuse } from '../errors.js';
import { shownVersionOf } from '../etag.js';
import { type Exchange, resourceUrl } from '../exchange.js';
import type { ApiReply } from '../http.js';
import type { CollectionQuery, Relationship, ResourceType } from '../model/types.js';
import { parameterFor, withCondition } from '../request/filter.js';
import { isOperators } from '../request/operands.js';
import { show } from '../suggest.js';
import { Compound } from './compound.js';
import { withoutNulls } from './connection.js';
import { edgesOf, idOf, sourceOf } from './linkage.js';
import { type CollectionPage, readPage } from './pages.js';
import { shownLinkage } from './resource-object.js';
import { topLevel } from './top-level.js';

/** Loads a resource by id, or throws 404. */
export async function find(
  { context, query }: Exchange,
  type: ResourceType,
  id: string,
  pointer?: PointerPath,
  include = query.include,
): Promise<unknown> {
  const { one } = type;
  const args = one?.argumentsFor(id);
  const source = args && (await one?.field.resolve(undefined, context, { args, include }));
  // The query for a singleton takes no id.
  const isAnother =
    source != null && one?.field.definition.args.length === 0 && (await idOf(type, source, context)) !== id;
  if (source == null || isAnother)
    throw refuse(404, `No resource of type ${type.name} has the id ${show(id)}`, { pointer });
  return source;
}

/** Whether the target type's own query can serve a related collection, with filters, sorts and pagination. */
export function isSearchable({ toMany, inverse, target }: Relationship): boolean {
  const filters = target.many?.filter?.type.getFields();
  return toMany && Boolean(filters?.and) && isOperators(getNullableType(filters?.[inverse ?? '']?.type));
}

export function entryPoint(exchange: Exchange): Promise<ApiReply> {
  const { root, model } = exchange;
  const listed = [...model.types.values()].filter((type) => type.listed);
  const relationships = Object.fromEntries(listed.map(({ name }) => [name, { links: { related: `${root}/${name}` } }]));
  const value = { type: 'entryPoints', id: 'root', relationships, links: { self: root } };
  return topLevel(exchange, { url: root, data: { value } });
}

export async function resourceDocument(
  exchange: Exchange,
  type: ResourceType,
  source: unknown,
  url?: string,
): Promise<ApiReply> {
  const compound = new Compound(exchange);
  const resource = compound.add(type, source, await idOf(type, source, exchange.context));
  await compound.include([resource], exchange.query.include);
  return topLevel(exchange, {
    url: url ?? resourceUrl(exchange.root, type, resource.id),
    compound,
    data: { count: 1, isArray: false },
    version: await shownVersionOf(exchange, type, source),
  });
}

export function collectionDocument(exchange: Exchange, type: ResourceType): Promise<ApiReply> {
  return search(exchange, type, `${exchange.root}/${type.name}`, exchange.query.filter);
}

export async function relatedDocument(
  exchange: Exchange,
  type: ResourceType,
  owner: unknown,
  relationship: Relationship,
): Promise<ApiReply> {
  const { context, root, query } = exchange;
  const { name, target, toMany, inverse = '', order } = relationship;
  const id = await idOf(type, owner, context);
  const url = `${resourceUrl(root, type, id)}/${name}`;
  if (isSearchable(relationship))
    return search(exchange, target, url, withCondition(query.filter, { [inverse]: { eq: id } }), order);

  const edges = await edgesOf(relationship, owner, context, query.include);
  const sources = withoutNulls(await Promise.all(edges.map((edge) => sourceOf(relationship, edge, context))));
  if (toMany) return listDocument(exchange, target, url, { sources });
  return sources[0] == null
    ? topLevel(exchange, { url, data: { value: null } })
    : resourceDocument(exchange, target, sources[0], url);
}

export async function relationshipDocument(
  exchange: Exchange,
  type: ResourceType,
  owner: unknown,
  relationship: Relationship,
): Promise<ApiReply> {
  const { context, root, query, tally } = exchange;
  const { name } = relationship;
  const stray = [...(query.include?.keys() ?? [])].find((each) => each !== relationship);
  if (stray)
    throw badParameter('include', `Nothing here would link to "${stray.name}": each path must start with "${name}".`);

  const branch = query.include?.get(relationship);
  const edges = await edgesOf(relationship, owner, context, branch);
  tally.addIdentifiers(edges.length);
  const compound = new Compound(exchange);
  if (branch) await compound.include(await compound.reach(relationship, [edges]), branch);

  const self = resourceUrl(root, type, await idOf(type, owner, context));
  return topLevel(exchange, {
    url: `${self}/relationships/${name}`,
    links: { related: `${self}/${name}` },
    data: { value: shownLinkage(relationship, edges) },
    compound,
    version: await shownVersionOf(exchange, type, owner),
  });
}

async function search(
  exchange: Exchange,
  type: ResourceType,
  url: string,
  filter: object | undefined,
  order?: unknown,
): Promise<ApiReply> {
  const { parameters, sort } = exchange.query;
  const listing = type.many as CollectionQuery;
  const sorts = sort?.length ? sort : order ? [order] : [];
  const args = {
    ...(filter && listing.filter && { [listing.filter.argument]: listing.filter.valueFor(filter) }),
    ...(sorts.length > 0 && { sort: listing.takesSeveralSorts ? sorts : sorts[0] }),
  };
  const locate: Locate = (path) => {
    if (path[0] === 'after' || path[0] === 'before') return { parameter: `page[${path[0]}]` };
    const fields = Object.values(listing.filter?.type.getFields() ?? {});
    const names = path.map((step) => fields.find(({ extensions }) => extensions.graphqlName === step)?.name ?? step);
    return path.length > 0 ? { parameter: parameterFor(parameters, names) } : {};
  };
  const page = await readPage(exchange, type, args, url).catch((error: unknown) => {
    throw located(error, locate);
  });
  return listDocument(exchange, type, url, page);
}

async function listDocument(
  exchange: Exchange,
  type: ResourceType,
  url: string,
  { sources, cursors, ...page }: CollectionPage,
): Promise<ApiReply> {
  const compound = new Compound(exchange);
  const resources = await compound.addAll(type, sources);
  for (const [index, resource] of cursors ? resources.entries() : [])
    resource.meta = { page: { cursor: cursors?.[index] } };
  const data = { count: compound.size, isArray: true };
  await compound.include(resources, exchange.query.include);
  return topLevel(exchange, { ...page, url, compound, data });
}
