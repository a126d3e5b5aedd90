// The gateway's way round Yoga: a query that it has found valid before, on a server with none of the user's plugins. It
// serves 2.1 to 2.4 times as many requests. test/gateway/shortcuts.test.ts compares its answers with those of the whole pipeline.

import { OPERATION, type OperationSlot } from '../../gateway/upstream/operation.js';
import { measureOf } from '../../graphql/measure.js';
import { inOperationSpan, nameSpan } from '../../graphql/spans.js';
import { knownQueryIn } from '../graphql/known-query.js';
import { json, type Reply } from '../http.js';
import type { HttpRequest } from '../request.js';
import type { Pipeline } from './pipeline.js';

/**
 * Undefined if the request must go through the pipeline. `type` is the JSON media type that its caller accepts, and `members`
 * go into the context.
 */
export function answerByShortcut(
  pipeline: Pipeline,
  request: HttpRequest,
  body: Buffer,
  type: string,
  members: object,
): Promise<Reply> | undefined {
  const { endpoint, schema, hasHeadersFunction } = pipeline;
  const known = knownQueryIn(request, body, pipeline);
  const execute = known && pipeline.executors.find(known.document, known.operation);
  if (!known || !execute) return undefined;
  const { params, document, operation } = known;
  const slot: OperationSlot = { mostObjects: measureOf(document).mostObjects, left: request.received.left };
  const shared = { ...members, [OPERATION]: slot };
  // Only code of the user's needs more of the request than its headers.
  const contextValue = hasHeadersFunction
    ? endpoint.initialContextOf(request, '/graphql', body, { ...shared, params })
    : { ...shared, req: request.received };

  const { operationName, variables: variableValues } = params;
  return inOperationSpan(async (span) => {
    nameSpan(span, operation);
    const running = execute({ schema, document, operationName, contextValue, variableValues });
    return hasHeadersFunction ? endpoint.inTime(running) : running;
  }).then((result) => {
    if (!result.errors) return json(200, result, type);
    // Executors find errors in different orders, so the pipeline executes the query again, on what has been fetched.
    slot.operation?.resetCount();
    return endpoint.answer({ http: request }, body, shared);
  });
}
