// The resolvers of the root fields and of each resource type.

import { type GraphQLFieldResolver, GraphQLScalarType, isAbstractType } from 'graphql';
import { gatewayError } from '../errors.js';
import type { Gateway, GatewayMember, GatewayResource, Result } from '../model/types.js';
import type { Reached } from '../upstream/session.js';
import type { SessionFinder } from '../upstream/sessions.js';
import { resolveRead } from './reads.js';
import { resolveOmitted, resolveRelationship } from './relationships.js';
import { fromUpstream, own } from './values.js';
import { resolveWrite } from './writes.js';

type Resolvers = Record<string, Record<string, GraphQLFieldResolver<never, unknown>> | GraphQLScalarType>;

function isSent({ resource }: Reached, { kind, name, endpoint }: GatewayMember): boolean {
  if (kind === 'attribute') return own(resource.attributes, name) !== undefined;
  return kind !== 'relationship' || endpoint?.path !== undefined || own(resource.relationships, name) !== undefined;
}

function memberResolver(type: GatewayResource, member: GatewayMember): GraphQLFieldResolver<Reached, unknown> {
  const resolvers: Record<GatewayMember['kind'], GraphQLFieldResolver<Reached, unknown>> = {
    id: ({ resource }) => resource.id,
    attribute({ resource, isBare }, _args, _context, { schema }) {
      if (isBare)
        throw gatewayError(
          'NOT_SENT',
          `The upstream did not include ${type.type} ${resource.id}, which cannot be read by its id.`,
        );
      return fromUpstream(schema, member.field.type, own(resource.attributes, member.name));
    },
    relationship: (owner, args, _context, info) =>
      resolveRelationship(type, member, member.result as Result, owner, args, info),
    META: ({ resource }, _args, _context, { schema }) => fromUpstream(schema, member.field.type, resource.meta),
    IDENTIFIER_META: ({ identifier }, _args, _context, { schema }) =>
      fromUpstream(schema, member.field.type, identifier?.meta),
    NOT_SENT: (owner) =>
      [...type.members.values()]
        .filter((each) => !each.isComputed && !isSent(owner, each))
        .map(({ field }) => field.name),
    OMITTED: (owner, _args, _context, info) => resolveOmitted(type, member, owner, info),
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
  for (const endpoint of roots) {
    const resolve = endpoint.method === 'GET' ? resolveRead : resolveWrite;
    add(endpoint.parent.name, endpoint.field.name, (_source, args, context, info) =>
      resolve({ session: sessionOf(context, info), endpoint, args, info }),
    );
  }
  for (const type of resources.values())
    for (const member of type.members.values()) add(type.object.name, member.field.name, memberResolver(type, member));
  for (const { name } of Object.values(schema.getTypeMap()).filter(isAbstractType))
    add(name, '__resolveType', ({ resource }: Reached) => resources.get(resource.type)?.object.name);
  return resolvers;
}
