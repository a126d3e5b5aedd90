// The import pipeline, for the command and for the route. Data moves one way through five stages, and each stage imports
// only from earlier ones:
//
//   1-file/      a path -> decoded text, or a zip archive          on the reader's worker thread
//   2-rows/      -> sheets of numbered rows of cells               on the reader's worker thread
//   3-reading/   -> what the columns mean, and validated rows      on the reader's worker thread
//   4-plan/      -> which players to create, update or reject      reads the database
//   5-write/     -> stored players, teams and memberships          writes the database
//
// The loop at the end pulls one batch of rows at a time through all five. Only matching by name keeps data for every row.

import { TeamsheetError } from '../domain/errors.js';
import { Retry } from '../store/retry.js';
import type { RosterView, StoreRequest } from '../store/roster-view.js';
import type { Store } from '../store/store.js';
import { isUnused } from '../store/write/sport.js';
import type { ReadOptions } from './3-reading/reading.js';
import { planBatches } from './4-plan/plan-batches.js';
import { prescan } from './4-plan/prescan.js';
import { writeBatches } from './5-write/write-batches.js';
import { type ReadFile, withReader } from './reader-thread.js';
import type { ImportOutcome, ImportReport } from './report.js';
import { ReportBuilder } from './report-builder.js';

export interface ImportOptions extends ReadOptions {
  readonly skipInvalid?: boolean;
  readonly dryRun?: boolean;
  /** Called after each batch, with the number of rows so far. */
  readonly onProgress?: (rows: number) => void;
}

/** Thrown to roll back the transaction and still return the outcome. */
class Rollback extends Error {
  constructor(readonly outcome: ImportOutcome) {
    super('The import was rolled back');
  }
}

/** Stores the whole file in one transaction, or nothing. A dry run does all the same work, and rolls it back. */
export async function importFile(
  { store, deadline, idempotencyKey }: StoreRequest & { readonly store: Store },
  path: string,
  { onProgress, skipInvalid = false, dryRun, ...options }: ImportOptions,
): Promise<ImportOutcome> {
  if (options.rename && options.ignoreIds)
    throw new TeamsheetError('BAD_USER_INPUT', '--rename trusts the ids, and --ignore-ids does not. Give one of them.');

  async function runPipeline(view: RosterView, readFile: ReadFile): Promise<ImportReport> {
    // Rows cannot be read without the sport, so it is loaded first. If it changes meanwhile, the store retries from here.
    const roster = { sport: view.sport, isUnused: await isUnused(store.reader), remembered: [] };
    const reading = await readFile(path, roster, options); // stages 1 to 3
    const scan = await prescan(reading); // the part of stage 4 that needs no database, and so blocks no writer

    return view.write(async (transaction) => {
      // Only an unused roster lets a sheet choose its sport.
      if (reading.isAdopting && roster.isUnused !== (await isUnused(transaction.connection)))
        throw new Retry('sportChanged');
      const report = new ReportBuilder(reading, transaction.sport);
      const plans = planBatches(transaction.connection, reading, scan); // stage 4
      const batches = writeBatches(transaction, reading.sport, plans); // stage 5
      for await (const batch of batches) {
        await report.add(batch);
        onProgress?.(report.rowCount);
      }

      const outcome = report.finish(skipInvalid);
      if (dryRun || outcome.hasFailed) throw new Rollback(outcome);
      return { ...outcome.report, stored: true };
    });
  }

  try {
    const request = { deadline, idempotencyKey, exclusive: true };
    const report = await withReader(deadline, (readFile) => store.run((view) => runPipeline(view, readFile), request));
    return { report, hasFailed: false };
  } catch (error) {
    if (error instanceof Rollback) return error.outcome;
    throw error;
  }
}
