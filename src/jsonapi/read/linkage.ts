import { andThen, type Eventually, mapAll } from '../eventually.js';
import { readFields } from '../model/field.js';
import type { Relationship, ResourceType } from '../model/types.js';

/** One member of a relationship. Knowing its id does not always need it loaded. */
export interface Edge {
  readonly id: string;
  /** The resource itself, if that is at hand. */
  readonly source?: unknown;
  /** Otherwise, the source that holds its key. */
  readonly holder?: unknown;
  /** On a short cut: the resource in between, and its attributes that identifiers carry. */
  readonly between?: unknown;
  readonly meta?: Record<string, unknown>;
}

export function idOf(type: ResourceType, source: unknown, context: unknown): string {
  return String(type.id.resolve(source, context));
}

export function edgesOf(relationship: Relationship, source: unknown, context: unknown): Eventually<readonly Edge[]> {
  const { field, key, through, target, toMany } = relationship;
  if (key) {
    const id = key.resolve(source, context);
    return id == null ? [] : [{ id: String(id), holder: source }];
  }
  if (!through) {
    return andThen(field.resolve(source, context), (related) => {
      const sources = related == null ? [] : toMany ? (related as unknown[]) : [related];
      return sources.map((each) => ({ id: idOf(target, each, context), source: each }));
    });
  }
  const { first, second, meta } = through;
  return andThen(first.field.resolve(source, context), (betweens) =>
    mapAll(betweens as unknown[], (between) =>
      andThen(edgesOf(second, between, context), ([edge]) =>
        andThen(meta.length > 0 ? readFields(meta, between, context) : undefined, (values) => ({
          ...(edge as Edge),
          between,
          meta: values,
        })),
      ),
    ),
  );
}

export function sourceOf(relationship: Relationship, edge: Edge, context: unknown): Eventually<unknown> {
  return edge.source ?? (relationship.through?.second ?? relationship).field.resolve(edge.holder, context);
}

export function linkageOf({ target, toMany }: Relationship, edges: readonly Edge[]): unknown {
  const identifiers = edges.map(({ id, meta }) => ({ type: target.name, id, meta }));
  return toMany ? identifiers : (identifiers[0] ?? null);
}
