// The layout of a sheet under `--adopt`: its columns, its positions, and the sport that holds them. A sheet that is
// recognised from an earlier import has the same layout without `--adopt`, except that the sport cannot change.

import { quote } from '../../../domain/errors.js';
import { fold, tidySpaces } from '../../../domain/fold.js';
import { ANY, hasAny, type Sport } from '../../../domain/sport/sport.js';
import { unreadable } from '../../1-file/errors.js';
import type { Row, Sheet } from '../../2-rows/grid.js';
import {
  assertMappedColumnsExist,
  columnFor,
  fieldsNamed,
  isNameColumn,
  type Mapping,
  mapNameOf,
  parseMapping,
  type SheetColumn,
} from '../columns.js';
import { detailsParser, replacedTagsOf } from '../detail-cells.js';
import { byAnyHeadings, findHeader, type Header, isExportHeader, rowsBelow } from '../header.js';
import type { Layout } from '../layout.js';
import { Memory } from '../memory.js';
import { askQuestions } from '../questions/ask.js';
import type { ReadOptions, RosterState } from '../reading.js';
import { isHeadingFor } from '../vocabulary.js';
import { parseValues, unusedValueNotices, type WordValues } from '../word-values.js';
import type { ColumnRoles } from './column-roles.js';
import { detectIdentityColumns, detectNumericColumns } from './detect-columns.js';
import { fullerSheets } from './fuller-sheets.js';
import { namedRows, nonPlayerRowDetector } from './non-player-rows.js';
import { isRowCounter } from './numeric-columns.js';
import { decimalMarksOf, profileOf, profileSheet, type SheetProfile } from './profile.js';
import { outlineOf, RememberedColumns, rememberedMeanings } from './remembered-columns.js';
import { adoptPositions } from './sheet-positions.js';
import { SheetRatings } from './sheet-ratings.js';

/** Undefined if `--adopt` is not given, and the sheet is not recognised. */
export async function adoptedLayout(
  sheets: readonly Sheet[],
  roster: RosterState,
  options: ReadOptions,
): Promise<Layout | undefined> {
  const { adopt = false, team } = options;
  const memory = new Memory(roster.remembered);
  if (!adopt && !memory.has('column')) return undefined;
  const mapping = parseMapping(options.map ?? [], roster.sport, adopt);
  const pick = byAnyHeadings(rememberedMeanings(mapping, memory), roster.sport);
  const found = await findHeader(sheets, pick);
  const headed = found && { ...found, headings: distinctHeadings(found.headings) };
  if (!adopt && !(headed && new RememberedColumns(memory, headed, roster.sport).isRecognised)) return undefined;
  if (!found || !headed) throw unreadable('The file is empty.');
  assertMappedColumnsExist(headed.headings, mapping);

  const surveyed = withoutLines(found, options.skippedLines);
  const isExport = isExportHeader(found.headings, roster.sport);
  const values = parseValues(options.value ?? [], isExport ? undefined : memory);
  const { roles, remembered } = await findPlayers(surveyed, headed, { mapping, memory, values, sport: roster.sport });
  const sheet = roles.profile;
  if (!adopt) passOverNewColumns(roles.columns, roster.sport);
  const positions = adoptPositions(roles.columns, sheet, roster, options, {
    memory,
    isRecognised: remembered.isRecognised,
    isExport,
  });
  const { builder, hasLists, positionsIn } = positions;
  const { start } = builder;

  const marks = decimalMarksOf(sheet, found.grid.separator);
  const ratings = new SheetRatings(sheet, marks, values);
  const hasSquad = team !== undefined;
  const detected = detectNumericColumns(roles, start, { isRated: roster.someRatings.length > 0, hasSquad });
  if (!adopt) passOverNewColumns(detected, start, hasSquad);
  const read = detected.map((column) => {
    if (column.role === 'available' && !isExport) return remembered.withMarking(column, sheet);
    return column.role === 'skill' ? ratings.adopt(column, builder, remembered.pivotOf(column)) : column;
  });
  remembered.learn(read, sheet);
  const columns = read.map(({ index, heading, role }) =>
    role === 'id' && options.ignoreIds ? { index, heading, reason: 'by --ignore-ids' } : (read[index] as SheetColumn),
  );
  ratings.keepMeansApart(columns, builder, roster.isUnused);
  const sport = builder.finish(
    (hasLists && !start.allowOtherPositions) ||
      (adopt && !start.allowUnrated && (await hasUnrated(columns, ratings, rowsBelow(surveyed)))),
  );

  // A remembered sheet's ids may be its own numbering. They are the roster's if its headings are too, as in an export.
  const isOwn = ({ heading, role, skill }: SheetColumn): boolean => !role || heading === mapNameOf({ role, skill });
  const hasRosterIds = columnFor(read, 'id') && (options.rename || read.every(isOwn));
  const isMatchedByName = options.match ? options.match === 'name' : adopt || !hasRosterIds;
  const valued = columns.filter(({ role }) => role === 'skill' || role === 'available');
  const passedOver = columns.filter(({ reason }) => reason === NEW_COLUMN).map(({ heading }) => heading);
  const fuller = await fullerSheets(sheets, { header: found, columns, rows: sheet.rows }, pick);
  const earlierSquads = remembered.squadsToOffer(columns, options);
  const survey = {
    roles,
    columns: roles.withProfiles(columns),
    sport,
    roster,
    ratings,
    positions,
    fuller,
    earlierSquads,
  };
  const questions = askQuestions(survey, options, memory, (column) => remembered.subjectOf(column));
  return {
    header: found,
    startingSport: start,
    sport,
    columns,
    isMatchedByName,
    isRemembered: remembered.isRecognised && !found.isMissing,
    notices: [
      ...(found.isMissing ? ['No header was found, so the first row was read as a player.'] : []),
      ...(adopt ? [] : [recognisedNotice(isMatchedByName && !options.match)]),
      ...columns.flatMap((column) => decimalMarkNotice(column, sheet, marks[column.index])),
      ...unusedValueNotices(
        values,
        valued.flatMap(({ index }) => [...profileOf(sheet, index).values.keys()]),
      ),
    ],
    advice: passedOver.length > 0 ? [`To read ${quote(passedOver.join(', '))} too, add --adopt.`] : [],
    questions: isExport ? [] : questions,
    replacedTags: replacedTagsOf(columns, sheet, memory),
    learned: memory.learned,
    defaults: adopt || hasAny(sport) ? { position: ANY } : {},
    retraction: remembered.retraction(columns, mapping, sport),
    isScaleFixed: builder.isScaleFixed,
    listsAllPositions: hasLists && sport.allowOtherPositions,
    counters: roles
      .withProfiles(read)
      .filter(isRowCounter)
      .map(({ index }) => index),
    positionsIn,
    numberIn: (cell, column, warnings) =>
      ratings.numberIn(cell, column, sport, !adopt || builder.isScaleFixed, warnings),
    detailsIn: detailsParser(columns, sheet, { values, sport, isExport, team }),
    reasonToSkip: nonPlayerRowDetector(found, columns, sheet, positions),
  };
}

