// The span of a GraphQL operation.

import type { Span } from '@opentelemetry/api';
import type { ExecutionResult, OperationDefinitionNode } from 'graphql';
import { inSpan, markFailed } from '../runtime/tracing.js';

/** The name that the span has until its document has been parsed. */
export const OPERATION_SPAN = 'GraphQL operation';
const MAX_NAME_LENGTH = 100;

export function nameSpan(span: Span, { operation: type, name }: OperationDefinitionNode): void {
  if (!span.isRecording()) return;
  const truncated = name?.value.slice(0, MAX_NAME_LENGTH);
  span.updateName(truncated ? `${type} ${truncated}` : type);
  span.setAttributes({ 'graphql.operation.type': type, 'graphql.operation.name': truncated });
}

export function recordResult(span: Span, { errors }: ExecutionResult): void {
  if (errors?.[0]) markFailed(span, errors[0]);
}

/** For an operation that does not go through Yoga. */
export function inOperationSpan(work: (span: Span) => Promise<ExecutionResult>): Promise<ExecutionResult> {
  return inSpan(OPERATION_SPAN, {}, async (span) => {
    const result = await work(span);
    recordResult(span, result);
    return result;
  });
}
