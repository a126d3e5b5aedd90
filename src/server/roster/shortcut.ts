// The roster's way round Yoga: a query that it has parsed before, on a server with none of the user's plugins. Reads by id are
// 2.6 times as fast for it. test/shortcuts.test.ts compares its answers with those of the whole pipeline.

import { processRegularResult } from 'graphql-yoga';
import type { RequestContext } from '../../graphql/context.js';
import { run } from '../../graphql/run.js';
import { inOperationSpan, nameSpan } from '../../graphql/spans.js';
import { knownQueryIn } from '../graphql/known-query.js';
import { json, type Reply } from '../http.js';
import type { HttpRequest } from '../request.js';
import type { Roster } from './roster.js';
import { presentWithStatus } from './statuses.js';

/** Undefined if the request must go through the pipeline. `type` is the JSON media type that its caller accepts. */
export function answerByShortcut(
  roster: Roster,
  request: HttpRequest,
  context: RequestContext,
  body: Buffer,
  type: string,
): Promise<Reply> | undefined {
  const { pipeline } = roster;
  const known = knownQueryIn(request, body, pipeline);
  if (!known) return undefined;
  const { params, document, operation } = known;
  return inOperationSpan(async (span) => {
    nameSpan(span, operation);
    const whole = roster.isExtended ? await roster.withUserContext(request, context, body) : context;
    return run({ document, operationName: params.operationName, variableValues: params.variables }, whole);
  }).then(async (result) => {
    if (!result.errors) return json(200, result, type);
    const { endpoint } = pipeline;
    return endpoint.replyOf(
      processRegularResult(presentWithStatus(result, request.report), endpoint.yoga.fetchAPI, type),
    );
  });
}
