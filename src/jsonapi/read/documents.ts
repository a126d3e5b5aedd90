// Handles each kind of GET: resource, collection, related resources and relationship (JSON:API 1.1, "Fetching Data").

import { getNullableType } from 'graphql';
import { apiError, badParameter, type Locate, type PointerPath, toApiError } from '../errors.js';
import { responseVersion } from '../etag.js';
import type { ApiReply } from '../http.js';
import type { CollectionQuery, Relationship, ResourceType } from '../model/types.js';
import { parameterFor, withCondition } from '../request/filter.js';
import { isOperators } from '../request/operands.js';
import { type RequestState, resourceUrl } from '../request-state.js';
import { quote } from '../suggest.js';
import { Compound } from './compound.js';
import { withoutNulls } from './connection.js';
import { edgesOf, idOf, sourceOf } from './linkage.js';
import { type CollectionPage, readPage } from './pages.js';
import { linkageData } from './resource-object.js';
import { topLevel } from './top-level.js';

/** Loads a resource by id, or throws 404. */
export async function find(
  { context, query }: RequestState,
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
    throw apiError(404, `No resource of type ${type.name} has the id ${quote(id)}`, { pointer });
  return source;
}

/** Whether the target type's own query can serve a related collection, with filters, sorts and pagination. */
export function isSearchable({ toMany, inverse, target }: Relationship): boolean {
  const filters = target.many?.filter?.type.getFields();
  return toMany && Boolean(filters?.and) && isOperators(getNullableType(filters?.[inverse ?? '']?.type));
}

export function entryPoint(state: RequestState): Promise<ApiReply> {
  const { root, model } = state;
  const listed = [...model.types.values()].filter((type) => type.listed);
  const relationships = Object.fromEntries(listed.map(({ name }) => [name, { links: { related: `${root}/${name}` } }]));
  const value = { type: 'entryPoints', id: 'root', relationships, links: { self: root } };
  return topLevel(state, { url: root, data: { value } });
}

export async function resourceDocument(
  state: RequestState,
  type: ResourceType,
  source: unknown,
  url?: string,
): Promise<ApiReply> {
  const compound = new Compound(state);
  const resource = compound.add(type, source, await idOf(type, source, state.context));
  await compound.include([resource], state.query.include);
  return topLevel(state, {
    url: url ?? resourceUrl(state.root, type, resource.id),
    compound,
    data: { count: 1, isArray: false },
    version: await responseVersion(state, type, source),
  });
}

export function collectionDocument(state: RequestState, type: ResourceType): Promise<ApiReply> {
  return search(state, type, `${state.root}/${type.name}`, state.query.filter);
}

export async function relatedDocument(
  state: RequestState,
  type: ResourceType,
  owner: unknown,
  relationship: Relationship,
): Promise<ApiReply> {
  const { context, root, query } = state;
  const { name, target, toMany, inverse = '', order } = relationship;
  const id = await idOf(type, owner, context);
  const url = `${resourceUrl(root, type, id)}/${name}`;
  if (isSearchable(relationship))
    return search(state, target, url, withCondition(query.filter, { [inverse]: { eq: id } }), order);

  const edges = await edgesOf(relationship, owner, context, query.include);
  const sources = withoutNulls(await Promise.all(edges.map((edge) => sourceOf(relationship, edge, context))));
  if (toMany) return listDocument(state, target, url, { sources });
  return sources[0] == null
    ? topLevel(state, { url, data: { value: null } })
    : resourceDocument(state, target, sources[0], url);
}

export async function relationshipDocument(
  state: RequestState,
  type: ResourceType,
  owner: unknown,
  relationship: Relationship,
): Promise<ApiReply> {
  const { context, root, query, counter } = state;
  const { name } = relationship;
  const misplaced = [...(query.include?.keys() ?? [])].find((each) => each !== relationship);
  if (misplaced)
    throw badParameter(
      'include',
      `Nothing here would link to "${misplaced.name}": each path must start with "${name}".`,
    );

  const branch = query.include?.get(relationship);
  const edges = await edgesOf(relationship, owner, context, branch);
  counter.addIdentifiers(edges.length);
  const compound = new Compound(state);
  if (branch) await compound.include(await compound.loadTargets(relationship, [edges]), branch);

  const self = resourceUrl(root, type, await idOf(type, owner, context));
  return topLevel(state, {
    url: `${self}/relationships/${name}`,
    links: { related: `${self}/${name}` },
    data: { value: linkageData(relationship, edges) },
    compound,
    version: await responseVersion(state, type, owner),
  });
}

async function search(
  state: RequestState,
  type: ResourceType,
  url: string,
  filter: object | undefined,
  order?: unknown,
): Promise<ApiReply> {
  const { parameters, sort } = state.query;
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
  const page = await readPage(state, type, args, url).catch((error: unknown) => {
    throw toApiError(error, locate);
  });
  return listDocument(state, type, url, page);
}

async function listDocument(
  state: RequestState,
  type: ResourceType,
  url: string,
  { sources, cursors, ...page }: CollectionPage,
): Promise<ApiReply> {
  const compound = new Compound(state);
  const resources = await compound.addAll(type, sources);
  for (const [index, resource] of cursors ? resources.entries() : [])
    resource.meta = { page: { cursor: cursors?.[index] } };
  const data = { count: compound.size, isArray: true };
  await compound.include(resources, state.query.include);
  return topLevel(state, { ...page, url, compound, data });
}
