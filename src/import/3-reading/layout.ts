// What reading a row needs to know of its sheet.

import type { Sport } from '../../domain/sport/sport.js';
import type { SheetColumn } from './columns.js';
import type { PositionWord } from './positions.js';
import type { Remark } from './reading.js';

/** How a sheet's lines are to be read. */
export interface Layout {
  readonly sport: Sport;
  readonly columns: readonly SheetColumn[];
  readonly separator: string | undefined;
  /** Whether a row without an id may still be about a stored player, and so need not be complete. */
  readonly isMatchedByName: boolean;
  /** Whether a cell with one position says that there are no others. */
  readonly listsAllPositions: boolean;
  /** The columns that name the player, where those are not among `columns`. They are checked, but not written. */
  readonly witnesses?: readonly SheetColumn[];
  positionsIn(cell: string): readonly PositionWord[];
  /** The value of a numeric cell that is not blank. Undefined leaves it out, and text is refused. */
  numberIn(cell: string, column: SheetColumn, remarks: Remark[]): number | string | undefined;
  /** Why a line is no player's, if it is not. */
  reasonToSkip?(cells: readonly string[], name: string): string | undefined;
}
