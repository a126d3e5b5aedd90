// The gateway's way round Yoga: a query that has come back often enough to be compiled, on a server with none of the user's
// plugins. GAIN. test/gateway/shortcuts.test.ts compares its answers with those of the whole pipeline.

import { OPERATION, type OperationSlot } from '../../gateway/upstream/operation.js';
import { compiledOf } from '../../graphql/compile.js';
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
  const compiled = known && compiledOf(schema, known.document, known.operation);
  if (!known || !compiled) return undefined;
  const { params, document, operation } = known;
  const slot: OperationSlot = { mostObjects: measureOf(document).mostObjects, left: request.received.left };
  const shared = { ...members, [OPERATION]: slot };
  // Only code of the user's needs more of the request than its headers.
  const contextValue = hasHeadersFunction
    ? endpoint.initialContextOf(request, '/graphql', body, { ...shared, params })
    : { ...shared, req: request.received };

  return inOperationSpan(async (span) => {
    nameSpan(span, operation);
    const running = compiled({ schema, document, contextValue, variableValues: params.variables });
    return (await (hasHeadersFunction ? endpoint.inTime(running) : running)) ?? {};
  }).then((result) => {
    if (result.data && !result.errors) return json(200, result, type);
    // Compiled code finds errors in another order, so the pipeline executes the query again, on what has been fetched.
    slot.operation?.resetCount();
    return endpoint.answer({ http: request }, body, shared);
  });
}
