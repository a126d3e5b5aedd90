// Executes one of the roster's operations, with compiled code where possible.

import {
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  execute,
  GraphQLError,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { memoized } from '../domain/memoized.js';
import { Retry } from '../store/retry.js';
import { type Compiled, compile } from './compile.js';
import { isServerFault } from './errors.js';
import { operationIn } from './operations.js';
import { requestContextOf } from './user-context.js';

/** Compiling costs as much as many runs, so only repeated queries are compiled. */
const RUNS_BEFORE_COMPILING = 3;

const historyOf = memoized((_schema: GraphQLSchema) =>
  memoized((_document: DocumentNode) =>
    memoized((_operation: OperationDefinitionNode): { runs: number; compiled?: Compiled } => ({ runs: 0 })),
  ),
);

/**
 * graphql-jit finds errors in another order, so a query with errors is retried on graphql-js, unless the server failed.
 */
export async function executeCompiling(args: ExecutionArgs): Promise<ExecutionResult> {
  const { schema, document } = args;
  const { view, budget } = requestContextOf(args.contextValue);
  const operation = operationIn(document, args.operationName);
  if (operation.operation !== 'query' || view.mode.isInterpreted) return execute(args);
  const history = historyOf(schema)(document)(operation);
  if (++history.runs === RUNS_BEFORE_COMPILING) history.compiled = compile(schema, document, operation);
  const result = await history.compiled?.(args);
  if (!result?.errors) return result ?? execute(args);
  // graphql-jit's errors lack `extensions`, which callers rely on.
  const errors = result.errors.map(
    ({ message, path, originalError }) => new GraphQLError(message, { path, originalError }),
  );
  if (!budget.limitError && !errors.some(isServerFault)) view.requestRetry(new Retry('compiledErrors'));
  return { ...result, errors };
}
