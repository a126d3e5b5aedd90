// Imports a file, for the command and for the route: opens it, reads it under the roster's sport, and stores the reading.

import { TeamsheetError } from '../domain/errors.js';
import type { RequestContext } from '../graphql/context.js';
import { assertMayRun } from '../graphql/permissions.js';
import { Retry } from '../store/retry.js';
import type { RosterView } from '../store/roster-view.js';
import { isUnused } from '../store/write/sport.js';
import type { ReadOptions } from './3-reading/options.js';
import { storeReading } from './4-plan/plan-batches.js';
import { surveyRows } from './4-plan/prescan.js';
import { type ReadFile, withReader } from './reader-thread.js';
import type { ImportReport } from './report.js';
import type { ImportOutcome } from './report-builder.js';

export interface ImportOptions extends ReadOptions {
  readonly skipInvalid?: boolean;
  readonly dryRun?: boolean;
  readonly onProgress?: (rows: number) => void;
}

/** Carries an outcome out of a transaction that must not commit. */
class Abandoned extends Error {
  constructor(readonly outcome: ImportOutcome) {
    super('The import was rolled back');
  }
}

/** An import does the work of these mutations, so it needs their permissions. */
export function assertMayImport({ caller, store, schemaFor }: RequestContext): void {
  const schema = schemaFor(store.sport.last.sport);
  assertMayRun(schema, caller, ['createPlayer', 'updatePlayer', 'createTeam', 'createMembership', 'updateSport']);
}

/** The sheet is surveyed first, and then stored in one transaction. A dry run does all the same work, and rolls it back. */
export async function importFile(
  { store, deadline, idempotencyKey }: RequestContext,
  path: string,
  { onProgress, skipInvalid = false, dryRun, ...options }: ImportOptions,
): Promise<ImportOutcome> {
  if (options.rename && options.ignoreIds)
    throw new TeamsheetError('BAD_USER_INPUT', '--rename trusts the ids, and --ignore-ids does not. Give one of them.');

  async function attempt(view: RosterView, read: ReadFile): Promise<ImportReport> {
    const roster = { sport: view.sport, isUnused: await isUnused(store.reader) };
    const reading = await read(path, roster, options);
    const survey = await surveyRows(reading);
    return view.write(async (transaction) => {
      // Only an unused roster lets a sheet choose its sport.
      if (reading.isAdopting && roster.isUnused !== (await isUnused(transaction.connection)))
        throw new Retry('sportChanged');
      const outcome = (await storeReading(transaction, reading, survey, onProgress)).close(skipInvalid);
      if (dryRun || outcome.hasFailed) throw new Abandoned(outcome);
      return { ...outcome.report, stored: true };
    });
  }

  try {
    const request = { deadline, idempotencyKey, exclusive: true };
    const report = await withReader(deadline, (read) => store.run((view) => attempt(view, read), request));
    return { report, hasFailed: false };
  } catch (error) {
    if (error instanceof Abandoned) return error.outcome;
    throw error;
  }
}
