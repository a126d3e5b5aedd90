// Runs a GraphQL request, from any transport: a query as a read, a mutation as a transaction, a subscription as a
// stream.

import { createSourceEventStream, type ExecutionResult, GraphQLError, Kind } from 'graphql';
import { assertRole } from '../domain/access.js';
import { assertShallow } from '../domain/json.js';
import { Loaders } from '../store/read/loaders.js';
import { Retry } from '../store/retry.js';
import { Budget } from './budget.js';
import type { Variables } from './compile.js';
import { type Attempt, type Context, read, runAttempts, transact, type Visit } from './context.js';
import { assertValidVariables, causeOf, isExpected, isServersFault, present, RequestErrors } from './errors.js';
import { operationsFor, type PreparedOperation } from './operations.js';

export interface GraphQLRequest {
  readonly query: string;
  readonly operationName?: string | null;
  readonly variables?: Variables | null;
}

export type GraphQLOutcome = ExecutionResult | AsyncIterableIterator<ExecutionResult>;

/** These are about the request as a whole, so no part of its data is given. */
const FATAL_CODES: ReadonlySet<unknown> = new Set([
  'UNAUTHENTICATED',
  'FORBIDDEN',
  'UNAVAILABLE',
  'INTERNAL_SERVER_ERROR',
]);

/** These end a subscription, as every later event would meet them too. */
const FINAL_CODES: ReadonlySet<unknown> = new Set(['UNAUTHENTICATED', 'GRAPHQL_VALIDATION_FAILED', 'BAD_USER_INPUT']);

/** Runs any GraphQL request, unless `vet` throws. Every error in the outcome is fit to show. */
export async function run(
  request: GraphQLRequest,
  visit: Visit,
  vet?: (operation: PreparedOperation) => void,
): Promise<GraphQLOutcome> {
  try {
    assertRole(visit.caller, 'reader'); // introspection and __typename pass through no resolver of ours
    const answer = await runAttempts(visit, async (attempt) => {
      const operation = prepare(request, attempt, vet);
      // A subscription starts after `runAttempts` is done. Started inside, it would stay open if the attempt were run again.
      if (operation.type === 'subscription') return () => subscribe(operation, request, attempt, visit);
      return runPrepared(operation, request.variables ?? {}, attempt);
    });
    return typeof answer === 'function' ? await answer() : answer;
  } catch (error) {
    return refusal(error, visit);
  }
}

/** Runs a query or a mutation under a sport that the caller has already. */
export async function runAttempt(request: GraphQLRequest, attempt: Attempt): Promise<ExecutionResult> {
  try {
    assertRole(attempt.caller, 'reader');
    return await runPrepared(prepare(request, attempt), request.variables ?? {}, attempt);
  } catch (error) {
    return refusal(error, attempt);
  }
}

function prepare(
  request: GraphQLRequest,
  { view, caller }: Attempt,
  vet?: (operation: PreparedOperation) => void,
): PreparedOperation {
  const variables = request.variables ?? {};
  assertShallow(variables);
  const operation = operationsFor(view.sport).prepare(request.query, request.operationName);
  vet?.(operation);
  if (operation.type === 'mutation') assertRole(caller, 'editor'); // before it takes the write lock
  operation.assertFewRepeats(variables);
  assertValidVariables(operation.schema, operation.definition, variables);
  return operation;
}

function refusal(error: unknown, { report }: Visit): ExecutionResult {
  return { errors: error instanceof RequestErrors ? error.errors : [present(error, report)] };
}

function runPrepared(operation: PreparedOperation, variables: Variables, attempt: Attempt): Promise<ExecutionResult> {
  return settle(attempt, (operation.type === 'mutation' ? mutate : query)(operation, variables, attempt));
}

async function withinBudget(
  { budget }: Context,
  pending: ExecutionResult | Promise<ExecutionResult>,
): Promise<ExecutionResult> {
  const result = await pending;
  if (budget.refusal) throw budget.refusal;
  return result;
}

