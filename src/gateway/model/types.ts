// The gateway's model of its SDL: the upstream type, member or request that each GraphQL type and field maps to.

import type { GraphQLArgument, GraphQLField, GraphQLObjectType, GraphQLSchema } from 'graphql';

export type GatewayField = GraphQLField<unknown, unknown>;
export type Verb = 'one' | 'many' | 'create' | 'update' | 'delete';
export type ListStyle = 'COMMAS' | 'BRACKETS' | 'REPEATED';

/** A key of the option `upstreams`. */
export type UpstreamName = string;
/** The name of the default upstream, which the option `upstream` configures. */
export const UNNAMED: UpstreamName = '';

/** The user's resolvers, by type and field. */
export type CustomResolvers = Readonly<Record<string, object>>;

/** The arguments of `@upstream`. */
export interface Conventions {
  readonly lists: ListStyle;
  readonly booleans: 'WORDS' | 'DIGITS';
  readonly ids: 'SEGMENTS' | 'PATHS';
  readonly fieldsets: 'MEMBERS' | 'NONEMPTY' | 'ATTRIBUTES' | 'REQUIRED';
  readonly mediaType: string;
}

/** The arguments of `@paging`. */
export interface Paging {
  readonly size?: string | undefined;
  readonly number?: string | undefined;
  readonly from?: number | undefined;
  readonly offset?: string | undefined;
  readonly cursor?: string | undefined;
  readonly next?: string | undefined;
  readonly total?: string | undefined;
}

/** The shape in which a field returns resources. */
export interface Result {
  readonly toMany: boolean;
  readonly targets: readonly GatewayResource[];
  readonly isAbstract: boolean;
  readonly connection: GraphQLObjectType | undefined;
  /** The type with `node`, if the field or its connection has one. */
  readonly edge: GraphQLObjectType | undefined;
  /** Whether list items are nullable. If so, a missing member becomes null. */
  readonly allowsNull: boolean;
}

export interface Parameter {
  readonly argument: GraphQLArgument;
  readonly name: string;
  readonly lists: ListStyle | undefined;
}

/** The request that resolves a field. */
export interface Endpoint {
  /** Such as `Query.books`. */
  readonly coordinate: string;
  /** The upstream that `path` is on. A link's upstream is found from its URL instead. */
  readonly upstream: UpstreamName;
  readonly method: string;
  /** Undefined for a relationship, which has a link. */
  readonly path: string | undefined;
  readonly parameters: readonly Parameter[];
  /** Undefined if it returns no resources. */
  readonly result: Result | undefined;
  readonly paging: Paging;
  readonly supports: { readonly include?: readonly string[]; readonly fields?: boolean };
}

/** The argument that a write sends as its body, and how it is serialised. */
export type Payload = { readonly argument: GraphQLArgument } & (
  | { readonly kind: 'json' }
  | { readonly kind: 'linkage'; readonly type: string | undefined; readonly toMany: boolean }
  /** `resource` supplies upstream names for input fields that have no `@member`. */
  | { readonly kind: 'resource'; readonly type: string; readonly resource: GatewayResource | undefined }
);

export interface Root extends Endpoint {
  readonly parent: GraphQLObjectType;
  readonly field: GatewayField;
  readonly path: string;
  readonly payload: Payload | undefined;
  readonly isAsync: boolean;
}

export interface GatewayMember {
  readonly field: GatewayField;
  /** The name in the upstream's documents. */
  readonly name: string;
  readonly kind: 'id' | 'attribute' | 'relationship' | 'META' | 'IDENTIFIER_META' | 'NOT_SENT' | 'OMITTED';
  readonly result: Result | undefined;
  /** The path from `@relationship`, which overrides the default URL for writes. */
  readonly writePath: string | undefined;
  /** Set for a relationship that has its own request, and so is never included. */
  readonly endpoint: Endpoint | undefined;
  /** Whether it has a custom resolver, in which case the upstream may have no such member. */
  readonly isComputed: boolean;
}

export interface GatewayResource {
  readonly object: GraphQLObjectType;
  readonly upstream: UpstreamName;
  readonly type: string;
  /** The parameter of its collection that takes a list of ids. */
  readonly batch: string | undefined;
  /** The path templates of the collection and of one resource. */
  readonly path: string;
  readonly item: string;
  readonly isListed: boolean;
  readonly isReadById: boolean;
  readonly refuses: readonly string[];
  readonly paging: Paging;
  readonly roots: Readonly<Record<Verb, string>>;
  /** The `@supports` of the query that reads one resource by id. */
  supports: Endpoint['supports'];
  /** The `@supports` of the query that lists the collection. */
  listSupports: Endpoint['supports'];
  /** Keyed by GraphQL field name. */
  readonly members: Map<string, GatewayMember>;
}

export interface Gateway {
  readonly schema: GraphQLSchema;
  readonly conventions: (upstream: UpstreamName) => Conventions;
  /** Keyed by GraphQL type name. */
  readonly resources: ReadonlyMap<string, GatewayResource>;
  readonly roots: readonly Root[];
  /** Those of every root field and relationship. */
  readonly results: readonly Result[];
}
