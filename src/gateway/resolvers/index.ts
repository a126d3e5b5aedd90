// The resolvers of the root fields and of each resource type.

import {
  defaultFieldResolver,
  type GraphQLFieldResolver,
  GraphQLScalarType,
  getNamedType,
  isAbstractType,
  isObjectType,
  isScalarType,
} from 'graphql';
import { gatewayError } from '../errors.js';
import type { Gateway, GatewayMember, GatewayResource, Result } from '../model/types.js';
import type { OperationFinder } from '../upstream/operation-finder.js';
import type { Loaded } from '../upstream/session.js';
import { typeOf } from './members.js';
import { resolveRead } from './reads.js';
import { resolveOmitted, resolveRelationship } from './relationships.js';
import { fromUpstream, ownValue } from './values.js';
import { resolveWrite } from './writes.js';

type Resolvers = Record<string, Record<string, GraphQLFieldResolver<never, unknown>> | GraphQLScalarType>;

function isSent({ resource }: Loaded, { kind, name, endpoint }: GatewayMember): boolean {
  if (kind === 'attribute') return ownValue(resource.attributes, name) !== undefined;
  return (
    kind !== 'relationship' || endpoint?.path !== undefined || ownValue(resource.relationships, name) !== undefined
  );
}

function memberResolver(type: GatewayResource, member: GatewayMember): GraphQLFieldResolver<Loaded, unknown> {
  const isScalar = isScalarType(getNamedType(member.field.type));
  const resolvers: Record<GatewayMember['kind'], GraphQLFieldResolver<Loaded, unknown>> = {
    id: ({ resource }) => resource.id,
    attribute({ resource, isStub }, _args, _context, { schema }) {
      if (isStub)
        throw gatewayError(
          'NOT_SENT',
          `The upstream did not include ${type.type} ${resource.id}, which cannot be read by its id.`,
        );
      const value = ownValue(resource.attributes, member.name);
      return isScalar ? (value ?? null) : fromUpstream(schema, member.field.type, value);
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

export function resolversFor({ schema, resources, roots, results }: Gateway, operationOf: OperationFinder): Resolvers {
  const resolvers: Resolvers = {
    JSON: new GraphQLScalarType({ name: 'JSON', description: schema.getType('JSON')?.description }),
  };
  const add = (type: string, name: string, resolve: GraphQLFieldResolver<never, unknown>): void => {
    resolvers[type] = { ...(resolvers[type] as object), [name]: resolve };
  };
  for (const endpoint of roots) {
    const resolve = endpoint.method === 'GET' ? resolveRead : resolveWrite;
    add(endpoint.parent.name, endpoint.field.name, (_source, args, context, info) =>
      resolve({ session: operationOf(context, info).session(endpoint.upstream), endpoint, args, info }),
    );
  }
  for (const type of resources.values())
    for (const member of type.members.values()) add(type.object.name, member.field.name, memberResolver(type, member));
  // These fields' values may be functions, which graphql-jit calls only if the field has a resolver.
  for (const { connection, edge } of results) {
    const pageInfo = getNamedType(connection?.getFields().pageInfo?.type);
    for (const type of [connection, edge, pageInfo].filter(isObjectType))
      for (const name of Object.keys(type.getFields())) add(type.name, name, defaultFieldResolver);
  }
  for (const abstract of Object.values(schema.getTypeMap()).filter(isAbstractType)) {
    const types = schema.getPossibleTypes(abstract).flatMap(({ name }) => resources.get(name) ?? []);
    add(abstract.name, '__resolveType', (loaded: Loaded) => typeOf(types, loaded)?.object.name);
  }
  return resolvers;
}
