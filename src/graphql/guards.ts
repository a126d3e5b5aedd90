// The checks that wrap every resolver.

import {
  defaultFieldResolver,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isCompositeType,
  isIntrospectionType,
  isListType,
  isObjectType,
} from 'graphql';
import type { Role } from '../domain/access.js';
import type { Unchecked } from '../domain/checker.js';
import { type RequestContext, transactionOf } from './context.js';
import { assertPermitted, roleFor } from './permissions.js';
import { requestContextOf } from './user-context.js';

type Resolver = GraphQLFieldResolver<unknown, RequestContext>;

/** Validates a mutation's input, even an incomplete one, without touching the database. */
export type Precheck = (input: Unchecked, context: RequestContext) => unknown;

/**
 * Wraps the schema's resolvers in what applies to every surface: permissions, the limit on a response's size, and
 * invalidating the loaders after each write.
 */
export function guardResolvers(schema: GraphQLSchema, prechecks: Readonly<Record<string, Precheck>>): void {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const field of Object.values(type.getFields()) as GraphQLField<unknown, RequestContext>[]) {
      const role = roleFor(schema, type, field);
      const wrap = (guard: (resolve: Resolver) => Resolver): void => {
        field.resolve = guard(field.resolve ?? defaultFieldResolver);
      };
      if (type === schema.getMutationType()) {
        wrap((resolve) => asStep(resolve, field.extensions.isAdded === true));
        // The JSON:API adapter calls `authorize` before it reads anything, and `precheck` to list every fault at once.
        const authorize = (value: unknown): void => assertPermitted(requestContextOf(value).caller, role, field.name);
        const precheck = (input: Unchecked, value: unknown): unknown =>
          prechecks[field.name]?.(input, requestContextOf(value));
        field.extensions = { ...field.extensions, authorize, precheck };
      }
      if (isCompositeType(getNamedType(field.type)))
        wrap(isListType(getNullableType(field.type)) ? countEach : countOne);
      // A nested field that needs only `reader` has no check of its own: its root field has made one.
      if (role !== 'reader' || roots.includes(type)) wrap((resolve) => permitted(role, field.name, resolve));
      if (field.subscribe) field.subscribe = permitted(role, field.name, field.subscribe);
    }
  }
}

function permitted(role: Role | undefined, name: string, resolve: Resolver): Resolver {
  return (source, args, context, info) => {
    try {
      assertPermitted(context.caller, role, name);
      return resolve(source, args, context, info);
    } catch (error) {
      return Promise.reject(error); // a throw in a list would leave the promises of earlier items unhandled
    }
  };
}

function asStep(resolve: Resolver, isAdded: boolean): Resolver {
  return async (source, args, context, info) => {
    await context.budget.pause();
    transactionOf(context).step = String(info.path.key);
    const running = resolve(source, args, context, info);
    if (!isAdded) context.trackWrite(running);
    const result = await running;
    context.loaders.clear();
    return result;
  };
}

function countOne(resolve: Resolver): Resolver {
  return (source, args, context, info) =>
    context.budget.spend(1) ? resolve(source, args, context, info) : Promise.reject(context.budget.limitError);
}

/**
 * A list counts as one object before it is loaded, so that waiting lists cannot pile up either. Past the limit, lists
 * are empty: that is the cheapest way to end an execution whose result will be discarded.
 */
function countEach(resolve: Resolver): Resolver {
  return (source, args, context, info) => {
    const { budget } = context;
    if (!budget.spend(1)) return [];
    const count = (list: unknown): unknown =>
      !Array.isArray(list) ? list : list.length > 1 && !budget.spend(list.length - 1) ? [] : budget.pace(list);
    const list = resolve(source, args, context, info);
    return list instanceof Promise ? list.then(count) : count(list);
  };
}
