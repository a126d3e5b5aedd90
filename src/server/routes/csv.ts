// `/import` and `/export`.

import { LIMITS } from '../../domain/limits.js';
import { exportRoster } from '../../export/export-roster.js';
import { assertMayRun } from '../../graphql/permissions.js';
import { REPEATS } from '../../import/4-plan/choices.js';
import { IMPORT_MUTATIONS } from '../../import/5-write/write-batches.js';
import { type ImportOptions, importFile } from '../../import/import-file.js';
import { describeError, UNEXPECTED_PLAN } from '../../import/report.js';
import { conditionsOf, failedWithoutVersion } from '../../jsonapi/conditions.js';
import { assertImportSize, withSpooled } from '../body.js';
import { assertMethod, assertPrecondition, HttpError, json, textStream } from '../http.js';
import { idempotencyKeyOf } from '../roster/idempotency-key.js';
import type { Roster } from '../roster/roster.js';
import { type Surface, singlePathSurface } from './surface.js';

const SWITCHES = ['adopt', 'dryRun', 'skipInvalid', 'ignoreIds', 'rename', 'syncTeams'] as const;
const LISTS = ['map', 'position', 'value', 'confirm', 'same', 'keepName', 'new', 'skip'] as const;
const TEXTS = ['encoding', 'sheet', 'scale', 'sport', 'team', 'expect'] as const;
const CHOICES = { match: ['id', 'name'], repeats: REPEATS } as const;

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
    const { report, hasFailed, isUnexpected } = await withSpooled(
      request.raw.body,
      requestTimeoutMs,
      (path, digest) => {
        const deadline = roster.deadline(request, Math.max(LIMITS.importMs, requestTimeoutMs));
        const idempotencyKey = idempotencyKeyOf(request, context.caller, digest);
        return importFile({ store: context.store, deadline, idempotencyKey }, path, options);
      },
    );
    if (isUnexpected) return json(409, { message: UNEXPECTED_PLAN, ...report });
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
  const parameters = new URLSearchParams(query);
  const options: Record<string, unknown> = {};
  for (const [parameter, value] of parameters) {
    const name = parameter.replace(/-(\w)/g, (_dash, letter: string) => letter.toUpperCase());
    const isIn = (names: readonly string[]): boolean => names.includes(name);
    if (isIn(SWITCHES)) options[name] = parseSwitch(parameter, value);
    else if (isIn(LISTS)) options[name] ??= parameters.getAll(parameter);
    else if (isIn(TEXTS)) options[name] = value;
    else if (name === 'match' || name === 'repeats') options[name] = parseChoice(name, value, CHOICES[name]);
    else {
      const known = [...SWITCHES, ...LISTS, ...TEXTS, ...Object.keys(CHOICES)].join(', ');
      const kebab = known.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
      throw new HttpError(400, 'BAD_REQUEST', `Unknown option "${parameter}". Use one of: ${kebab}.`);
    }
  }
  return options;
}

function parseChoice(name: string, value: string, choices: readonly string[]): string {
  if (choices.includes(value)) return value;
  throw new HttpError(400, 'BAD_REQUEST', `Invalid value for ${name}: ${value}. It must be ${choices.join(' or ')}.`);
}

function parseSwitch(name: string, value: string): boolean {
  if (['', 'true', '1'].includes(value)) return true;
  if (['false', '0'].includes(value)) return false;
  throw new HttpError(400, 'BAD_REQUEST', `Invalid value for ${name}: ${value}. It must be true or false.`);
}
