// The types of a relationship's members, which both the generated resources and types.ts use.

export interface Traits {
  type: string;
  many: boolean;
  nullable: boolean;
  meta: object;
}

/** An array of `Item` for a to-many relationship, and otherwise one `Item`. */
export type Arity<Relationship extends Traits, Item> = Relationship['many'] extends true
  ? Item[]
  : Item | (Relationship['nullable'] extends true ? null : never);

export type Ref = { readonly id: string } | { readonly lid: string };

/** A member to write: an id, a fetched resource, or the `lid` of one added earlier in a batch. */
type Member<Relationship extends Traits> =
  string | (Ref & { readonly type?: Relationship['type']; readonly meta?: Partial<Relationship['meta']> });

export type Members<Relationship extends Traits> = Relationship['many'] extends true
  ? readonly Member<Relationship>[]
  : Arity<Relationship, Member<Relationship>>;
