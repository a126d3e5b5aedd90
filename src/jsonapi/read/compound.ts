// Collects a document's primary and included resources (JSON:API 1.1, "Compound Documents").

import { mapInBatches } from '../maybe-promise.js';
import { serialiseFields } from '../model/serialise.js';
import type { IncludeTree, Relationship, ResourceType } from '../model/types.js';
import type { RequestState } from '../request-state.js';
import { withoutNulls } from './connection.js';
import { type Edge, edgesOf, edgesThrough, idOf, sourceOf } from './linkage.js';
import { type DocumentResource, isSelected } from './resource-object.js';

const NONE: readonly never[] = [];

/**
 * Holds each resource once. Includes are resolved one level at a time, over distinct resources and in batches for each
 * relationship, so a cyclic path costs no more than the resources that it reaches.
 */
export class Compound {
  private readonly resources: DocumentResource[] = [];
  private readonly byType = new Map<ResourceType, Map<string, DocumentResource>>();

  constructor(private readonly state: RequestState) {}

  get size(): number {
    return this.resources.length;
  }

  async addAll(type: ResourceType, sources: readonly unknown[]): Promise<DocumentResource[]> {
    const ids = await mapInBatches(sources, (source) => idOf(type, source, this.state.context));
    return ids.map((id, index) => this.add(type, sources[index], id));
  }

  add(type: ResourceType, source: unknown, id: string): DocumentResource {
    const known = this.resourcesOf(type);
    let resource = known.get(id);
    if (!resource) {
      this.state.counter.addResource();
      resource = {
        type,
        id,
        source,
        edges: new Array(type.relationships.size),
        selected: NONE,
        attributes: undefined,
        meta: undefined,
      };
      known.set(id, resource);
      this.resources.push(resource);
    }
    return resource;
  }

  async include(resources: readonly DocumentResource[], tree: IncludeTree | undefined): Promise<void> {
    for (const [relationship, branch] of tree ?? []) {
      await this.loadEdges(resources, relationship, { branch });
      const linkages = resources.map(({ edges }) => edges[relationship.index] ?? []);
      await this.include(await this.loadTargets(relationship, linkages), branch);
    }
  }

  /** Returns the distinct targets of some edges, and loads those that are not in the document yet. */
  async loadTargets(relationship: Relationship, linkages: readonly (readonly Edge[])[]): Promise<DocumentResource[]> {
    const { context, counter } = this.state;
    const { target } = relationship;
    const known = this.resourcesOf(target);
    const targets = new Set<DocumentResource>();
    const unloaded = new Map<string, Edge>();
    for (const edges of linkages) {
      for (const edge of edges) {
        const resource = edge.source ? this.add(target, edge.source, edge.id) : known.get(edge.id);
        if (resource) targets.add(resource);
        else unloaded.set(edge.id, edge);
      }
    }
    counter.assertRoomFor(unloaded.size);
    const loaded = await mapInBatches([...unloaded.values()], (edge) => sourceOf(relationship, edge, context));
    for (const resource of await this.addAll(target, withoutNulls(loaded))) targets.add(resource);
    return [...targets];
  }

  /** Resolves each resource's selected fields, and returns the resources in insertion order. */
  async complete(): Promise<readonly DocumentResource[]> {
    const { state } = this;
    for (const [type, byId] of this.byType) {
      const resources = [...byId.values()];
      const selected = [...type.relationships.values()].filter(({ field }) => isSelected(state, type, field));
      for (const relationship of selected) await this.loadEdges(resources, relationship);

      const fields = [...type.attributes.values()].filter((each) => isSelected(state, type, each));
      const attributes = await mapInBatches(fields.length > 0 ? resources : [], ({ source }) =>
        serialiseFields(fields, source, state.context),
      );
      resources.forEach((resource, index) => {
        resource.selected = selected;
        resource.attributes = attributes[index];
      });
    }
    return this.resources;
  }

  /** Loads a relationship's edges for the resources that do not have them yet. */
  private async loadEdges(
    resources: readonly DocumentResource[],
    relationship: Relationship,
    { branch, isCounted = true }: { branch?: IncludeTree; isCounted?: boolean } = {},
  ): Promise<void> {
    const { context, counter } = this.state;
    const { index, through } = relationship;
    const missing = resources.filter(({ edges }) => !edges[index]);
    if (!missing[0]) return;
    if (through)
      await this.loadEdges(missing, through.first, {
        isCounted: isSelected(this.state, missing[0].type, through.first.field),
      });

    const linkages = await mapInBatches(missing, ({ source, edges }) =>
      through
        ? edgesThrough(through, edges[through.first.index] ?? [], context)
        : edgesOf(relationship, source, context, branch),
    );
    missing.forEach(({ edges }, position) => {
      edges[index] = linkages[position];
      if (isCounted) counter.addIdentifiers(linkages[position]?.length ?? 0);
    });
  }

  private resourcesOf(type: ResourceType): Map<string, DocumentResource> {
    let known = this.byType.get(type);
    if (!known) {
      known = new Map();
      this.byType.set(type, known);
    }
    return known;
  }
}
