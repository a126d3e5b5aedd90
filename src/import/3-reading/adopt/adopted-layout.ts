// The layout of a sheet under `--adopt`: its columns, its positions, and the sport that holds them.

import { PLAYER_ATTRIBUTES } from '../../../domain/attributes.js';
import { Checker } from '../../../domain/checker.js';
import { rounded } from '../../../domain/decimals.js';
import { quote } from '../../../domain/errors.js';
import { fold, tidySpaces } from '../../../domain/fold.js';
import { LIMITS } from '../../../domain/limits.js';
import { OVERALL, type Sport } from '../../../domain/sport/sport.js';
import { unreadable } from '../../1-file/errors.js';
import type { Row, Sheet } from '../../2-rows/grid.js';
import { assertMappedColumnsExist, isNameColumn, parseMapping, type SheetColumn } from '../columns.js';
import { byAnyHeadings, findHeader, rowsBelow } from '../header.js';
import type { Layout } from '../layout.js';
import { type DecimalMark, parseFormattedNumber } from '../numbers.js';
import type { ReadOptions, RosterState, Warning } from '../reading.js';
import { detectIdentityColumns, detectNumericColumns } from './detect-columns.js';
import { namedRows, nonPlayerRowDetector } from './non-player-rows.js';
import { decimalMarksOf, profileOf, profileSheet, type SheetProfile } from './profile.js';
import { adoptPositions } from './sheet-positions.js';
import type { SportBuilder } from './sport-builder.js';

export async function adoptedLayout(
  sheets: readonly Sheet[],
  roster: RosterState,
  options: ReadOptions,
): Promise<Layout> {
  const mapping = parseMapping(options.map ?? [], roster.sport, true);
  const header = await findHeader(sheets, byAnyHeadings(mapping, roster.sport));
  if (!header) throw unreadable('The file is empty.');
  const headings = distinctHeadings(header.headings);
  assertMappedColumnsExist(headings, mapping);
  const whole = await profileSheet(rowsBelow(header), header.headings);
  const firstRoles = detectIdentityColumns({ ...header, headings }, whole, mapping, roster.sport);
  if (!firstRoles.columns.some(isNameColumn)) {
    throw unreadable(
      `No column of line ${header.line} holds names. It has: ${quote(headings.join(', '))}. Name the one that does with --map COLUMN=name.`,
    );
  }

  const named = namedRows(firstRoles.columns, whole, rowsBelow(header));
  const sheet = named ? await profileSheet(named, header.headings) : whole;
  const roles = named ? detectIdentityColumns({ ...header, headings }, sheet, mapping, roster.sport) : firstRoles;

  const { builder, hasLists, positionsIn } = adoptPositions(roles.columns, sheet, roster, options.position ?? []);
  const { start } = builder;
  const decimalMarks = decimalMarksOf(sheet, header.grid.separator);
  const markOf = (index: number): DecimalMark => decimalMarks[index] ?? '.';
  const columns = detectNumericColumns(roles, start).map((column) => {
    if (column.role === 'id' && options.ignoreIds)
      return { index: column.index, heading: column.heading, reason: 'by --ignore-ids' };
    return column.role === 'skill' ? adoptSkill(column, builder, sheet, markOf(column.index)) : column;
  });
  const sport = builder.finish(
    (hasLists && !start.allowOtherPositions) || (!start.allowUnrated && (await hasUnrated(columns, rowsBelow(header)))),
  );

  const notices = columns.flatMap(({ index, heading, role }) => {
    const { ambiguous, marks } = profileOf(sheet, index);
    const isGuess = (role === 'skill' || role === 'cost') && ambiguous > 0 && marks['.'] + marks[','] === 0;
    return isGuess ? `In the column "${heading}", "${markOf(index)}" was taken to be the decimal mark.` : [];
  });
  return {
    header,
    startingSport: start,
    advice: [],
    notices: header.isMissing ? ['No header was found, so the first row was read as a player.', ...notices] : notices,
    sport,
    columns,
    isMatchedByName: options.match !== 'id',
    listsAllPositions: hasLists && sport.allowOtherPositions,
    positionsIn,
    numberIn: (cell, column, warnings) => numberIn(cell, column, markOf(column.index), sport, warnings),
    reasonToSkip: nonPlayerRowDetector(header, columns, positionsIn),
  };
}

/** A second `Yards` becomes `Yards #2`, so that each column can be mapped, and has a skill of its own. */
function distinctHeadings(headings: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return headings.map((text) => {
    const heading = tidySpaces(text);
    const count = (counts.get(fold(heading)) ?? 0) + 1;
    counts.set(fold(heading), count);
    return count > 1 && heading !== '' ? `${heading} #${count}` : heading;
  });
}

async function hasUnrated(columns: readonly SheetColumn[], rows: AsyncIterable<Row>): Promise<boolean> {
  const skills = columns.filter(({ role }) => role === 'skill');
  for await (const { cells } of rows)
    if (!skills.some(({ index }) => parseFormattedNumber(cells[index] ?? ''))) return true;
  return false;
}

function adoptSkill(column: SheetColumn, builder: SportBuilder, sheet: SheetProfile, mark: DecimalMark): SheetColumn {
  const { index, heading, skill = heading, isMapped } = column;
  // A skill that is still its column's heading is new, even if it is spelt much like another.
  const isNew = !isMapped && skill === heading && skill !== OVERALL && column.isGuess === true;
  const name = builder.add('skill', skill, isNew);
  if (!name) return { index, heading, reason: `a sport has ${LIMITS.skills} skills at most` };
  builder.widen(profileOf(sheet, index).ranges[mark]);
  return { ...column, skill: name };
}

/** A cell that is not a number, or is out of range, is omitted with a warning. The stored value is then kept. */
function numberIn(
  cell: string,
  { role, heading }: SheetColumn,
  mark: DecimalMark,
  sport: Sport,
  warnings: Warning[],
): number | undefined {
  const written = parseFormattedNumber(cell)?.value[mark];
  const value = written === undefined ? undefined : rounded(written, LIMITS.decimals);
  const check = new Checker();
  if (role === 'skill') check.number(value, [], sport.scale);
  else PLAYER_ATTRIBUTES[role as 'cost'].read(check, value, [], sport);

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
