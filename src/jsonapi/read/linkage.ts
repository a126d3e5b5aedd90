import { andThen, type Eventually, mapAll } from '../eventually.js';
import type { Tally } from '../limits.js';
import { readFields } from '../model/field.js';
import type { Relationship, ResourceType, Through } from '../model/types.js';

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

/** The `tally` hears of the members before any work is spent on each. */
export function edgesOf(
  relationship: Relationship,
  source: unknown,
  context: unknown,
  tally?: Tally,
): Eventually<readonly Edge[]> {
  const { field, key, through, target, toMany } = relationship;
  if (key) {
    const id = key.resolve(source, context);
    if (id == null) return [];
    tally?.addIdentifiers(1);
    return [{ id: String(id), holder: source }];
  }
  return andThen((through?.first.field ?? field).resolve(source, context), (related) => {
    const sources = related == null ? [] : toMany ? (related as unknown[]) : [related];
    tally?.addIdentifiers(sources.length);
    if (through) return mapAll(sources, (between) => edgeThrough(through, between, context));
    return sources.map((each) => ({ id: idOf(target, each, context), source: each }));
  });
}

function edgeThrough({ second, meta }: Through, between: unknown, context: unknown): Eventually<Edge> {
  return andThen(edgesOf(second, between, context), (edges) => {
    const { id, source, holder } = edges[0] as Edge;
    if (meta.length === 0) return { id, source, holder, between };
    return andThen(readFields(meta, between, context), (values) => ({ id, source, holder, between, meta: values }));
  });
}

export function sourceOf(relationship: Relationship, edge: Edge, context: unknown): Eventually<unknown> {
  return edge.source ?? (relationship.through?.second ?? relationship).field.resolve(edge.holder, context);
}

export function linkageOf({ target, toMany }: Relationship, edges: readonly Edge[]): unknown {
  const identifiers = edges.map(({ id, meta }) => ({ type: target.name, id, meta }));
  return toMany ? identifiers : (identifiers[0] ?? null);
}
