// What an import must know of all its rows before it stores the first. It takes a pass of its own, which needs no
// database and so is made before the transaction.

import { overLimit } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import type { Reading } from '../3-reading/reading.js';
import { SheetPeople } from './name-index.js';
import { namesTeams, teamKeyOf } from './team-planner.js';

export interface RowSurvey {
  /** Where rows are matched by name. */
  readonly people: SheetPeople | undefined;
  /** The key of every cell that names a team. */
  readonly teamCells: ReadonlySet<string>;
}

export async function surveyRows(reading: Reading): Promise<RowSurvey> {
  const people = reading.match === 'name' ? new SheetPeople(reading) : undefined;
  const teamCells = new Set<string>();
  if (!people && !namesTeams(reading)) return { people, teamCells };

  for await (const batch of reading.batches()) {
    for (const row of batch) {
      if (row.kind !== 'player') continue;
      people?.add(row);
      for (const cell of row.teams?.value ?? []) teamCells.add(teamKeyOf(cell));
    }
    if (teamCells.size > LIMITS.teamsInImport) throw overLimit('teams in one import', LIMITS.teamsInImport);
  }
  people?.finish();
  return { people, teamCells };
}
