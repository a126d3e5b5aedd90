// Finds the members of a relationship, and loads them only if that is needed to get their ids.

import { andThen, type Eventually, mapAll } from '../eventually.js';
import { showFields } from '../model/shown.js';
import type { Arguments, Field, IncludeTree, Relationship, ResourceType, Through } from '../model/types.js';
import { itemsOf, walk, withoutNulls } from './connection.js';
import { pageReader } from './declared-paging.js';
import { readWholeList } from './whole-list.js';

/** One member of a relationship. */
export interface Edge {
  readonly id: string;
  /** The resource itself, if it has been loaded. */
  readonly source: unknown;
  /** The object that holds its key, from which it can be loaded. With `through`, that is the join resource. */
  readonly holder: unknown;
  /** The identifier's `meta`. */
  readonly meta: object | undefined;
}

/** A relationship's connection is read to its end. This limit stops one that never ends. */
const MOST_MEMBERS = 250_001;

function textOf(field: Field, id: unknown): string | undefined {
  return id === null ? undefined : String(field.leafType?.serialize(id));
}

function requiredText(id: unknown, field: Field): string {
  const text = textOf(field, id);
  if (text === undefined) throw new Error(`${field.coordinate} gave null, and a resource must have an id.`);
  return text;
}

export function idOf({ id }: ResourceType, source: unknown, context: unknown): Eventually<string> {
  return andThen(id.resolve(source, context), requiredText, id);
}

/** Skips null members. `include` lists what will be included from the members. */
export function edgesOf(
  relationship: Relationship,
  holder: unknown,
  context: unknown,
  include?: IncludeTree,
): Eventually<readonly Edge[]> {
  const { key, through, target } = relationship;
  if (through)
    return andThen(edgesOf(through.first, holder, context), (steps) => edgesThrough(through, steps, context));
  if (key)
    return andThen(key.resolve(holder, context), (value) => {
      const id = textOf(key, value);
      return id === undefined ? [] : [{ id, source: undefined, holder, meta: undefined }];
    });
  return andThen(membersOf(relationship, holder, context, include), (sources) =>
    andThen(
      mapAll(sources, (source) => idOf(target, source, context)),
      (ids) => ids.map((id, index) => ({ id, source: sources[index], holder, meta: undefined })),
    ),
  );
}

function membersOf(
  { field, toMany, items, connection, continuation, target }: Relationship,
  holder: unknown,
  context: unknown,
  include?: IncludeTree,
): Eventually<readonly unknown[]> {
  if (!connection && !continuation && !items)
    return andThen(field.resolve(holder, context, include && { include }), (related) =>
      withoutNulls(toMany ? related : [related]),
    );
  const run = async (args: Arguments): Promise<unknown> => field.resolve(holder, context, { args, include });
  if (continuation)
    return readWholeList(continuation, run, { id: target.id, most: MOST_MEMBERS }, context).then(
      ({ sources }) => sources,
    );
  if (!connection) return run({}).then(async (result) => withoutNulls(await itemsOf(items, result, context)));
  return walk(field, pageReader(connection, run, context), MOST_MEMBERS).then(({ sources }) => sources);
}

/** The edges of a relationship that goes through another, such as a book's authors through its credits. */
export function edgesThrough(
  { second, meta: fields }: Through,
  steps: readonly Edge[],
  context: unknown,
): Eventually<readonly Edge[]> {
  const linkages = mapAll(steps, ({ source: between }) =>
    andThen(edgesOf(second, between, context), ([edge]) =>
      edge && fields.length > 0
        ? andThen(showFields(fields, between, context), (meta) => ({ ...edge, meta }))
        : (edge ?? null),
    ),
  );
  return andThen(linkages, (edges) => withoutNulls(edges) as readonly Edge[]);
}

export function sourceOf(relationship: Relationship, edge: Edge, context: unknown): Eventually<unknown> {
  return edge.source ?? (relationship.through?.second ?? relationship).field.resolve(edge.holder, context);
}
