// Collects the resource types in an OpenAPI description's responses, with their members and operations.

import { nodeTypeName, pascalCase, singularTypeName } from '../names.js';
import type { Notices } from '../notices.js';
import { listIn, type Node, type OpenApiDocument, objectIn, textIn } from './document.js';
import type { Operation } from './operations.js';
import type { Schema } from './schema.js';

export interface Linkage {
  readonly types: readonly string[];
  readonly toMany: boolean;
  readonly hasMeta: boolean;
}

export interface DescribedRelationship {
  readonly description: string | undefined;
  linkage: Linkage | undefined;
}

export interface DescribedType {
  readonly type: string;
  /** The GraphQL name. */
  readonly name: string;
  readonly attributes: Map<string, Schema>;
  readonly relationships: Map<string, DescribedRelationship>;
  description?: string | undefined;
  /** The operations that read one by its id, and that list them. */
  item?: Operation;
  collection?: Operation;
}

export class Resources {
  readonly types = new Map<string, DescribedType>();
  /** Each operation's primary data, if that consists of resources. */
  readonly results = new Map<Operation, Linkage>();
  /** The resource type that a discriminator maps to each schema. */
  private readonly discriminated = new Map<Node, string>();
  private readonly recorded = new Set<string>();

  constructor(
    private readonly document: OpenApiDocument,
    operations: readonly Operation[],
    private readonly taken: Set<string>,
    private readonly notices: Notices,
  ) {
    this.recordDiscriminators(document.root.components, new Set());
    for (const operation of operations) this.recordResponse(operation);
    for (const operation of operations) if (!this.results.has(operation)) this.recordResponse(operation);
    for (const operation of operations) {
      const included = operation.response?.property('included')?.items.alternatives ?? [];
      for (const each of included) this.recordResource(each, this.typesOf(each));
      const { types: [type = '', other] = [], toMany } = this.results.get(operation) ?? {};
      const resourceType = this.types.get(type);
      if (!resourceType || other || operation.method !== 'GET') continue;
      const placeholders = operation.pattern.split('{}').length - 1;
      const isBetter = (known: Operation | undefined): boolean =>
        !known || operation.pattern.length < known.pattern.length;
      if (toMany && placeholders === 0 && isBetter(resourceType.collection)) resourceType.collection = operation;
      if (!toMany && placeholders === 1 && operation.pattern.endsWith('/{}') && isBetter(resourceType.item))
        resourceType.item = operation;
    }
  }

  named(type: string): DescribedType {
    const known = this.types.get(type) ?? {
      type,
      name: nodeTypeName(singularTypeName(type), this.taken),
      attributes: new Map(),
      relationships: new Map(),
    };
    this.types.set(type, known);
    return known;
  }

  /** The type whose resources are at a pattern such as `books/{}`. */
  at(pattern: string): DescribedType | undefined {
    const all = [...this.types.values()];
    return (
      all.find(({ item }) => item?.pattern === pattern) ??
      all.find(({ collection }) => collection && `${collection.pattern}/{}` === pattern)
    );
  }

  /** Describes the `data` of a document or relationship. */
  linkageOf(data: Schema | undefined): Linkage | undefined {
    if (!data) return undefined;
    const each = data.element;
    const types = each.alternatives.map((alternative) => this.typesOf(alternative));
    return {
      types: types.some((list) => list.length === 0) ? [] : [...new Set(types.flat())],
      toMany: data.kind === 'array',
      hasMeta: each.property('meta') !== undefined,
    };
  }

  /** Descriptions state a resource's type in many ways. The most reliable are tried first. */
  private typesOf(resource: Schema): string[] {
    const type = resource.property('type');
    const values = type?.values?.map(String) ?? [];
    const discriminated = resource.parts.map((part) => this.discriminated.get(part)).find(Boolean);
    if (values.length === 1 || (values.length > 1 && !discriminated)) return values;
    const quotes = [...(type?.description ?? '').matchAll(/`([\w-]+)`/g)].map(([, name]) => name);
    const stated = discriminated ?? textIn(type?.keyword('default')) ?? (quotes.length === 1 ? quotes[0] : undefined);
    if (stated !== undefined) return [stated];
    const example = textIn(type?.keyword('example') ?? listIn(type?.keyword('examples'))[0]);
    // A generic component, such as ResourceIdentifier, has an arbitrary type as its example.
    const isShared =
      resource.name !== undefined &&
      !resource.property('attributes') &&
      !pascalCase(resource.name).includes(singularTypeName(example ?? ''));
    if (example === undefined || isShared) return [];
    this.notices.add(
      'The description gives this resource type only as an example. If it is otherwise, change the type in its @resource.',
      example,
    );
    return [example];
  }

  private recordDiscriminators(value: unknown, seen: Set<unknown>): void {
    if (typeof value !== 'object' || value === null || seen.has(value)) return;
    seen.add(value);
    const { propertyName, mapping } = objectIn(objectIn(value).discriminator);
    for (const [type, ref] of Object.entries(propertyName === 'type' ? objectIn(mapping) : {}))
      this.discriminated.set(
        this.document.target(/[#/.]/.test(String(ref)) ? String(ref) : `#/components/schemas/${ref}`),
        type,
      );
    for (const inner of Object.values(value)) this.recordDiscriminators(inner, seen);
  }

  private recordResponse(operation: Operation): void {
    const data = operation.response?.property('data');
    const linkage = this.linkageOf(data);
    const each = data?.element;
    if (!linkage || !each?.property('type')) return;
    // Some generators reuse a write's request schema, which has no id, for its response.
    const isKnown = linkage.types.length > 0 && linkage.types.every((type) => this.types.has(type));
    if (!each.property('id') && !isKnown) return;
    let { types } = linkage;
    if (types.length === 0 && each.alternatives.length === 1 && each.property('attributes')) {
      const segment = operation.pattern.split('/').findLast((part) => part !== '' && !part.includes('{'));
      const first = [...this.results].find(
        ([{ response }]) => response?.property('data')?.element.key === each.key,
      )?.[1].types;
      types = first ?? (segment === undefined ? [] : [segment]);
      if (!first && segment)
        this.notices.add(
          'The description does not give the resource type, so it is assumed from the path. If it is otherwise, change the type in its @resource.',
          segment,
        );
    }
    if (types.length === 0) return;
    this.results.set(operation, { ...linkage, types });
    for (const alternative of each.alternatives) {
      const own = this.typesOf(alternative);
      this.recordResource(alternative, own.length > 0 ? own : types);
    }
  }

  private recordResource(resource: Schema, types: readonly string[]): void {
    const key = `${types} ${resource.key}`;
    if (this.recorded.has(key)) return;
    this.recorded.add(key);
    for (const resourceType of types.map((type) => this.named(type))) {
      const { attributes, relationships } = resourceType;
      if (resource.property('attributes')) resourceType.description ??= resource.description;
      for (const [name, schema] of resource.property('attributes')?.properties ?? [])
        attributes.set(name, attributes.get(name)?.or(schema) ?? schema);
      for (const [name, schema] of resource.property('relationships')?.properties ?? []) {
        if (name.startsWith('openapi:')) continue;
        const relationship = relationships.get(name) ?? { description: schema.description, linkage: undefined };
        const linkage = this.linkageOf(schema.property('data'));
        const all = new Set([...(relationship.linkage?.types ?? []), ...(linkage?.types ?? [])]);
        if (linkage) relationship.linkage = { ...linkage, types: [...all] };
        relationships.set(name, relationship);
      }
    }
  }
}
