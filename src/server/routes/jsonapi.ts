// `/jsonapi`: the adapter, given Teamsheet's schema, transactions and callers.

import { assertRole } from '../../domain/access.js';
import { parseJson } from '../../domain/json.js';
import { LIMITS } from '../../domain/limits.js';
import { perSport } from '../../domain/sport/per-sport.js';
import { type Attempt, type Context, read, runAttempts, transact, type Visit } from '../../graphql/context.js';
import { operationsFor } from '../../graphql/operations.js';
import { createAdapter } from '../../jsonapi/adapter.js';
import { errorReply } from '../../jsonapi/errors.js';
import type { ApiRequest } from '../../jsonapi/http.js';
import { apiPaths } from '../../rest/openapi.js';
import type { Services } from '../call.js';
import { VERSION } from '../version.js';
import { SERVER_PATHS } from './openapi.js';
import { referencePage } from './pages.js';
import type { Surface } from './surface.js';

const PATH = '/jsonapi';
const DESCRIPTION = 'A roster of players and skills, and the best team from it.';

const adapterFor = perSport((sport) =>
  createAdapter<ApiRequest & { readonly visit: Attempt }, Context>({
    schema: operationsFor(sport).schema,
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
    withContext: ({ visit }, work) => read(visit, work),
    transact: ({ visit }, work, options) => transact(visit, work, options),
    report: ({ visit }, error) => visit.report(error),
  }),
);

export function jsonApiSurface({ store }: Services): Surface {
  return {
    refuse: ({ status, code, message }) => errorReply([{ status, code, detail: message }]),
    async answer(call) {
      const { path, query, baseUrl, incoming } = call;
      if (path.startsWith(`${PATH}/docs`)) return referencePage(call, path.slice(`${PATH}/docs`.length));

      // The description tells of the sport but of no player, and the reference page needs it before a token is typed in.
      const isOpen = path === `${PATH}/openapi.json`;
      const admitted: Visit = isOpen
        ? { store, caller: { role: 'none' }, deadline: call.deadline(), report: call.report }
        : await call.admit();
      if (!isOpen) assertRole(admitted.caller, 'reader');
      const { visit, body } = await call.receive(admitted);
      return runAttempts(visit, (attempt) =>
        adapterFor(attempt.view.sport)({
          method: incoming.method,
          header: incoming.header,
          path,
          query,
          baseUrl,
          visit: attempt,
          json: () => parseJson(body),
        }),
      );
    },
  };
}
