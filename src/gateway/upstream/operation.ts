// One GraphQL operation of one caller, with a session for each upstream that it uses. Nothing in it outlives the operation.

import { hash } from 'node:crypto';
import { type GraphQLError, type GraphQLResolveInfo, Kind } from 'graphql';
import { LRUCache } from 'lru-cache';
import { TeamsheetError } from '../../domain/errors.js';
import { once } from '../../domain/once.js';
import { measure } from '../../graphql/measure.js';
import { gatewayError, tooMany } from '../errors.js';
import { DEFAULT_LIMITS, type GatewayLimits } from '../limits.js';
import type { Gateway, UpstreamName } from '../model/types.js';
import type { RequestHeaders, UsualContext } from './headers.js';
import type { UpstreamFetch } from './http.js';
import type { Service } from './services.js';
import { type AcceptedPlans, Session } from './session.js';
import { TRAFFIC, Traffic } from './traffic.js';
import { Upstream } from './upstream.js';

/** Where in the context a server may put an `OperationSlot`. */
export const OPERATION = Symbol('gateway operation');

/**
 * What a server that runs one operation for a request knows of it. If it executes that operation again with the same slot,
 * nothing is fetched twice.
 */
export interface OperationSlot {
  readonly mostObjects: number;
  /** Aborted when the caller leaves. */
  readonly left: AbortSignal;
  operation?: Operation;
}

interface OperationContext extends UsualContext {
  readonly [TRAFFIC]?: Traffic;
  readonly [OPERATION]?: OperationSlot;
}

export interface OperationOptions {
  readonly fetch?: UpstreamFetch | undefined;
  readonly limits?: Partial<GatewayLimits> | undefined;
}

export type OperationFinder = (context: unknown, info: GraphQLResolveInfo) => Operation;

export class Operation {
  private readonly sessions = new Map<UpstreamName, Session>();
  private objects: number;
  private tooLarge: GraphQLError | undefined;

  constructor(
    readonly services: ReadonlyMap<UpstreamName, Service>,
    private readonly traffic: Traffic,
    private readonly mostObjects: number,
    private readonly open: (name: UpstreamName, operation: Operation) => Session,
  ) {
    this.objects = Math.round(traffic.objectShare * mostObjects);
  }

  session(name: UpstreamName): Session {
    const session = this.sessions.get(name) ?? this.open(name, this);
    this.sessions.set(name, session);
    return session;
  }

  /** A query can go round the cycles of one small document without end, so what it gives is counted. */
  count<Items extends readonly unknown[]>(items: Items): Items {
    this.objects += Math.max(items.length, 1);
    this.traffic.objectShare = this.objects / this.mostObjects;
    if (this.objects <= this.mostObjects) return items;
    this.tooLarge ??= tooMany('objects', this.mostObjects);
    throw this.tooLarge;
  }

  /** For executing the operation again. */
  resetCount(): void {
    this.objects = 0;
  }

  /** A write to one upstream may change what another has. */
  invalidate(): void {
    for (const session of this.sessions.values()) session.invalidate();
  }
}

export function operationFinder(
  services: ReadonlyMap<UpstreamName, Service>,
  { conventions: allConventions }: Gateway,
  { fetch, limits: given }: OperationOptions,
): OperationFinder {
  const limits = { ...DEFAULT_LIMITS, ...given };
  // A server may give all requests one context, but each execution has variables of its own.
  const operations = new WeakMap<object, { readonly context: unknown; readonly operation: Operation }>();
  const accepted = new LRUCache<string, number>({ max: 10_000, ttl: 10 * 60_000 });

  /** What an upstream accepts may depend on who asks, so the key has the caller's headers. */
  function acceptedPlans(name: UpstreamName, { values }: RequestHeaders): AcceptedPlans {
    const keyOf = (shape: string): string => hash('sha256', JSON.stringify([name, values, shape]));
    return {
      get: (shape) => (accepted.size === 0 ? undefined : accepted.get(keyOf(shape))),
      set: (shape, index) => accepted.set(keyOf(shape), index),
    };
  }

  function start(context: OperationContext | undefined, mostObjects: number, left: unknown): Operation {
    const traffic = context?.[TRAFFIC] ?? new Traffic();
    const signal = left instanceof AbortSignal ? left : undefined;
    return new Operation(services, traffic, mostObjects, (name, operation) => {
      const { boundary, headersFor } = services.get(name) as Service;
      const conventions = allConventions(name);
      const settings = { name, boundary, fetch, limits, mediaType: conventions.mediaType };
      const upstream = new Upstream(settings, { headers: once(() => headersFor(context)), signal }, traffic);
      return new Session(operation, name, upstream, conventions, (headers) => acceptedPlans(name, headers));
    });
  }

  return (anyContext, info) => {
    const context = anyContext as OperationContext | undefined;
    const slot = context?.[OPERATION];
    if (slot) {
      slot.operation ??= start(context, slot.mostObjects, slot.left);
      return slot.operation;
    }
    const known = operations.get(info.variableValues);
    if (known && known.context === context) return known.operation;
    const operation = start(context, mostObjectsOf(info), (context?.request ?? context?.req)?.signal);
    operations.set(info.variableValues, { context, operation });
    return operation;
  };
}

function mostObjectsOf({ operation, fragments }: GraphQLResolveInfo): number {
  try {
    return measure({ kind: Kind.DOCUMENT, definitions: [operation, ...Object.values(fragments)] }).mostObjects;
  } catch (error) {
    throw error instanceof TeamsheetError ? gatewayError(error.extensions.code, error.message) : error;
  }
}
