// Plans the reading of a sheet without `--adopt`: its headings and values must be the roster's own.

import { OPTIONAL_ATTRIBUTES, PLAYER_ATTRIBUTES } from '../../domain/attributes.js';
import { Checker, isOnScale } from '../../domain/checker.js';
import { quote } from '../../domain/errors.js';
import { CLASSIC, type Sport } from '../../domain/sport/sport.js';
import { type Sheet, unreadable } from '../2-rows/grid.js';
import { claimNumbers, claimPeople } from './adopt/detect-columns.js';
import { survey } from './adopt/profile.js';
import { isBlank } from './cells.js';
import {
  assertMapped,
  columnFor,
  fieldsToChooseFrom,
  hasNames,
  type Mapping,
  plainColumns,
  readMapping,
  type SheetColumn,
} from './columns.js';
import {
  byAnyHeadings,
  byOwnHeadings,
  findHeader,
  type Header,
  isExportHeader,
  noHeader,
  rowsBelow,
} from './header.js';
import { plainNumberIn } from './numbers.js';
import { type ReadOptions, remembered, type SheetPlan } from './options.js';
import { assertCorrectionsUsed, readCorrections } from './position-corrections.js';
import { PLAIN_DICTIONARY, readPositions } from './positions.js';

const TRY_ADOPT = ' Or add --adopt, which takes the sheet as it is.';

export async function plainPlan(sheets: readonly Sheet[], sport: Sport, options: ReadOptions): Promise<SheetPlan> {
  const mapping = readMapping(options.map ?? [], sport, false);
  const header = await findHeader(sheets, byOwnHeadings(mapping, sport));
  if (!header) {
    const other = await findHeader(sheets, byAnyHeadings(mapping, sport));
    throw await noHeader(sheets, sport, other && hasNames(await asAdopted(other, mapping, sport)) ? TRY_ADOPT : '');
  }
  assertMapped(header.headings, mapping);
  const notices: string[] = [];
  const adopted = await asAdopted(header, mapping, sport);
  let columns = await withoutForeign(
    plainColumns(header.headings, mapping, sport, options.ignoreIds ?? false),
    header,
    sport,
    notices,
  );

  // Names under other headings still show whether a sheet's ids lead to the right people.
  const witnesses = hasNames(columns)
    ? []
    : adopted.filter((column) => hasNames([column]) && !column.isGuess && !columns[column.index]?.role);
  if (options.rename || options.ignoreIds)
    columns = columns.map(
      (column) => (header.isSure && witnesses.find(({ index }) => index === column.index)) || column,
    );
  assertEnough(columns, header, sport, options, hasNames(adopted) ? TRY_ADOPT : '');

  const corrections = readCorrections(options.position ?? [], sport);
  const positionsIn = remembered((cell) => readPositions(cell, sport, PLAIN_DICTIONARY, undefined, corrections));
  if (corrections.size > 0) {
    const words = new Set<string>();
    const lists = columns.filter(({ role }) => role === 'position' || role === 'otherPositions');
    for await (const { cells } of rowsBelow(header))
      for (const { index } of lists) for (const { word } of positionsIn(cells[index] ?? '')) words.add(word);
    assertCorrectionsUsed(corrections, words);
  }

  const missed = adopted.filter(({ role, index }) => (role === 'skill' || role === 'cost') && !columns[index]?.role);
  return {
    header,
    startingSport: sport,
    notices,
    advice:
      missed.length > 0 ? [`To read ${quote(missed.map(({ heading }) => heading).join(', '))} too, add --adopt.`] : [],
    layout: {
      sport,
      columns,
      witnesses,
      separator: header.grid.separator,
      isMatchedByName: options.match === 'name',
      listsAllPositions: false,
      positionsIn,
      numberIn(cell, { role }) {
        const value = plainNumberIn(cell);
        return role !== 'skill' || (typeof value === 'number' && isOnScale(value, sport.scale)) ? value : cell;
      },
    },
  };
}

/** What `--adopt` would make of the columns, judging by the first rows. */
async function asAdopted(header: Header, mapping: Mapping, sport: Sport): Promise<SheetColumn[]> {
  const rows = header.grid.head.filter(({ number, cells }) => number > header.line && cells.some(Boolean));
  const ignored = new Map([...mapping].map(([heading]) => [heading, null]));
  return claimNumbers(claimPeople(header, await survey(rows, header.headings), ignored, sport), sport);
}

/**
 * A sheet may use one of these headings for something of its own, and has then always had that column ignored. So each
 * is read only where it is Teamsheet's beyond doubt.
 */
async function withoutForeign(
  columns: readonly SheetColumn[],
  header: Header,
  sport: Sport,
  notices: string[],
): Promise<SheetColumn[]> {
  const isForeign = async ({ role, index, heading }: SheetColumn): Promise<boolean> => {
    if (role === 'teams') return !isExportHeader(header.headings, sport);
    if (role === 'otherPositions') return !sport.allowOtherPositions;
    const name = OPTIONAL_ATTRIBUTES.find((each) => each === role);
    if (!name || sport.name !== CLASSIC) return false;
    const check = new Checker();
    for await (const { number, cells } of rowsBelow(header)) {
      if (!isBlank(cells[index] ?? ''))
        PLAYER_ATTRIBUTES[name].read(check, plainNumberIn(cells[index] ?? ''), [name], sport);
      const [fault] = check.faults;
      if (!fault) continue;
      notices.push(`The column "${heading}" was ignored, because of line ${number}: ${fault.message}. ${fault.reason}`);
      return true;
    }
    return false;
  };
  const kept: SheetColumn[] = [];
  for (const column of columns) {
    const { index, heading, isMapped } = column;
    kept.push(!isMapped && (await isForeign(column)) ? { index, heading } : column);
  }
  return kept;
}

/** A sheet that can update players needs only what finds them. */
function assertEnough(
  columns: readonly SheetColumn[],
  header: Header,
  sport: Sport,
  { match }: ReadOptions,
  advice: string,
): void {
  const missing = [
    ...(hasNames(columns) ? [] : ['name']),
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
