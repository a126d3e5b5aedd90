// Turns the resource objects of documents into objects that link to one another.

import {
  type Document,
  type IdentifierObject,
  keyOf,
  type Links,
  type Meta,
  type RelationshipObject,
  type ResourceObject,
} from './document.js';
import { readDocument } from './validate.js';

/** The class to instantiate for each resource type. */
export type Classes = Readonly<Record<string, (new () => object) | undefined>>;

/**
 * A resource object's members other than its fields. JSON:API allows no `$` in a field's name, so these never clash
 * with one. They are not enumerable.
 */
export interface Envelope<Relationships = Record<string, RelationshipObject | undefined>> {
  readonly $meta?: Meta;
  readonly $links?: Links;
  /** Each relationship object as it was sent, with its own `meta` and `links` and those of its identifiers. */
  readonly $relationships: Relationships;
}

export type AnyResource = { readonly type: string; readonly id: string } & Envelope & Record<string, unknown>;

/** A hydrated document, and the document that it was made from. */
export interface HydratedDocument<Data, DocumentMeta = Meta | undefined> {
  readonly data: Data;
  readonly included: readonly AnyResource[];
  readonly meta: DocumentMeta;
  readonly links: Links;
  readonly jsonapi: Document['jsonapi'];
  readonly document: Document;
}

/** Whether a member of a relationship is the resource itself, and not just `{ type, id }`. */
export function isLoaded(member: object): member is AnyResource {
  return '$relationships' in member;
}

function defineHidden(target: object, name: string, value: unknown): void {
  Object.defineProperty(target, name, { value, configurable: true, writable: true });
}

function fieldsIn<Value>(members: Record<string, Value> | undefined): [string, Value][] {
  return Object.entries(members ?? {}).filter(([name]) => !/^([@$]|(__proto__|type|id)$)/.test(name));
}

function identityOf({ type, id, lid }: IdentifierObject): IdentifierObject {
  return id == null ? { type, lid } : { type, id: String(id) };
}

/** An identity map: it keeps one object for each resource, across all the documents that are added. */
export class Graph {
  private readonly resources = new Map<string, AnyResource>();
  /** A later document only adds fields, so that it cannot undo an edit made in between. */
  private readonly filled = new Map<AnyResource, Set<string>>();

  /** `relationships` has each type's relationship names, so that a class's defaults for them can be removed. */
  constructor(
    private readonly classes: Classes = {},
    private readonly relationships: Readonly<Record<string, object>> = {},
  ) {}

  add(document: Document): HydratedDocument<AnyResource | AnyResource[] | null | undefined> {
    const { data, meta, jsonapi } = document;
    const [included, links] = [document.included ?? [], document.links ?? {}];
    // On a relationship's URL the data are identifiers, and not the resources that they name.
    const sent = new Set(included.map(keyOf));
    const isResource = (each: ResourceObject): boolean =>
      Boolean(each.attributes ?? each.relationships ?? each.links) || !(links.related || sent.has(keyOf(each)));
    const objects = [...included, ...[data ?? []].flat().filter(isResource)];
    const resources = objects.map((object) => this.resourceFor(object));
    for (const [index, object] of objects.entries()) this.fill(resources[index] as AnyResource, object);
    const primary = (each: IdentifierObject): AnyResource => this.member(each) as AnyResource;
    return {
      data: Array.isArray(data) ? data.map(primary) : data && primary(data),
      included: [...new Set(resources.slice(0, included.length))],
      meta,
      links,
      jsonapi,
      document,
    };
  }

  private resourceFor(object: IdentifierObject): AnyResource {
    const { type } = object;
    let resource = this.resources.get(keyOf(object));
    if (!resource) {
      const Class = Object.hasOwn(this.classes, type) ? this.classes[type] : undefined;
      resource = Object.assign(
        Class ? new Class() : {},
        { type, id: undefined },
        identityOf(object),
      ) as object as AnyResource;
      for (const name of Object.keys(this.relationships[type] ?? {})) delete resource[name];
      defineHidden(resource, '$relationships', {});
      this.resources.set(keyOf(object), resource);
    }
    return resource;
  }

  private fill(resource: AnyResource, { attributes, relationships, meta, links }: ResourceObject): void {
    const filled = this.filled.get(resource) ?? new Set();
    this.filled.set(resource, filled);
    const set = (name: string, value: unknown): void => {
      if (!filled.has(name)) resource[name] = value;
      filled.add(name);
    };
    if (meta) defineHidden(resource, '$meta', { ...resource.$meta, ...meta });
    if (links) defineHidden(resource, '$links', links);
    for (const [name, value] of fieldsIn(attributes)) set(name, value);
    for (const [name, relationship] of fieldsIn(relationships)) {
      const { data } = relationship;
      resource.$relationships[name] ??= relationship;
      if (data !== undefined)
        set(name, Array.isArray(data) ? data.map((each) => this.member(each)) : data && this.member(data));
    }
  }

  private member(identifier: IdentifierObject): object {
    return this.resources.get(keyOf(identifier)) ?? identityOf(identifier);
  }
}

/**
 * Turns any JSON:API document into linked objects. A relationship is the resources themselves where they were sent,
 * `{ type, id }` where only identifiers were, `null` or `[]` when empty, and absent when it came without `data`.
 */
export function hydrate(
  document: unknown,
  options: { readonly classes?: Classes } = {},
): HydratedDocument<AnyResource | AnyResource[] | null | undefined> {
  const checked = readDocument(document);
  return new Graph(options.classes).add(checked);
}
