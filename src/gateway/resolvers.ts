// The resolvers of the root fields and of each resource type.

import {
  assertObjectType,
  type GraphQLFieldResolver,
  type GraphQLInputType,
  type GraphQLResolveInfo,
  GraphQLScalarType,
  getNamedType,
  isAbstractType,
} from 'graphql';
import { bracketed, withParameters } from '../client/links.js';
import type { Boundary } from './boundary.js';
import { gatewayError, isNotFound, malformed, Refusal } from './errors.js';
import type { Gateway, GatewayMember, GatewayResource, Root, Verb } from './model.js';
import { planFor, selectedOf } from './plan.js';
import { own, primaryOf, resolveRelationship, typeAmong } from './relationships.js';
import { type Fetched, nextOf, type Reached, type Session, type SessionFinder } from './session.js';
import { fromUpstream, upstreamResourceOf } from './values.js';

type ArgumentValues = Readonly<Record<string, unknown>>;
type RootResolver = (session: Session, root: Root, args: ArgumentValues, info: GraphQLResolveInfo) => unknown;
type Resolvers = Record<string, Record<string, GraphQLFieldResolver<never, unknown>> | GraphQLScalarType>;

function onlyOf(type: GatewayResource, fetched: Fetched): Reached | null {
  if (Array.isArray(fetched.document.data) || fetched.document.data === undefined)
    throw malformed('its data is not one resource', fetched.status);
  const [found] = primaryOf(fetched);
  if (found) typeAmong([type], found.resource);
  return found ?? null;
}

async function readOne(
  session: Session,
  resource: GatewayResource,
  id: unknown,
  info: GraphQLResolveInfo,
): Promise<Reached | null> {
  const url = session.upstream.boundary.urlOf(resource.path, String(id));
  return onlyOf(resource, await session.read(url, resource.type, planFor(info, resource, info.fieldNodes)));
}

/** Null if the upstream has no such resource. */
export function findOne(
  session: Session,
  resource: GatewayResource,
  id: unknown,
  info: GraphQLResolveInfo,
): Promise<Reached | null> {
  return readOne(session, resource, id, info).catch((error: unknown) => {
    if (isNotFound(error)) return null;
    throw error;
  });
}

/** A cursor is a relative link, after a tilde for each empty page that came just before it. */
function readCursor(after: unknown): { readonly link: string; readonly emptyBefore: number } {
  const text = Buffer.from(String(after ?? ''), 'base64url').toString();
  const link = text.replace(/^~+/, '');
  return { link, emptyBefore: text.length - link.length };
}

/** A cursor's link has the search that it continues. Arguments fill in only what that lacks. */
function collectionUrl(boundary: Boundary, { path }: GatewayResource, { after, ...search }: ArgumentValues): URL {
  const { link } = readCursor(after);
  const url = after ? boundary.resolve(link) : boundary.urlOf(path);
  if (!url || (after && !link.startsWith('./')))
    throw gatewayError('BAD_USER_INPUT', 'after is not a cursor from this gateway.', { field: 'after' });
  const inLink = [...url.searchParams.keys()].map((name) => name.split('[')[0]);
  const lacking = Object.entries(search).filter(
    ([family, value]) => value != null && !inLink.includes(family) && !(after && family === 'page'),
  );
  return withParameters(
    url,
    lacking.flatMap(([family, value]) => (Array.isArray(value) && value.length === 0 ? [] : bracketed(family, value))),
  );
}

/** Its fields are functions, so that a failure is theirs, and the root field, which cannot be null, still answers. */
const readMany: RootResolver = (session, { resource }, args, info) => {
  const { boundary } = session.upstream;
  const nodes = selectedOf(info, assertObjectType(getNamedType(info.returnType)), info.fieldNodes).get('nodes') ?? [];
  let page: Promise<Fetched> | undefined;
  const read = async (): Promise<Fetched> => {
    const url = collectionUrl(boundary, resource, args);
    page ??= session.read(url, resource.type, planFor(info, resource, nodes, url.searchParams.get('sort') ?? ''));
    const fetched = await page;
    if (!Array.isArray(fetched.document.data)) throw malformed('its data is not a list', fetched.status);
    for (const each of fetched.document.data) typeAmong([resource], each);
    return fetched;
  };
  return {
    nodes: async () => session.count(primaryOf(await read())),
    meta: async () => (await read()).document.meta,
    async pageInfo() {
      const fetched = await read();
      const next = nextOf(fetched, readCursor(args.after).emptyBefore);
      const endCursor = (): string | null => {
        if (!next) return null;
        const link = boundary.relative(boundary.follow(next.href, fetched.url));
        return Buffer.from('~'.repeat(next.emptyBefore) + link).toString('base64url');
      };
      return { hasNextPage: next !== undefined, endCursor };
    },
  };
};

