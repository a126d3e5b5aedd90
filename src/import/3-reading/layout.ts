import type { SheetColumn } from './columns.js';
import type { Header } from './header.js';
import type { PositionWord } from './positions.js';
import type { Reading, Warning } from './reading.js';

/** Everything that is decided about a sheet before its rows are parsed, with or without `--adopt`. */
export interface Layout extends Pick<Reading, 'sport' | 'startingSport' | 'isMatchedByName' | 'notices' | 'advice'> {
  readonly header: Header;
  readonly columns: readonly SheetColumn[];
  /** Whether a cell with one position says that there are no others. */
  readonly listsAllPositions: boolean;
  /** Name columns that are not among `columns`. They are compared with the stored names, but never written. */
  readonly readOnlyNames?: readonly SheetColumn[];
  positionsIn(cell: string): readonly PositionWord[];
  /** Parses a numeric cell that is not blank. Undefined omits the value, and a string fails validation. */
  numberIn(cell: string, column: SheetColumn, warnings: Warning[]): number | string | undefined;
  /** Gives a reason if the row is not a player, such as a total. */
  reasonToSkip?(cells: readonly string[], name: string): string | undefined;
}
