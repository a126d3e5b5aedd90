// Finds or creates the `Operation` that a resolver is running in.

import { type GraphQLResolveInfo, Kind } from 'graphql';
import { LRUCache } from 'lru-cache';
import { TeamsheetError } from '../../domain/errors.js';
import { once } from '../../domain/once.js';
import { measure } from '../../graphql/measure.js';
import { gatewayError } from '../errors.js';
import { DEFAULT_LIMITS, type GatewayLimits } from '../limits.js';
import type { Gateway, UpstreamName } from '../model/types.js';
import type { HttpContext } from './headers.js';
import type { UpstreamFetch } from './http.js';
import type { Service } from './services.js';
import { Operation, Session } from './session.js';
import { TRAFFIC, Traffic } from './traffic.js';
import { Upstream } from './upstream.js';

/** The context key for an `OperationSlot`. */
export const OPERATION = Symbol('gateway operation');

/** Lets a server hold a request's operation, so that executing it again reuses the cached responses. */
export interface OperationSlot {
  readonly maxObjects: number;
  /** Aborted when the caller disconnects. */
  readonly signal: AbortSignal;
  operation?: Operation;
}

interface OperationContext extends HttpContext {
  readonly [TRAFFIC]?: Traffic;
  readonly [OPERATION]?: OperationSlot;
}

export interface OperationOptions {
  readonly fetch?: UpstreamFetch | undefined;
  readonly limits?: Partial<GatewayLimits> | undefined;
}

export type OperationFinder = (context: unknown, info: GraphQLResolveInfo) => Operation;

export function operationFinder(
  services: ReadonlyMap<UpstreamName, Service>,
  { conventions: allConventions }: Gateway,
  { fetch, limits: overrides }: OperationOptions,
): OperationFinder {
  const limits = { ...DEFAULT_LIMITS, ...overrides };
  // Keyed by the variables object, which is unique to an execution. A server may share one context between requests.
  const operations = new WeakMap<object, { readonly context: unknown; readonly operation: Operation }>();
  const accepted = new LRUCache<string, number>({ max: 10_000, ttl: 10 * 60_000 });

  function start(context: OperationContext | undefined, maxObjects: number, abort: unknown): Operation {
    const traffic = context?.[TRAFFIC] ?? new Traffic();
    const signal = abort instanceof AbortSignal ? abort : undefined;
    return new Operation(traffic, maxObjects, (name, operation) => {
      const { boundary, headersFor } = services.get(name) as Service;
      const conventions = allConventions(name);
      const headers = once(() => headersFor(context));
      const upstream = new Upstream(
        { name, boundary, fetch, limits, mediaType: conventions.mediaType, headers, signal },
        traffic,
      );
      return new Session(operation, name, upstream, conventions, accepted);
    });
  }

  return (anyContext, info) => {
    const context = anyContext as OperationContext | undefined;
    const slot = context?.[OPERATION];
    if (slot) {
      slot.operation ??= start(context, slot.maxObjects, slot.signal);
      return slot.operation;
    }
    const cached = operations.get(info.variableValues);
    if (cached && cached.context === context) return cached.operation;
    const operation = start(context, maxObjectsOf(info), (context?.request ?? context?.req)?.signal);
    operations.set(info.variableValues, { context, operation });
    return operation;
  };
}

function maxObjectsOf({ operation, fragments }: GraphQLResolveInfo): number {
  try {
    return measure({ kind: Kind.DOCUMENT, definitions: [operation, ...Object.values(fragments)] }).maxObjects;
  } catch (error) {
    throw error instanceof TeamsheetError ? gatewayError(error.extensions.code, error.message) : error;
  }
}
