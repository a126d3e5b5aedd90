// Parses and validates queries, once for each text.

import {
  type DocumentNode,
  type ExecutionResult,
  execute,
  GraphQLError,
  type GraphQLSchema,
  getOperationAST,
  type OperationDefinitionNode,
  type ValidationRule,
  validate,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { perSport } from '../domain/sport/per-sport.js';
import { type Compiled, compile, type Variables } from './compile.js';
import type { Context } from './context.js';
import { describeValidationErrors, RequestErrors } from './errors.js';
import { type Measure, parseWithinLimits } from './measure.js';
import { repeatedVariablesCheck } from './repeated-variables.js';
import { createSchema } from './schema.js';

/** Compiling costs as much as many runs, so it waits until a query has shown that it comes back. */
const RUNS_BEFORE_COMPILING = 3;
const MOST_FIELDS_TO_COMPILE = 200;

/** An operation that is parsed, within the limits and valid. */
export class PreparedOperation {
  readonly assertFewRepeats: (variables: Variables) => void;
  private runs = 0;
  private compiled: Compiled | undefined;

  constructor(
    readonly schema: GraphQLSchema,
    readonly document: DocumentNode,
    readonly definition: OperationDefinitionNode,
    readonly measure: Measure,
  ) {
    this.assertFewRepeats = repeatedVariablesCheck(document, definition);
  }

  get type(): string {
    return this.definition.operation;
  }

  /** Compiled code's result, if there is code for this query and these variables. Its errors are not graphql-js's. */
  executeCompiled(context: Context, variables: Variables): ReturnType<Compiled> {
    const { schema, document, definition, measure } = this;
    if (++this.runs === RUNS_BEFORE_COMPILING && this.type === 'query' && measure.fields <= MOST_FIELDS_TO_COMPILE) {
      this.compiled = compile(schema, document, definition);
    }
    return this.compiled?.(context, variables);
  }

  execute(context: Context, variables: Variables, rootValue?: unknown): ExecutionResult | Promise<ExecutionResult> {
    const { schema, document, definition } = this;
    const operationName = definition.name?.value;
    return execute({ schema, document, operationName, rootValue, contextValue: context, variableValues: variables });
  }
}

/** Prepares operations, and keeps those used lately. Only the work on a query's text is kept, never a result. */
export class Operations {
  private readonly cache = new LRUCache<string, PreparedOperation>({
    max: 200,
    maxSize: 100_000,
    maxEntrySize: 20_000,
    sizeCalculation: (_operation, key) => key.length,
  });

  constructor(readonly schema: GraphQLSchema) {}

  known(query: string, operationName?: string | null): PreparedOperation | undefined {
    return this.cache.get(cacheKeyOf(query, operationName));
  }

  /** Throws `RequestErrors`. */
  prepare(query: string, operationName?: string | null): PreparedOperation {
    const known = this.known(query, operationName);
    if (known) return known;

    const { document, size } = parsed(query);
    const early = validate(this.schema, document, [unconditionalSubscriptions]);
    const errors = early.length > 0 ? early : validate(this.schema, document);
    if (errors.length > 0) throw new RequestErrors(describeValidationErrors(document, errors));
    const definition = getOperationAST(document, operationName || undefined);
    if (!definition) {
      const message = operationName
        ? `Unknown operation named "${operationName}".`
        : 'Name the operation to run in operationName.';
      throw new RequestErrors([new GraphQLError(message, { extensions: { code: 'OPERATION_RESOLUTION_FAILURE' } })]);
    }
    const operation = new PreparedOperation(this.schema, document, definition, size);
    this.cache.set(cacheKeyOf(query, operationName), operation);
    return operation;
  }
}

/** A sport's schema, with the operations that have been prepared for it. */
export const operationsFor = perSport((sport) => new Operations(createSchema(sport)));

/** As the specification demands. graphql-js 16 has no such rule, and its own rules throw on what this one refuses. */
const unconditionalSubscriptions: ValidationRule = (context) => ({
  Directive(node) {
    if (context.getParentType() !== context.getSchema().getSubscriptionType()) return;
    context.reportError(
      new GraphQLError(`@${node.name.value} cannot be used at the root of a subscription.`, { nodes: node }),
    );
  },
});

function cacheKeyOf(query: string, operationName?: string | null): string {
  return operationName ? `${operationName.length} ${operationName}${query}` : `0 ${query}`;
}

function parsed(query: string): ReturnType<typeof parseWithinLimits> {
  try {
    return parseWithinLimits(query);
  } catch (error) {
    throw error instanceof GraphQLError ? new RequestErrors([error]) : error;
  }
}
