// What the questions are asked about, and the form in which each is raised.

import { quote } from '../../../domain/errors.js';
import type { Sport } from '../../../domain/sport/sport.js';
import type { CandidateColumn, ColumnRoles } from '../adopt/column-roles.js';
import type { FullerSheet } from '../adopt/fuller-sheets.js';
import type { SheetPositions } from '../adopt/sheet-positions.js';
import type { SheetRatings } from '../adopt/sheet-ratings.js';
import { nameOfColumn, type SheetColumn } from '../columns.js';
import type { Answer, Parameter } from '../question.js';
import type { RosterState } from '../reading.js';

/** An adopted sheet as it has been read. */
export interface Survey {
  /** The squads that `--team` gave to sheets of this kind, if this one has no team. */
  readonly earlierSquads: readonly string[];
  readonly columns: readonly CandidateColumn[];
  readonly roles: ColumnRoles;
  readonly sport: Sport;
  readonly roster: RosterState;
  readonly ratings: SheetRatings;
  readonly positions: SheetPositions;
  readonly fuller: readonly FullerSheet[];
}

export interface Doubt {
  /** The columns in doubt. Once `--confirm` has covered them all, the question is not asked again. */
  readonly about: readonly SheetColumn[];
  readonly message: string;
  /** The other readings, the likeliest first. */
  readonly answers: readonly Answer[];
  /** The label of the answer that confirms the current reading. Without it, one of `answers` does. */
  readonly asItIs?: string;
  /** Whether this import's options answer it in a way that leaves the doubt in place, so that it counts as confirmed. */
  readonly isAnswered?: boolean;
}

/** More answers than this are not read. */
export const MAX_CHOICES = 4;

export function mapTo(column: SheetColumn, field: string): Parameter {
  return ['map', `${nameOfColumn(column)}=${field}`];
}

export function titleOf(column: SheetColumn): string {
  return `"${quote(nameOfColumn(column))}"`;
}

export function listOf(texts: readonly string[]): string {
  return [...texts.slice(0, MAX_CHOICES), ...(texts.length > MAX_CHOICES ? ['…'] : [])].join(', ');
}

export function examplesIn({ profile }: CandidateColumn): string {
  return listOf([...profile.values.keys()].slice(0, MAX_CHOICES + 1).map(quote));
}

/** The columns that the import left out by its own judgement, and that hold something. Contact details are never offered. */
export function unreadColumns({ columns }: Survey): CandidateColumn[] {
  return columns.filter(
    ({ role, isMapped, isPassedOver, reason, profile }) =>
      !role && !isMapped && !isPassedOver && reason !== 'contact details' && profile.filled > 0,
  );
}
