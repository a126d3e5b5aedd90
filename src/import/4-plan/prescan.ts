// Collects what the plan must know of all the rows before it plans the first. This takes a separate pass over the file,
// which needs no database and so runs before the transaction.

import { overLimit } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import type { Reading } from '../3-reading/reading.js';
import { NameIndex } from './name-index.js';
import { teamKeyOf } from './team-planner.js';

export interface Prescan {
  /** Undefined unless rows are matched by name. */
  readonly names: NameIndex | undefined;
  /** The key of every cell that names a team. */
  readonly teamCells: ReadonlySet<string>;
}

export async function prescan(reading: Reading): Promise<Prescan> {
  const names = reading.isMatchedByName ? new NameIndex(reading) : undefined;
  const teamCells = new Set<string>();
  if (!names && !reading.hasTeams) return { names, teamCells };

  for await (const batch of reading.batches()) {
    for (const row of batch) {
      if (row.kind !== 'player') continue;
      names?.add(row);
      for (const cell of row.teams?.value ?? []) teamCells.add(teamKeyOf(cell));
    }
    if (teamCells.size > LIMITS.teamsInImport) throw overLimit('teams in one import', LIMITS.teamsInImport);
  }
  names?.finish();
  return { names, teamCells };
}
