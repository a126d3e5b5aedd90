// `teamsheet backup` and `teamsheet restore`.

import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { counted } from '../../domain/counted.js';
import { BACKUP_START, type RowCounts } from '../../store/backup/format.js';
import { restoreBackup } from '../../store/backup/restore.js';
import { writeBackup } from '../../store/backup/write.js';
import { writeAtomically } from '../output-file.js';
import { withStore } from '../with-store.js';

function summary({ players = 0, teams = 0 }: RowCounts): string {
  return `${counted(players, 'player')} and ${counted(teams, 'team')}`;
}

/** A backup changes nothing, so it does not migrate. */
export function backup(path: string): Promise<void> {
  return withStore({ mustExist: true, onlyReads: true, prepare: (store) => store.assertReady() }, async (store) => {
    const counts = await writeAtomically(path, BACKUP_START, (file) =>
      writeBackup(store, (line) => file.appendFile(`${line}\n`)),
    );
    console.log(`Backed up ${summary(counts)} to ${path}.`);
  });
}

export async function restore(path: string): Promise<void> {
  if ((await stat(path)).isDirectory()) throw new Error(`${path} is a folder, not a backup.`);
  await withStore({}, async (store) =>
    console.log(`Restored ${summary(await restoreBackup(store, () => linesOf(path)))} from ${path}.`),
  );
}

/** Reads lines with backpressure. readline would read far ahead of the database, and fill the memory. */
async function* linesOf(path: string): AsyncGenerator<string> {
  let rest = '';
  for await (const chunk of createReadStream(path, 'utf8') as AsyncIterable<string>) {
    const lines = chunk.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    yield* lines.map((line) => line.trimEnd());
  }
  if (rest !== '') yield rest;
}
