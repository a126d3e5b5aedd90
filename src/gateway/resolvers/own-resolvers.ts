// The user's resolvers in a gateway. They get a resource as a plain object, and give one by its id.

import { addResolversToSchema } from '@graphql-tools/schema';
import {
  assertValidSchema,
  defaultFieldResolver,
  type GraphQLFieldResolver,
  type GraphQLSchema,
  getNamedType,
  isAbstractType,
  isObjectType,
} from 'graphql';
import { leaveUncompiled } from '../../graphql/compile.js';
import { createProblems } from '../../jsonapi/problems.js';
import { hasOwnResolver } from '../model/results.js';
import type { Gateway, GatewayResource, OwnResolvers } from '../model/types.js';
import type { Reached } from '../upstream/fetched.js';
import type { OperationFinder } from '../upstream/operation.js';
import { findById } from './reads.js';
import { own } from './values.js';

type Resolver = GraphQLFieldResolver<unknown, unknown>;

/** The id, and the attributes as the upstream sent them: each under its own name, and under its GraphQL name too. */
function plainOf({ members }: GatewayResource, { resource: { id, attributes } }: Reached): object {
  const renamed = [...members.values()].flatMap(({ field, name, kind }) =>
    kind === 'attribute' && field.name !== name ? [[field.name, own(attributes, name)]] : [],
  );
  return { ...attributes, ...Object.fromEntries(renamed), id };
}

/** A resolver gives a resource as its id, or as an object that has one. */
export function idIn(given: unknown, { object }: GatewayResource, resolver: string): unknown {
  const id = typeof given === 'object' ? (given as { id?: unknown }).id : given;
  if (id == null) throw new Error(`${resolver} must give the id of a ${object}.`);
  return id;
}

/** Fetches the resources whose ids a resolver gives, with what the query selects of them. */
function fetching(resolve: Resolver, target: GatewayResource, operationOf: OperationFinder): Resolver {
  return async (source, args, context, info) => {
    const operation = operationOf(context, info);
    const find = async (pending: unknown): Promise<unknown> => {
      const given = await pending;
      if (given == null) return null;
      if (Array.isArray(given)) return given.map(find);
      if ((given as Partial<Reached>).from?.session?.operation === operation) return given; // it is from one of the gateway's own lists
      operation.count([given]);
      return findById(operation, target, idIn(given, target, `${info.parentType}.${info.fieldName}`), info);
    };
    return find(resolve(source, args, context, info));
  };
}

export function withOwnResolvers(
  proxying: GraphQLSchema,
  { resources, roots: endpoints }: Gateway,
  resolvers: OwnResolvers,
  operationOf: OperationFinder,
): GraphQLSchema {
  if (Object.keys(resolvers).length === 0) return proxying;
  const schema = addResolversToSchema({
    schema: proxying,
    resolvers: resolvers as Parameters<typeof addResolversToSchema>[0]['resolvers'],
  });
  assertValidSchema(schema);
  const problems = createProblems('The SDL');
  const roots = [schema.getQueryType(), schema.getMutationType()];
  const members = [...resources.values()].flatMap((resource) => [...resource.members.values()]);
  // Only the gateway can fill a connection of several types, as a resolver could not say which type an id is of.
  const mixed = [...endpoints, ...members].flatMap(({ result }) =>
    result?.isAbstract ? [result.connection?.name, result.edge?.name] : [],
  );

  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    const typeName = type.name;
    // The fields of any other type may be given their values by the resolver of the field that leads to it.
    const isProxied = resources.has(typeName) || roots.includes(type) || mixed.includes(typeName);
    const isOwn = (field: { name: string }): boolean => !isProxied || hasOwnResolver(resolvers, type, field);
    for (const field of Object.values(type.getFields()).filter(isOwn)) {
      if (hasOwnResolver(resolvers, type, field)) leaveUncompiled(field);
      const named = getNamedType(field.type);
      if (isAbstractType(named) && schema.getPossibleTypes(named).some(({ name }) => resources.has(name)))
        problems.add(
          `${typeName}.${field.name}`,
          `gets its value from a resolver, so it must lead to one resource type, not to ${named}.`,
        );
      const [owner, target] = [resources.get(typeName), resources.get(named.name)];
      if (!owner && !target) continue;
      const given: Resolver = field.resolve ?? defaultFieldResolver;
      const resolve: Resolver = owner ? (source, ...rest) => given(plainOf(owner, source as Reached), ...rest) : given;
      field.resolve = target ? fetching(resolve, target, operationOf) : resolve;
    }
  }
  problems.throwIfAny();
  return schema;
}
