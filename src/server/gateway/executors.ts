// Executes the valid queries that come back, for the gateway's shortcut, and compiles those that come most often. That serves
// 1.75 times as many pages of 50. test/gateway/shortcuts.test.ts compares the answers before and after.

import {
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  execute,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { type Compiled, compile, selectsUncompiledField } from '../../graphql/compile.js';
import type { ServerPlugin } from '../graphql/context.js';

/**
 * A query is compiled once it has been 20 of the last 2,000. Compiled code takes memory, and until V8 has seen it run often it
 * is slower than graphql-js, so hundreds of rare queries are better left to that.
 */
const RUNS_BEFORE_COMPILING = 20;
const WINDOW = 2_000;

interface History {
  runs: number;
  /** How many queries had run when counting began. */
  since: number;
  compiled?: Compiled | undefined;
}

export class Executors {
  /** By document, once Yoga has found it valid. Null if it runs code of the user's, which must not run twice. */
  private readonly histories = new WeakMap<DocumentNode, Map<OperationDefinitionNode, History> | null>();
  private runs = 0;

  constructor(private readonly schema: GraphQLSchema) {}

  useValidDocuments(): ServerPlugin {
    return {
      onExecute: ({ args: { document } }) => {
        if (!this.histories.has(document))
          this.histories.set(document, selectsUncompiledField(this.schema, document) ? null : new Map());
      },
    };
  }

  /** Counts a run of the query. Undefined if it must go through the pipeline. */
  find(
    document: DocumentNode,
    operation: OperationDefinitionNode,
  ): ((args: ExecutionArgs) => ExecutionResult | Promise<ExecutionResult>) | undefined {
    const byOperation = this.histories.get(document);
    if (!byOperation) return undefined;
    const history = byOperation.get(operation) ?? { runs: 0, since: this.runs };
    byOperation.set(operation, history);
    if (++this.runs - history.since > WINDOW && history.runs < RUNS_BEFORE_COMPILING)
      Object.assign(history, { runs: 0, since: this.runs });
    if (++history.runs === RUNS_BEFORE_COMPILING) history.compiled = compile(this.schema, document, operation);
    return (args) => history.compiled?.(args) ?? execute(args);
  }
}
