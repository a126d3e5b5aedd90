// Content negotiation (RFC 9110, section 12). The JSON:API adapter has its own, for that specification's parameters.

import { LRUCache } from 'lru-cache';
import Negotiator from 'negotiator';

export const EVENT_STREAM = 'text/event-stream';
const JSON_TYPES = ['application/json', 'application/graphql-response+json'];

/** The type that an `Accept` header prefers. Parameters other than `q` are ignored. */
function bestType(accept: string, offered: string[]): string | undefined {
  return new Negotiator({
    headers: { accept: accept.replace(/;(?!\s*q=)(?:"[^"]*"|[^,;])*/gi, '') || '*/*' },
  }).mediaType(offered);
}

interface GraphQLTypes {
  /** The type for a single result. Undefined if the client accepts no JSON. */
  readonly json: string | undefined;
  readonly acceptsStream: boolean;
  readonly prefersPage: boolean;
}

/** By `Accept` header, as a client sends the same one with every request. */
const graphqlTypes = new LRUCache<string, GraphQLTypes>({
  max: 100,
  maxEntrySize: 1_000,
  sizeCalculation: (_types, accept) => accept.length + 1,
  memoMethod: (accept) => ({
    json: bestType(accept, JSON_TYPES),
    acceptsStream: bestType(accept, [EVENT_STREAM]) !== undefined,
    prefersPage: bestType(accept, [...JSON_TYPES, EVENT_STREAM, 'text/html']) === 'text/html',
  }),
});

export function graphqlTypesFor(accept = ''): GraphQLTypes {
  return graphqlTypes.memo(accept);
}

/** The coding that an `Accept-Encoding` header prefers, or undefined if that is `identity`. */
export function codingFor<Coding extends string>(
  accepted: string | undefined,
  offered: readonly Coding[],
): Coding | undefined {
  if (!accepted) return undefined;
  const best = new Negotiator({ headers: { 'accept-encoding': accepted } }).encoding([...offered, 'identity']);
  return offered.find((coding) => coding === best);
}
