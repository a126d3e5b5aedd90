// Finds the members of a relationship, and loads them only if that is needed to get their ids.

import { andThen, type MaybePromise, mapAll } from '../maybe-promise.js';
import { serialiseFields } from '../model/serialise.js';
import type { Arguments, Field, IncludeTree, Relationship, ResourceType, Through } from '../model/types.js';
import { itemsOf, readItems, withoutNulls } from './connection.js';
import { pageReader } from './declared-paging.js';
import { readWholeList } from './whole-list.js';

/** One member of a relationship. */
export interface Edge {
  readonly id: string;
  /** The resource itself, if it has been loaded. */
  readonly source: unknown;
  /** The object that holds its key, from which it can be loaded. With `through`, that is the join resource. */
  readonly owner: unknown;
  /** The identifier's `meta`. */
  readonly meta: object | undefined;
}

/** A relationship's connection is read to its end. This limit stops one that never ends. */
const MAX_MEMBERS = 250_001;

function textOf(field: Field, id: unknown): string | undefined {
  return id === null ? undefined : String(field.leafType?.serialize(id));
}

function requiredText(id: unknown, field: Field): string {
  const text = textOf(field, id);
  if (text === undefined) throw new Error(`${field.coordinate} gave null, and a resource must have an id.`);
  return text;
}

export function idOf({ id }: ResourceType, source: unknown, context: unknown): MaybePromise<string> {
  return andThen(id.resolve(source, context), requiredText, id);
}

/** Skips null members. `include` lists what will be included from the members. */
export function edgesOf(
  relationship: Relationship,
  owner: unknown,
  context: unknown,
  include?: IncludeTree,
): MaybePromise<readonly Edge[]> {
  const { key, through, target } = relationship;
  if (through) return andThen(edgesOf(through.first, owner, context), (steps) => edgesThrough(through, steps, context));
  if (key)
    return andThen(key.resolve(owner, context), (value) => {
      const id = textOf(key, value);
      return id === undefined ? [] : [{ id, source: undefined, owner, meta: undefined }];
    });
  return andThen(membersOf(relationship, owner, context, include), (sources) =>
    andThen(
      mapAll(sources, (source) => idOf(target, source, context)),
      (ids) => ids.map((id, index) => ({ id, source: sources[index], owner, meta: undefined })),
    ),
  );
}

function membersOf(
  { field, toMany, items, connection, inferred, target }: Relationship,
  owner: unknown,
  context: unknown,
  include?: IncludeTree,
): MaybePromise<readonly unknown[]> {
  if (!connection && !inferred && !items)
    return andThen(field.resolve(owner, context, include && { include }), (related) =>
      withoutNulls(toMany ? related : [related]),
    );
  const run = async (args: Arguments): Promise<unknown> => field.resolve(owner, context, { args, include });
  if (inferred)
    return readWholeList(inferred, run, { id: target.id, max: MAX_MEMBERS }, context).then(({ sources }) => sources);
  if (!connection) return run({}).then(async (result) => withoutNulls(await itemsOf(items, result, context)));
  return readItems(field, pageReader(connection, run, context), MAX_MEMBERS).then(({ sources }) => sources);
}

/** The edges of a relationship that goes through another, such as a book's authors through its credits. */
export function edgesThrough(
  { second, meta: fields }: Through,
  steps: readonly Edge[],
  context: unknown,
): MaybePromise<readonly Edge[]> {
  const linkages = mapAll(steps, ({ source: join }) =>
    andThen(edgesOf(second, join, context), ([edge]) =>
      edge && fields.length > 0
        ? andThen(serialiseFields(fields, join, context), (meta) => ({ ...edge, meta }))
        : (edge ?? null),
    ),
  );
  return andThen(linkages, (edges) => withoutNulls(edges) as readonly Edge[]);
}

export function sourceOf(relationship: Relationship, edge: Edge, context: unknown): MaybePromise<unknown> {
  return edge.source ?? (relationship.through?.second ?? relationship).field.resolve(edge.owner, context);
}
