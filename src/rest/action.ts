import type { RunFixed } from '../graphql/fixed.js';

export interface Call {
  readonly run: RunFixed;
  /** From the path, where it has one. */
  readonly id: string;
  /** The request's JSON. */
  body(): unknown;
}

export type Answer =
  | { readonly status: number; readonly json: unknown }
  | { readonly status: number; readonly stream: AsyncIterable<string> };

export type Action = (call: Call) => Promise<Answer>;
