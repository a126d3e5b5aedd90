// Decides which skill each rating column of an adopted sheet is, what its cells are worth, and the scale that holds them.

import { PLAYER_ATTRIBUTES } from '../../../domain/attributes.js';
import { Checker } from '../../../domain/checker.js';
import { rounded } from '../../../domain/decimals.js';
import { LIMITS } from '../../../domain/limits.js';
import { OVERALL, type Sport } from '../../../domain/sport/sport.js';
import type { SheetColumn } from '../columns.js';
import { type DecimalMark, parseFormattedNumber } from '../numbers.js';
import type { Warning } from '../reading.js';
import { levelOf, type WordValues } from '../word-values.js';
import { emptyRange, type NumberRange, profileOf, type SheetProfile, widen } from './profile.js';
import type { SportBuilder } from './sport-builder.js';

/** On a scale up to this, rounding a mean to a whole number makes most players equal. */
const SHORT_SCALE = 20;

export class SheetRatings {
  constructor(
    private readonly sheet: SheetProfile,
    private readonly marks: readonly DecimalMark[],
    private readonly values: WordValues,
  ) {}

  /** Null if `--value` leaves the cell out, and undefined if it is not a rating. */
  valueIn(cell: string, { index, role, pivot }: SheetColumn): number | null | undefined {
    const given = role === 'skill' ? this.values.of(cell) : undefined;
    if (given === null) return null;
    const isWorded = role === 'skill' && !profileOf(this.sheet, index).isNumeric;
    const value =
      typeof given === 'number'
        ? given
        : (parseFormattedNumber(cell)?.value[this.marks[index] ?? '.'] ?? (isWorded ? levelOf(cell) : undefined));
    return pivot === undefined || value === undefined ? value : rounded(pivot - value, LIMITS.decimals);
  }

  rangeOf(column: SheetColumn): NumberRange {
    const { values, ranges, isComplete, numbers } = profileOf(this.sheet, column.index);
    const { min, max, decimals } = ranges[this.marks[column.index] ?? '.'];
    const { pivot } = column;
    const written = pivot === undefined ? { min, max, decimals } : { min: pivot - max, max: pivot - min, decimals };
    const range = isComplete || numbers === 0 ? emptyRange() : written;
    for (const cell of values.keys()) {
      const value = this.valueIn(cell, column);
      if (typeof value === 'number') widen(range, value);
    }
    return range;
  }

  /** Gives the column its skill in the sport, which grows to hold it. `pivot` is the one that it had before, if any. */
  adopt(found: SheetColumn, builder: SportBuilder, pivot: number | undefined): SheetColumn {
    const { index, heading, skill = heading, isMapped, isRemembered, isGuess, isReversed } = found;
    const column = isReversed ? { ...found, pivot: pivot ?? this.pivotOf(found, builder) } : found;
    const range = this.rangeOf(column);
    // A skill that is still its column's heading is new, even if it is spelt much like another.
    const isNew = !isMapped && !isRemembered && skill === heading && skill !== OVERALL && isGuess === true;
    if (isNew && !builder.admits(range)) return { index, heading, isGuess, reason: 'off the scale' };
    const name = builder.add('skill', skill, isNew);
    if (!name) return { index, heading, reason: `a sport has ${LIMITS.skills} skills at most` };
    builder.widen(range);
    return { ...column, skill: name };
  }

  /** A reversed value is the pivot less the cell, so that the best and the worst change places. */
  private pivotOf(column: SheetColumn, { isScaleFixed, sport }: SportBuilder): number | undefined {
    const { min, max } = isScaleFixed ? sport.scale : this.rangeOf(column);
    return min > max ? undefined : rounded(min + max, LIMITS.decimals);
  }

  /** Where `overall` is a mean, it needs one decimal more than the ratings have. Decimals change a roster's schema. */
  keepMeansApart(columns: readonly SheetColumn[], builder: SportBuilder, isUnused: boolean): void {
    const skills = columns.filter(({ role }) => role === 'skill');
    if (skills.length < 2 || skills.some(({ skill }) => skill === OVERALL)) return;
    const ranges = skills.map((column) => this.rangeOf(column)).filter(({ min, max }) => min <= max);
    if (ranges.length < 2 || !(isUnused || ranges.every(({ max }) => max <= SHORT_SCALE))) return;
    for (const range of ranges) builder.widen({ ...range, decimals: Math.min(range.decimals + 1, LIMITS.decimals) });
  }

  /**
   * A cell that is not a number, or is out of range, is omitted with a warning. The stored value is then kept.
   * With `isStrict`, a rating off the scale is returned as text, and so fails validation.
   */
  numberIn(
    cell: string,
    column: SheetColumn,
    sport: Sport,
    isStrict: boolean,
    warnings: Warning[],
  ): number | string | undefined {
    const { role, heading } = column;
    const written = this.valueIn(cell, column);
    if (written === null) return undefined;
    if (role === 'skill' && this.values.of(cell) !== undefined && parseFormattedNumber(cell))
      warnings.push({ message: `Replaced in the column "${heading}", as --value has said`, value: cell });
    const value = written === undefined ? undefined : rounded(written, LIMITS.decimals);
    const check = new Checker();
    if (role !== 'skill') PLAYER_ATTRIBUTES[role as 'cost'].read(check, value, [], sport);
    else check.number(value, [], sport.scale);

    if (check.faults.length > 0 && isStrict && role === 'skill' && value !== undefined) return cell;
    if (check.faults.length > 0) {
      warnings.push({
        message: `Left out of the column "${heading}", as ${value === undefined ? 'not a number' : 'out of range'}`,
        value: cell,
      });
      return undefined;
    }
    if (value !== written)
      warnings.push({ message: `Rounded to ${LIMITS.decimals} decimals in the column "${heading}"`, value: cell });
    return value;
  }
}
