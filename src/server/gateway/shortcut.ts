// Bypasses Yoga for a query that was validated before, if the user has no plugins. It serves 2.1 to 2.4 times as many
// requests. test/gateway/shortcuts.test.ts compares its responses with those of the full pipeline.

import { OPERATION, type OperationSlot } from '../../gateway/upstream/operation-finder.js';
import { measureOf } from '../../graphql/measure.js';
import { inOperationSpan, nameSpan } from '../../graphql/spans.js';
import { findCachedQuery } from '../graphql/cached-query.js';
import { json, type Reply } from '../http.js';
import type { HttpRequest } from '../request.js';
import type { Pipeline } from './pipeline.js';

/** Returns undefined if the request must go through the pipeline. `type` is the negotiated JSON media type. */
export function tryShortcut(
  pipeline: Pipeline,
  request: HttpRequest,
  body: Buffer,
  type: string,
  context: object,
): Promise<Reply> | undefined {
  const { endpoint, schema, hasHeadersFunction } = pipeline;
  const known = findCachedQuery(request, body, pipeline);
  const execute = known && pipeline.executors.find(known.document, known.operation);
  if (!known || !execute) return undefined;
  const { params, document, operation } = known;
  const slot: OperationSlot = { maxObjects: measureOf(document).maxObjects, signal: request.raw.signal };
  const shared = { ...context, [OPERATION]: slot };
  // Only user code needs more of the request than its headers.
  const contextValue = hasHeadersFunction
    ? endpoint.initialContextOf(request, '/graphql', body, { ...shared, params })
    : { ...shared, req: request.raw };

  const { operationName, variables: variableValues } = params;
  return inOperationSpan(async (span) => {
    nameSpan(span, operation);
    const running = execute({ schema, document, operationName, contextValue, variableValues });
    return hasHeadersFunction ? endpoint.withTimeout(running) : running;
  }).then((result) => {
    if (!result.errors) return json(200, result, type);
    // Executors report errors in different orders, so the pipeline executes the query again on the cached responses.
    slot.operation?.resetCount();
    return endpoint.answer({ http: request }, body, shared);
  });
}
