// The context that Yoga passes to our plugins.

import { GraphQLError } from 'graphql';
import type { GraphQLParams, Plugin, YogaInitialContext } from 'graphql-yoga';
import type { SharedBudget } from '../../graphql/budget.js';
import { HttpError, toHttpError } from '../http.js';
import type { HttpRequest } from '../request.js';
import type { GatewayContext } from '../types.js';

/** A symbol, so that nothing that the user's plugins add to the context can replace it. */
export const TRANSPORT = Symbol('transport');

/** The HTTP request that carries the operations, and its state in the pipeline. */
export interface Transport {
  readonly http: HttpRequest;
  /** Set if the body is a list. Its operations run serially, and `index` is that of the running one. */
  batch?: { readonly budget: SharedBudget; index: number; last: Promise<unknown> };
  /** Whether the running operation has passed parsing and validation. */
  isValid?: boolean;
  /** Set for an operation on a WebSocket, whose result is delivered without being serialised. */
  readonly socket?: { readonly params: GraphQLParams; deliver(result: unknown): void };
}

export interface ServerContext extends Omit<GatewayContext, 'request'> {
  readonly [TRANSPORT]: Transport;
}

export type OperationContext = ServerContext & YogaInitialContext;
export type ServerPlugin = Plugin<ServerContext, ServerContext>;

/**
 * An error in the HTTP request, not its document. It is sent as plain JSON with its own status, whatever `Accept` says.
 */
export class RequestFault extends GraphQLError {
  constructor(cause: unknown) {
    const { message, code, status, headers } = toHttpError(cause);
    super(message, { extensions: { code, http: { status, headers } } });
  }
}

export function requestFault(message: string, code = 'BAD_REQUEST', status = 400): RequestFault {
  return new RequestFault(new HttpError(status, code, message));
}
