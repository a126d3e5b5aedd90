// The typed client's types, derived from the resources that scripts/client-types.ts generates.

import type { Links, Meta } from './document.js';
import type { ClassicWords, Resources, Words } from './generated/resources.js';
import type { Envelope, HydratedDocument } from './hydrate.js';
import type { Arity, Members, Ref, Traits } from './relationship-types.js';

export type TypeName = keyof Resources;
type Attributes<Type extends TypeName, W extends Words = ClassicWords> = Resources<W>[Type]['attributes'];
export type RelationshipName<Type extends TypeName> = keyof Resources[Type]['relationships'] & string;
type FieldName<Type extends TypeName> = (keyof Attributes<Type> & string) | RelationshipName<Type>;

/** The types that support the mutation `Trait`. */
export type TypeWith<Trait extends 'create' | 'update'> = {
  [Type in TypeName]: [Resources[Type][Trait]] extends [never] ? never : Type;
}[TypeName];
/** The types whose resources have a URL. */
export type LinkedName = { [Type in TypeName]: Resources[Type]['linked'] extends true ? Type : never }[TypeName];
export type CollectionName = { [Type in TypeName]: Resources[Type]['paged'] extends true ? Type : never }[TypeName];

export type TraitsOf<
  Type extends TypeName,
  Name,
  W extends Words = ClassicWords,
> = Resources<W>[Type]['relationships'] extends infer All
  ? Name extends keyof All
    ? Extract<All[Name], Traits & { type: TypeName }>
    : never
  : never;
export type Target<Type extends TypeName, Name> = TraitsOf<Type, Name>['type'];
export type ToManyName<Type extends TypeName> = {
  [Name in RelationshipName<Type>]: TraitsOf<Type, Name>['many'] extends true ? Name : never;
}[RelationshipName<Type>];

export interface Identifier<Type extends TypeName = TypeName> {
  readonly type: Type;
  readonly id: string;
}

/** Every path of relationships from a type, as deep as the server allows. */
export type IncludePath<Type extends TypeName, Depth extends readonly 0[] = []> = Depth['length'] extends 8
  ? never
  : {
      [Name in RelationshipName<Type>]: Name | `${Name}.${IncludePath<Target<Type, Name>, [...Depth, 0]>}`;
    }[RelationshipName<Type>];

export type Fieldsets = { readonly [Type in TypeName]?: readonly FieldName<Type>[] };
export type Sort<Type extends TypeName, W extends Words = ClassicWords> =
  Resources<W>[Type]['sort'] | `-${Resources<W>[Type]['sort']}`;
export type Filter<Type extends TypeName, W extends Words = ClassicWords> = Resources<W>[Type]['filter'];
export type ResourceClasses = { readonly [Type in TypeName]?: new () => object };
export type None = Record<never, never>;

type Selected<Type extends TypeName, Fields> =
  Fields extends Record<Type, readonly (infer Name)[]> ? Name : FieldName<Type>;
type Below<Path, Name extends string> = Path extends `${Name}.${infer Rest}` ? Rest : never;
type Linked<Type extends TypeName, Name extends string, Path, Fields, Classes, W extends Words> = [
  Extract<Path, Name | `${Name}.${string}`>,
] extends [never]
  ? Identifier<Target<Type, Name>>
  : Resource<Target<Type, Name>, Below<Path, Name>, Fields, Classes, W>;
type SentRelationship<Type extends TypeName, Name, W extends Words> = {
  readonly data: Arity<
    TraitsOf<Type, Name>,
    Identifier<Target<Type, Name>> & { readonly meta?: TraitsOf<Type, Name, W>['meta'] }
  >;
  readonly links?: Links;
  readonly meta?: Meta;
};

/** A hydrated resource, as `include` and `fields` shape it. */
export type Resource<
  Type extends TypeName,
  Path = never,
  Fields = None,
  Classes = None,
  W extends Words = ClassicWords,
> = Identifier<Type> & {
  [Name in keyof Attributes<Type, W> & Selected<Type, Fields>]: Attributes<Type, W>[Name];
} & {
  [Name in RelationshipName<Type> & Selected<Type, Fields>]: Arity<
    TraitsOf<Type, Name>,
    Linked<Type, Name, Path, Fields, Classes, W>
  >;
} & Envelope<{ readonly [Name in RelationshipName<Type> & Selected<Type, Fields>]: SentRelationship<Type, Name, W> }> &
  (Classes extends Record<Type, new () => infer Instance> ? Instance : unknown);

export interface Result<Data, DocumentMeta = Meta | undefined> extends HydratedDocument<Data, DocumentMeta> {
  /** To pass as `ifMatch`. */
  readonly etag: string | undefined;
}

export interface RequestOptions {
  readonly signal?: AbortSignal | undefined;
}

export interface WriteOptions extends RequestOptions {
  /** Fail with 412 if the resource has changed since this ETag. */
  readonly ifMatch?: string | undefined;
  /** Makes the write safe to retry. */
  readonly idempotencyKey?: string | undefined;
}

export interface ShapeOptions<Path, Fields> {
  readonly include?: readonly Path[] | undefined;
  readonly fields?: (Fields & Record<Exclude<keyof Fields, TypeName>, never>) | undefined;
}

export type Page =
  | { readonly number?: number | undefined; readonly size?: number | undefined }
  | { readonly offset: number; readonly limit?: number | undefined }
  | { readonly after?: string | undefined; readonly before?: string | undefined; readonly size?: number | undefined };

export interface ListOptions<Type extends TypeName, Path, Fields, W extends Words = ClassicWords>
  extends ShapeOptions<Path, Fields>,
    RequestOptions {
  readonly filter?: Filter<Type, W> | undefined;
  readonly sort?: readonly Sort<Type, W>[] | undefined;
  readonly page?: Page | undefined;
}

type OperationOn<Type extends TypeName, W extends Words> = { readonly type: Type } & (
  | { readonly op: 'add'; readonly lid?: string | undefined; readonly values: Resources<W>[Type]['create'] }
  | ({ readonly op: 'update'; readonly values: Resources<W>[Type]['update'] } & Ref)
  | ({ readonly op: 'remove'; readonly relationship?: undefined; readonly members?: undefined } & Ref)
  | {
      [Name in ToManyName<Type>]: {
        readonly op: 'add' | 'update' | 'remove';
        readonly relationship: Name;
        readonly members: Members<TraitsOf<Type, Name, W>>;
      } & Ref;
    }[ToManyName<Type>]
);

/** One step of an atomic batch. */
export type Operation<W extends Words = ClassicWords> = {
  [Type in CollectionName]: OperationOn<Type, W>;
}[CollectionName];

/** TypeScript does not check for unknown members inside an inferred type argument. This type makes each one an error. */
export type NoExcessValues<Operations extends readonly object[]> = {
  readonly [Index in keyof Operations]: Operations[Index] extends {
    readonly type: infer Type extends TypeName;
    readonly values: infer Values;
  }
    ? Omit<Operations[Index], 'values'> & {
        readonly values: Record<
          Exclude<keyof Values, FieldName<Type> | keyof Resources[Type]['create'] | keyof Resource<Type>>,
          never
        >;
      }
    : unknown;
};

/** For each operation, the resource that it added or updated, if any. */
export type BatchResults<Operations extends readonly object[], Classes, W extends Words> = {
  -readonly [Index in keyof Operations]: ResultOf<Operations[Index], Classes, W>;
};
type ResultOf<Step, Classes, W extends Words> = Step extends {
  readonly type: infer Type extends TypeName;
  readonly values: object;
}
  ? Resource<Type, never, None, Classes, W>
  : undefined;
