// Plans the reading of a sheet under `--adopt`: its columns, its positions, and the sport that holds them.

import { PLAYER_ATTRIBUTES } from '../../../domain/attributes.js';
import { Checker } from '../../../domain/checker.js';
import { rounded } from '../../../domain/decimals.js';
import { quote } from '../../../domain/errors.js';
import { LIMITS } from '../../../domain/limits.js';
import { OVERALL, type Sport } from '../../../domain/sport/sport.js';
import { type Line, type Sheet, unreadable } from '../../2-rows/grid.js';
import { assertMapped, hasNames, readMapping, type SheetColumn } from '../columns.js';
import { byAnyHeadings, findHeader, rowsBelow } from '../header.js';
import { type DecimalMark, writtenNumberIn } from '../numbers.js';
import { type ReadOptions, type RosterState, remembered, type SheetPlan } from '../options.js';
import type { Remark } from '../reading.js';
import { claimNumbers, claimPeople } from './detect-columns.js';
import { namedLines, strayRows } from './non-player-rows.js';
import { decimalMarkOf, type SheetSurvey, survey, surveyOf } from './profile.js';
import { SheetPositions } from './sheet-positions.js';
import { distinctHeadings, GrowingSport } from './sport-builder.js';

export async function adoptionPlan(
  sheets: readonly Sheet[],
  roster: RosterState,
  options: ReadOptions,
): Promise<SheetPlan> {
  const mapping = readMapping(options.map ?? [], roster.sport, true);
  const header = await findHeader(sheets, byAnyHeadings(mapping, roster.sport));
  if (!header) throw unreadable('The file is empty.');
  const headings = distinctHeadings(header.headings);
  assertMapped(headings, mapping);
  const whole = await survey(rowsBelow(header), header.headings);
  const people = claimPeople({ ...header, headings }, whole, mapping, roster.sport);
  if (!hasNames(people.columns)) {
    throw unreadable(
      `No column of line ${header.line} holds names. It has: ${quote(headings.join(', '))}. Name the one that does with --map COLUMN=name.`,
    );
  }

  const named = namedLines(people.columns, whole, rowsBelow(header));
  const sheet = named ? await survey(named, header.headings) : whole;
  const claims = named ? claimPeople({ ...header, headings }, sheet, mapping, roster.sport) : people;

  const positions = new SheetPositions(claims.columns, sheet, options.position ?? []);
  const start = roster.isUnused && sheet.rows > 0 ? positions.startingSport() : roster.sport;
  const growing = new GrowingSport(start);
  const positionsIn = positions.adoptInto(growing);
  const markOf = remembered((index) => decimalMarkOf(surveyOf(sheet, Number(index)), sheet, header.grid.separator));
  const columns = claimNumbers(claims, start).map((column) => {
    if (column.role === 'id' && options.ignoreIds)
      return { index: column.index, heading: column.heading, reason: 'by --ignore-ids' };
    return column.role === 'skill' ? adoptSkill(column, growing, sheet, markOf(String(column.index))) : column;
  });
  const sport = growing.finish(
    (positions.hasLists && !start.allowOtherPositions) ||
      (!start.allowUnrated && (await hasUnrated(columns, rowsBelow(header)))),
  );

  const notices = columns.flatMap(({ index, heading, role }) => {
    const { ambiguous, marks } = surveyOf(sheet, index);
    const isGuess = (role === 'skill' || role === 'cost') && ambiguous > 0 && marks['.'] + marks[','] === 0;
    return isGuess ? `In the column "${heading}", "${markOf(String(index))}" was taken to be the decimal mark.` : [];
  });
  return {
    header,
    startingSport: start,
    advice: [],
    notices: header.isMissing ? ['No header was found, so the first row was read as a player.', ...notices] : notices,
    layout: {
      sport,
      columns,
      separator: header.grid.separator,
      isMatchedByName: options.match !== 'id',
      listsAllPositions: positions.hasLists && sport.allowOtherPositions,
      positionsIn,
      numberIn: (cell, column, remarks) => numberIn(cell, column, markOf(String(column.index)), sport, remarks),
      reasonToSkip: strayRows(header, columns, positionsIn),
    },
  };
}

async function hasUnrated(columns: readonly SheetColumn[], lines: AsyncIterable<Line>): Promise<boolean> {
  const skills = columns.filter(({ role }) => role === 'skill');
  for await (const { cells } of lines)
    if (!skills.some(({ index }) => writtenNumberIn(cells[index] ?? ''))) return true;
  return false;
}

function adoptSkill(column: SheetColumn, growing: GrowingSport, sheet: SheetSurvey, mark: DecimalMark): SheetColumn {
  const { index, heading, skill = heading, isMapped } = column;
  // A skill that is still its column's heading is new, even if it is spelt much like another.
  const isNew = !isMapped && skill === heading && skill !== OVERALL && column.isGuess === true;
  const name = growing.add('skill', skill, isNew);
  if (!name) return { index, heading, reason: `a sport has ${LIMITS.skills} skills at most` };
  growing.widen(surveyOf(sheet, index).ranges[mark]);
  return { ...column, skill: name };
}

/** A cell that is no number, or one that cannot be kept, is left out. What is stored for it then stays. */
function numberIn(
  cell: string,
  { role, heading }: SheetColumn,
  mark: DecimalMark,
  sport: Sport,
  remarks: Remark[],
): number | undefined {
  const written = writtenNumberIn(cell)?.value[mark];
  const value = written === undefined ? undefined : rounded(written, LIMITS.decimals);
  const check = new Checker();
  if (role === 'skill') check.number(value, [], sport.scale);
  else PLAYER_ATTRIBUTES[role as 'cost'].read(check, value, [], sport);

  if (check.faults.length > 0) {
    remarks.push({
      what: `Left out of the column "${heading}", as ${value === undefined ? 'not a number' : 'out of range'}`,
      value: cell,
    });
    return undefined;
  }
  if (value !== written)
    remarks.push({ what: `Rounded to ${LIMITS.decimals} decimals in the column "${heading}"`, value: cell });
  return value;
}
