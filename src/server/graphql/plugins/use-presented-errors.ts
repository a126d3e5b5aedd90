// Masks and logs errors, and hands a WebSocket its result. It comes last, so that the user's plugins see the errors as they
// were thrown, and so that what those plugins throw is masked too.

import type { ExecutionResult } from 'graphql';
import { isAsyncIterable, mapAsyncIterator } from 'graphql-yoga';
import { type ServerPlugin, TRANSPORT } from '../context.js';

export type Present = (result: ExecutionResult, report: (error: unknown) => void) => ExecutionResult;

export function usePresentedErrors(present: Present): ServerPlugin {
  return {
    onResultProcess({ result, setResult, setResultProcessor, serverContext }) {
      const { http, socket } = serverContext[TRANSPORT];
      const shown = (each: ExecutionResult): ExecutionResult => present(each, http.report);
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
