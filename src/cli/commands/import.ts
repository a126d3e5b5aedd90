// `teamsheet import`.

import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { type ImportOptions, importFile } from '../../import/import-file.js';
import type { ImportOutcome } from '../../import/report-builder.js';
import { assertImportSize, withSpooled } from '../../server/body.js';
import { printReport } from '../import-report.js';
import { counted } from '../text.js';
import { withStore } from '../with-store.js';

const CLEAR_LINE = '\r\u001b[K';

export async function importRoster(file: string, options: ImportOptions): Promise<void> {
  const stats = file === '-' ? undefined : await stat(file);
  if (stats?.isDirectory()) throw new Error(`${file} is a folder, not a CSV file.`);
  assertImportSize(stats?.size ?? 0);

  const show = (text: string): void => void (process.stderr.isTTY && process.stderr.write(CLEAR_LINE + text));
  const onProgress = (rows: number): void => show(`${counted(rows, 'row')} read…`);
  await withStore(async (context) => {
    const run = (path: string): Promise<ImportOutcome> =>
      importFile(context, path, { ...options, onProgress }).finally(() => show(''));
    // The file is read more than once, which a pipe cannot be.
    const outcome = await (stats?.isFile()
      ? run(file)
      : withSpooled(stats ? createReadStream(file) : process.stdin, undefined, run));
    printReport(outcome, options);
    if (outcome.hasFailed) process.exitCode = 1;
  });
}
