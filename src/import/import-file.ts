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
// A dry run omits stage 5, and reads a snapshot, so it takes no lock.

import { isDeepStrictEqual } from 'node:util';
import { mergeReadings } from '../domain/readings.js';
import { fetchSomeRatings } from '../store/import-queries.js';
import { fetchReadings, saveReadings } from '../store/readings.js';
import { Retry } from '../store/retry.js';
import type { RosterView, StoreRequest } from '../store/roster-view.js';
import type { Connection, Store } from '../store/store.js';
import { assertPlayersFit, isUnused } from '../store/write/sport.js';
import type { ReadOptions, RosterState } from './3-reading/reading.js';
import { badChoice, type PlanOptions, parseChoices, parseTeam } from './4-plan/choices.js';
import { type BatchPlan, Findings } from './4-plan/plan.js';
import { planBatches } from './4-plan/plan-batches.js';
import { prescan } from './4-plan/prescan.js';
import { writeBatches } from './5-write/write-batches.js';
import { type ReadFile, withReader } from './reader-thread.js';
import type { ImportOutcome, ImportReport } from './report.js';
import { ReportBuilder } from './report-builder.js';

export interface ImportOptions extends ReadOptions, PlanOptions {
  readonly skipInvalid?: boolean;
  readonly dryRun?: boolean;
  /** The `plan` of an earlier report. If the import would do anything else, it does nothing. */
  readonly expect?: string;
  /** Called after each batch, with the number of rows so far. */
  readonly onProgress?: (rows: number) => void;
}

type Plans = AsyncIterable<BatchPlan>;

/** Thrown to roll back the transaction and still return the outcome. */
class Rollback extends Error {
  constructor(readonly outcome: ImportOutcome) {
    super('The import was rolled back');
  }
}

/** Stores the whole file in one transaction, or nothing. */
export async function importFile(
  { store, deadline, idempotencyKey }: StoreRequest & { readonly store: Store },
  path: string,
  { onProgress, skipInvalid = false, dryRun, expect, ...given }: ImportOptions,
): Promise<ImportOutcome> {
  const options = withImpliedOptions({ ...given, team: parseTeam(given.team) });
  const choices = parseChoices(options);

  async function runPipeline(view: RosterView, readFile: ReadFile): Promise<ImportReport> {
    // Rows cannot be read without the roster's state, so it is loaded first. If it changes meanwhile, the store retries.
    const state = await fetchState(store.reader);
    const someRatings = await fetchSomeRatings(store.reader);
    const reading = await readFile(
      path,
      { sport: view.sport, someRatings, ...state },
      { ...options, skippedLines: choices.skippedLines },
    ); // stages 1 to 3
    const scan = await prescan(reading, choices); // the part of stage 4 that needs no database, and so blocks no writer
    const findings = new Findings();

    async function run(connection: Connection, write = (plans: Plans): Plans => plans): Promise<ImportReport> {
      const report = new ReportBuilder(reading, view.sport, findings);
      const plans = planBatches({ connection, reading, choices, findings, remembered: state.remembered }, scan); // stage 4
      for await (const batch of write(plans)) {
        await report.add(batch);
        onProgress?.(report.rowCount);
      }
      const outcome = report.finish(skipInvalid);
      if (expect !== undefined && expect !== outcome.report.plan)
        throw new Rollback({ ...outcome, hasFailed: true, isUnexpected: true });
      if (outcome.hasFailed) throw new Rollback(outcome);
      return outcome.report;
    }

    if (dryRun) {
      return store.snapshot(async (connection) => {
        if (!state.isUnused) await assertPlayersFit(connection, view.sport, reading.sport);
        return run(connection);
      }, deadline);
    }
    return view.write(async (transaction) => {
      const { isUnused, remembered } = await fetchState(transaction.connection);
      // Only an unused roster lets a sheet choose its sport.
      if ((reading.isAdopting && isUnused !== state.isUnused) || !isDeepStrictEqual(remembered, state.remembered))
        throw new Retry('sportChanged');
      const report = await run(transaction.connection, (plans) => writeBatches(transaction, reading.sport, plans)); // stage 5
      const merged = mergeReadings(remembered, [...findings.learned, ...reading.learned]);
      if (!isDeepStrictEqual(merged, remembered)) await saveReadings(transaction, merged);
      return { ...report, stored: true };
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

/** The state that must not change between reading the sheet and writing it. */
async function fetchState(connection: Connection): Promise<Pick<RosterState, 'isUnused' | 'remembered'>> {
  return { isUnused: await isUnused(connection), remembered: await fetchReadings(connection) };
}

/** Rejects options that contradict each other. An option about names implies `--match name`. */
function withImpliedOptions<Options extends ReadOptions & PlanOptions>(options: Options): Options {
  const { rename, ignoreIds, same = [], repeats = 'namesakes', match } = options;
  if (rename && ignoreIds) throw badChoice('--rename trusts the ids, and --ignore-ids does not. Give one of them.');
  if (same.length === 0 && repeats === 'namesakes') return options;
  if (match === 'id')
    throw badChoice('--same and --repeats match rows by name, and --match id does not. Give one of them.');
  return { ...options, match: 'name' };
}
