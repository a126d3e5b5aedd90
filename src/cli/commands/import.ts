import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { describeFault, type ImportReport } from '../../domain/import.js';
import { assertImportSize, withSpooled } from '../../server/body.js';
import { hasFailed, type ImportOptions, importFile } from '../../server/import.js';
import { counted, printable } from '../text.js';
import { withStore } from '../with-store.js';

const CLEAR_LINE = '\r\u001b[K';

export async function importRoster(file: string, options: ImportOptions): Promise<void> {
  const stats = file === '-' ? undefined : await stat(file);
  if (stats?.isDirectory()) throw new Error(`${file} is a folder, not a CSV file.`);
  assertImportSize(stats?.size ?? 0);

  const show = (text: string): void => void (process.stderr.isTTY && process.stderr.write(CLEAR_LINE + text));
  const onProgress = (rows: number): void => show(`${counted(rows, 'row')} read…`);
  await withStore(async (visit) => {
    const run = (path: string): Promise<ImportReport> =>
      importFile(visit, path, { ...options, onProgress }).finally(() => show(''));
    // The file is read more than once, which a pipe cannot be.
    print(
      await (stats?.isFile() ? run(file) : withSpooled(stats ? createReadStream(file) : process.stdin, undefined, run)),
      options,
    );
  });
}

function print(report: ImportReport, options: ImportOptions): void {
  const { ignoredColumns, notices, errors, invalidRows } = report;
  if (ignoredColumns.length > 0) console.log(printable(`Ignored columns: ${ignoredColumns.join(', ')}.`));
  for (const notice of notices) console.log(printable(notice));
  for (const fault of errors) console.error(printable(describeFault(fault)));
  const unlisted = invalidRows - new Set(errors.map(({ line }) => line)).size;
  if (unlisted > 0) console.error(`…and ${counted(unlisted, 'more bad row')}.`);

  if (hasFailed(report, options)) {
    console.error(
      `Nothing was imported, because of ${counted(invalidRows, 'bad row')}. To import the rest, add --skip-invalid.`,
    );
    process.exitCode = 1;
    return;
  }
  const others: readonly [number, string, string][] = [
    [report.updated, 'player', 'updated'],
    [report.unchanged, 'player', 'unchanged'],
    [report.teamsCreated, 'team', 'created'],
    [report.membershipsAdded, 'membership', 'added'],
    [report.goalkeepersSkipped, 'goalkeeper', 'skipped'],
    [invalidRows, 'bad row', 'skipped'],
  ];
  const parts = others.filter(([count]) => count > 0).map(([count, noun, verb]) => `, ${counted(count, noun)} ${verb}`);
  console.log(
    `${report.stored ? 'Imported' : 'Dry run, nothing stored'}: ${counted(report.created, 'player')} created${parts.join('')}.`,
  );
}
