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
const NO_EDGES: readonly Edge[] = [];

function textOf(id: unknown, field: Field): string | undefined {
  return id === null ? undefined : String(field.leafType?.serialize(id));
}

function requiredText(id: unknown, field: Field): string {
  const text = textOf(id, field);
  if (text === undefined) throw new Error(`${field.coordinate} gave null, and a resource must have an id.`);
  return text;
}

export function idOf({ id }: ResourceType, source: unknown, context: unknown): MaybePromise<string> {
  return andThen(id.resolve(source, context), requiredText, id);
}

/**
 * Skips null members. `include` lists what will be included from the members. It runs for every relationship of every
 * resource, so each case that needs a closure has its own function: V8 would allocate the closure's scope for all.
 */
export function edgesOf(
  relationship: Relationship,
  owner: unknown,
  context: unknown,
  include?: IncludeTree,
): MaybePromise<readonly Edge[]> {
  const { key, through } = relationship;
  if (through) return allEdgesThrough(through, owner, context);
  if (key) return andThen(andThen(key.resolve(owner, context), textOf, key), keyEdges, owner);
  return memberEdges(relationship, owner, context, include);
}

function keyEdges(id: string | undefined, owner: unknown): readonly Edge[] {
  return id === undefined ? NO_EDGES : [{ id, source: undefined, owner, meta: undefined }];
}

function memberEdges(
  relationship: Relationship,
  owner: unknown,
  context: unknown,
  include?: IncludeTree,
): MaybePromise<readonly Edge[]> {
  const edgeTo = (id: string, source: unknown): Edge => ({ id, source, owner, meta: undefined });
  const edgeOf = (source: unknown): MaybePromise<Edge> =>
    andThen(idOf(relationship.target, source, context), edgeTo, source);
  return andThen(membersOf(relationship, owner, context, include), mapAll, edgeOf);
}

function allEdgesThrough(through: Through, owner: unknown, context: unknown): MaybePromise<readonly Edge[]> {
  return andThen(edgesOf(through.first, owner, context), (steps) => edgesThrough(through, steps, context));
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
  const edgeFrom = ({ source: join }: Edge): MaybePromise<Edge | null> =>
    andThen(edgesOf(second, join, context), withJoinFields, join);
  const withJoinFields = (edges: readonly Edge[], join: unknown): MaybePromise<Edge | null> =>
    edges[0] && fields.length > 0
      ? andThen(serialiseFields(fields, join, context), edgeWithMeta, edges[0])
      : (edges[0] ?? null);
  return andThen(mapAll(steps, edgeFrom), withoutNulls) as MaybePromise<readonly Edge[]>;
}

function edgeWithMeta(meta: object, { id, source, owner }: Edge): Edge {
  return { id, source, owner, meta };
}

export function sourceOf(relationship: Relationship, edge: Edge, context: unknown): MaybePromise<unknown> {
  return edge.source ?? (relationship.through?.second ?? relationship).field.resolve(edge.owner, context);
}
