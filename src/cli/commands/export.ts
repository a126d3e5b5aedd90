import { pipeline } from 'node:stream/promises';
import { HEADER } from '../../csv/write.js';
import { fixedRunner } from '../../graphql/fixed.js';
import { Operations } from '../../graphql/operations.js';
import { createSchema } from '../../graphql/schema.js';
import { exportRoster } from '../../server/export.js';
import { writeWhole } from '../output-file.js';
import { withStore } from '../with-store.js';

export function exportTo(path: string | undefined): Promise<void> {
  return withStore(
    async (visit) => {
      const csv = await exportRoster(fixedRunner(new Operations(createSchema()), visit));
      if (path === undefined || path === '-') return pipeline(csv, process.stdout, { end: false });
      await writeWhole(path, HEADER, async (file) => {
        for await (const chunk of csv) await file.appendFile(chunk);
      });
    },
    { mustExist: true },
  );
}
