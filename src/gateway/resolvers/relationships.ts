// Resolves a relationship field as a resource, list, edge or connection, and lists its omitted members.

import { type GraphQLResolveInfo, getNamedType } from 'graphql';
import { type IdentifierObject, keyOf } from '../../client/document.js';
import { addTo } from '../../domain/groups.js';
import { isUnreadable, malformed } from '../errors.js';
import type { GatewayMember, GatewayResource, Result } from '../model/types.js';
import type { Loaded } from '../upstream/session.js';
import { Collection, firstIn, indexAfter } from './collections.js';
import { connectionOf, type Edge, edgeValueOf, type Page } from './connections.js';
import { readCursor, startOf, writeCursor } from './cursors.js';
import { isLoaded, Relationship } from './members.js';
import { readOne } from './reads.js';
import { type FieldCall, pathUrlOf, requestOf } from './requests.js';
import { selectsIdentifierMeta, siblingsOf } from './selection.js';
import { fromUpstream, type Values } from './values.js';

export function resolveRelationship(
  type: GatewayResource,
  { name, endpoint }: GatewayMember,
  result: Result,
  owner: Loaded,
  args: Values,
  info: GraphQLResolveInfo,
): unknown {
  const { session } = owner.from;
  const { operation } = session;
  const relationship = new Relationship(type, owner, name, result);
  // The common case allocates no promise, as one page can have hundreds of these fields.
  const included = endpoint || result.connection || result.edge ? undefined : relationship.included();
  if (included && (result.toMany || included.length < 2))
    return result.toMany ? operation.count(included) : (operation.count(included)[0] ?? null);

  const isFiltered = Object.entries(args).some(([key, value]) => value != null && key !== 'first' && key !== 'after');
  // With full linkage and no related link, the gateway paginates the relationship in memory.
  const isLocal =
    endpoint?.path === undefined && relationship.related === undefined && relationship.linkage && !isFiltered;
  const read = (): Promise<Page> =>
    endpoint && !isLocal ? requestedPage(relationship, { endpoint, args, info }) : localPage(relationship, args, info);
  if (result.connection) return connectionOf(session, result, read);
  return read().then(({ edges }) => valueOfEdges(name, result, operation.count(edges)));
}

function valueOfEdges(name: string, result: Result, edges: readonly Edge[]): unknown {
  const fieldValueOf = (edge: Edge): unknown => (result.edge ? edgeValueOf(edge) : edge.node);
  if (result.toMany) return edges.filter(({ node }) => node || result.allowsNull).map(fieldValueOf);
  if (edges.length > 1) throw malformed(`${name} has several members, where the schema has one`);
  return edges[0] ? fieldValueOf(edges[0]) : null;
}

/** A page of the members that the owner's document identifies or links to. */
async function localPage(relationship: Relationship, args: Values, info: GraphQLResolveInfo): Promise<Page> {
  const { linkage, owner } = relationship;
  const { boundary } = owner.from.session.upstream;
  const request = { url: boundary.base, fixed: [], supplied: [], paging: {} };
  const first = firstIn(args);
  const start = linkage && args.after ? indexAfter(linkage, readCursor(boundary, request, String(args.after))) : 0;
  const members = await (linkage
    ? relationship.lookUp(linkage.slice(start, first === undefined ? undefined : start + first), info, info.fieldNodes)
    : relationship.members(info, info.fieldNodes));
  const cursorAt = (skip: number): string =>
    writeCursor(boundary, request, { ...startOf(request.url), skip, id: String(linkage?.[skip - 1]?.id) });
  const end = start + members.length;
  const total = linkage?.length ?? 0;
  return {
    edges: members.map((member, index) => ({
      node: isLoaded(member) ? member : null,
      cursor: () => cursorAt(start + index + 1),
    })),
    meta: relationship.sent.meta,
    hasPreviousPage: start > 0,
    totalCount: () => (members.length < total ? total : members.filter(isLoaded).length),
    next: async () => (end < total ? () => cursorAt(end) : undefined),
  };
}

