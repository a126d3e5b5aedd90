// Routes a path to an endpoint, and lists the endpoint's methods.

import { apiError } from '../errors.js';
import type { Model, Mutation, Relationship, ResourceType } from '../model/types.js';
import { quote, unknownName } from '../suggest.js';

interface OfResource {
  readonly type: ResourceType;
  readonly id: string;
}

export type Endpoint =
  | { readonly kind: 'entry' | 'operations' | 'openapi' }
  | { readonly kind: 'collection'; readonly type: ResourceType }
  | (OfResource & { readonly kind: 'resource' })
  | (OfResource & { readonly kind: 'related' | 'relationship'; readonly relationship: Relationship })
  | (OfResource & { readonly kind: 'action'; readonly action: Mutation });

const FIXED: ReadonlyMap<string, Endpoint> = new Map([
  ['', { kind: 'entry' }],
  ['/operations', { kind: 'operations' }],
  ['/openapi.json', { kind: 'openapi' }],
]);

/** `path` is relative to the mount path. Throws 404. */
export function findEndpoint({ types }: Model, path: string): Endpoint {
  const trimmed = path.replace(/\/$/, '');
  const fixed = FIXED.get(trimmed);
  if (fixed) return fixed;

  const [typeName = '', id, ...rest] = trimmed.slice(1).split('/').map(decoded);
  const type = types.get(typeName);
  if (!type) throw apiError(404, unknownName('type', typeName, undefined, types.keys()));
  if (id === undefined && !type.many) throw apiError(404, `${type.name} have no collection`);
  if (id === undefined) return { kind: 'collection', type };

  const isLinkage = rest.length === 2 && rest[0] === 'relationships';
  const name = rest.at(-1);
  if (!type.one || (rest.length > 1 && !isLinkage)) throw apiError(404, `There is nothing at ${quote(path)}`);
  if (name === undefined) return { kind: 'resource', type, id };

  const action = isLinkage ? undefined : type.actions.get(name);
  if (action) return { kind: 'action', type, id, action };
  const relationship = type.relationships.get(name);
  if (!relationship) throw apiError(404, unknownName('relationship', name, type.name, type.relationships.keys()));
  return { kind: isLinkage ? 'relationship' : 'related', type, id, relationship };
}

export function methodsOf(endpoint: Endpoint): string[] {
  const reads = ['GET', 'HEAD'];
  const when = (mutation: Mutation | undefined, ...methods: string[]): string[] => (mutation ? methods : []);
  switch (endpoint.kind) {
    case 'operations':
    case 'action':
      return ['POST'];
    case 'collection':
      return [...reads, ...when(endpoint.type.create, 'POST')];
    case 'resource':
      return [...reads, ...when(endpoint.type.update, 'PATCH', 'PUT'), ...when(endpoint.type.delete, 'DELETE')];
    case 'relationship':
      return [...reads, 'PATCH', 'POST', 'DELETE'];
    default:
      return reads;
  }
}

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
