import { andThen, type Eventually, mapAll } from '../eventually.js';
import type { Relationship, ResourceType, Through } from '../model/types.js';

/** One member of a relationship. Knowing its id does not always need it loaded. */
export interface Edge {
  readonly id: string;
  /** The resource itself, if that is at hand. */
  readonly source: unknown;
  /** Otherwise, the source that holds its key. On a short cut, this is the resource in between. */
  readonly holder: unknown;
  /** The identifier's `meta`, as JSON. */
  readonly meta: string | undefined;
}

export function idOf(type: ResourceType, source: unknown, context: unknown): string {
  return String(type.id.resolve(source, context));
}

export function edgesOf(relationship: Relationship, holder: unknown, context: unknown): Eventually<readonly Edge[]> {
  const { field, key, through, target, toMany } = relationship;
  if (through)
    return andThen(edgesOf(through.first, holder, context), (steps) => edgesThrough(through, steps, context));
  if (key) {
    const id = key.resolve(holder, context);
    return id == null ? [] : [{ id: String(id), source: undefined, holder, meta: undefined }];
  }
  return andThen(field.resolve(holder, context), (related) => {
    const sources = related == null ? [] : toMany ? (related as unknown[]) : [related];
    return sources.map((source) => ({ id: idOf(target, source, context), source, holder, meta: undefined }));
  });
}

/** A short cut's edges, from those of its first step. */
export function edgesThrough(
  { second, writeMeta }: Through,
  steps: readonly Edge[],
  context: unknown,
): Eventually<readonly Edge[]> {
  return mapAll(steps, ({ source: between }) =>
    andThen(edgesOf(second, between, context), (edges) => {
      const edge = edges[0] as Edge;
      return writeMeta ? andThen(writeMeta(between, context), (meta) => ({ ...edge, meta })) : edge;
    }),
  );
}

export function sourceOf(relationship: Relationship, edge: Edge, context: unknown): Eventually<unknown> {
  return edge.source ?? (relationship.through?.second ?? relationship).field.resolve(edge.holder, context);
}
