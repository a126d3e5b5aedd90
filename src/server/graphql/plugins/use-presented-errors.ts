// Masks and logs errors, and hands a WebSocket its result. It comes last, so that the user's plugins see the errors as they
// were thrown, and so that what those plugins throw is masked too.

import { type ExecutionResult, GraphQLError } from 'graphql';
import { isAsyncIterable, mapAsyncIterator } from 'graphql-yoga';
import { isGraphQLError } from '../../../graphql/errors.js';
import { CallerLeft } from '../../../runtime/deadline.js';
import { type ServerPlugin, TRANSPORT } from '../context.js';

export type Present = (result: ExecutionResult, report: (error: unknown) => void) => ExecutionResult;

function rebuilt(error: GraphQLError): GraphQLError {
  const { message, path, extensions, originalError } = error;
  const isPlainError = !isGraphQLError(error) && (error as unknown) instanceof Error;
  return new GraphQLError(message, { path, extensions, originalError: isPlainError ? error : originalError });
}

/** A plugin may give its errors as plain objects. And Yoga drops an `AbortError` or a `TimeoutError`, whoever threw it. */
function normalised(result: ExecutionResult, left: AbortSignal): ExecutionResult {
  if (!result.errors) return result;
  const errors = result.errors.map((error) => (isGraphQLError(error) && error.extensions ? error : rebuilt(error)));
  if (errors.length === 0 && !('data' in result)) {
    const originalError = left.aborted ? new CallerLeft() : new Error('A plugin threw an AbortError or a TimeoutError');
    errors.push(new GraphQLError(originalError.message, { originalError }));
  }
  return { ...result, errors };
}

export function usePresentedErrors(present: Present): ServerPlugin {
  return {
    onResultProcess({ result, setResult, setResultProcessor, serverContext }) {
      const { http, socket } = serverContext[TRANSPORT];
      const shown = (each: ExecutionResult): ExecutionResult =>
        present(normalised(each, http.received.left), http.report);
      if (Array.isArray(result)) setResult(result.map(shown));
      else setResult(isAsyncIterable(result) ? mapAsyncIterator(result, shown) : shown(result));
      if (!socket) return;
      setResultProcessor((presented, { Response }) => {
        socket.deliver(presented);
        return new Response(null, { status: 204 });
      }, '*/*');
    },
  };
}
