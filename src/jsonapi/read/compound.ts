import { andThen, type Eventually, mapAll } from '../eventually.js';
import { type Exchange, resourceUrl } from '../exchange.js';
import { type Field, readFields } from '../model/field.js';
import type { Relationship, ResourceType } from '../model/types.js';
import type { IncludeTree } from '../request/include.js';
import { type Edge, edgesOf, idOf, linkageOf, sourceOf } from './linkage.js';

export interface Resource {
  readonly type: ResourceType;
  readonly id: string;
  readonly source: unknown;
  readonly edges: Map<Relationship, Eventually<readonly Edge[]>>;
  meta?: object;
}

interface Shown {
  readonly attributes: readonly Field[];
  readonly relationships: readonly Relationship[];
}

/**
 * The resources of one document, each held once. Includes are followed a level at a time, over distinct resources and
 * in one batch for each relationship, so a cyclic path costs no more than the resources it reaches.
 */
export class Compound {
  private readonly resources: Resource[] = [];
  private readonly byType = new Map<ResourceType, Map<string, Resource>>();
  private readonly shown = new Map<ResourceType, Shown>();

  constructor(private readonly exchange: Exchange) {}

  add(type: ResourceType, source: unknown): Resource {
    const id = idOf(type, source, this.exchange.context);
    const known = this.known(type);
    let resource = known.get(id);
    if (!resource) {
      this.exchange.tally.addResource();
      resource = { type, id, source, edges: new Map() };
      known.set(id, resource);
      this.resources.push(resource);
    }
    return resource;
  }

  async include(resources: readonly Resource[], tree: IncludeTree | undefined): Promise<void> {
    for (const [relationship, branch] of tree ?? []) {
      const edges = await mapAll(resources, (resource) => this.edges(resource, relationship));
      await this.include(await this.reach(relationship, edges.flat()), branch);
    }
  }

  /** The distinct resources at the ends of some edges, loading those that are new. */
  async reach(relationship: Relationship, edges: readonly Edge[]): Promise<Resource[]> {
    const { context, tally } = this.exchange;
    const known = this.known(relationship.target);
    const distinct = [...new Map(edges.map((edge) => [edge.id, edge])).values()];
    const fresh = distinct.filter(({ id }) => !known.has(id));
    tally.assertRoomFor(fresh.length);
    for (const source of await mapAll(fresh, (edge) => sourceOf(relationship, edge, context))) {
      if (source != null) this.add(relationship.target, source);
    }
    return distinct.flatMap(({ id }) => known.get(id) ?? []);
  }

  /** Every resource object as JSON, in the order they were added. */
  async render(): Promise<readonly string[]> {
    return mapAll(this.resources, (resource) => {
      const { attributes, relationships } = this.fieldsOf(resource.type);
      const edges = mapAll(relationships, (relationship) => this.edges(resource, relationship));
      return andThen(edges, (linkages) =>
        andThen(readFields(attributes, resource.source, this.exchange.context), (values) =>
          JSON.stringify(this.resourceObject(resource, values, linkages)),
        ),
      );
    });
  }

  private resourceObject({ type, id, meta }: Resource, values: object, linkages: readonly (readonly Edge[])[]): object {
    const { root } = this.exchange;
    const { attributes, relationships } = this.fieldsOf(type);
    const self = type.one && resourceUrl(root, type, id);
    const members: Record<string, object> = {};
    relationships.forEach((relationship, index) => {
      const { name, target, toMany } = relationship;
      const edges = linkages[index] ?? [];
      // A resource without a URL has no relationship URLs either, but it can point straight at what it leads to.
      const direct = !self && !toMany && target.one && edges[0] && { related: resourceUrl(root, target, edges[0].id) };
      const links = self ? { self: `${self}/relationships/${name}`, related: `${self}/${name}` } : direct || undefined;
      members[name] = { links, data: linkageOf(relationship, edges) };
    });
    return {
      type: type.name,
      id,
      attributes: attributes.length > 0 ? values : undefined,
      relationships: relationships.length > 0 ? members : undefined,
      links: self && { self },
      meta,
    };
  }

  private edges(resource: Resource, relationship: Relationship): Eventually<readonly Edge[]> {
    let edges = resource.edges.get(relationship);
    if (!edges) {
      edges = edgesOf(relationship, resource.source, this.exchange.context, this.exchange.tally);
      resource.edges.set(relationship, edges);
    }
    return edges;
  }

  private known(type: ResourceType): Map<string, Resource> {
    const known = this.byType.get(type) ?? new Map<string, Resource>();
    this.byType.set(type, known);
    return known;
  }

  private fieldsOf(type: ResourceType): Shown {
    let shown = this.shown.get(type);
    if (!shown) {
      const fieldset = this.exchange.query.fieldsets.get(type);
      const isShown = ({ name }: { name: string }): boolean => fieldset?.has(name) ?? true;
      shown = {
        attributes: [...type.attributes.values()].filter(isShown),
        relationships: [...type.relationships.values()].filter(isShown),
      };
      this.shown.set(type, shown);
    }
    return shown;
  }
}
