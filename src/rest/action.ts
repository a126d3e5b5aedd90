// The input and output of an `/api` route handler.

import type { RunOperation } from '../graphql/built-in-operations.js';

interface ActionCall {
  readonly run: RunOperation;
  /** Runs several operations as one transaction. */
  transact(work: (run: RunOperation) => Promise<ActionReply>): Promise<ActionReply>;
  /** The id in the path, if there is one. */
  readonly id: string;
  /** Parses the request body as JSON. */
  body(): unknown;
  /** Undefined unless the request has preconditions. It throws if they fail for a player of this version. */
  readonly assertConditions?: (version: number) => void;
}

export type ActionReply =
  | { readonly status: number; readonly json: unknown; readonly version?: number }
  | { readonly status: number; readonly stream: AsyncIterable<string> };

export type Action = (call: ActionCall) => Promise<ActionReply>;
