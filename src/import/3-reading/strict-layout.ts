// The layout of a sheet without `--adopt`: its headings and values must be the roster's own.

import { type AttributeName, OPTIONAL_ATTRIBUTES, PLAYER_ATTRIBUTES } from '../../domain/attributes.js';
import { Checker, isOnScale } from '../../domain/checker.js';
import { rounded } from '../../domain/decimals.js';
import { quote } from '../../domain/errors.js';
import { CLASSIC, type Sport } from '../../domain/sport/sport.js';
import { unreadable } from '../1-file/errors.js';
import type { Sheet } from '../2-rows/grid.js';
import { detectIdentityColumns, detectNumericColumns } from './adopt/detect-columns.js';
import { profileOf, profileSheet } from './adopt/profile.js';
import { replyIn } from './availability.js';
import { cachedByCell, isBlank } from './cells.js';
import {
  assertMappedColumnsExist,
  columnFor,
  columnsByHeading,
  fieldsToChooseFrom,
  isDetail,
  isNameColumn,
  type Mapping,
  parseMapping,
  type SheetColumn,
} from './columns.js';
import { areValidTags, detailsParser, tagsIn } from './detail-cells.js';
import {
  byAnyHeadings,
  byExactHeadings,
  findHeader,
  type Header,
  isExportHeader,
  noHeaderError,
  rowsBelow,
} from './header.js';
import type { Layout } from './layout.js';
import { parseStrictNumber } from './numbers.js';
import { assertCorrectionsUsed, parseCorrections } from './position-corrections.js';
import { parsePositions, STRICT_DICTIONARY } from './positions.js';
import type { ReadOptions } from './reading.js';
import { parseValues, unusedValueNotices } from './word-values.js';

const TRY_ADOPT = ' Or add --adopt, which takes the sheet as it is.';

export async function strictLayout(sheets: readonly Sheet[], sport: Sport, options: ReadOptions): Promise<Layout> {
  const mapping = parseMapping(options.map ?? [], sport, false);
  if (options.confirm) throw unreadable('--confirm answers a question that only --adopt asks.');
  const header = await findHeader(sheets, byExactHeadings(mapping, sport));
  if (!header) {
    const other = await findHeader(sheets, byAnyHeadings(mapping, sport));
    const isAdoptable = other && (await asAdopted(other, mapping, sport)).some(isNameColumn);
    throw await noHeaderError(sheets, sport, isAdoptable ? TRY_ADOPT : '');
  }
  assertMappedColumnsExist(header.headings, mapping);
  const adopted = await asAdopted(header, mapping, sport);
  const headed = columnsByHeading(header.headings, mapping, sport, options.ignoreIds ?? false);
  let { columns, notices } = await withoutUnrelatedColumns(headed, header, sport);

  // Names under other headings still show whether a sheet's ids refer to the right players.
  const readOnlyNames = columns.some(isNameColumn)
    ? []
    : adopted.filter((column) => isNameColumn(column) && !column.isGuess && !columns[column.index]?.role);
  if (options.rename || options.ignoreIds)
    columns = columns.map(
      (column) => (header.isSure && readOnlyNames.find(({ index }) => index === column.index)) || column,
    );
  assertRequiredColumns(columns, header, sport, options, adopted.some(isNameColumn) ? TRY_ADOPT : '');

  const corrections = parseCorrections(options.position ?? [], sport);
  const positionsIn = cachedByCell((cell) => parsePositions(cell, sport, STRICT_DICTIONARY, corrections));
  if (corrections.size > 0) {
    const words = new Set<string>();
    const lists = columns.filter(({ role }) => role === 'position' || role === 'otherPositions');
    for await (const { cells } of rowsBelow(header))
      for (const { index } of lists) for (const { word } of positionsIn(cells[index] ?? '')) words.add(word);
    assertCorrectionsUsed(corrections, words);
  }

  const values = parseValues(options.value ?? []);
  const isValued = ({ role }: SheetColumn): boolean =>
    role === 'available' || (role === 'skill' && values.given.length > 0);
  const surveyed = columns.filter((column) => isValued(column) || (column.role === 'tags' && column.isMapped));
  const sheet = await profileSheet(surveyed.length > 0 ? rowsBelow(header) : [], header.headings, surveyed);
  const cells = surveyed.flatMap(({ index }) => [...profileOf(sheet, index).values.keys()]);
  const { min, max, decimals } = sport.scale;

  const missed = adopted.filter(({ role, index }) => (role === 'skill' || role === 'cost') && !columns[index]?.role);
  return {
    header,
    sport,
    startingSport: sport,
    notices: [...notices, ...unusedValueNotices(values, cells)],
    questions: [],
    learned: [],
    defaults: {},
    advice:
      missed.length > 0 ? [`To read ${quote(missed.map(({ heading }) => heading).join(', '))} too, add --adopt.`] : [],
    columns,
    readOnlyNames,
    isMatchedByName: options.match === 'name',
    isRemembered: false,
    listsAllPositions: false,
    positionsIn,
    numberIn(cell, { role, isReversed }) {
      if (role !== 'skill') return parseStrictNumber(cell);
      const given = values.of(cell);
      if (given === null) return undefined;
      const value = typeof given === 'number' ? given : parseStrictNumber(cell);
      if (typeof value !== 'number' || !isOnScale(value, sport.scale)) return cell;
      return isReversed ? rounded(min + max - value, decimals) : value;
    },
    detailsIn: detailsParser(columns, sheet, {
      values,
      sport,
      isExport: isExportHeader(header.headings, sport),
      team: options.team,
    }),
  };
}

