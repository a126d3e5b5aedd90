import type { PlayerPatch } from '../../domain/player-input.js';
import type { SheetColumn } from './columns.js';
import type { Details } from './detail-cells.js';
import type { Header } from './header.js';
import type { PositionWord } from './positions.js';
import type { Reading, Warning } from './reading.js';

type Decided =
  | 'sport'
  | 'startingSport'
  | 'isMatchedByName'
  | 'defaults'
  | 'isRemembered'
  | 'notices'
  | 'advice'
  | 'questions'
  | 'learned'
  | 'replacedTags';

/** Everything that is decided about a sheet before its rows are parsed, with or without `--adopt`. */
export interface Layout extends Pick<Reading, Decided> {
  readonly header: Header;
  readonly columns: readonly SheetColumn[];
  /** Whether a cell with one position says that there are no others. */
  readonly listsAllPositions: boolean;
  /** Name columns that are not among `columns`. They are compared with the stored names, but never written. */
  readonly readOnlyNames?: readonly SheetColumn[];
  /** What every row sets, to take back what an earlier import misread. */
  readonly retraction?: PlayerPatch;
  /** Whether `--scale` has set the scale, so that `--adopt` would not widen it. */
  readonly isScaleFixed?: boolean;
  /** The indexes of the columns that only count the rows, and so do not tell two rows apart. */
  readonly counters?: readonly number[];
  positionsIn(cell: string): readonly PositionWord[];
  /** Parses a numeric cell that is not blank. Undefined omits the value, and a string fails validation. */
  numberIn(cell: string, column: SheetColumn, warnings: Warning[]): number | string | undefined;
  detailsIn(cells: readonly string[], warnings: Warning[]): Details;
  /** Gives a reason if the row is not a player, such as a total. */
  reasonToSkip?(cells: readonly string[], name: string): string | undefined;
}
