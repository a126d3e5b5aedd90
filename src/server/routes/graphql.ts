// The roster's `/graphql` over HTTP: GraphiQL, and the checks that precede reading a body.

import { conditionsOf, failedWithoutVersion } from '../../jsonapi/conditions.js';
import { graphqlErrorReply } from '../graphql/endpoint.js';
import { assertJsonType, assertMethod, assertPrecondition, type Reply } from '../http.js';
import { graphqlTypesFor } from '../negotiation.js';
import type { HttpRequest } from '../request.js';
import type { Roster } from '../roster/roster.js';
import { answerByShortcut } from '../roster/shortcut.js';
import { graphiqlPage } from './pages.js';
import { only, type Surface } from './surface.js';

export function graphqlSurface(roster: Roster): Surface {
  async function answer(request: HttpRequest): Promise<Reply> {
    const { method, header, isRead } = request;
    assertMethod(method, 'GET', 'POST');
    const { json, prefersPage } = graphqlTypesFor(header('accept'));
    const isBare = request.query === '' && (header('accept') || '*/*') === '*/*';
    if (isRead && (prefersPage || isBare)) return graphiqlPage(request, roster.store);

    const authenticated = await roster.admit(request, 'reader');
    assertPrecondition(failedWithoutVersion(conditionsOf(request), false));
    if (!isRead) assertJsonType(header('content-type'));
    const { context, body } = await roster.receive(request, authenticated);
    const shortcut = json === undefined ? undefined : answerByShortcut(roster, request, context, body, json);
    return shortcut ?? roster.answerGraphQL({ http: request }, context, body);
  }
  return only('/graphql', answer, graphqlErrorReply);
}
