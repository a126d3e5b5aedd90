// Executes one of the roster's operations, by compiled code where it can.

import { type ExecutionArgs, type ExecutionResult, execute, GraphQLError } from 'graphql';
import { Retry } from '../store/retry.js';
import { compiledAfterRun } from './compile.js';
import { isServersFault } from './errors.js';
import { operationIn } from './operations.js';
import { requestContextOf } from './user-context.js';

/**
 * Executes an operation. Compiled code answers only when all goes well. It finds errors in another order than graphql-js, so
 * a query that has any is run again by that, unless it is the server that failed.
 */
export async function executeCompiling(args: ExecutionArgs): Promise<ExecutionResult> {
  const { schema, document } = args;
  const { view, budget } = requestContextOf(args.contextValue);
  const operation = operationIn(document, args.operationName);
  if (operation.operation !== 'query' || view.mode.isInterpreted) return execute(args);
  const result = await compiledAfterRun(schema, document, operation)?.(args);
  if (!result?.errors) return result ?? execute(args);
  // graphql-jit's errors lack `extensions`, on which all who read them count.
  const errors = result.errors.map(
    ({ message, path, originalError }) => new GraphQLError(message, { path, originalError }),
  );
  if (!budget.refusal && !errors.some(isServersFault)) view.askFor(new Retry('compiledErrors'));
  return { ...result, errors };
}
