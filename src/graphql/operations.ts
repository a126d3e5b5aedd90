// Finds a document's operation and validates it, once for each document.

import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  getOperationAST,
  type OperationDefinitionNode,
  type ValidationRule,
  validate,
} from 'graphql';
import { memoized } from '../domain/memoized.js';
import { describeValidationErrors, RequestErrors } from './errors.js';

const validUnder = memoized((_schema: GraphQLSchema) => new WeakSet<DocumentNode>());

/** Throws `RequestErrors`. */
export function operationIn(document: DocumentNode, operationName?: string | null): OperationDefinitionNode {
  const definition = getOperationAST(document, operationName);
  if (definition) return definition;
  const message = operationName
    ? `Unknown operation named "${operationName}".`
    : 'Name the operation to run in operationName.';
  throw new RequestErrors([new GraphQLError(message, { extensions: { code: 'OPERATION_RESOLUTION_FAILURE' } })]);
}

export function validationErrors(
  schema: GraphQLSchema,
  document: DocumentNode,
  rules?: readonly ValidationRule[],
): GraphQLError[] {
  const early = validate(schema, document, [unconditionalSubscriptions]);
  const errors = early.length > 0 ? early : validate(schema, document, rules);
  if (errors.length > 0) return describeValidationErrors(document, errors);
  validUnder(schema).add(document);
  return [];
}

/** Throws `RequestErrors`. */
export function assertValid(schema: GraphQLSchema, document: DocumentNode): void {
  const errors = validUnder(schema).has(document) ? [] : validationErrors(schema, document);
  if (errors.length > 0) throw new RequestErrors(errors);
}

/** The specification requires this rule. graphql-js 16 lacks it, and its own rules throw on what this one rejects. */
const unconditionalSubscriptions: ValidationRule = (context) => ({
  Directive(node) {
    if (context.getParentType() !== context.getSchema().getSubscriptionType()) return;
    context.reportError(
      new GraphQLError(`@${node.name.value} cannot be used at the root of a subscription.`, { nodes: node }),
    );
  },
});
