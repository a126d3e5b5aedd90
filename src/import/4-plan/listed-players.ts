// Tracks which stored players a sheet lists, so that the others can be reported as missing.

import { parseId } from '../../domain/ids.js';
import { LIMITS } from '../../domain/limits.js';
import type { ParsedRow } from '../3-reading/reading.js';
import { IdSet } from './id-set.js';
import { shortKeyOf, tooManyToMatch } from './name-index.js';

export class ListedPlayers {
  /** The players of the rows that are imported. */
  readonly imported = new IdSet();
  /** The new names of those on a team that the sheet renames, which a dry run would not find in the database. */
  readonly newNames = new Map<number, string>();
  private readonly leftOutIds = new IdSet();
  private readonly leftOutNames = new Set<string>();

  constructor(private readonly isMatchedByName: boolean) {}

  /** A row that is invalid or skipped leaves its player alone: neither missing, nor removed from a team. */
  leaveOut({ id, name }: ParsedRow): void {
    if (!this.isMatchedByName) this.leftOutIds.add(parseId(id?.value ?? '') ?? 0);
    else if (name && this.leftOutNames.add(shortKeyOf(name)).size > LIMITS.rowsMatchedByName)
      throw tooManyToMatch('rows', LIMITS.rowsMatchedByName);
  }

  isLeftOut(id: number, name: string): boolean {
    return this.leftOutIds.has(id) || (this.leftOutNames.size > 0 && this.leftOutNames.has(shortKeyOf(name)));
  }

  isAbsent(id: number, name: string): boolean {
    return !this.imported.has(id) && !this.isLeftOut(id, name);
  }
}
