// `/jsonapi`: the adapter, wired to Teamsheet's schema, transactions and callers.

import { parseJson } from '../../domain/json.js';
import { LIMITS } from '../../domain/limits.js';
import { memoized } from '../../domain/memoized.js';
import type { Sport } from '../../domain/sport/sport.js';
import type { RequestContext } from '../../graphql/context.js';
import { contextValueOf } from '../../graphql/user-context.js';
import { createAdapter } from '../../jsonapi/adapter.js';
import { errorReply } from '../../jsonapi/errors.js';
import type { ApiRequest } from '../../jsonapi/http.js';
import type { Roster } from '../roster/roster.js';
import { VERSION } from '../version.js';
import { apiPaths, SERVER_PATHS } from './openapi.js';
import { openApiExamples } from './openapi-examples.js';
import { referencePage } from './pages.js';
import type { Surface } from './surface.js';

const PATH = '/jsonapi';
const DESCRIPTION = 'A roster of players and skills, and the best team from it.';

interface RosterApiRequest extends ApiRequest {
  readonly context: RequestContext;
  /** This attempt's errors. Only the final attempt's are logged, as the others never reach the client. */
  readonly failures: unknown[];
}

export function jsonApiSurface(roster: Roster): Surface {
  const { logger, store, pipeline } = roster;
  const adapters = memoized((sport: Sport) =>
    createAdapter<RosterApiRequest, object>({
      schema: pipeline.schemaFor(sport),
      onUnservable: ({ coordinate }, reason) =>
        logger.warn({}, `${coordinate} is served only by GraphQL, and not by JSON:API: ${reason}.`),
      path: PATH,
      limits: LIMITS,
      ignoresReadOnly: true, // clients save what they fetched, old versions and dates included
      info: {
        title: 'Teamsheet',
        version: VERSION,
        description: DESCRIPTION,
        license: { name: 'MIT', identifier: 'MIT' },
      },
      writeHeaders: { 'Idempotency-Key': 'Makes the write safe to repeat.' },
      morePaths: { ...apiPaths(sport), ...SERVER_PATHS },
      examples: openApiExamples(sport),
      withContext: ({ context }, work) => context.read((reading) => work(contextValueOf(reading))),
      transact: ({ context }, work, options) => context.transact((writing) => work(contextValueOf(writing)), options),
      report: ({ failures }, error) => failures.push(error),
    }),
  );
  // Warns at startup about any added field that JSON:API cannot serve.
  if (pipeline.isExtended) adapters(store.sport.last.sport);

  return {
    formatError: ({ status, code, message }) => errorReply([{ status, code, detail: message }]),
    async handle(request) {
      const { method, header, path, query, baseUrl } = request;
      if (path.startsWith(`${PATH}/docs`)) return referencePage(request, path.slice(`${PATH}/docs`.length));

      // The OpenAPI document holds no player's data, and the reference page needs it before a token is entered.
      const isPublic = path === `${PATH}/openapi.json`;
      const initial = isPublic
        ? roster.contextFor(request, { role: 'none' })
        : await roster.authenticate(request, 'reader');
      const { context, body } = await roster.readBody(request, initial);
      const extended = isPublic ? context : await roster.withUserContext(request, context, body);
      const json = (): unknown => parseJson(body);
      let failures: unknown[] = [];
      const reply = await extended.withRetries((context) => {
        failures = [];
        return adapters(context.view.sport)({ method, header, path, query, baseUrl, json, context, failures });
      });
      failures.forEach(request.report);
      return reply;
    },
  };
}
