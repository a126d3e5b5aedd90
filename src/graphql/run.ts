// Executes an operation on the roster: a query as a read, a mutation as a transaction, a subscription as a stream.
// The errors in its results are not yet masked or formatted. `presentResult` does that.

import { context as tracing } from '@opentelemetry/api';
import {
  createSourceEventStream,
  type ExecutionArgs,
  type ExecutionResult,
  GraphQLError,
  type GraphQLSchema,
  Kind,
  locatedError,
  type OperationDefinitionNode,
} from 'graphql';
import { assertRole } from '../domain/access.js';
import { assertShallow } from '../domain/json.js';
import type { Sport } from '../domain/sport/sport.js';
import { Loaders } from '../store/read/loaders.js';
import type { RequestContext } from './context.js';
import { assertValidVariables, causeOf, isExpected, RequestErrors, unwrapClientErrors } from './errors.js';
import { executeCompiling } from './execute-compiling.js';
import { measureOf } from './measure.js';
import { assertValid, operationIn } from './operations.js';
import { assertFewRepeats } from './repeated-variables.js';
import { inOperationSpan, nameSpan } from './spans.js';
import { contextValueOf, endExecution } from './user-context.js';

export interface GraphQLRequest extends Omit<ExecutionArgs, 'schema'> {
  /** The schema that the document has been validated against, if it has, and the sport of that schema. */
  readonly validated?: { readonly schema: GraphQLSchema; readonly sport: Sport };
}

export type Execute = (args: ExecutionArgs) => ExecutionResult | Promise<ExecutionResult>;

/** These end a subscription, as every later event would fail with them too. */
const FINAL_CODES: ReadonlySet<unknown> = new Set(['UNAUTHENTICATED', 'GRAPHQL_VALIDATION_FAILED', 'BAD_USER_INPUT']);

/**
 * Runs a query or a mutation, with retries. It never throws. The caller must be known to be a reader, as introspection and
 * `__typename` pass through no resolver of ours.
 */
export async function run(
  request: GraphQLRequest,
  context: RequestContext,
  execute?: Execute,
): Promise<ExecutionResult> {
  try {
    return unwrapClientErrors(await context.withRetries((attempt) => runAttempt(request, attempt, execute)));
  } catch (error) {
    return unwrapClientErrors(errorResult(error));
  } finally {
    endExecution(context);
  }
}

export async function runAttempt(
  request: GraphQLRequest,
  attempt: RequestContext,
  execute: Execute = executeCompiling,
): Promise<ExecutionResult> {
  const { schema, definition } = prepare(request, attempt);
  const { maxObjects } = measureOf(request.document);
  const work = async (context: RequestContext): Promise<ExecutionResult> => {
    const result = await execute(argumentsOf(request, schema, context));
    if (context.budget.limitError) throw context.budget.limitError;
    if (Symbol.asyncIterator in result) throw new Error('The roster cannot deliver a result in parts');
    return context.transaction ? withoutErrors(result) : result;
  };
  try {
    return await (definition.operation === 'mutation'
      ? attempt.transact(work, { maxObjects })
      : attempt.read(work, maxObjects));
  } catch (error) {
    return { data: null, errors: [located(error, definition)] };
  }
}

/** Runs the checks that depend on the attempt's sport or on the current time. */
function prepare(
  { document, operationName, variableValues, validated }: GraphQLRequest,
  { view: { sport }, caller, schemaFor }: RequestContext,
): { schema: GraphQLSchema; definition: OperationDefinitionNode } {
  const variables = variableValues ?? {};
  assertShallow(variables);
  const schema = validated?.sport === sport ? validated.schema : schemaFor(sport);
  if (schema !== validated?.schema) assertValid(schema, document);
  const definition = operationIn(document, operationName);
  if (definition.operation === 'mutation') assertRole(caller, 'editor'); // before it takes the write lock
  assertFewRepeats(document, definition, variables);
  assertValidVariables(schema, definition, variables);
  return { schema, definition };
}

function argumentsOf(request: GraphQLRequest, schema: GraphQLSchema, context: RequestContext): ExecutionArgs {
  return Object.assign({}, request, { schema, contextValue: contextValueOf(context) });
}

/** The result of a request that was not executed. */
export function errorResult(error: unknown): ExecutionResult {
  return { errors: error instanceof RequestErrors ? error.errors : [locatedError(error, undefined)] };
}

/** Any error rolls a mutation back. The store must see the database's own, to decide whether to retry. */
function withoutErrors(result: ExecutionResult): ExecutionResult {
  const unexpected = result.errors?.find((error) => !isExpected(error));
  if (unexpected) throw causeOf(unexpected);
  if (result.errors?.[0]) throw result.errors[0];
  return result;
}

/** The error of a deferred check has its mutation's path, but not yet its location in the document. */
function located(error: unknown, { selectionSet }: OperationDefinitionNode): GraphQLError {
  if (!(error instanceof GraphQLError) || error.nodes || error.path?.length !== 1)
    return locatedError(error, undefined);
  const nodes = selectionSet.selections.filter(
    (each) => each.kind === Kind.FIELD && (each.alias ?? each.name).value === error.path?.[0],
  );
  return new GraphQLError(error.message, { nodes, path: error.path, originalError: error.originalError });
}

/** Each event has its own deadline, and uses the current sport. A subscription that has become invalid ends with an error. */
export async function subscribe(
  request: GraphQLRequest,
  context: RequestContext,
): Promise<ExecutionResult | AsyncIterableIterator<ExecutionResult>> {
  let source: Awaited<ReturnType<typeof createSourceEventStream>>;
  try {
    // The stream is opened once the retries are over. Otherwise a discarded attempt would leak its stream.
    const { schema, attempt } = await context.withRetries(async (attempt) => ({
      ...prepare(request, attempt),
      attempt,
    }));
    const loaders = new Loaders(context.store.reader, attempt.view.sport, context.deadline);
    const args = argumentsOf(request, schema, attempt.executing(loaders));
    endExecution(context); // what `subscribe` reads must not be cached, as it may go on for hours
    source = await createSourceEventStream(args);
  } catch (error) {
    source = errorResult(error);
  }
  if (!(Symbol.asyncIterator in source)) return unwrapClientErrors(source);

  const executeEvent = tracing.bind(tracing.active(), (rootValue: unknown) =>
    inOperationSpan((span) => {
      nameSpan(span, operationIn(request.document, request.operationName));
      return run({ ...request, rootValue }, context.with({ deadline: context.deadline.restarted() }));
    }),
  );
  // Not a generator, as that could not be ended while it waits for an event.
  const events = source[Symbol.asyncIterator]();
  const results: AsyncIterableIterator<ExecutionResult> = {
    async next() {
      const event = await events.next();
      if (event.done) return event;
      const value = await executeEvent(event.value);
      if (FINAL_CODES.has(value.errors?.[0]?.extensions.code)) await events.return?.();
      return { value };
    },
    async return() {
      await events.return?.();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: () => results,
  };
  return results;
}
