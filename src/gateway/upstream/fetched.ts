// An upstream's document as the resolvers use it: with its resources by their identifiers.

import { type Document, type IdentifierObject, listOf, type ResourceObject } from '../../client/document.js';
import type { Session } from './session.js';
import type { UpstreamAnswer } from './upstream.js';

export interface Fetched extends UpstreamAnswer {
  readonly session: Session;
  readonly resources: ResourceIndex;
}

/** A resource, as its resolvers get it. */
export interface Reached {
  readonly resource: ResourceObject;
  /** Its session is that of the resource's own upstream. */
  readonly from: Fetched;
  /** The one that led here. */
  readonly identifier?: IdentifierObject | undefined;
  /** True if only its identifier is known, and there is no way to fetch the rest. */
  readonly isBare?: boolean;
}

/** Some servers send ids as numbers. */
function idOf({ id, lid }: IdentifierObject): string {
  return id == null ? `\0${lid}` : String(id);
}

/** By type and then by id, which spares making a key for each of the hundreds of identifiers in a page. */
export class ResourceIndex {
  private readonly byType = new Map<string, Map<string, ResourceObject>>();

  constructor({ data, included }: Document) {
    for (const each of listOf(included)) this.add(each);
    for (const each of listOf(data)) this.add(each);
  }

  get(identifier: IdentifierObject): ResourceObject | undefined {
    return this.byType.get(identifier.type)?.get(idOf(identifier));
  }

  /** A resource that comes twice may have other members each time. */
  private add(each: ResourceObject): void {
    let byId = this.byType.get(each.type);
    if (!byId) {
      byId = new Map();
      this.byType.set(each.type, byId);
    }
    const known = byId.get(idOf(each));
    byId.set(idOf(each), known ? merged(known, each) : each);
  }
}

function merged(first: ResourceObject, second: ResourceObject): ResourceObject {
  const attributes = { ...first.attributes, ...second.attributes };
  return { ...first, ...second, attributes, relationships: { ...first.relationships, ...second.relationships } };
}

export function primaryOf(from: Fetched): Reached[] {
  return listOf(from.document.data).map((each) => ({
    resource: from.resources.get(each) ?? each,
    from,
    identifier: undefined,
  }));
}
