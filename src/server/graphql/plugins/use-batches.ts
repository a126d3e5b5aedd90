// A list of GraphQL requests in one body. Yoga would run them all at once. Here they run in order, and share one
// request's limits.

import { overLimit } from '../../../domain/errors.js';
import { LIMITS } from '../../../domain/limits.js';
import { SharedBudget } from '../../../graphql/budget.js';
import { measureOf } from '../../../graphql/measure.js';
import { HttpError } from '../../http.js';
import { RequestFault, type ServerContext, type ServerPlugin, TRANSPORT } from '../context.js';

/** `countRequest` is called for each operation but the first, and throws if the caller has sent too many. */
export function useBatches(countRequest?: (context: ServerContext) => void): ServerPlugin {
  function admit(members: readonly unknown[], context: ServerContext): void {
    if (members.length === 0) throw new HttpError(400, 'BAD_REQUEST', 'A batch must have at least one request.');
    if (members.length > LIMITS.batchedRequests) throw overLimit('requests in a batch', LIMITS.batchedRequests);
    for (const _member of members.slice(1)) countRequest?.(context);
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
        const turn = batch.last.then(() => {
          batch.index++;
          return operate();
        });
        const settle = (): void => batch.budget.settle();
        batch.last = turn.then(settle, settle);
        return turn;
      },
    },
    onExecute({ args, context }) {
      context[TRANSPORT].batch?.budget.admit(measureOf(args.document));
    },
    onSubscribe({ context }) {
      if (context[TRANSPORT].batch)
        throw new RequestFault(new HttpError(400, 'BAD_REQUEST', 'A subscription cannot be part of a batch.'));
    },
  };
}
