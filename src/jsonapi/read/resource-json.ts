import type { Eventually } from '../eventually.js';
import { type Exchange, pathSegment, resourceUrl } from '../exchange.js';
import { escaped, flat, objectWriter, quoted } from '../model/json.js';
import type { Relationship, ResourceType } from '../model/types.js';
import type { Edge } from './linkage.js';

export interface Resource {
  readonly type: ResourceType;
  readonly id: string;
  readonly source: unknown;
  /** By the relationship's index, once they are known. */
  readonly edges: (readonly Edge[] | undefined)[];
  meta: object | undefined;
}

export function isShown({ query }: Exchange, type: ResourceType, { name }: { readonly name: string }): boolean {
  return query.fieldsets.get(type)?.has(name) ?? true;
}

/** Writes linkage between two fixed texts, which join the pieces beside them. */
export function linkageWriter(
  { target, toMany }: Relationship,
  before = '',
  after = '',
): (edges: readonly Edge[]) => string {
  const identifier = `{"type":${quoted(target.name)},"id":"`;
  const empty = flat(before, toMany ? '[]' : 'null', after);
  const start = flat(before, toMany ? '[' : '', identifier);
  const [next, end] = [flat('},', identifier), flat(toMany ? '}]' : '}', after)];
  const [plainNext, plainEnd] = [flat('"', next), flat('"', end)];
  return (edges) => {
    let text = edges.length > 0 ? start : empty;
    for (let index = 0; index < edges.length; index++) {
      const { id, meta } = edges[index] as Edge;
      const isLast = index === edges.length - 1;
      text += escaped(id);
      text += meta ? `","meta":${meta}${isLast ? end : next}` : isLast ? plainEnd : plainNext;
    }
    return text;
  };
}

/** Writes the resource objects of one type. All that they share is put together once, here. */
export function resourceWriter(exchange: Exchange, type: ResourceType): (resource: Resource) => Eventually<string> {
  const { root, context } = exchange;
  const attributes = [...type.attributes.values()].filter((field) => isShown(exchange, type, field));
  const relationships = [...type.relationships.values()].filter((each) => isShown(exchange, type, each));
  const writeAttributes = objectWriter(attributes, '","attributes":');
  const collection = escaped(resourceUrl(root, type, ''));
  const start = flat('{"type":', quoted(type.name), ',"id":"');
  const toOwnLink = type.one ? flat(',"links":{"self":"', collection) : '';

  const relationshipWriters = relationships.map((relationship, position) => {
    const { name, index, target, toMany } = relationship;
    const label = flat(position === 0 ? ',"relationships":{"' : '},"', name, '":{');
    const toSelf = flat(label, '"links":{"self":"', collection);
    const toRelated = flat('/relationships/', name, '","related":"', collection);
    const after = position === relationships.length - 1 ? `}}${toOwnLink}` : '';
    const writeLinkage = linkageWriter(relationship, type.one ? `/${name}"},"data":` : '"data":', after);

    return ({ edges }: Resource, segment: string): string => {
      const members = edges[index] ?? [];
      if (type.one) return toSelf + segment + toRelated + segment + writeLinkage(members);
      // A resource without a URL has no relationship URLs either, but it can point straight at what it leads to.
      const related = !toMany && target.one && members[0] && quoted(resourceUrl(root, target, members[0].id));
      return label + (related ? `"links":{"related":${related}},` : '') + writeLinkage(members);
    };
  });

  function finish(resource: Resource, values: string): string {
    const { id, meta } = resource;
    const segment = pathSegment(id);
    let text = start + (segment === id ? id : escaped(id)) + values;
    if (meta) text += `,"meta":${JSON.stringify(meta)}`;
    for (const write of relationshipWriters) text += write(resource, segment);
    if (relationshipWriters.length === 0) text += toOwnLink;
    return type.one ? `${text}${segment}"}}` : `${text}}`;
  }

  return (resource) => {
    const values = attributes.length > 0 ? writeAttributes(resource.source, context) : '"';
    return typeof values === 'string' ? finish(resource, values) : values.then((settled) => finish(resource, settled));
  };
}
