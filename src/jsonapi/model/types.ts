// The model: a GraphQL schema seen as resource types and relationships. describe.ts builds it.

import type {
  GraphQLEnumType,
  GraphQLField,
  GraphQLInputField,
  GraphQLInputFieldMap,
  GraphQLInputObjectType,
  GraphQLLeafType,
  GraphQLObjectType,
  GraphQLSchema,
} from 'graphql';
import type { PointerPath } from '../errors.js';
import type { Eventually } from '../eventually.js';

export type Arguments = Readonly<Record<string, unknown>>;
export type Definition = GraphQLField<unknown, unknown>;

/** What the adapter has learnt from a GraphQL schema. */
export interface Model {
  readonly schema: GraphQLSchema;
  readonly types: ReadonlyMap<string, ResourceType>;
  /** Whether a value for a read-only attribute is passed over. If not, it is refused unless it is the stored one. */
  readonly ignoresReadOnly?: boolean;
}

export interface ResourceType {
  readonly name: string;
  readonly object: GraphQLObjectType;
  readonly listed: boolean;
  readonly id: Field;
  readonly version: Field | undefined;
  readonly attributes: Map<string, Field>;
  readonly relationships: Map<string, Relationship>;
  readonly one: Finder | undefined;
  readonly many: CollectionQuery | undefined;
  create?: Mutation;
  update?: Mutation;
  delete?: Mutation;
  readonly actions: Map<string, Mutation>;
}

/** A field of the schema, whose resolver the adapter calls directly. field.ts implements it. */
export interface Field {
  /** The JSON:API name. `definition.name` is the GraphQL name. */
  readonly name: string;
  readonly definition: Definition;
  /** The schema coordinate, such as `Book.title`. */
  readonly coordinate: string;
  readonly leafType: GraphQLLeafType | undefined;
  /** Returns the resolver's own objects, with no leaf serialised. */
  resolve(source: unknown, context: unknown, call?: FieldCall): Eventually<unknown>;
  /** Resolves the field and serialises its value for a document. */
  shown(source: unknown, context: unknown): Eventually<unknown>;
  /** Returns the value as a client would parse it, so a custom scalar's `Date` is a string. */
  read(source: unknown, context: unknown): Promise<unknown>;
  /** Looks up a field of the object type that this field returns. */
  inner(name: string): Field | undefined;
  innerFields(): Field[];
  directive(name: string): Arguments | undefined;
}

export interface FieldCall {
  readonly args?: Arguments;
  /** The relationships to include from the resources that the field returns. */
  readonly include?: IncludeTree;
  /** The name of this call in an error's path. */
  readonly alias?: string;
}

/** The query behind one resource. */
export interface Finder {
  readonly field: Field;
  /** Undefined if no resource could have the id. */
  argumentsFor(id: string): Arguments | undefined;
}

export interface Relationship {
  readonly name: string;
  /** Its place among its type's relationships. */
  readonly index: number;
  readonly field: Field;
  readonly target: ResourceType;
  readonly toMany: boolean;
  /** The field of its result that holds the members, if `paging` makes a relationship of such a result. */
  readonly items: Field | undefined;
  readonly connection: Connection | undefined;
  readonly continuation: Continuation | undefined;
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
}

/** The query behind a collection. */
export interface CollectionQuery {
  readonly field: Field;
  /** The field of its result that holds the resources, unless the result is the list itself or a connection. */
  readonly items: Field | undefined;
  /** The other plain fields of a result that is not a connection. */
  readonly meta: readonly Field[];
  readonly connection: Connection | undefined;
  readonly continuation: Continuation | undefined;
  /** That of `items`, which may have paging arguments of its own. */
  readonly itemsContinuation: Continuation | undefined;
  readonly filter: Filter | undefined;
  /** By attribute path, the values of the `sort` argument. */
  readonly sorts: ReadonlyMap<string, { readonly ascending: unknown; readonly descending: unknown }>;
  readonly sortType: GraphQLEnumType | undefined;
  readonly takesSeveralSorts: boolean;
}

export interface Filter {
  readonly argument: string;
  /** Its fields have the names that a request uses. */
  readonly type: GraphQLInputObjectType;
  /** The argument's value, with GraphQL's names, for a value of `type`. */
  valueFor(filter: object): unknown;
}

/** The path to an argument, or to a field of an input object inside one. */
export type ArgumentPath = readonly GraphQLInputField[];
export type PagingArguments = Partial<Record<'size' | 'after' | 'offset' | 'page', ArgumentPath>>;

/** What reads a list without `paging` to its end, as its names suggest. It has at most one of `after`, `offset` and `page`. */
export interface Continuation extends PagingArguments, Partial<Pick<DeclaredPaging, 'cursor' | 'hasMore'>> {
  readonly field: Field;
}

/** A list that is read a page at a time. */
export type Connection = ConnectionFields | DeclaredPaging;

/** What the setting `paging` names. It has one of `after`, `offset` and `page`. */
export interface DeclaredPaging extends PagingArguments {
  /** The field of the result that holds the list, unless the result is the list itself. */
  readonly items: Field | undefined;
  /** The first offset or page number. */
  readonly start: number | undefined;
  /** These are paths of one or two fields in the result. */
  readonly cursor: readonly Field[] | undefined;
  readonly hasMore: readonly Field[] | undefined;
  readonly isCounted: false;
  readonly goesBack: false;
}

export interface ConnectionFields {
  /** It has one of these two at least. */
  readonly nodes: Field | undefined;
  readonly edges: { readonly list: Field; readonly node: Field; readonly cursor: Field | undefined } | undefined;
  readonly totalCount: Field | undefined;
  readonly pageInfo: Field;
  readonly hasNextPage: Field;
  readonly hasPreviousPage: Field | undefined;
  readonly startCursor: Field | undefined;
  readonly endCursor: Field | undefined;
  /** Whether it takes `offset`, and has a total. */
  readonly isCounted: boolean;
  /** Whether it takes `last` and `before`. */
  readonly goesBack: boolean;
}

export interface Mutation {
  readonly field: Field;
  /** The values that it takes, by member name. A relationship is an id or a list of ids, under its own name. */
  readonly input: GraphQLInputFieldMap;
  /** Where a mutation that creates takes the new resource's id, if the client may choose that. */
  readonly clientId: GraphQLInputField | undefined;
  /** Turns a path that a resolver gives, with GraphQL's names, into one in `input`. */
  inputPath(path: PointerPath): PointerPath;
  /** The type of what `run` gives, if that is a resource. */
  readonly resultType: ResourceType | undefined;
  run(
    context: unknown,
    target: { readonly id?: string; readonly input?: Arguments },
    call: FieldCall,
  ): Promise<unknown>;
  /** From the field's extensions: throws if the caller may not run it. */
  readonly authorize?: (context: unknown) => void;
  /** From the field's extensions: throws the faults of an input that may be incomplete. */
  readonly precheck?: (input: Readonly<Record<string, unknown>>, context: unknown) => unknown;
}

/** The relationships to follow, each with those to follow from there. */
export interface IncludeTree extends Map<Relationship, IncludeTree> {}
