// The input and output of stage 3. A reading is how a sheet is interpreted, with its rows parsed and validated.

import { hash } from 'node:crypto';
import type { AttributeName } from '../../domain/attributes.js';
import { foldCase } from '../../domain/fold.js';
import { NEEDS_A_SKILL, type PlayerPatch } from '../../domain/player-input.js';
import type { RememberedReading } from '../../domain/readings.js';
import type { Position, SkillName, Sport } from '../../domain/sport/sport.js';
import type { FileOptions } from '../1-file/open-file.js';
import type { Question } from './question.js';

export interface ReadOptions extends FileOptions {
  readonly adopt?: boolean;
  readonly match?: 'id' | 'name';
  /** Pairs such as `sprint_speed=speed`. */
  readonly map?: readonly string[];
  /** Pairs such as `Libero=defender`. */
  readonly position?: readonly string[];
  /** Pairs such as `Advanced=3`. */
  readonly value?: readonly string[];
  /** A range such as `1-10`. */
  readonly scale?: string;
  /** The shipped sport that an unused roster starts from. */
  readonly sport?: string;
  /** A squad that every row joins, besides any teams that its cells name. */
  readonly team?: string;
  /** The kinds of question whose current reading is right. */
  readonly confirm?: readonly string[];
  /** The lines of `--skip`, which must not shape the sport. */
  readonly skippedLines?: ReadonlySet<number>;
  readonly ignoreIds?: boolean;
  readonly rename?: boolean;
}

/** All that this stage knows of the roster. It is loaded beforehand, as the worker thread has no database. */
export interface RosterState {
  readonly sport: Sport;
  /** Whether it has no players and was never given a sport, so that a sheet may choose one. */
  readonly isUnused: boolean;
  /** A sample of the stored players' values. */
  readonly someRatings: readonly number[];
  readonly remembered: readonly RememberedReading[];
}

export interface RowError {
  readonly line: number;
  /** As the file's header spells it. */
  readonly column?: string;
  readonly value?: string;
  readonly message: string;
  /** The key by which the report groups errors. */
  readonly cause: string;
  /** Whether the report lists only the first row with this cause, and a count. */
  readonly isListedOnce?: boolean;
  /** Whether `--adopt` would accept the row. */
  readonly isAdoptable?: boolean;
}

/** This stage checks a new player's skills. The plan checks any other's, once the stored skills are known. */
export function missingSkillError(isUpdate: boolean): Omit<RowError, 'line'> {
  const message = `${isUpdate ? 'The row would remove every skill' : 'No skill has a value'}. ${NEEDS_A_SKILL}`;
  return { message, cause: 'no skill', isAdoptable: true };
}

/** Describes an adjustment to a row or a cell. The report groups warnings by `message`. */
export interface Warning {
  readonly message: string;
  readonly value?: string;
}

/** A cell that the plan validates against the roster. It keeps its column for the error. */
interface Cell<Value> {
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
  /** The player's name, even if it comes from a column that is not written. */
  readonly name?: string;
  readonly id?: Cell<string>;
  readonly words?: readonly WordReading[];
  readonly warnings?: readonly Warning[];
}

export interface PlayerRow extends AnyRow {
  readonly kind: 'player';
  /** Has only the fields that the row sets. */
  readonly patch: PlayerPatch;
  /** Each cell names one team, or possibly several. */
  readonly teams?: Cell<readonly string[]>;
  /** The shirt number in the row's teams. Null removes it. */
  readonly number?: number | null;
  /** When matching by name: every cell but the name, the team and a row counter, joined, to detect duplicate rows. */
  readonly rest?: string;
}

export type ParsedRow =
  | PlayerRow
  | (AnyRow & { readonly kind: 'goalkeeper'; readonly name: string })
  | (AnyRow & { readonly kind: 'skipped' })
  | (AnyRow & { readonly kind: 'invalid'; readonly errors: readonly RowError[] });

/** A digest, as it is remembered. */
export function tagKeyOf(tag: string): string {
  return hash('sha256', foldCase(tag), 'base64url').slice(0, 8);
}

export interface ColumnReading {
  readonly column: string;
  /** What `--map` calls the column, if it has no heading. */
  readonly name?: string;
  /** As `--map` would say it, or null if the column is ignored. */
  readonly readAs: string | null;
  readonly guessed: boolean;
  readonly reason?: string;
}

export interface Reading {
  /** The sport that the rows are in, which under `--adopt` the roster may not have yet. */
  readonly sport: Sport;
  /** The sport that `sport` extends. */
  readonly startingSport: Sport;
  readonly isAdopting: boolean;
  /** If so, a row without an id may still match a stored player, and so need not be complete. */
  readonly isMatchedByName: boolean;
  /** Whether a row may rename the player that it matches. */
  readonly mayRename: boolean;
  /** Whether the header is that of an export, whose ids come from a roster and are not the sheet's own numbering. */
  readonly isExport: boolean;
  /** Whether the sheet is of a kind that was adopted before, so that it needs no `--adopt`. */
  readonly isRemembered: boolean;
  /** The default values of a new player. */
  readonly defaults: PlayerPatch;
  /** The fields that the sheet has columns for. */
  readonly fields: { readonly attributes: readonly AttributeName[]; readonly skills: readonly SkillName[] };
  readonly hasTeams: boolean;
  /** If set, a row's tags replace only the tags with these keys. A column of genders leaves `guest` alone. */
  readonly replacedTags?: ReadonlySet<string>;
  readonly columns: readonly ColumnReading[];
  readonly notices: readonly string[];
  readonly advice: readonly string[];
  readonly questions: readonly Question[];
  /** What the roster should remember of this sheet, if it is imported. */
  readonly learned: readonly RememberedReading[];
  /** Streams the rows from the start, a few hundred at a time, or fewer if they are long. Each call is a new pass. */
  batches(): AsyncIterable<readonly ParsedRow[]>;
}
