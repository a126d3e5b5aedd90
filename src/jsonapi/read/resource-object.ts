// Builds resource objects and their linkage (JSON:API 1.1, "Resource Objects").

import type { SerialisedFields } from '../model/serialise.js';
import type { Field, Relationship, ResourceType } from '../model/types.js';
import { type RequestState, resourceUrl } from '../request-state.js';
import type { Edge } from './linkage.js';

export interface DocumentResource {
  readonly type: ResourceType;
  readonly id: string;
  readonly source: unknown;
  /** Indexed by `Relationship.index`, and filled in as they are loaded. */
  readonly edges: (readonly Edge[] | undefined)[];
  /** The selected relationships. */
  selected: readonly Relationship[];
  /** Undefined until they are resolved, or if none is selected. */
  attributes: SerialisedFields | undefined;
  meta: object | undefined;
}

/** Without a fieldset, a field's `extensions.isPermitted` can hide it from a caller who may not read it. */
export function isSelected({ query, context }: RequestState, type: ResourceType, { name, definition }: Field): boolean {
  const { isPermitted } = definition.extensions as { isPermitted?: (context: unknown) => boolean };
  return query.fieldsets.get(type)?.has(name) ?? isPermitted?.(context) ?? true;
}

export function linkageData({ target, toMany }: Relationship, edges: readonly Edge[]): object | null {
  const identifiers = edges.map(({ id, meta }) => ({ type: target.name, id, meta }));
  return toMany ? identifiers : (identifiers[0] ?? null);
}

export function resourceObject(root: string, resource: DocumentResource): object {
  const { type, id, attributes, meta, selected } = resource;
  const self = type.one && resourceUrl(root, type, id);
  const relationships: Record<string, object> = {};
  for (const relationship of selected) {
    const { name, target, toMany, index } = relationship;
    const edges = resource.edges[index] ?? [];
    // A resource without a URL has no relationship URLs either, but it can link directly to a to-one target.
    const links = self
      ? { self: `${self}/relationships/${name}`, related: `${self}/${name}` }
      : !toMany && target.one && edges[0]
        ? { related: resourceUrl(root, target, edges[0].id) }
        : undefined;
    relationships[name] = { links, data: linkageData(relationship, edges) };
  }
  return {
    type: type.name,
    id,
    attributes,
    meta,
    relationships: selected.length > 0 ? relationships : undefined,
    links: self && { self },
  };
}
