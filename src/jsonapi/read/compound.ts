// Collects a document's primary and included resources (JSON:API 1.1, "Compound Documents").

import { mapInTurns } from '../eventually.js';
import type { Exchange } from '../exchange.js';
import { showFields } from '../model/shown.js';
import type { IncludeTree, Relationship, ResourceType } from '../model/types.js';
import { withoutNulls } from './connection.js';
import { type Edge, edgesOf, edgesThrough, idOf, sourceOf } from './linkage.js';
import { type DocumentResource, isShown } from './resource-object.js';

const NONE: readonly never[] = [];

/**
 * Holds each resource once. Includes are resolved one level at a time, over distinct resources and in batches for each
 * relationship, so a cyclic path costs no more than the resources that it reaches.
 */
export class Compound {
  private readonly resources: DocumentResource[] = [];
  private readonly byType = new Map<ResourceType, Map<string, DocumentResource>>();

  constructor(private readonly exchange: Exchange) {}

  get size(): number {
    return this.resources.length;
  }

  async addAll(type: ResourceType, sources: readonly unknown[]): Promise<DocumentResource[]> {
    const ids = await mapInTurns(sources, (source) => idOf(type, source, this.exchange.context));
    return ids.map((id, index) => this.add(type, sources[index], id));
  }

  add(type: ResourceType, source: unknown, id: string): DocumentResource {
    const known = this.known(type);
    let resource = known.get(id);
    if (!resource) {
      this.exchange.tally.addResource();
      resource = {
        type,
        id,
        source,
        edges: new Array(type.relationships.size),
        shown: NONE,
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
      await this.link(resources, relationship, { branch });
      const linkages = resources.map(({ edges }) => edges[relationship.index] ?? []);
      await this.include(await this.reach(relationship, linkages), branch);
    }
  }

  /** Returns the distinct targets of some edges, and loads those that are not in the document yet. */
  async reach(relationship: Relationship, linkages: readonly (readonly Edge[])[]): Promise<DocumentResource[]> {
    const { context, tally } = this.exchange;
    const { target } = relationship;
    const known = this.known(target);
    const reached = new Set<DocumentResource>();
    const unloaded = new Map<string, Edge>();
    for (const edges of linkages) {
      for (const edge of edges) {
        const resource = edge.source ? this.add(target, edge.source, edge.id) : known.get(edge.id);
        if (resource) reached.add(resource);
        else unloaded.set(edge.id, edge);
      }
    }
    tally.assertRoomFor(unloaded.size);
    const loaded = await mapInTurns([...unloaded.values()], (edge) => sourceOf(relationship, edge, context));
    for (const resource of await this.addAll(target, withoutNulls(loaded))) reached.add(resource);
    return [...reached];
  }

  /** Resolves each resource's selected fields, and returns the resources in insertion order. */
  async complete(): Promise<readonly DocumentResource[]> {
    const { exchange } = this;
    for (const [type, byId] of this.byType) {
      const resources = [...byId.values()];
      const shown = [...type.relationships.values()].filter(({ field }) => isShown(exchange, type, field));
      for (const relationship of shown) await this.link(resources, relationship);

      const fields = [...type.attributes.values()].filter((each) => isShown(exchange, type, each));
      const attributes = await mapInTurns(fields.length > 0 ? resources : [], ({ source }) =>
        showFields(fields, source, exchange.context),
      );
      resources.forEach((resource, index) => {
        resource.shown = shown;
        resource.attributes = attributes[index];
      });
    }
    return this.resources;
  }

  /** Loads a relationship's edges for the resources that do not have them yet. */
  private async link(
    resources: readonly DocumentResource[],
    relationship: Relationship,
    { branch, isCounted = true }: { branch?: IncludeTree; isCounted?: boolean } = {},
  ): Promise<void> {
    const { context, tally } = this.exchange;
    const { index, through } = relationship;
    const lacking = resources.filter(({ edges }) => !edges[index]);
    if (!lacking[0]) return;
    if (through)
      await this.link(lacking, through.first, {
        isCounted: isShown(this.exchange, lacking[0].type, through.first.field),
      });

    const linkages = await mapInTurns(lacking, ({ source, edges }) =>
      through
        ? edgesThrough(through, edges[through.first.index] ?? [], context)
        : edgesOf(relationship, source, context, branch),
    );
    lacking.forEach(({ edges }, position) => {
      edges[index] = linkages[position];
      if (isCounted) tally.addIdentifiers(linkages[position]?.length ?? 0);
    });
  }

  private known(type: ResourceType): Map<string, DocumentResource> {
    let known = this.byType.get(type);
    if (!known) {
      known = new Map();
      this.byType.set(type, known);
    }
    return known;
  }
}
