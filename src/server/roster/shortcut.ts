// The roster's fast path: a cached query bypasses Yoga if the user has no plugins. Reads by id are 2.6 times as fast.
// test/shortcuts.test.ts checks that its responses equal those of the full pipeline.

import { processRegularResult } from 'graphql-yoga';
import type { RequestContext } from '../../graphql/context.js';
import { run } from '../../graphql/run.js';
import { inOperationSpan, nameSpan } from '../../graphql/spans.js';
import { findCachedQuery } from '../graphql/cached-query.js';
import { json, type Reply } from '../http.js';
import type { HttpRequest } from '../request.js';
import type { Roster } from './roster.js';
import { presentWithStatus } from './statuses.js';

/** Undefined if the request must go through the pipeline. `type` is the negotiated JSON media type. */
export function tryShortcut(
  roster: Roster,
  request: HttpRequest,
  context: RequestContext,
  body: Buffer,
  type: string,
): Promise<Reply> | undefined {
  const { pipeline } = roster;
  const known = findCachedQuery(request, body, pipeline);
  if (!known) return undefined;
  const { params, document, operation } = known;
  return inOperationSpan(async (span) => {
    nameSpan(span, operation);
    const extended = pipeline.isExtended ? await roster.withUserContext(request, context, body) : context;
    return run({ document, operationName: params.operationName, variableValues: params.variables }, extended);
  }).then(async (result) => {
    if (!result.errors) return json(200, result, type);
    const masked = presentWithStatus(result, request.report);
    return pipeline.endpoint.replyOf(processRegularResult(masked, pipeline.endpoint.yoga.fetchAPI, type));
  });
}
