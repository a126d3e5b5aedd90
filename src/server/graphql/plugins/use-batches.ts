// Runs a batch's operations in order, under one request's limits. Yoga would run them concurrently.

import { overLimit } from '../../../domain/errors.js';
import { LIMITS } from '../../../domain/limits.js';
import { SharedBudget } from '../../../graphql/budget.js';
import { measureOf } from '../../../graphql/measure.js';
import { HttpError } from '../../http.js';
import { RequestFault, requestFault, type ServerContext, type ServerPlugin, TRANSPORT } from '../context.js';

/** `countRequest` applies the rate limit to each operation but the first. */
export function useBatches(countRequest: (context: ServerContext) => void): ServerPlugin {
  function admit(requests: readonly unknown[], context: ServerContext): void {
    if (requests.length === 0) throw new HttpError(400, 'BAD_REQUEST', 'A batch must have at least one request.');
    if (requests.length > LIMITS.batchedRequests) throw overLimit('requests in a batch', LIMITS.batchedRequests);
    for (const _request of requests.slice(1)) countRequest(context);
    context[TRANSPORT].batch = { budget: new SharedBudget(), index: -1, last: Promise.resolve() };
  }

  return {
    onRequestParse: ({ serverContext }) => ({
      onRequestParseDone({ requestParserResult }) {
        try {
          if (Array.isArray(requestParserResult)) admit(requestParserResult, serverContext);
        } catch (error) {
          throw new RequestFault(error);
        }
      },
    }),
    instrumentation: {
      operation({ context }, operate) {
        const { batch } = context[TRANSPORT];
        if (!batch) return operate();
        const running = batch.last.then(() => {
          batch.index++;
          return operate();
        });
        const settle = (): void => batch.budget.settle();
        batch.last = running.then(settle, settle);
        return running;
      },
    },
    onExecute({ args, context }) {
      context[TRANSPORT].batch?.budget.admit(measureOf(args.document));
    },
    onSubscribe({ context }) {
      if (context[TRANSPORT].batch) throw requestFault('A subscription cannot be part of a batch.');
    },
  };
}
