// What the gateway learns from its SDL: which upstream type, member or request each GraphQL type and field stands for.

import type { GraphQLArgument, GraphQLField, GraphQLObjectType, GraphQLSchema } from 'graphql';

export type GatewayField = GraphQLField<unknown, unknown>;
export type Verb = 'one' | 'many' | 'create' | 'update' | 'delete';
export type ListStyle = 'COMMAS' | 'BRACKETS' | 'REPEATED';

/** A key of the option `upstreams`. */
export type UpstreamName = string;
/** The name of the upstream that the option `upstream` gives. */
export const UNNAMED: UpstreamName = '';

/** The user's, by type and field. */
export type OwnResolvers = Readonly<Record<string, object>>;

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

/** How a field gives resources. */
export interface Result {
  readonly toMany: boolean;
  readonly targets: readonly GatewayResource[];
  readonly isAbstract: boolean;
  readonly connection: GraphQLObjectType | undefined;
  /** The type with `node`, if the field or its connection has one. */
  readonly edge: GraphQLObjectType | undefined;
  /** Whether its list may hold null, which then stands for a member that is gone. */
  readonly allowsNull: boolean;
}

export interface Parameter {
  readonly argument: GraphQLArgument;
  readonly name: string;
  readonly lists: ListStyle | undefined;
}

/** The request that answers a field. */
export interface Endpoint {
  /** Such as `Query.books`. */
  readonly coordinate: string;
  /** Where its path is. A link says for itself where it leads. */
  readonly upstream: UpstreamName;
  readonly method: string;
  /** Undefined for a relationship, which has a link. */
  readonly path: string | undefined;
  readonly parameters: readonly Parameter[];
  /** Undefined if it gives no resources. */
  readonly result: Result | undefined;
  readonly paging: Paging;
  readonly supports: { readonly include?: readonly string[]; readonly fields?: boolean };
}

/** The argument that a write sends, and what as. */
export type Payload =
  | { readonly kind: 'json'; readonly argument: GraphQLArgument }
  | {
      readonly kind: 'linkage';
      readonly argument: GraphQLArgument;
      readonly type: string | undefined;
      readonly toMany: boolean;
    }
  | {
      readonly kind: 'resource';
      readonly argument: GraphQLArgument;
      readonly type: string;
      /** The type whose fields name the input's, unless the input names its own. */
      readonly resource: GatewayResource | undefined;
    };

export interface Root extends Endpoint {
  readonly parent: GraphQLObjectType;
  readonly field: GatewayField;
  readonly path: string;
  readonly payload: Payload | undefined;
  readonly isAsync: boolean;
}

export interface GatewayMember {
  readonly field: GatewayField;
  /** The upstream's. */
  readonly name: string;
  readonly kind: 'id' | 'attribute' | 'relationship' | 'META' | 'IDENTIFIER_META' | 'NOT_SENT' | 'OMITTED';
  readonly result: Result | undefined;
  /** Where a relationship is written, if not at the usual place. */
  readonly writePath: string | undefined;
  /** For a relationship that has a request of its own, and so is never included. */
  readonly endpoint: Endpoint | undefined;
  /** Whether the user's resolver gives its value, in which case the upstream may have no such member. */
  readonly isComputed: boolean;
}

export interface GatewayResource {
  readonly object: GraphQLObjectType;
  readonly upstream: UpstreamName;
  readonly type: string;
  /** The parameter of its collection that takes a list of ids. */
  readonly batch: string | undefined;
  /** Where its collection is listed, where one is created, and where one is. Each may have placeholders. */
  readonly path: string;
  readonly createPath: string;
  readonly item: string;
  readonly isListed: boolean;
  readonly isReadById: boolean;
  readonly refuses: readonly string[];
  readonly paging: Paging;
  readonly roots: Readonly<Record<Verb, string>>;
  /** What a request for one by its id may have, as the query with that path says. */
  supports: Endpoint['supports'];
  /** The same, for its collection. */
  listSupports: Endpoint['supports'];
  /** By the GraphQL name. */
  readonly members: Map<string, GatewayMember>;
}

export interface Gateway {
  readonly schema: GraphQLSchema;
  readonly conventions: (upstream: UpstreamName) => Conventions;
  /** By the GraphQL name. */
  readonly resources: ReadonlyMap<string, GatewayResource>;
  readonly roots: readonly Root[];
}
