// Wraps the user's custom resolvers, which receive a resource as a plain object and return one by its id.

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
import { hasCustomResolver } from '../model/results.js';
import type { CustomResolvers, Gateway, GatewayResource } from '../model/types.js';
import type { OperationFinder } from '../upstream/operation-finder.js';
import type { Loaded } from '../upstream/session.js';
import { findById } from './reads.js';
import { ownValue } from './values.js';

type Resolver = GraphQLFieldResolver<unknown, unknown>;

/** The id and the raw attributes, each under both its upstream name and its GraphQL name. */
function plainOf({ members }: GatewayResource, { resource: { id, attributes } }: Loaded): object {
  const renamed = [...members.values()].flatMap(({ field, name, kind }) =>
    kind === 'attribute' && field.name !== name ? [[field.name, ownValue(attributes, name)]] : [],
  );
  return { ...attributes, ...Object.fromEntries(renamed), id };
}

/** A resolver returns a resource as an id, or as an object with an `id`. */
export function idIn(returned: unknown, { object }: GatewayResource, resolver: string): unknown {
  const id = typeof returned === 'object' ? (returned as { id?: unknown }).id : returned;
  if (id == null) throw new Error(`${resolver} must give the id of a ${object}.`);
  return id;
}

/** Wraps a resolver to fetch the resources whose ids it returns. */
function withFetch(resolve: Resolver, target: GatewayResource, operationOf: OperationFinder): Resolver {
  return async (source, args, context, info) => {
    const operation = operationOf(context, info);
    const find = async (pending: unknown): Promise<unknown> => {
      const returned = await pending;
      if (returned == null) return null;
      if (Array.isArray(returned)) return returned.map(find);
      if ((returned as Partial<Loaded>).from?.session?.operation === operation) return returned; // already loaded
      operation.count([returned]);
      return findById(operation, target, idIn(returned, target, `${info.parentType}.${info.fieldName}`), info);
    };
    return find(resolve(source, args, context, info));
  };
}

export function withCustomResolvers(
  generated: GraphQLSchema,
  { resources, results }: Gateway,
  resolvers: CustomResolvers,
  operationOf: OperationFinder,
): GraphQLSchema {
  if (Object.keys(resolvers).length === 0) return generated;
  const schema = addResolversToSchema({
    schema: generated,
    resolvers: resolvers as Parameters<typeof addResolversToSchema>[0]['resolvers'],
  });
  assertValidSchema(schema);
  const problems = createProblems('The SDL');
  const roots = [schema.getQueryType(), schema.getMutationType()];
  // Only the gateway can resolve a connection of several types, as an id does not identify its type.
  const mixed = results.flatMap(({ isAbstract, connection, edge }) =>
    isAbstract ? [connection?.name, edge?.name] : [],
  );

  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    // A field of any other type may get its value from a custom resolver on the parent field.
    const isProxied = resources.has(type.name) || roots.includes(type) || mixed.includes(type.name);
    for (const field of Object.values(type.getFields())) {
      if (hasCustomResolver(resolvers, type, field)) leaveUncompiled(field);
      else if (isProxied) continue;
      const named = getNamedType(field.type);
      if (isAbstractType(named) && schema.getPossibleTypes(named).some(({ name }) => resources.has(name)))
        problems.add(
          `${type}.${field.name}`,
          `gets its value from a resolver, so it must lead to one resource type, not to ${named}.`,
        );
      const [owner, target] = [resources.get(type.name), resources.get(named.name)];
      if (!owner && !target) continue;
      const custom: Resolver = field.resolve ?? defaultFieldResolver;
      const resolve: Resolver = owner ? (source, ...rest) => custom(plainOf(owner, source as Loaded), ...rest) : custom;
      field.resolve = target ? withFetch(resolve, target, operationOf) : resolve;
    }
  }
  problems.throwIfAny();
  return schema;
}
