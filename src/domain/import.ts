import type { PlayerPatch } from './player-input.js';

export interface RowFault {
  readonly line: number;
  /** As the file's header spells it. */
  readonly column?: string;
  readonly value?: string;
  readonly message: string;
}

/** A cell whose fault only the database can find. */
export interface Cell<Value> {
  readonly value: Value;
  readonly column: string;
}

export interface PlayerRow {
  readonly kind: 'player';
  readonly line: number;
  /** Complete, unless there is an `id`. */
  readonly patch: PlayerPatch;
  readonly id?: Cell<string>;
  readonly team?: Cell<string>;
}

/** One row of a roster spreadsheet, understood. */
export type ImportRow =
  | PlayerRow
  | { readonly kind: 'goalkeeper'; readonly line: number; readonly name: string }
  | { readonly kind: 'invalid'; readonly faults: readonly RowFault[] };

/** The counts are complete; the lists hold only the first of their kind. */
export const MOST_LISTED = 100;

export interface ImportReport {
  /** False after a dry run, and when bad rows stopped the import. The counts then say what would have happened. */
  stored: boolean;
  created: number;
  updated: number;
  unchanged: number;
  teamsCreated: number;
  membershipsAdded: number;
  goalkeepersSkipped: number;
  invalidRows: number;
  errors: RowFault[];
  ignoredColumns: readonly string[];
  notices: string[];
}

export function describeFault({ line, column, message }: RowFault): string {
  return `Line ${line}${column === undefined ? '' : `, column "${column}"`}: ${message}`;
}