/** A page of members from the field's own request. */
async function requestedPage(relationship: Relationship, field: Omit<FieldCall, 'session'>): Promise<Page> {
  const { owner, result } = relationship;
  const { endpoint, info } = field;
  const { path } = endpoint;
  const link = path === undefined ? relationship.target : undefined;
  const call = { ...field, session: link?.session ?? owner.from.session.operation.session(endpoint.upstream) };
  const request = requestOf(call, link?.url ?? pathUrlOf(call, String(path), owner.resource.id));
  const singlePage = (nodes: readonly Loaded[]): Page => ({
    edges: nodes.map((node) => ({ node, cursor: () => '' })),
    meta: undefined,
    hasPreviousPage: false,
    totalCount: () => nodes.length,
    next: async () => undefined,
  });
  async function read(): Promise<Page> {
    if (result.connection) return new Collection(call, request).page();
    if (result.toMany) return singlePage(await new Collection(call, request).list());
    return singlePage([(await readOne(call, request.url)) ?? []].flat());
  }
  const sent = await read().catch((error: unknown) => {
    const explained = path === undefined ? relationship.explain(error) : error;
    if (result.toMany || !isUnreadable(explained)) throw explained;
    return singlePage([]);
  });
  const nodes = sent.edges.flatMap(({ node }) => node ?? []);
  const members = await relationship.fromOwnUpstreams(nodes, info, info.fieldNodes);
  const loaded = members.map((member) => (isLoaded(member) ? member : null));
  const page = { ...sent, edges: sent.edges.map(({ cursor }, index) => ({ node: loaded[index] ?? null, cursor })) };
  if (page.edges.length === 0 || !selectsIdentifierMeta(info, result, info.fieldNodes)) return page;

  // A related link returns resources without identifier meta, so that comes from the relationship's linkage.
  const identifiers = new Map<string, IdentifierObject[]>();
  for (const each of (await relationship.identifiers()) ?? []) addTo(identifiers, keyOf(each), each);
  const withIdentifier = (node: Loaded): Loaded => ({
    ...node,
    identifier: identifiers.get(keyOf(node.resource))?.shift(),
  });
  return { ...page, edges: page.edges.map(({ node, cursor }) => ({ node: node && withIdentifier(node), cursor })) };
}

/** Covers the relationship that the field's `@member` names, or else the selected siblings, or else all. */
export async function resolveOmitted(
  type: GatewayResource,
  { name, field }: GatewayMember,
  owner: Loaded,
  info: GraphQLResolveInfo,
): Promise<unknown> {
  const siblings = siblingsOf(info);
  const all = [...type.members.values()].filter(({ result, endpoint }) => result && !endpoint);
  const named = all.filter((each) => each.name === name);
  const selected = all.filter((each) => siblings.has(each.field.name));
  const isOtherSelected = [...siblings.keys()].some((each) => type.members.get(each)?.result);
  const covered = named.length > 0 ? named.slice(0, 1) : isOtherSelected ? selected : all;
  const lists = covered
    .filter((member) => covered.find((each) => each.name === member.name) === member)
    .map(async (member) => {
      const relationship = new Relationship(type, owner, member.name, member.result as Result);
      const members = await relationship.members(info, siblings.get(member.field.name));
      return members.flatMap((each) =>
        isLoaded(each)
          ? []
          : {
              field: member.field.name,
              type: each.identifier?.type ?? null,
              id: each.identifier?.id?.toString() ?? null,
              status: each.status,
            },
      );
    });
  const omissions = owner.from.session.operation.count((await Promise.all(lists)).flat());
  const { name: typeName } = getNamedType(field.type);
  if (typeName === 'ID') return omissions.flatMap(({ id }) => id ?? []);
  if (typeName === 'String')
    return omissions.map((each) => [each.field, each.type ?? [], each.id ?? []].flat().join('/'));
  return fromUpstream(info.schema, field.type, omissions);
}
