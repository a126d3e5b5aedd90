// Masks and logs errors, and delivers a WebSocket's result. It comes last, so that the user's plugins see the original
// errors, and so that what they throw is masked too.

import { type ExecutionResult, GraphQLError } from 'graphql';
import { isAsyncIterable, mapAsyncIterator } from 'graphql-yoga';
import { isGraphQLError } from '../../../graphql/errors.js';
import { ClientDisconnected } from '../../../runtime/deadline.js';
import { type ServerPlugin, TRANSPORT } from '../context.js';

type Present = (result: ExecutionResult, report: (error: unknown) => void) => ExecutionResult;

function rebuilt(error: GraphQLError): GraphQLError {
  const { message, path, extensions, originalError } = error;
  const isPlainError = !isGraphQLError(error) && (error as unknown) instanceof Error;
  return new GraphQLError(message, { path, extensions, originalError: isPlainError ? error : originalError });
}

/** A plugin may return errors as plain objects, and Yoga drops any `AbortError` or `TimeoutError`. */
function normalised(result: ExecutionResult, signal: AbortSignal): ExecutionResult {
  if (!result.errors) return result;
  const errors = result.errors.map((error) => (isGraphQLError(error) && error.extensions ? error : rebuilt(error)));
  if (errors.length === 0 && !('data' in result)) {
    const originalError = signal.aborted
      ? new ClientDisconnected()
      : new Error('A plugin threw an AbortError or a TimeoutError');
    errors.push(new GraphQLError(originalError.message, { originalError }));
  }
  return { ...result, errors };
}

export function usePresentedErrors(present: Present): ServerPlugin {
  return {
    onResultProcess({ result, setResult, setResultProcessor, serverContext }) {
      const { http, socket } = serverContext[TRANSPORT];
      const masked = (each: ExecutionResult): ExecutionResult =>
        present(normalised(each, http.raw.signal), http.report);
      if (Array.isArray(result)) setResult(result.map(masked));
      else setResult(isAsyncIterable(result) ? mapAsyncIterator(result, masked) : masked(result));
      if (!socket) return;
      setResultProcessor((presented, { Response }) => {
        socket.deliver(presented);
        return new Response(null, { status: 204 });
      }, '*/*');
    },
  };
}