/**
 * Compiled code answers only when all goes well. It finds errors in another order than graphql-js, so a query that has any
 * is run again by that, unless it is the database that failed.
 */
function query(
  operation: PreparedOperation,
  variables: Variables,
  visit: Attempt,
  event?: unknown,
): Promise<ExecutionResult> {
  const { view } = visit;
  const work = async (context: Context): Promise<ExecutionResult> => {
    const compiled = view.mode.isInterpreted ? undefined : operation.executeCompiled(context, variables);
    const result = await withinBudget(context, compiled ?? operation.execute(context, variables, event));
    if (compiled && result.errors && !result.errors.some(isServersFault)) view.askFor(new Retry('compiledErrors'));
    return result;
  };
  return read(visit, work, operation.measure.mostObjects);
}

function mutate(operation: PreparedOperation, variables: Variables, visit: Attempt): Promise<ExecutionResult> {
  const work = async (context: Context): Promise<ExecutionResult> => {
    const { data, errors = [] } = await withinBudget(context, operation.execute(context, variables));
    // The store must see the database's own error, to know whether to try again.
    const unexpected = errors.find((error) => !isExpected(error));
    if (unexpected) throw causeOf(unexpected);
    if (errors[0]) throw errors[0];
    return { data };
  };
  return transact(visit, work, operation.measure).catch((error: unknown) => {
    // A rule that fails at the end knows its mutation's path, but not where that stands in the document.
    if (!(error instanceof GraphQLError) || error.nodes || error.path?.length !== 1) throw error;
    const nodes = operation.definition.selectionSet.selections.filter(
      (each) => each.kind === Kind.FIELD && (each.alias ?? each.name).value === error.path?.[0],
    );
    throw new GraphQLError(error.message, { nodes, path: error.path, originalError: error.originalError });
  });
}

async function settle({ report }: Visit, pending: Promise<ExecutionResult>): Promise<ExecutionResult> {
  let result: ExecutionResult;
  try {
    result = await pending;
  } catch (error) {
    return { data: null, errors: [present(error, report)] };
  }
  if (!result.errors) return result;

  // One failed batch fails every field that was waiting for it, and is shown once.
  const errors = [...new Map(result.errors.map((error) => [causeOf(error), error])).values()].map((error) =>
    present(error, report),
  );
  const fatal = errors.find((error) => FATAL_CODES.has(error.extensions.code));
  return fatal ? { data: null, errors: [fatal] } : { data: result.data, errors };
}

/** Each event has its own deadline, and the sport of its own time. A subscription that this no longer allows ends, saying why. */
function answerEvent(request: GraphQLRequest, visit: Visit, event: unknown): Promise<ExecutionResult> {
  return runAttempts({ ...visit, deadline: visit.deadline.restarted() }, async (attempt) =>
    settle(attempt, query(prepare(request, attempt), request.variables ?? {}, attempt, event)),
  ).catch((error: unknown) => refusal(error, visit));
}

async function subscribe(
  operation: PreparedOperation,
  request: GraphQLRequest,
  first: Attempt,
  visit: Visit,
): Promise<GraphQLOutcome> {
  const { schema, document, definition } = operation;
  // Not through `read`, whose deadline would leave the stream open if it ended first.
  const { store, deadline } = visit;
  const loaders = new Loaders(store.reader, first.view.sport, deadline);
  const source = await createSourceEventStream({
    schema,
    document,
    operationName: definition.name?.value,
    contextValue: { visit: first, loaders, budget: new Budget(deadline) } satisfies Context,
    variableValues: request.variables,
  });
  if (!(Symbol.asyncIterator in source))
    return { errors: source.errors?.map((error: GraphQLError) => present(error, visit.report)) };

  // Not a generator, as that could not be ended while it waits for an event.
  const events = source[Symbol.asyncIterator]();
  const results: AsyncIterableIterator<ExecutionResult> = {
    async next() {
      const event = await events.next();
      if (event.done) return event;
      const value = await answerEvent(request, visit, event.value);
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
