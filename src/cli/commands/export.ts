import { pipeline } from 'node:stream/promises';
import { EXPORT_START, exportRoster } from '../../export/export-roster.js';
import { writeAtomically } from '../output-file.js';
import { withContext } from '../with-context.js';

export function exportTo(path: string | undefined, { teams }: { teams?: boolean }): Promise<void> {
  return withContext({ mustExist: true, onlyReads: true }, async (context) => {
    const csv = await exportRoster(context, teams);
    if (path === undefined || path === '-') return pipeline(csv, process.stdout, { end: false });
    await writeAtomically(path, EXPORT_START, async (file) => {
      for await (const chunk of csv) await file.appendFile(chunk);
    });
  });
}
