// Decides which errors callers see, and gives GraphQL's own a code and a field.

import {
  type ASTNode,
  coerceInputValue,
  type DocumentNode,
  type ExecutionResult,
  GraphQLError,
  type GraphQLInputType,
  type GraphQLSchema,
  isValueNode,
  Kind,
  type OperationDefinitionNode,
  typeFromAST,
  valueFromASTUntyped,
  visit,
} from 'graphql';
import { lastFieldOf, quote, TeamsheetError } from '../domain/errors.js';

const MOST_VARIABLE_ERRORS = 50;

/** These are about the request as a whole, so no part of its data is given. */
const FATAL_CODES: ReadonlySet<unknown> = new Set([
  'UNAUTHENTICATED',
  'FORBIDDEN',
  'UNAVAILABLE',
  'INTERNAL_SERVER_ERROR',
]);

/** How graphql-js complains of what a resolver gave. Those are faults of the server, and they quote the value. */
const BAD_RESULT =
  /^(Abstract type|Runtime Object type|Expected (Iterable|value of type)|\S+( "\w+")? cannot represent)/;

/** Errors that stop a request before it runs. */
export class RequestErrors extends Error {
  constructor(readonly errors: readonly GraphQLError[]) {
    super(errors[0]?.message);
  }
}

/** The error at the bottom of GraphQL's wrappers. */
export function causeOf(error: unknown): unknown {
  const inner = (error as { originalError?: unknown } | null)?.originalError;
  return inner ? causeOf(inner) : error;
}

/** It may come from another copy of graphql-js, which a plugin has brought along. */
export function isGraphQLError(error: unknown): error is GraphQLError {
  return error instanceof Error && Reflect.get(error, Symbol.toStringTag) === 'GraphQLError';
}

/** Whether callers may see it: one of ours, or a `GraphQLError` that was meant for them, as a plugin or a resolver may throw. */
export function isExpected(error: unknown): boolean {
  const cause = causeOf(error);
  if (!isGraphQLError(cause)) return cause instanceof TeamsheetError;
  const { unexpected, code } = cause.extensions ?? {}; // graphql-jit's may have none
  return !unexpected && (code !== undefined || !BAD_RESULT.test(cause.message));
}

export function isServersFault(error: unknown): boolean {
  const cause = causeOf(error);
  return !isExpected(error) || (cause instanceof TeamsheetError && cause.extensions.code === 'UNAVAILABLE');
}

/** One failed batch fails every field that was waiting for it, and is shown once. */
function distinct(errors: readonly GraphQLError[]): GraphQLError[] {
  return [...new Map(errors.map((error) => [causeOf(error), error])).values()];
}

/** Plugins know an error that is meant for the caller by its being a `GraphQLError` with no other kind of error inside. */
export function withPlainRefusals(result: ExecutionResult): ExecutionResult {
  if (!result.errors) return result;
  const plain = (error: GraphQLError): GraphQLError => {
    const cause = causeOf(error);
    if (!(cause instanceof TeamsheetError) || isServersFault(error)) return error;
    return new GraphQLError(cause.message, {
      nodes: error.nodes,
      path: error.path,
      extensions: { ...cause.extensions },
    });
  };
  return { ...result, errors: distinct(result.errors).map(plain) };
}

/** The result as callers see it. An error that is not expected is reported, and masked. */
export function presentResult(result: ExecutionResult, report: (error: unknown) => void): ExecutionResult {
  if (!result.errors) return result;
  const errors = distinct(result.errors).map((error) => present(error, report));
  if (!('data' in result)) return { ...result, errors };
  const { data, errors: _raw, ...rest } = result;
  const fatal = errors.find((error) => FATAL_CODES.has(error.extensions.code));
  return fatal ? { data: null, errors: [fatal], ...rest } : { data, errors, ...rest };
}

function present(error: GraphQLError, report: (error: unknown) => void): GraphQLError {
  const cause = causeOf(error);
  const { nodes, source, positions, path } = error;
  if (isServersFault(error)) report(cause);

  const shown = isExpected(error)
    ? (cause as GraphQLError)
    : new TeamsheetError('INTERNAL_SERVER_ERROR', 'Unexpected error.');
  return new GraphQLError(shown.message, {
    ...(!isServersFault(error) && { nodes, source, positions }),
    path: path?.length ? path : undefined,
    originalError: shown,
    extensions: { ...(shown.message.startsWith('Argument ') && { code: 'BAD_USER_INPUT' }), ...shown.extensions },
  });
}

/** Gives validation's errors a code and, where one is about a value, its field and the value. */
export function describeValidationErrors(document: DocumentNode, errors: readonly GraphQLError[]): GraphQLError[] {
  const fieldsByValue = new Map<ASTNode, string>();
  const noteField = ({ name, value }: { name: { value: string }; value: ASTNode }): void => {
    for (const node of value.kind === Kind.LIST ? [value, ...value.values] : [value])
      fieldsByValue.set(node, name.value);
  };
  visit(document, { Argument: noteField, ObjectField: noteField });

  return errors.map((error) => {
    const node = error.nodes?.[0];
    const field = node && fieldsByValue.get(node);
    const culprit = field && isValueNode(node) && { field, value: valueFromASTUntyped(node) };
    return new GraphQLError(error.message, {
      nodes: error.nodes,
      extensions: { code: 'GRAPHQL_VALIDATION_FAILED', ...culprit, ...(!error.originalError && error.extensions) },
    });
  });
}

export function assertValidVariables(
  schema: GraphQLSchema,
  operation: OperationDefinitionNode,
  variables: Readonly<Record<string, unknown>>,
): void {
  const errors: GraphQLError[] = [];
  for (const definition of operation.variableDefinitions ?? []) {
    const name = definition.variable.name.value;
    const given = Object.hasOwn(variables, name) ? variables[name] : undefined;
    if (given === undefined && definition.defaultValue) continue;

    coerceInputValue(given, typeFromAST(schema, definition.type) as GraphQLInputType, (path, value, { message }) => {
      const place = [`$${name}`, ...path].join('.');
      const summary =
        value === undefined ? `Missing value for ${place}` : `Invalid value for ${place}: ${quote(value)}`;
      const extensions = { code: 'BAD_USER_INPUT', field: lastFieldOf([name, ...path]), value };
      errors.push(new GraphQLError(`${summary}. ${message}`, { nodes: definition, extensions }));
      if (errors.length === MOST_VARIABLE_ERRORS) throw new RequestErrors(errors);
    });
  }
  if (errors.length > 0) throw new RequestErrors(errors);
}
