// The roster's `/graphql` over HTTP: GraphiQL, and the checks that precede reading a body.

import { conditionsOf, failedWithoutVersion } from '../../jsonapi/conditions.js';
import { graphqlErrorReply } from '../graphql/endpoint.js';
import { assertJsonType, assertMethod, assertPrecondition, type Reply } from '../http.js';
import { graphqlTypesFor } from '../negotiation.js';
import type { HttpRequest } from '../request.js';
import type { Roster } from '../roster/roster.js';
import { tryShortcut } from '../roster/shortcut.js';
import { graphiqlPage } from './pages.js';
import { type Surface, singlePathSurface } from './surface.js';

export function graphqlSurface(roster: Roster): Surface {
  async function answer(request: HttpRequest): Promise<Reply> {
    const { method, header, isRead } = request;
    assertMethod(method, 'GET', 'POST');
    const { json, prefersPage } = graphqlTypesFor(header('accept'));
    const isBare = request.query === '' && (header('accept') || '*/*') === '*/*';
    if (isRead && (prefersPage || isBare)) return graphiqlPage(request, roster.store);

    const authenticated = await roster.authenticate(request, 'reader');
    assertPrecondition(failedWithoutVersion(conditionsOf(request), false));
    if (!isRead) assertJsonType(header('content-type'));
    const { context, body } = await roster.readBody(request, authenticated);
    const shortcut = json === undefined ? undefined : tryShortcut(roster, request, context, body, json);
    return shortcut ?? roster.handleGraphQL({ http: request }, context, body);
  }
  return singlePathSurface('/graphql', answer, graphqlErrorReply);
}
