// Keeps track of which columns of an adopted sheet have been given a meaning, and finds the best one for each role.

import type { ColumnRole, Meaning, SheetColumn } from '../columns.js';
import { type HeadedRole, hintsAt, isAboutSomethingElse, kindOfNumber, rankOf } from '../vocabulary.js';
import type { ColumnSurvey, SheetSurvey } from './profile.js';

export interface OpenColumn extends SheetColumn {
  readonly survey: ColumnSurvey;
}

/** Codes for positions are few, where a place in a table is different on every row. */
const FEW = 15;

/** A sheet's columns, as each is given a meaning or a reason to be ignored. */
export class Claims {
  readonly columns: SheetColumn[];

  constructor(
    headings: readonly string[],
    readonly survey: SheetSurvey,
  ) {
    this.columns = headings.map((heading, index) => ({ index, heading }));
  }

  /** Those that are still to be settled. */
  open(): OpenColumn[] {
    return this.columns
      .filter(({ role, reason }) => !role && !reason)
      .map((column) => ({ ...column, survey: this.survey.columns[column.index] as ColumnSurvey }));
  }

  has(role: ColumnRole): boolean {
    return this.columns.some((column) => column.role === role);
  }

  hasSkill(name: string): boolean {
    return this.columns.some(({ skill }) => skill === name);
  }

  give({ index, heading, isGuess, isMapped, reason }: SheetColumn, meaning: Meaning): void {
    this.columns[index] = { index, heading, isGuess, isMapped, reason, ...meaning };
  }

  ignore({ index, heading, isGuess }: SheetColumn, reason: string): void {
    this.columns[index] = { index, heading, isGuess, reason };
  }

  isHeaded(role: HeadedRole, heading: string): boolean {
    return rankOf(role, heading) !== undefined;
  }

  /** The columns that may have a role: those with one of its headings, best first, and then guesses from one word. */
  all(role: HeadedRole, fits: (column: OpenColumn) => boolean, fitsAsGuess = fits): OpenColumn[] {
    const rank = ({ heading }: OpenColumn): number => rankOf(role, heading) ?? 0;
    const headed = this.open().filter((column) => this.isHeaded(role, column.heading) && fits(column));
    const isHinted = ({ heading }: OpenColumn): boolean =>
      !this.isHeaded(role, heading) &&
      hintsAt(role, heading) &&
      !isAboutSomethingElse(heading) &&
      !isOtherKind(role, heading);
    const hinted = this.open()
      .filter(isHinted)
      .map((column) => ({ ...column, isGuess: true }));
    return [...headed.sort((a, b) => rank(a) - rank(b)), ...hinted.filter(fitsAsGuess)];
  }

  best(...query: Parameters<Claims['all']>): OpenColumn | undefined {
    return this.all(...query)[0];
  }

  isFew({ survey }: OpenColumn): boolean {
    return survey.values.size <= Math.min(FEW, survey.filled / 2);
  }

  shareOfRows(test: (cells: readonly string[]) => boolean): number {
    const { sample } = this.survey;
    return sample.filter(({ cells }) => test(cells)).length / sample.length;
  }
}

/** `Player id` is no name, and `Club joined` no team. */
function isOtherKind(role: HeadedRole, heading: string): boolean {
  const kind = kindOfNumber(heading);
  return kind !== undefined && !(role === 'cost' && kind === 'money');
}
