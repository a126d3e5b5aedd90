// The span of a GraphQL operation.

import type { Span } from '@opentelemetry/api';
import type { ExecutionResult, OperationDefinitionNode } from 'graphql';
import { inSpan, markFailed } from '../runtime/tracing.js';

/** The name that the span has until its document has been parsed. */
export const OPERATION_SPAN = 'GraphQL operation';
const LONGEST_NAME = 100;

export function nameSpan(span: Span, { operation: type, name }: OperationDefinitionNode): void {
  if (!span.isRecording()) return;
  const shown = name?.value.slice(0, LONGEST_NAME);
  span.updateName(shown ? `${type} ${shown}` : type);
  span.setAttributes({ 'graphql.operation.type': type, 'graphql.operation.name': shown });
}

export function noteResult(span: Span, { errors }: ExecutionResult): void {
  if (errors?.[0]) markFailed(span, errors[0]);
}

/** For an operation that does not go through Yoga. */
export function inOperationSpan(work: (span: Span) => Promise<ExecutionResult>): Promise<ExecutionResult> {
  return inSpan(OPERATION_SPAN, {}, async (span) => {
    const result = await work(span);
    noteResult(span, result);
    return result;
  });
}