function withoutLines(header: Header, lines: ReadonlySet<number> = new Set()): Header {
  async function* rowsFrom(first: number): AsyncGenerator<Row> {
    for await (const row of header.grid.rowsFrom(first)) if (!lines.has(row.number)) yield row;
  }
  return lines.size === 0 ? header : { ...header, grid: { ...header.grid, rowsFrom } };
}

/** Finds the columns that identify a player, and profiles the rows that are players. */
async function findPlayers(
  header: Header,
  headed: Header,
  { mapping, memory, values, sport }: { mapping: Mapping; memory: Memory; values: WordValues; sport: Sport },
): Promise<{ roles: ColumnRoles; remembered: RememberedColumns }> {
  const whole = await profileSheet(rowsBelow(header), header.headings);
  const outline = header.isMissing
    ? outlineOf(detectIdentityColumns(headed, whole, new Map(), sport), memory)
    : undefined;
  const remembered = new RememberedColumns(memory, headed, sport, outline);
  const detect = (sheet: SheetProfile): ColumnRoles =>
    detectIdentityColumns(headed, sheet, mapping, sport, { values, remembered });

  const roles = detect(whole);
  const isEmpty = ({ index }: SheetColumn): boolean => whole.rows > 0 && profileOf(whole, index).filled === 0;
  const names = roles.columns.filter(isNameColumn);
  if (names.every(isEmpty)) {
    const empty = names[0] ?? roles.columns.find((column) => isEmpty(column) && isHeadingFor('name', column.heading));
    const cause = empty
      ? `The column "${quote(empty.heading)}" is empty in every row. Fill it in, or name another`
      : `No column of line ${header.line} holds names. It has: ${quote(headed.headings.join(', '))}. Name the one that does`;
    throw unreadable(`${cause} with --map COLUMN=name.`);
  }
  const named = namedRows(roles.columns, whole, rowsBelow(header));
  return { roles: named ? detect(await profileSheet(named, header.headings)) : roles, remembered };
}

const NEW_COLUMN = 'read only with --adopt';

/**
 * Without `--adopt` nothing is inferred, so a column is read only if it is mapped, remembered, or the roster's own, or
 * holds the shirt numbers for `--team`.
 */
function passOverNewColumns(columns: SheetColumn[], sport: Sport, hasSquad = false): void {
  for (const { index, heading, role, skill, isMapped, isRemembered } of columns) {
    if (!role || isMapped || isRemembered || (hasSquad && role === 'number')) continue;
    const isOwn = fieldsNamed([heading], new Map(), sport).has(mapNameOf({ role, skill }));
    if (!isOwn || (role === 'otherPositions' && !sport.allowOtherPositions))
      columns[index] = { index, heading, reason: NEW_COLUMN, isPassedOver: true };
  }
}

function recognisedNotice(isMatchedByName: boolean): string {
  const matching = isMatchedByName ? ' Its rows were matched by name; --match id would add them all.' : '';
  return `The sheet has the headings of one that was adopted, and was read as remembered.${matching}`;
}

function decimalMarkNotice({ index, heading, role }: SheetColumn, sheet: SheetProfile, mark = '.'): string[] {
  const { ambiguous, marks } = profileOf(sheet, index);
  const isGuess = (role === 'skill' || role === 'cost') && ambiguous > 0 && marks['.'] + marks[','] === 0;
  return isGuess ? [`In the column "${heading}", "${mark}" was taken to be the decimal mark.`] : [];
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

async function hasUnrated(
  columns: readonly SheetColumn[],
  ratings: SheetRatings,
  rows: AsyncIterable<Row>,
): Promise<boolean> {
  const skills = columns.filter(({ role }) => role === 'skill');
  for await (const { cells } of rows)
    if (!skills.some((column) => typeof ratings.valueIn(cells[column.index] ?? '', column) === 'number')) return true;
  return false;
}
