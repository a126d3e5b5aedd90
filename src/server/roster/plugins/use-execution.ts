// Executes operations on the roster. The two plugins go on either side of the user's, so that whatever wraps or
// replaces the executor runs inside the transaction. The user's `onExecuteDone` sees only the final attempt.

import type { ExecutionArgs } from 'graphql';
import type { RequestContext } from '../../../graphql/context.js';
import { executeCompiling } from '../../../graphql/execute-compiling.js';
import { type Execute, type GraphQLRequest, run, subscribe } from '../../../graphql/run.js';
import { requestContextOf } from '../../../graphql/user-context.js';
import { type ServerPlugin, TRANSPORT } from '../../graphql/context.js';
import type { SportSchemas } from './sport-schemas.js';

function operationOf(
  args: ExecutionArgs,
  schemas: SportSchemas,
  isExtended: boolean,
): [GraphQLRequest, RequestContext] {
  const contextValue = args.contextValue as object;
  const sport = schemas.sportOf(contextValue);
  const context = requestContextOf(contextValue);
  return [
    Object.assign({ validated: sport && { schema: args.schema, sport } }, args),
    isExtended ? context.with({ userContext: contextValue }) : context,
  ];
}

/** Executes with graphql-js, or with compiled code for a repeated query. */
export function useCompiledExecution(schemas: SportSchemas, isExtended: boolean): ServerPlugin {
  return {
    onExecute: ({ setExecuteFn }) => setExecuteFn(executeCompiling),
    onSubscribe: ({ setSubscribeFn, context }) =>
      setSubscribeFn(async (args) => {
        const result = await subscribe(...operationOf(args, schemas, isExtended));
        // If a plugin throws or replaces the result, nothing else would close the stream.
        if (Symbol.asyncIterator in result)
          context[TRANSPORT].http.cleanUps.push(() => void result.return?.().catch(() => {}));
        return result;
      }),
  };
}

/** Runs a query as a read, and a mutation as one transaction, each with its retries. */
export function useTransactions(schemas: SportSchemas, isExtended: boolean): ServerPlugin {
  return {
    onExecute: ({ executeFn, setExecuteFn }) =>
      setExecuteFn((args) => run(...operationOf(args, schemas, isExtended), executeFn as Execute)),
  };
}
