import type {
  GraphQLEnumType,
  GraphQLInputFieldMap,
  GraphQLInputObjectType,
  GraphQLObjectType,
  GraphQLSchema,
} from 'graphql';
import type { Field } from './field.js';
import type { JsonWriter } from './json.js';

/** What the adapter has learnt from a GraphQL schema. */
export interface Model {
  readonly schema: GraphQLSchema;
  readonly types: ReadonlyMap<string, ResourceType>;
}

export interface ResourceType {
  readonly name: string;
  readonly object: GraphQLObjectType;
  readonly listed: boolean;
  /** Its resolver must answer at once, as must that of a relationship's `key`. */
  readonly id: Field;
  readonly version: Field | undefined;
  readonly attributes: ReadonlyMap<string, Field>;
  readonly relationships: Map<string, Relationship>;
  readonly one: Field | undefined;
  readonly many: Listing;
  readonly create: Mutation | undefined;
  readonly update: Mutation | undefined;
  readonly delete: Mutation | undefined;
  readonly actions: ReadonlyMap<string, Mutation>;
}

export interface Relationship {
  readonly name: string;
  /** Its place among its type's relationships. */
  readonly index: number;
  readonly field: Field;
  readonly target: ResourceType;
  readonly toMany: boolean;
  /** The name of the target's relationship that leads back. */
  readonly inverse: string | undefined;
  readonly key: Field | undefined;
  /** The sort value that the related collection has by default. */
  readonly order: unknown;
  through?: Through;
}

/** The two steps that a short cut stands for. */
export interface Through {
  readonly first: Relationship;
  readonly second: Relationship;
  /** The attributes of the resource in between that identifiers carry. */
  readonly meta: readonly Field[];
  readonly writeMeta: JsonWriter | undefined;
}

/** The query behind a collection. */
export interface Listing {
  readonly field: Field;
  /** The field of its result that holds the resources, unless the result is the list itself. */
  readonly items: Field | undefined;
  /** The other plain fields of a result that is not a connection. */
  readonly meta: readonly Field[];
  readonly connection: ConnectionFields | undefined;
  readonly filter: { readonly argument: string; readonly type: GraphQLInputObjectType } | undefined;
  /** By attribute path, the values of the `sort` argument. */
  readonly sorts: ReadonlyMap<string, { readonly ascending: unknown; readonly descending: unknown }>;
  readonly sortType: GraphQLEnumType | undefined;
}

export interface ConnectionFields {
  readonly totalCount: Field;
  readonly edges: Field;
  readonly node: Field;
  readonly cursor: Field;
  readonly pageInfo: Field;
  readonly hasNextPage: Field;
  readonly hasPreviousPage: Field;
}

export interface Mutation {
  readonly field: Field;
  /** The fields of its `input` argument. */
  readonly input: GraphQLInputFieldMap;
  /** From the field's extensions: throws if the caller may not run it. */
  readonly authorize?: (context: unknown) => void;
  /** From the field's extensions: throws the faults of an input that may be incomplete. */
  readonly precheck?: (input: Readonly<Record<string, unknown>>, context: unknown) => unknown;
}
