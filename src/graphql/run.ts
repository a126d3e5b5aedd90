import { createSourceEventStream, type ExecutionResult, type GraphQLError } from 'graphql';
import { assertRole } from '../domain/access.js';
import { assertShallow } from '../domain/json.js';
import type { Variables } from './compile.js';
import { type Context, read, transact, type Visit } from './context.js';
import { assertValidVariables, causeOf, isExpected, present, RequestErrors } from './errors.js';
import type { Operation, Operations } from './operations.js';

export interface GraphQLRequest {
  readonly query: string;
  readonly operationName?: string | null;
  readonly variables?: Variables | null;
}

export type Outcome = ExecutionResult | AsyncIterableIterator<ExecutionResult>;

/** These are about the request as a whole, so no part of its data is given. */
const FATAL_CODES: ReadonlySet<unknown> = new Set([
  'UNAUTHENTICATED',
  'FORBIDDEN',
  'UNAVAILABLE',
  'INTERNAL_SERVER_ERROR',
]);

/** Runs any GraphQL request, unless `vet` throws. Every error in the outcome is fit to show. */
export async function run(
  operations: Operations,
  request: GraphQLRequest,
  visit: Visit,
  vet?: (operation: Operation) => void,
): Promise<Outcome> {
  const variables = request.variables ?? {};
  let operation: Operation;
  try {
    assertRole(visit.caller, 'reader'); // introspection and __typename pass through no resolver of ours
    assertShallow(variables);
    operation = operations.prepare(request.query, request.operationName);
    vet?.(operation);
    if (operation.type === 'mutation') assertRole(visit.caller, 'editor'); // before it takes the write lock
    assertValidVariables(operations.schema, operation.definition, variables);
  } catch (error) {
    return { errors: error instanceof RequestErrors ? error.errors : [present(error, visit.report)] };
  }
  if (operation.type === 'subscription') return subscribe(operation, variables, visit);
  return settle(
    visit,
    operation.type === 'query' ? query(operation, variables, visit) : mutate(operation, variables, visit),
  );
}

async function execute(
  operation: Operation,
  context: Context,
  variables: Variables,
  event?: unknown,
): Promise<ExecutionResult> {
  const result = await operation.execute(context, variables, event);
  if (context.budget.refusal) throw context.budget.refusal;
  return result;
}

function query(operation: Operation, variables: Variables, visit: Visit, event?: unknown): Promise<ExecutionResult> {
  return read(visit, (context) => execute(operation, context, variables, event), operation.measure.mostObjects);
}

function mutate(operation: Operation, variables: Variables, visit: Visit): Promise<ExecutionResult> {
  const work = async (context: Context): Promise<ExecutionResult> => {
    const { data, errors = [] } = await execute(operation, context, variables);
    // The store must see the database's own error, to know whether to try again.
    const unexpected = errors.find((error) => !isExpected(error));
    if (unexpected) throw causeOf(unexpected);
    if (errors[0]) throw errors[0];
    return { data };
  };
  return transact(visit, work, operation.measure);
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

async function subscribe(operation: Operation, variables: Variables, visit: Visit): Promise<Outcome> {
  const { schema, document, definition } = operation;
  const source = await read(visit, (contextValue) =>
    createSourceEventStream({
      schema,
      document,
      operationName: definition.name?.value,
      contextValue,
      variableValues: variables,
    }),
  );
  if (!(Symbol.asyncIterator in source))
    return { errors: source.errors?.map((error: GraphQLError) => present(error, visit.report)) };

  // Not a generator, as that could not be ended while it waits for an event.
  const events = source[Symbol.asyncIterator]();
  const results: AsyncIterableIterator<ExecutionResult> = {
    async next() {
      const event = await events.next();
      if (event.done) return event;
      const value = await settle(visit, query(operation, variables, visit, event.value));
      if (value.errors?.[0]?.extensions.code === 'UNAUTHENTICATED') await events.return?.();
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
