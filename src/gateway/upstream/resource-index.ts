// Indexes a document's resources by type and id.

import { type Document, type IdentifierObject, listOf, type ResourceObject } from '../../client/document.js';

/** Some servers send ids as numbers. */
function idOf({ id, lid }: IdentifierObject): string {
  return id == null ? `\0${lid}` : String(id);
}

/** Nested maps avoid building a key for each of the hundreds of identifiers in a page. */
export class ResourceIndex {
  private readonly byType = new Map<string, Map<string, ResourceObject>>();

  constructor({ data, included }: Document) {
    for (const each of listOf(included)) this.add(each);
    for (const each of listOf(data)) this.add(each);
  }

  get(identifier: IdentifierObject): ResourceObject | undefined {
    return this.byType.get(identifier.type)?.get(idOf(identifier));
  }

  /** A resource that appears twice may have different members each time. */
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
