// The one way round Yoga: a query that it has parsed before, on a server with none of the user's plugins. Reads by id are
// 2.6 times as fast for it. test/shortcuts.test.ts compares its answers with those of the whole pipeline.

import { type DocumentNode, getOperationAST, type OperationDefinitionNode } from 'graphql';
import { type GraphQLParams, processRegularResult } from 'graphql-yoga';
import { parseJson } from '../../domain/json.js';
import type { RequestContext } from '../../graphql/context.js';
import { run } from '../../graphql/run.js';
import { inOperationSpan, nameSpan } from '../../graphql/spans.js';
import { paramsInUrl } from '../graphql/plugins/use-request-reader.js';
import { json, type Reply } from '../http.js';
import type { HttpRequest } from '../request.js';
import type { Pipeline } from './pipeline.js';
import { checkedParams } from './plugins/use-param-checks.js';
import type { Roster } from './roster.js';
import { presentWithStatus } from './statuses.js';

/** A body that turns out not to fit is parsed again by the pipeline, so a large one is not tried. */
const LARGEST_BODY = 64 * 1024;

interface KnownQuery {
  readonly params: GraphQLParams;
  readonly document: DocumentNode;
  readonly operation: OperationDefinitionNode;
}

function knownQueryIn(request: HttpRequest, body: Buffer, { endpoint, persisted }: Pipeline): KnownQuery | undefined {
  try {
    const params = checkedParams(request.isRead ? paramsInUrl(request.query) : parseJson(body));
    const text = params.extensions?.persistedQuery ? persisted.find(params) : params.query;
    const document = text ? endpoint.documents.get(text) : undefined;
    const operation = document && getOperationAST(document, params.operationName);
    return document && operation?.operation === 'query' ? { params, document, operation } : undefined;
  } catch {
    return undefined; // the pipeline will say what is wrong
  }
}

/** Undefined if the request must go through the pipeline. `type` is the JSON media type that its caller accepts. */
export function answerByShortcut(
  roster: Roster,
  request: HttpRequest,
  context: RequestContext,
  body: Buffer,
  type: string,
): Promise<Reply> | undefined {
  const { pipeline } = roster;
  const known = !pipeline.hasPlugins && body.length <= LARGEST_BODY && knownQueryIn(request, body, pipeline);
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
