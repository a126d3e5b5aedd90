// Resolves a relationship: from the document that its owner came in, and by links for whatever that lacks.

import type { GraphQLResolveInfo } from 'graphql';
import { hrefOf, type IdentifierObject, keyOf, type RelationshipObject } from '../client/document.js';
import { gatewayError, isNotFound, malformed } from './errors.js';
import type { GatewayMember, GatewayResource } from './model.js';
import { selectedOf } from './plan.js';
import type { Fetched, Reached } from './session.js';

export function own<Value>(
  members: Readonly<Record<string, Value>> | null | undefined,
  name: string,
): Value | undefined {
  return members && Object.hasOwn(members, name) ? members[name] : undefined;
}

export function typeAmong(candidates: readonly GatewayResource[], { type }: IdentifierObject): GatewayResource {
  const found = candidates.find((each) => each.type === type);
  if (found) return found;
  const expected = candidates.map((each) => each.type).join(' or ');
  throw gatewayError(
    'UNKNOWN_TYPE',
    `The upstream gave a resource of the type ${type}, where the schema has ${expected}.`,
  );
}

export function primaryOf(from: Fetched): Reached[] {
  return [from.document.data ?? []].flat().map((each) => ({ resource: from.resources.get(keyOf(each)) ?? each, from }));
}

export async function resolveRelationship(
  type: GatewayResource,
  member: GatewayMember,
  owner: Reached,
  info: GraphQLResolveInfo,
): Promise<Reached | readonly Reached[] | null> {
  const members = owner.from.session.count(await membersOf(type, member, owner, info));
  for (const { resource } of members) typeAmong(member.targets, resource);
  if (!member.toMany && members.length > 1)
    throw malformed(`${member.name} has several members, where the schema has one`);
  return member.toMany ? members : (members[0] ?? null);
}

async function membersOf(
  type: GatewayResource,
  member: GatewayMember,
  { resource, from }: Reached,
  info: GraphQLResolveInfo,
): Promise<readonly Reached[]> {
  const { session } = from;
  const { boundary } = session.upstream;
  const { data, links }: RelationshipObject = own(resource.relationships, member.name) ?? {};
  const [related, self] = [hrefOf(links?.related), hrefOf(links?.self)];
  const isWhole = data !== undefined && hrefOf(links?.next) === undefined;

  if (!isWhole && related !== undefined) {
    const pages = await session.pages(boundary.follow(related, from.url)).catch((error: unknown) => {
      if (isNotFound(error) && !member.toMany) return [];
      throw error;
    });
    return pages.flatMap(primaryOf);
  }
  if (!isWhole && self === undefined) {
    const pages = await session
      .pages(boundary.urlOf(type.path, String(resource.id), member.name))
      .catch((error: unknown) => {
        throw isNotFound(error)
          ? gatewayError('NOT_SENT', `The upstream sent neither ${member.name} nor a link to it.`)
          : error;
      });
    return pages.flatMap(primaryOf);
  }

  const linkages = isWhole
    ? [data]
    : (await session.pages(boundary.follow(self ?? '', from.url))).map(({ document }) => document.data);
  const found = linkages
    .flatMap((linkage) => linkage ?? [])
    .map(async (identifier): Promise<Reached[]> => {
      const target = typeAmong(member.targets, identifier);
      const included = from.resources.get(keyOf(identifier));
      if (included || !needsResource(target, info)) return [{ resource: included ?? identifier, from, identifier }];
      const fetched = await session.resource({
        identifier,
        related: related === undefined ? undefined : boundary.resolve(related, from.url),
        own: () => boundary.urlOf(target.path, String(identifier.id)),
      });
      if (!fetched && member.toMany)
        throw gatewayError(
          'NOT_FOUND',
          `The upstream lists ${identifier.type} ${identifier.id} in ${member.name}, but does not have it.`,
          { status: 404 },
        );
      return fetched ? [{ ...fetched, identifier }] : [];
    });
  return (await Promise.all(found)).flat();
}

/** An identifier is enough for its id, its type and its own meta. */
function needsResource({ object, members }: GatewayResource, info: GraphQLResolveInfo): boolean {
  const selected = [...selectedOf(info, object, info.fieldNodes).keys()].flatMap((name) => members.get(name) ?? []);
  return selected.some(({ kind, isComputed }) => isComputed || (kind !== 'id' && kind !== 'IDENTIFIER_META'));
}
