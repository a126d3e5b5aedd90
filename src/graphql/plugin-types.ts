// The type of a plugin. It is not Yoga's own, whose declarations compile only with `skipLibCheck`: any program that
// imported Teamsheet's types would then need that too.

import type { Plugin as EnvelopPlugin } from '@envelop/core';
import type { ExecutionResult } from 'graphql';

interface Params {
  readonly query?: string;
  readonly operationName?: string;
  readonly variables?: Readonly<Record<string, unknown>>;
  readonly extensions?: Readonly<Record<string, unknown>>;
}

type Outcome = ExecutionResult | AsyncIterable<ExecutionResult>;
type Hook<Payload> = (payload: Payload & { readonly request: Request }) => unknown;

/** The most used members of Yoga's hooks. */
interface YogaHooks<Context> {
  onRequest?: Hook<{ url: URL; serverContext: Context; endResponse(response: Response): void }>;
  onRequestParse?: Hook<{ url: URL; serverContext: Context; endResponse(response: Response): void }>;
  onParams?: Hook<{
    params: Params;
    context: Context;
    setParams(params: Params): void;
    setResult(result: Outcome): void;
  }>;
  onExecutionResult?: Hook<{ result: Outcome | undefined; context: Context; setResult(result: Outcome): void }>;
  onResponse?: Hook<{ response: Response; serverContext: Context; setResponse(response: Response): void }>;
  onDispose?: () => unknown;
}

/** An inline plugin has typed hooks. Any other object is accepted too. */
export type Plugin<Context extends object> =
  (EnvelopPlugin<Context & { readonly params: Params }> & YogaHooks<Context>) | object;
