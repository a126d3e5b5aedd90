// Executes repeated, validated queries for the gateway's shortcut, and compiles the most frequent. That serves 1.75
// times as many pages of 50. test/gateway/shortcuts.test.ts compares the responses before and after compiling.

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
 * A query is compiled once it accounts for 20 of the last 2,000 runs. Compiled code takes memory, and is slower than
 * graphql-js until V8 has optimised it, so rare queries are better left uncompiled.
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
  /** Has each document that Yoga has validated. Null marks one that runs user code, which must not run twice. */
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

  /** Counts a run of the query. Returns undefined if it must go through the pipeline. */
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
