// The types of the resolvers that the user adds, to the roster or to the gateway.

import type { GraphQLResolveInfo } from 'graphql';

type Members = Readonly<Record<string, unknown>>;

/** Declared as a method, so that a resolver may narrow the types of its source and its arguments. */
export type Resolver<Source, Context> = {
  resolve(source: Source, args: Members, context: Context, info: GraphQLResolveInfo): unknown;
}['resolve'];

/** A type's resolvers, by field. A subscription's field has `subscribe`. */
export type FieldResolvers<Source, Context> = Readonly<
  Record<
    string,
    Resolver<Source, Context> | { subscribe?: Resolver<Source, Context>; resolve?: Resolver<unknown, Context> }
  >
>;

/** By type. A scalar is a `GraphQLScalarType`, and an enum has its values. */
export type Resolvers<Context> = Readonly<Record<string, FieldResolvers<Members, Context> | object>>;
