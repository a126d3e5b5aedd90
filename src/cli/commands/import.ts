import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { counted } from '../../domain/counted.js';
import { type ImportOptions, importFile } from '../../import/import-file.js';
import type { ImportOutcome } from '../../import/report.js';
import { assertImportSize, withSpooled } from '../../server/body.js';
import { favourMemory } from '../heap-flags.js';
import { printReport } from '../import-report.js';
import { progressDisplay } from '../progress-display.js';
import { withStore } from '../with-store.js';

const MIN_ROWS_FOR_PROGRESS = 1_000;

export async function importRoster(file: string, options: ImportOptions): Promise<void> {
  const stats = file === '-' ? undefined : await stat(file);
  if (stats?.isDirectory()) throw new Error(`${file} is a folder, not a CSV file.`);
  assertImportSize(stats?.size ?? 0);

  favourMemory();
  const progress = progressDisplay(process.stderr);
  function onProgress(rows: number): void {
    if (process.stderr.isTTY && rows >= MIN_ROWS_FOR_PROGRESS) progress.show(`${counted(rows, 'row')} read…`, false);
  }
  await withStore({}, async (store) => {
    const run = (path: string): Promise<ImportOutcome> =>
      importFile({ store, deadline: store.deadline() }, path, { ...options, onProgress }).finally(progress.clear);
    // The file is read more than once, so a pipe is spooled to a temporary file.
    const outcome = await (stats?.isFile()
      ? run(file)
      : withSpooled(stats ? createReadStream(file) : process.stdin, undefined, run));
    printReport(outcome, options);
    if (outcome.hasFailed) process.exitCode = 1;
  });
}