/** How `--adopt` would read the columns, judging by the first rows. */
async function asAdopted(header: Header, mapping: Mapping, sport: Sport): Promise<SheetColumn[]> {
  const rows = header.grid.head.filter(({ number, cells }) => number > header.line && cells.some(Boolean));
  const ignored = new Map([...mapping].map(([heading]) => [heading, null]));
  const profile = await profileSheet(rows, header.headings);
  return detectNumericColumns(detectIdentityColumns(header, profile, ignored, sport), sport);
}

/**
 * A sheet may use a heading such as `cost` or `teams` for something of its own, and earlier releases ignored that column.
 * So each is read only if it certainly holds Teamsheet's field.
 */
async function withoutUnrelatedColumns(
  columns: readonly SheetColumn[],
  header: Header,
  sport: Sport,
): Promise<Pick<Layout, 'columns' | 'notices'>> {
  const notices: string[] = [];
  const isExport = isExportHeader(header.headings, sport);
  const isUnrelated = async ({ role, index, heading }: SheetColumn): Promise<boolean> => {
    if (role === 'teams') return !isExport;
    if (role === 'otherPositions') return !sport.allowOtherPositions;
    const name = OPTIONAL_ATTRIBUTES.find((each) => each === role);
    if (!name || (sport.name !== CLASSIC && !isDetail(name))) return false;
    if (name === 'available' && columns.some((other) => other.role === name && other.isMapped)) return true;
    let isEmpty = true;
    for await (const { number, cells } of rowsBelow(header)) {
      const cell = cells[index] ?? '';
      if (isBlank(cell)) continue;
      isEmpty = false;
      const fault = faultIn(cell, name, sport, isExport);
      if (!fault) continue;
      notices.push(`The column "${heading}" was ignored, because of line ${number}: ${fault}`);
      return true;
    }
    return isEmpty && isDetail(name) && !isExport;
  };
  const kept: SheetColumn[] = [];
  for (const column of columns) {
    const { index, heading, isMapped } = column;
    kept.push(!isMapped && (await isUnrelated(column)) ? { index, heading } : column);
  }
  return { columns: kept, notices };
}

function faultIn(cell: string, name: AttributeName, sport: Sport, isExport: boolean): string | undefined {
  if (name === 'available') return replyIn(cell) ? undefined : `"${quote(cell)}" is not yes or no.`;
  if (name === 'tags')
    return areValidTags(tagsIn(cell, isExport), sport) ? undefined : `"${quote(cell)}" is not a list of tags.`;
  const check = new Checker();
  PLAYER_ATTRIBUTES[name].read(check, parseStrictNumber(cell), [name], sport);
  const [fault] = check.faults;
  return fault && `${fault.message}. ${fault.reason}`;
}

/** A sheet that can update players needs only the columns that identify them. */
function assertRequiredColumns(
  columns: readonly SheetColumn[],
  header: Header,
  sport: Sport,
  { match }: ReadOptions,
  advice: string,
): void {
  const missing = [
    ...(columns.some(isNameColumn) ? [] : ['name']),
    ...(columnFor(columns, 'position') || match === 'name' ? [] : ['position']),
    ...(columnFor(columns, 'skill') || match === 'name' || sport.allowUnrated ? [] : ['any skill']),
  ];
  if (missing.length === 0 || (columnFor(columns, 'id') && match !== 'name')) return;
  const ignored = columns.filter(({ role, heading }) => !role && heading !== '').map(({ heading }) => heading);
  const others = ignored.length > 0 ? ` These columns were not recognised: ${ignored.join(', ')}.` : '';
  throw unreadable(
    `The file has no column for ${missing.join(' or ')}.${others} Name one with --map COLUMN=FIELD, where FIELD is one of ${fieldsToChooseFrom(sport)}. ` +
      `The header is line ${header.line}.${advice}`,
  );
}
