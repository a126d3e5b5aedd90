// Tracks which columns have been assigned a role or ignored, and ranks the remaining candidates for each role.

import type { ColumnRole, Meaning, SheetColumn } from '../columns.js';
import { type HeadedRole, hintsAt, isAboutSomethingElse, isHeadingFor, kindOfNumber, rankOf } from '../vocabulary.js';
import type { WordValues } from '../word-values.js';
import { type ColumnProfile, profileOf, type SheetProfile } from './profile.js';

export interface CandidateColumn extends SheetColumn {
  readonly profile: ColumnProfile;
}

export class ColumnRoles {
  readonly columns: SheetColumn[];

  constructor(
    headings: readonly string[],
    readonly profile: SheetProfile,
    readonly values: WordValues,
  ) {
    this.columns = headings.map((heading, index) => ({ index, heading }));
  }

  /** The columns that have neither a role nor a reason to be ignored. */
  unassigned(): CandidateColumn[] {
    return this.withProfiles(this.columns.filter(({ role, reason }) => !role && !reason));
  }

  withProfiles(columns: readonly SheetColumn[] = this.columns): CandidateColumn[] {
    return columns.map((column) => ({ ...column, profile: profileOf(this.profile, column.index) }));
  }

  has(role: ColumnRole): boolean {
    return this.columns.some((column) => column.role === role);
  }

  hasSkill(name: string): boolean {
    return this.columns.some(({ skill }) => skill === name);
  }

  assign({ index, heading, isGuess, isMapped, reason }: SheetColumn, meaning: Meaning): void {
    this.columns[index] = { index, heading, isGuess, isMapped, reason, ...meaning };
  }

  ignore({ index, heading, isGuess, isMapped, isPassedOver }: SheetColumn, reason: string): void {
    this.columns[index] = { index, heading, isGuess, isMapped, isPassedOver, reason };
  }

  /** Columns with one of the role's known headings, best first, and then guesses from one word of a heading. */
  candidates(role: HeadedRole, fits: (column: CandidateColumn) => boolean, fitsAsGuess = fits): CandidateColumn[] {
    const rank = ({ heading }: CandidateColumn): number => rankOf(role, heading) ?? 0;
    const headed = this.unassigned().filter((column) => isHeadingFor(role, column.heading) && fits(column));
    const isHinted = ({ heading }: CandidateColumn): boolean =>
      !isHeadingFor(role, heading) &&
      hintsAt(role, heading) &&
      !isAboutSomethingElse(heading) &&
      !isOtherKind(role, heading);
    const hinted = this.unassigned()
      .filter(isHinted)
      .map((column) => ({ ...column, isGuess: true }));
    return [...headed.sort((a, b) => rank(a) - rank(b)), ...hinted.filter(fitsAsGuess)];
  }

  bestCandidate(...query: Parameters<ColumnRoles['candidates']>): CandidateColumn | undefined {
    return this.candidates(...query)[0];
  }

  shareOfRows(test: (cells: readonly string[]) => boolean): number {
    const { sample } = this.profile;
    return sample.filter(({ cells }) => test(cells)).length / sample.length;
  }
}

/** `Player id` is not a name, and `Club joined` is not a team. */
function isOtherKind(role: HeadedRole, heading: string): boolean {
  const kind = kindOfNumber(heading);
  return kind !== undefined && kind !== role && !(role === 'cost' && kind === 'money');
}
