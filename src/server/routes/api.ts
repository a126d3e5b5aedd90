// `/api` over HTTP: paths, methods, conditions and ETags. The actions are in src/rest/.

import { parseJson } from '../../domain/json.js';
import { operationRunner, runInTransaction } from '../../graphql/built-in-operations.js';
import {
  type Conditions,
  conditionsOf,
  etagOf,
  failedOnRead,
  failedOnResource,
  failedWithoutVersion,
  hasConditions,
  unchangedTag,
} from '../../jsonapi/conditions.js';
import type { Action, ActionReply } from '../../rest/action.js';
import { listPlayers, postPlayer, removePlayer, replacePlayer, showPlayer } from '../../rest/players.js';
import { processTeam } from '../../rest/team.js';
import { assertJsonType, assertMethod, assertPrecondition, json, type Reply, textStream } from '../http.js';
import type { HttpRequest } from '../request.js';
import type { Roster } from '../roster/roster.js';
import { noRoute, plainErrorReply, type Surface } from './surface.js';

/** Each path's actions, by method. A pattern's group is the id. */
const ROUTES: readonly (readonly [RegExp, Readonly<Record<string, Action>>])[] = [
  [/^\/api\/player\/?$/, { GET: listPlayers, POST: postPlayer }],
  [/^\/api\/player\/([^/]+)\/?$/, { GET: showPlayer, PUT: replacePlayer, DELETE: removePlayer }],
  [/^\/api\/team\/process\/?$/, { POST: processTeam }],
];

function routeOf(request: HttpRequest): { id: string; actions: Readonly<Record<string, Action>> } {
  for (const [pattern, actions] of ROUTES) {
    const match = pattern.exec(request.path);
    if (match) return { id: match[1] ?? '', actions };
  }
  throw noRoute(request);
}

export const apiSurface = (roster: Roster): Surface => ({
  formatError: plainErrorReply,
  async handle(request) {
    const { method, header } = request;
    const route = routeOf(request);
    assertMethod(method, ...Object.keys(route.actions));
    const received = await roster.readBody(request, await roster.authenticate(request, 'reader'));
    const context = await roster.withUserContext(request, received.context, received.body);
    const action = route.actions[request.isRead ? 'GET' : method] as Action;
    const conditions = conditionsOf(request);
    if (route.id === '') {
      const onlyMatch = { ifMatch: conditions.ifMatch };
      assertPrecondition(failedWithoutVersion(request.isRead ? onlyMatch : conditions, 'GET' in route.actions));
    }
    const answer = await action({
      transact: (work) => runInTransaction(context, work),
      assertConditions: hasConditions(conditions)
        ? (version) => assertPrecondition(failedOnResource(conditions, String(version)))
        : undefined,
      id: route.id,
      run: operationRunner(context),
      body() {
        assertJsonType(header('content-type'));
        return parseJson(received.body);
      },
    });
    return replyOf(answer, request.isRead ? conditions : {});
  },
});

function replyOf(answer: ActionReply, conditions: Conditions): Reply {
  if ('stream' in answer) return { ...json(answer.status, []), body: textStream(answer.stream) };
  const reply = json(answer.status, answer.json);
  if (answer.version === undefined) return reply;
  const etag = etagOf(String(reply.body), String(answer.version));
  assertPrecondition(failedOnRead(conditions, etag));
  const cached = unchangedTag(conditions, etag);
  return cached ? { status: 304, headers: { etag: cached } } : { ...reply, headers: { ...reply.headers, etag } };
}
