// Parses the cells of a row that hold its availability, its tags and its shirt number. A bad one is only a warning.

import { PLAYER_ATTRIBUTES } from '../../domain/attributes.js';
import { Checker } from '../../domain/checker.js';
import { foldCase } from '../../domain/fold.js';
import { LIMITS } from '../../domain/limits.js';
import { spelling } from '../../domain/sport/names.js';
import type { Sport } from '../../domain/sport/sport.js';
import { unreadable } from '../1-file/errors.js';
import { profileOf, type SheetProfile } from './adopt/profile.js';
import { availabilityReader, replyIn } from './availability.js';
import { isBlank, parseName, splitNames, toHalfWidth } from './cells.js';
import { columnFor, isTeamColumn, type SheetColumn } from './columns.js';
import type { Memory } from './memory.js';
import { tagKeyOf, type Warning } from './reading.js';
import type { WordValues } from './word-values.js';

const MAX_REMEMBERED_TAGS = 200;

/** A member is undefined if the row does not set it. */
export interface Details {
  readonly available?: boolean;
  readonly tags?: readonly string[];
  readonly number?: number | null;
}

export function parseShirtNumber(cell: string): number | undefined {
  const digits = /^#?(\d{1,3})([.,]0)?$/.exec(toHalfWidth(cell))?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** In an export a tag may be any text, such as `NA` or `a, b`. */
export function tagsIn(cell: string, isExport: boolean): string[] {
  if (isExport) return splitNames(parseName(cell));
  return isBlank(cell) ? [] : splitNames(parseName(/[;"]/.test(cell) ? cell : cell.replaceAll(',', ';')));
}

export function areValidTags(tags: readonly string[], sport: Sport): boolean {
  const check = new Checker();
  PLAYER_ATTRIBUTES.tags.read(check, withoutRepeats(tags), [], sport);
  return check.faults.length === 0;
}

function withoutRepeats(tags: readonly string[]): string[] {
  return tags.length < 2 ? [...tags] : [...new Map(tags.map((tag) => [foldCase(tag), tag])).values()];
}

/** The keys of the tags that the sheet's columns give, or gave in an earlier import. Undefined if one is headed `tags`. */
export function replacedTagsOf(
  columns: readonly SheetColumn[],
  sheet: SheetProfile,
  memory: Memory,
): Set<string> | undefined {
  const tagColumns = columns.filter(({ role }) => role === 'tags');
  if (tagColumns.some(({ heading }) => spelling(heading) === 'tags')) return undefined;
  return new Set(
    tagColumns.flatMap(({ index, heading }) => {
      const tags = [heading, ...profileOf(sheet, index).values.keys()].flatMap((cell) => tagsIn(cell, false));
      const keys = [...new Set([...tags.map(tagKeyOf), ...(memory.recall('tags', spelling(heading)) ?? [])])];
      memory.learn('tags', spelling(heading), keys.slice(0, MAX_REMEMBERED_TAGS));
      return keys;
    }),
  );
}

export function detailsParser(
  columns: readonly SheetColumn[],
  sheet: SheetProfile,
  { values, sport, isExport, team }: { values: WordValues; sport: Sport; isExport: boolean; team: string | undefined },
): (cells: readonly string[], warnings: Warning[]) => Details {
  const cellsOf = ({ index }: SheetColumn): string[] => [...profileOf(sheet, index).values.keys()];
  const attendance = columns
    .filter(({ role }) => role === 'available')
    .map((column) => ({
      ...column,
      // An export marks both answers, so a row that is added to it without one is available.
      read: availabilityReader(
        column,
        isExport ? ['yes', 'no', ...cellsOf(column)] : cellsOf(column),
        values,
        profileOf(sheet, column.index).filled < sheet.rows,
      ),
    }));
  // A yes-or-no column such as `Guest` gives its heading as the tag.
  const tagColumns = columns
    .filter(({ role }) => role === 'tags')
    .map((column) => {
      const isFlag =
        column.isMapped && cellsOf(column).every((cell) => ['yes', 'no', 'cross'].includes(replyIn(cell) ?? ''));
      const isMarked = availabilityReader(column, cellsOf(column), values);
      const read = (cell: string): string[] =>
        isFlag ? (!isBlank(cell) && isMarked(cell) ? [column.heading] : []) : tagsIn(cell, isExport);
      return { ...column, read };
    });
  const numberColumn = columnFor(columns, 'number');
  if (numberColumn && team === undefined && !columns.some(isTeamColumn)) {
    throw unreadable(
      `--map reads the column "${numberColumn.heading}" as a shirt number, which needs a team. Name its column with --map COLUMN=team.`,
    );
  }

  function availableIn(cells: readonly string[], warnings: Warning[]): boolean {
    return attendance.every(({ index, heading, read }) => {
      const cell = cells[index] ?? '';
      const isAvailable = read(cell);
      if (isAvailable === undefined && !isBlank(cell))
        warnings.push({ message: `Taken as available, though the column "${heading}" is unclear`, value: cell });
      return isAvailable ?? true;
    });
  }

  function validTagsIn(cells: readonly string[], warnings: Warning[]): string[] | undefined {
    const tags = withoutRepeats(tagColumns.flatMap(({ index, read }) => read(cells[index] ?? '')));
    if (areValidTags(tags, sport)) return tags;
    const message = `Left out the tags, as a player has up to ${LIMITS.tags}, of ${LIMITS.tagLength} characters at most`;
    return void warnings.push({ message, value: tags.join('; ') });
  }

  function numberIn({ index, heading }: SheetColumn, cells: readonly string[], warnings: Warning[]): Details['number'] {
    const cell = cells[index] ?? '';
    const number = isBlank(cell) ? null : parseShirtNumber(cell);
    if (number === undefined)
      warnings.push({ message: `Left out of the column "${heading}", as not a shirt number`, value: cell });
    return number;
  }

  return (cells, warnings) => {
    // A failed formula leaves a hole in the row, and then the stored value stays.
    const areRead = (some: readonly SheetColumn[]): boolean =>
      some.length > 0 && some.every(({ index }) => index in cells || index >= cells.length);
    return {
      available: areRead(attendance) ? availableIn(cells, warnings) : undefined,
      tags: areRead(tagColumns) ? validTagsIn(cells, warnings) : undefined,
      number: numberColumn && areRead([numberColumn]) ? numberIn(numberColumn, cells, warnings) : undefined,
    };
  };
}
