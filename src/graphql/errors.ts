// Decides which errors are masked, and adds a code and a field to those of graphql-js.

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

const MAX_VARIABLE_ERRORS = 50;

/** These concern the whole request, so no data is returned with them. */
const FATAL_CODES: ReadonlySet<unknown> = new Set([
  'UNAUTHENTICATED',
  'FORBIDDEN',
  'UNAVAILABLE',
  'INTERNAL_SERVER_ERROR',
]);

/** graphql-js's messages for a resolver's invalid result. They are server faults, and they quote the value. */
const BAD_RESULT =
  /^(Abstract type|Runtime Object type|Expected (Iterable|value of type)|\S+( "\w+")? cannot represent)/;

/** Errors that stop a request before it runs. */
export class RequestErrors extends Error {
  constructor(readonly errors: readonly GraphQLError[]) {
    super(errors[0]?.message);
  }
}

/** The innermost `originalError`. */
export function causeOf(error: unknown): unknown {
  const inner = (error as { originalError?: unknown } | null)?.originalError;
  return inner ? causeOf(inner) : error;
}

/** Also recognises an error from a plugin's own copy of graphql-js. */
export function isGraphQLError(error: unknown): error is GraphQLError {
  return error instanceof Error && Reflect.get(error, Symbol.toStringTag) === 'GraphQLError';
}

/**
 * Whether it is safe to expose: a `TeamsheetError`, or a `GraphQLError` that a plugin or a resolver threw on purpose.
 */
export function isExpected(error: unknown): boolean {
  const cause = causeOf(error);
  if (!isGraphQLError(cause)) return cause instanceof TeamsheetError;
  const { unexpected, code } = cause.extensions ?? {}; // graphql-jit's may have none
  return !unexpected && (code !== undefined || !BAD_RESULT.test(cause.message));
}

export function isServerFault(error: unknown): boolean {
  const cause = causeOf(error);
  return !isExpected(error) || (cause instanceof TeamsheetError && cause.extensions.code === 'UNAVAILABLE');
}

/** One failed batch fails every field that was waiting for it, but is reported once. */
function distinct(errors: readonly GraphQLError[]): GraphQLError[] {
  return [...new Map(errors.map((error) => [causeOf(error), error])).values()];
}

/** Unwraps client errors, as plugins take a `GraphQLError` with another kind of error inside for unexpected. */
export function unwrapClientErrors(result: ExecutionResult): ExecutionResult {
  if (!result.errors) return result;
  const plain = (error: GraphQLError): GraphQLError => {
    const cause = causeOf(error);
    if (!(cause instanceof TeamsheetError) || isServerFault(error)) return error;
    return new GraphQLError(cause.message, {
      nodes: error.nodes,
      path: error.path,
      extensions: { ...cause.extensions },
    });
  };
  return { ...result, errors: distinct(result.errors).map(plain) };
}

/** The result to send. Unexpected errors are logged and masked. */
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
  if (isServerFault(error)) report(cause);

  const exposed = isExpected(error)
    ? (cause as GraphQLError)
    : new TeamsheetError('INTERNAL_SERVER_ERROR', 'Unexpected error.');
  return new GraphQLError(exposed.message, {
    ...(!isServerFault(error) && { nodes, source, positions }),
    path: path?.length ? path : undefined,
    originalError: exposed,
    extensions: { ...(exposed.message.startsWith('Argument ') && { code: 'BAD_USER_INPUT' }), ...exposed.extensions },
  });
}

/** Adds a code to validation errors, and the field and the value to those about a value. */
export function describeValidationErrors(document: DocumentNode, errors: readonly GraphQLError[]): GraphQLError[] {
  const fieldsByValue = new Map<ASTNode, string>();
  const addField = ({ name, value }: { name: { value: string }; value: ASTNode }): void => {
    for (const node of value.kind === Kind.LIST ? [value, ...value.values] : [value])
      fieldsByValue.set(node, name.value);
  };
  visit(document, { Argument: addField, ObjectField: addField });

  return errors.map((error) => {
    const node = error.nodes?.[0];
    const field = node && fieldsByValue.get(node);
    const invalid = field && isValueNode(node) && { field, value: valueFromASTUntyped(node) };
    return new GraphQLError(error.message, {
      nodes: error.nodes,
      extensions: { code: 'GRAPHQL_VALIDATION_FAILED', ...invalid, ...(!error.originalError && error.extensions) },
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
    const input = Object.hasOwn(variables, name) ? variables[name] : undefined;
    if (input === undefined && definition.defaultValue) continue;

    coerceInputValue(input, typeFromAST(schema, definition.type) as GraphQLInputType, (path, value, { message }) => {
      const where = [`$${name}`, ...path].join('.');
      const summary =
        value === undefined ? `Missing value for ${where}` : `Invalid value for ${where}: ${quote(value)}`;
      const extensions = { code: 'BAD_USER_INPUT', field: lastFieldOf([name, ...path]), value };
      errors.push(new GraphQLError(`${summary}. ${message}`, { nodes: definition, extensions }));
      if (errors.length === MAX_VARIABLE_ERRORS) throw new RequestErrors(errors);
    });
  }
  if (errors.length > 0) throw new RequestErrors(errors);
}
