// Finds the session of the operation that a resolver is part of.

import { hash } from 'node:crypto';
import { type GraphQLResolveInfo, Kind } from 'graphql';
import { LRUCache } from 'lru-cache';
import { TeamsheetError } from '../../domain/errors.js';
import { once } from '../../domain/once.js';
import { measure } from '../../graphql/measure.js';
import { gatewayError } from '../errors.js';
import { DEFAULT_LIMITS, type GatewayLimits } from '../limits.js';
import type { Conventions } from '../model/types.js';
import type { Boundary } from './boundary.js';
import { type HeaderOptions, headersFinder, type UsualContext } from './headers.js';
import { type AcceptedPlans, Session } from './session.js';
import { TRAFFIC, type Traffic } from './traffic.js';
import { Upstream, type UpstreamFetch } from './upstream.js';

export interface SessionOptions<Context = never>
  extends Omit<HeaderOptions<Context>, 'authorization'>,
    Pick<HeaderOptions, 'authorization'> {
  readonly fetch?: UpstreamFetch | undefined;
  readonly limits?: Partial<GatewayLimits> | undefined;
}

export type SessionFinder = (context: unknown, info: GraphQLResolveInfo) => Session;

export function sessionFinder(boundary: Boundary, conventions: Conventions, options: SessionOptions): SessionFinder {
  const { fetch, limits } = options;
  const settings = { boundary, fetch, limits: { ...DEFAULT_LIMITS, ...limits }, mediaType: conventions.mediaType };
  const headersFor = headersFinder(options);
  // A server may give all requests one context, but each execution has variables of its own.
  const sessions = new WeakMap<object, { readonly context: unknown; readonly session: Session }>();
  const accepted = new LRUCache<string, number>({ max: 10_000, ttl: 10 * 60_000 });

  function open(context: (UsualContext & { readonly [TRAFFIC]?: Traffic }) | undefined, mostObjects: number): Session {
    const headers = once(() => headersFor(context));
    const signal = (context?.request ?? context?.req)?.signal;
    const caller = { headers, signal: signal instanceof AbortSignal ? signal : undefined };
    const acceptedPlans = once(async (): Promise<AcceptedPlans> => {
      const sent = JSON.stringify((await headers()).values);
      const keyOf = (shape: string): string => hash('sha256', `${sent}\n${shape}`);
      return { get: (shape) => accepted.get(keyOf(shape)), set: (shape, index) => accepted.set(keyOf(shape), index) };
    });
    return new Session(new Upstream(settings, caller, context?.[TRAFFIC]), conventions, mostObjects, acceptedPlans);
  }

  return (context, { variableValues, operation, fragments }) => {
    const known = sessions.get(variableValues);
    if (known && known.context === context) return known.session;
    try {
      const { mostObjects } = measure({ kind: Kind.DOCUMENT, definitions: [operation, ...Object.values(fragments)] });
      const session = open(context as UsualContext | undefined, mostObjects);
      sessions.set(variableValues, { context, session });
      return session;
    } catch (error) {
      throw error instanceof TeamsheetError ? gatewayError(error.extensions.code, error.message) : error;
    }
  };
}