/** A write is sent once, so it carries no parameter that could be refused. What its answer lacks is fetched afterwards. */
const write: RootResolver = async (session, { resource, field, verb }, { id, input }, info) => {
  const { boundary } = session.upstream;
  const inputType = field.args.find(({ name }) => name === 'input')?.type as GraphQLInputType;
  const data = upstreamResourceOf(info.schema, resource, inputType, {
    ...(input as ArgumentValues),
    ...(verb === 'update' && { id }),
  });
  const url = verb === 'update' ? boundary.urlOf(resource.path, String(id)) : boundary.urlOf(resource.path);
  const answer = await session.write(verb === 'update' ? 'PATCH' : 'POST', url, { data }).catch((error: unknown) => {
    throw error instanceof Refusal ? new Refusal(error.status, error.objects, resource) : error;
  });
  if (answer.status === 202)
    throw gatewayError('ACCEPTED', 'The upstream accepted the write, but has not finished it.', { status: 202 });
  if (answer.document.data) return onlyOf(resource, answer);
  const written = data.id ?? answer.location?.match(/([^/]+)\/?$/)?.[1];
  if (written === undefined) throw malformed('it took the write, but did not say what it created', answer.status);
  const writtenId = data.id ?? decodeURIComponent(written);
  return readOne(session, resource, writtenId, info).catch((error: Error) => {
    const message = `The write succeeded, but ${resource.type} ${writtenId} cannot be read back: ${error.message}`;
    throw gatewayError('WRITTEN', message, { id: writtenId });
  });
};

const ROOT_RESOLVERS: Readonly<Record<Verb, RootResolver>> = {
  one: (session, { resource }, { id }, info) => findOne(session, resource, id, info),
  many: readMany,
  create: write,
  update: write,
  async delete(session, { resource, field }, { id }) {
    await session.write('DELETE', session.upstream.boundary.urlOf(resource.path, String(id)));
    return getNamedType(field.type).name === 'Boolean' ? true : id;
  },
};

function memberResolver(type: GatewayResource, member: GatewayMember): GraphQLFieldResolver<Reached, unknown> {
  const isSent = ({ resource }: Reached, { kind, name }: GatewayMember): boolean =>
    kind === 'attribute'
      ? own(resource.attributes, name) !== undefined
      : kind !== 'relationship' || own(resource.relationships, name) !== undefined;
  const resolvers: Record<GatewayMember['kind'], GraphQLFieldResolver<Reached, unknown>> = {
    id: ({ resource }) => resource.id,
    attribute: ({ resource }, _args, _context, { schema }) =>
      fromUpstream(schema, member.field.type, own(resource.attributes, member.name)),
    relationship: (owner, _args, _context, info) => resolveRelationship(type, member, owner, info),
    META: ({ resource }, _args, _context, { schema }) => fromUpstream(schema, member.field.type, resource.meta),
    IDENTIFIER_META: ({ identifier }, _args, _context, { schema }) =>
      fromUpstream(schema, member.field.type, identifier?.meta),
    NOT_SENT: (owner) =>
      [...type.members.values()]
        .filter((each) => !each.isComputed && !isSent(owner, each))
        .map(({ field }) => field.name),
  };
  return resolvers[member.kind];
}

export function resolversFor({ schema, resources, roots }: Gateway, sessionOf: SessionFinder): Resolvers {
  const resolvers: Resolvers = {
    JSON: new GraphQLScalarType({ name: 'JSON', description: schema.getType('JSON')?.description }),
  };
  const add = (type: string, name: string, resolve: GraphQLFieldResolver<never, unknown>): void => {
    resolvers[type] = { ...(resolvers[type] as object), [name]: resolve };
  };
  for (const root of roots)
    add(root.parent.name, root.field.name, (_source, args, context, info) =>
      ROOT_RESOLVERS[root.verb](sessionOf(context, info), root, args, info),
    );
  for (const type of resources.values())
    for (const member of type.members.values()) add(type.object.name, member.field.name, memberResolver(type, member));
  for (const { name } of Object.values(schema.getTypeMap()).filter(isAbstractType))
    add(name, '__resolveType', ({ resource }: Reached) => resources.get(resource.type)?.object.name);
  return resolvers;
}
