// Collects what the plan must know of all the rows before it plans the first. This takes a separate pass over the file,
// which needs no database and so runs before the transaction.

import { overLimit } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import type { Reading } from '../3-reading/reading.js';
import { badChoice, type Choices } from './choices.js';
import { NameIndex } from './name-index.js';
import { teamKeyOf } from './team-planner.js';

export interface Prescan {
  /** Undefined unless rows are matched by name. */
  readonly names: NameIndex | undefined;
  /** The key of every cell that names a team. */
  readonly teamCells: ReadonlySet<string>;
}

export async function prescan(reading: Reading, choices: Choices): Promise<Prescan> {
  if (choices.syncTeams && !reading.hasTeams)
    throw badChoice('--sync-teams needs a column of teams, and the sheet has none. Name one with --map COLUMN=team.');
  const names = reading.isMatchedByName ? new NameIndex(reading, choices) : undefined;
  const teamCells = new Set<string>();
  const { newLines, skippedLines, keptNameLines } = choices;
  const unseenLines = new Set([...newLines, ...skippedLines, ...keptNameLines]);
  if (!names && !reading.hasTeams && unseenLines.size === 0) return { names, teamCells };

  for await (const batch of reading.batches()) {
    for (const row of batch) {
      names?.add(row);
      unseenLines.delete(row.line);
      if (row.kind !== 'player' || skippedLines.has(row.line)) continue;
      for (const cell of row.teams?.value ?? []) teamCells.add(teamKeyOf(cell));
    }
    if (teamCells.size > LIMITS.teamsInImport) throw overLimit('teams in one import', LIMITS.teamsInImport);
  }
  for (const line of unseenLines) {
    const name = newLines.has(line) ? 'new' : skippedLines.has(line) ? 'skip' : 'keep-name';
    throw badChoice(`--${name} names line ${line}, but no row starts there.`);
  }
  return { names, teamCells };
}
