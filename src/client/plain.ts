// Makes hydrated resources safe for `JSON.stringify`.

import { type AnyResource, isLoaded } from './hydrate.js';

function isMember(value: unknown): value is AnyResource {
  return typeof value === 'object' && value !== null && isLoaded(value);
}

function membersOf(resource: AnyResource): AnyResource[] {
  return Object.keys(resource.$relationships)
    .flatMap((name) => resource[name])
    .filter(isMember);
}

/**
 * Copies a result, a resource or a list of them into a tree that `JSON.stringify` accepts. A resource is written in full
 * wherever it is nearest to the top, and anywhere deeper as `{ type, id }`, so no cycle is followed.
 */
export function toPlain(value: unknown): unknown {
  if (typeof value === 'object' && value !== null && 'document' in value && 'included' in value && !isMember(value)) {
    const { data, meta, links } = value as { data?: unknown; meta?: unknown; links?: unknown };
    return { data: toPlain(data), meta, links };
  }
  const roots = [value].flat().filter(isMember);
  const depths = new Map(roots.map((resource) => [resource, 0]));
  for (const [resource, depth] of depths)
    for (const member of membersOf(resource)) if (!depths.has(member)) depths.set(member, depth + 1);

  function copy(item: unknown, depth: number): unknown {
    if (Array.isArray(item)) return item.map((each) => copy(each, depth));
    if (!isMember(item)) return item;
    if (depths.get(item) !== depth) return { type: item.type, id: item.id };
    return Object.fromEntries(Object.entries(item).map(([name, field]) => [name, copy(field, depth + 1)]));
  }
  return copy(value, 0);
}
