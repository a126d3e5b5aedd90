// `/import` and `/export`.

import { LIMITS } from '../../domain/limits.js';
import { exportRoster } from '../../export/export-roster.js';
import { assertMayRun } from '../../graphql/permissions.js';
import { IMPORT_MUTATIONS } from '../../import/5-write/write-batches.js';
import { type ImportOptions, importFile } from '../../import/import-file.js';
import { describeError } from '../../import/report.js';
import { conditionsOf, failedWithoutVersion } from '../../jsonapi/conditions.js';
import { assertImportSize, withSpooled } from '../body.js';
import { assertMethod, assertPrecondition, HttpError, json, textStream } from '../http.js';
import { idempotencyKeyOf } from '../roster/idempotency-key.js';
import type { Roster } from '../roster/roster.js';
import { type Surface, singlePathSurface } from './surface.js';

const SWITCHES = ['adopt', 'dryRun', 'skipInvalid', 'ignoreIds', 'rename'] as const;

export const importSurface = (roster: Roster): Surface =>
  singlePathSurface('/import/players', async (request) => {
    assertMethod(request.method, 'POST');
    const context = await roster.authenticate(request);
    assertMayRun(context.schemaFor(context.store.sport.last.sport), context.caller, IMPORT_MUTATIONS);
    assertPrecondition(failedWithoutVersion(conditionsOf(request), false));
    if (/^multipart\//i.test(request.header('content-type') ?? '')) {
      throw new HttpError(
        415,
        'UNSUPPORTED_MEDIA_TYPE',
        'Send the file itself as the body, not as a form: curl --data-binary @FILE',
      );
    }
    assertImportSize(Number(request.header('content-length')));
    const options = parseOptions(request.query);

    const { requestTimeoutMs } = roster.config;
    const { report, hasFailed } = await withSpooled(request.raw.body, requestTimeoutMs, (path, digest) => {
      const deadline = roster.deadline(request, Math.max(LIMITS.importMs, requestTimeoutMs));
      const idempotencyKey = idempotencyKeyOf(request, context.caller, digest);
      return importFile({ store: context.store, deadline, idempotencyKey }, path, options);
    });
    const [first] = report.errors;
    return first && hasFailed ? json(422, { message: describeError(first), ...report }) : json(200, report);
  });

export const exportSurface = (roster: Roster): Surface =>
  singlePathSurface('/export/players.csv', async (request) => {
    assertMethod(request.method, 'GET');
    const teams = new URLSearchParams(request.query).get('teams');
    const hasTeams = teams !== null && parseSwitch('teams', teams);
    const csv = await exportRoster(await roster.withUserContext(request, await roster.authenticate(request)), hasTeams);
    return {
      status: 200,
      headers: {
        'content-type': 'text/csv; charset=utf-8',
        'content-disposition': 'attachment; filename="players.csv"',
      },
      body: textStream(csv),
    };
  });

/** Parses the command's options, in kebab or camel case. An unknown one is an error: a misspelt `dry-run` must not import. */
function parseOptions(query: string): ImportOptions {
  const options: { -readonly [Name in keyof ImportOptions]: ImportOptions[Name] } = {};
  for (const [parameter, value] of new URLSearchParams(query)) {
    const name = parameter.replace(/-(\w)/g, (_dash, letter: string) => letter.toUpperCase());
    const flag = SWITCHES.find((each) => each === name);
    if (flag) options[flag] = parseSwitch(parameter, value);
    else if (name === 'map' || name === 'position' || name === 'value')
      options[name] = [...(options[name] ?? []), value];
    else if (name === 'encoding' || name === 'sheet' || name === 'scale' || name === 'sport') options[name] = value;
    else if (name === 'match' && (value === 'id' || value === 'name')) options.match = value;
    else {
      const message =
        name === 'match'
          ? `Invalid value for match: ${value}. It must be id or name.`
          : `Unknown option "${parameter}". Use one of: dry-run, skip-invalid, ignore-ids, map, encoding, adopt, match, position, rename, sheet.`;
      throw new HttpError(400, 'BAD_REQUEST', message);
    }
  }
  return options;
}

function parseSwitch(name: string, value: string): boolean {
  if (['', 'true', '1'].includes(value)) return true;
  if (['false', '0'].includes(value)) return false;
  throw new HttpError(400, 'BAD_REQUEST', `Invalid value for ${name}: ${value}. It must be true or false.`);
}
