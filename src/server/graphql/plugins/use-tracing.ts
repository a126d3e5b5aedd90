// Gives each operation a span.

import type { Span } from '@opentelemetry/api';
import { getOperationAST } from 'graphql';
import { isAsyncIterable } from 'graphql-yoga';
import { nameSpan, OPERATION_SPAN, recordResult } from '../../../graphql/spans.js';
import { inSpan } from '../../../runtime/tracing.js';
import type { ServerPlugin } from '../context.js';

export function useTracing(): ServerPlugin {
  const spans = new WeakMap<object, Span>();
  return {
    instrumentation: {
      operation: ({ context }, operate) =>
        inSpan(OPERATION_SPAN, {}, async (span) => {
          if (span.isRecording()) spans.set(context, span);
          await operate();
        }),
    },
    onValidate({ params, context }) {
      const span = spans.get(context);
      const operation = span && getOperationAST(params.documentAST, context.params.operationName);
      if (span && operation) nameSpan(span, operation);
    },
    onExecutionResult({ result, context }) {
      const span = spans.get(context);
      if (span && result && !isAsyncIterable(result)) recordResult(span, result);
    },
  };
}
