// What our plugins know of a request, through the context that Yoga passes them.

import { GraphQLError } from 'graphql';
import type { GraphQLParams, Plugin, YogaInitialContext } from 'graphql-yoga';
import type { SharedBudget } from '../../graphql/budget.js';
import { toHttpError } from '../http.js';
import type { HttpRequest } from '../request.js';
import type { GatewayContext } from '../types.js';

/** A symbol, so that nothing that the user's plugins add to the context can replace it. */
export const TRANSPORT = Symbol('transport');

/** How the operations of one request came, and how their results go back. */
export interface Transport {
  readonly http: HttpRequest;
  /** Set if the body is a list. Its operations run one at a time, and `index` is the place of the running one. */
  batch?: { readonly budget: SharedBudget; index: number; last: Promise<unknown> };
  /** Whether the running operation has been parsed and found valid. */
  isValid?: boolean;
  /** Set for an operation on a WebSocket, whose result is handed over as it is. */
  readonly socket?: { readonly params: GraphQLParams; deliver(result: unknown): void };
}

export interface ServerContext extends Omit<GatewayContext, 'request'> {
  readonly [TRANSPORT]: Transport;
}

export type OperationContext = ServerContext & YogaInitialContext;
export type ServerPlugin = Plugin<ServerContext, ServerContext>;

/** A fault of the HTTP request, not of its document. It is sent as plain JSON with its own status, whatever `Accept` says. */
export class RequestFault extends GraphQLError {
  constructor(cause: unknown) {
    const { message, code, status, headers } = toHttpError(cause);
    super(message, { extensions: { code, http: { status, headers } } });
  }
}
