// The type of a plugin. It is not Yoga's own, because Yoga's declarations compile only with `skipLibCheck`, and a program that
// imports Teamsheet's types would then need that too.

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

/** A plugin that is written in place has its hooks typed. Any other object is taken as it comes. */
export type Plugin<Context extends object> =
  (EnvelopPlugin<Context & { readonly params: Params }> & YogaHooks<Context>) | object;
