// A sheet, understood: what src/sheets/ makes of a file, and what the store then takes in.

import type { AttributeName } from '../../domain/attributes.js';
import type { PlayerPatch } from '../../domain/player-input.js';
import type { Position, SkillName, Sport } from '../../domain/sport/sport.js';

export interface RowFault {
  readonly line: number;
  /** As the file's header spells it. */
  readonly column?: string;
  readonly value?: string;
  readonly message: string;
  /** How many rows have this very fault, where it is listed only for the first. */
  readonly rows?: number;
}

/** A fault, with what the report needs to sum it up. */
export interface Objection extends RowFault {
  /** The same for faults that have one reason. */
  readonly cause: string;
  /** Whether the first row with this cause stands for them all. */
  readonly isListedOnce?: boolean;
  /** Whether `--adopt` would take the row. */
  readonly isAdoptable?: boolean;
}

/** A change made to a row or a cell while reading it. The report gives each `what` once. */
export interface Remark {
  readonly what: string;
  readonly value?: string;
}

/** A cell whose fault only the database can find. */
export interface Cell<Value> {
  readonly value: Value;
  readonly column: string;
}

export interface WordReading {
  readonly word: string;
  readonly readAs: Position | null;
  readonly guessed: boolean;
}

interface AnyRow {
  readonly line: number;
  readonly words?: readonly WordReading[];
  readonly remarks?: readonly Remark[];
}

export interface PlayerRow extends AnyRow {
  readonly kind: 'player';
  /** Has only what the row says. */
  readonly patch: PlayerPatch;
  /** Whom the row is about, even where its name is not to be written. */
  readonly name?: string;
  readonly id?: Cell<string>;
  /** Each names a team, or perhaps several. */
  readonly teams?: Cell<readonly string[]>;
  /** Where rows are matched by name, the cells other than the name and the team, as one text. */
  readonly rest?: string;
}

export type ImportRow =
  | PlayerRow
  | (AnyRow & { readonly kind: 'goalkeeper'; readonly name: string })
  | (AnyRow & { readonly kind: 'skipped' })
  | (AnyRow & { readonly kind: 'invalid'; readonly faults: readonly Objection[] });

export interface ColumnReading {
  readonly column: string;
  /** As `--map` would say it, or null if the column is ignored. */
  readonly readAs: string | null;
  readonly guessed: boolean;
  readonly reason?: string;
}

export interface Reading {
  /** The sport that the rows are in, which under `--adopt` the roster may not have yet. */
  readonly sport: Sport;
  /** The sport that `sport` was grown from. */
  readonly startingSport: Sport;
  readonly isAdopting: boolean;
  readonly match: 'id' | 'name';
  /** Whether a row may give its id's player any name. */
  readonly mayRename: boolean;
  /** Whether the header is that of an export, whose ids are some roster's and no numbering of the sheet's own. */
  readonly isExport: boolean;
  /** What a new player has where its row says nothing. */
  readonly defaults: PlayerPatch;
  /** What the rows can say of a player. */
  readonly stated: { readonly attributes: readonly AttributeName[]; readonly skills: readonly SkillName[] };
  readonly columns: readonly ColumnReading[];
  readonly notices: readonly string[];
  readonly advice: readonly string[];
  /** Streams the rows from the start, a few hundred at a time, or fewer if they are long. It can be called again. */
  batches(): AsyncIterable<readonly ImportRow[]>;
}
