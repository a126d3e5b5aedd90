// Stage 3, the reading: decides what the columns and words mean, and then parses and validates each row.

import { ATTRIBUTE_NAMES, type AttributeName } from '../../domain/attributes.js';
import { unreadable } from '../1-file/errors.js';
import type { SheetFile } from '../2-rows/grid.js';
import { adoptedLayout } from './adopt/adopted-layout.js';
import { columnFor, isNameColumn, isTeamColumn, mapNameOf, nameOfColumn, type SheetColumn } from './columns.js';
import { isExportHeader, rowsBelow } from './header.js';
import { rowParser } from './parse-row.js';
import type { ColumnReading, ParsedRow, Reading, ReadOptions, RosterState } from './reading.js';
import { checkingSpreadsheetCells } from './spreadsheet-cells.js';
import { strictLayout } from './strict-layout.js';

const ROWS_IN_A_BATCH = 500;
const CHARACTERS_IN_A_BATCH = 64 * 1024;

/** Throws if the sheet cannot be interpreted at all. An error in a row is part of the reading. */
export async function readSheet(file: SheetFile, roster: RosterState, options: ReadOptions): Promise<Reading> {
  const isAdopting = options.adopt ?? false;
  if (!isAdopting && (options.scale ?? options.sport) !== undefined)
    throw unreadable(`--${options.scale === undefined ? 'sport' : 'scale'} changes the sport, so it needs --adopt.`);
  const layout =
    (await adoptedLayout(file.sheets, roster, options)) ?? (await strictLayout(file.sheets, roster.sport, options));
  const { header, columns, sport, startingSport, isMatchedByName, defaults, notices, advice, questions, learned } =
    layout;
  const parseRow = checkingSpreadsheetCells(rowParser(layout, options.team), layout);
  const retained = columns.filter(({ role }) => role || isMatchedByName);

  const headed = columns.filter(({ heading }) => heading !== '');
  const isOnlyNames = headed.length === 2 && (['id', 'name'] as const).every((role) => columnFor(headed, role));
  const others = file.sheets.filter((sheet) => sheet !== header.sheet).map(({ name }) => name);
  const sheetNotice = `Read the sheet "${header.sheet.name}". To read another (${others.join(', ')}), use --sheet.`;
  const hasColumn = (name: AttributeName): boolean =>
    name === 'name'
      ? columns.some(isNameColumn)
      : columnFor(columns, name) !== undefined || (name === 'otherPositions' && layout.listsAllPositions);

  return {
    sport,
    startingSport,
    isAdopting,
    isMatchedByName,
    mayRename: options.rename === true || (isOnlyNames && !isMatchedByName),
    isExport: isExportHeader(header.headings, sport),
    isRemembered: layout.isRemembered,
    defaults,
    fields: { attributes: ATTRIBUTE_NAMES.filter(hasColumn), skills: columns.flatMap(({ skill }) => skill ?? []) },
    hasTeams: options.team !== undefined || columns.some(isTeamColumn),
    replacedTags: layout.replacedTags,
    columns: columns
      .filter(({ heading, role, reason }) => heading !== '' || role || (reason ?? 'empty') !== 'empty')
      .map(describeColumn),
    notices: [
      ...file.notices,
      ...(header.grid.problem ? [header.grid.problem] : []),
      ...(others.length > 0 ? [sheetNotice] : []),
      ...notices,
    ],
    advice,
    questions,
    learned,
    async *batches() {
      let batch: ParsedRow[] = [];
      let characters = 0;
      for await (const row of rowsBelow(header)) {
        for (const { index } of retained) characters += (row.cells[index]?.length ?? 0) + 1;
        if (batch.push(parseRow(row)) < ROWS_IN_A_BATCH && characters < CHARACTERS_IN_A_BATCH) continue;
        yield batch;
        [batch, characters] = [[], 0];
      }
      if (batch.length > 0) yield batch;
    },
  };
}

function describeColumn(column: SheetColumn): ColumnReading {
  const { heading, role, skill, isReversed, isGuess = false, isRemembered } = column;
  const reason = [column.reason, isRemembered && 'remembered'].filter(Boolean).join(', ');
  return {
    column: heading,
    ...(heading === '' && { name: nameOfColumn(column) }),
    readAs: role ? `${isReversed ? '-' : ''}${mapNameOf({ role, skill })}` : null,
    guessed: isGuess,
    ...(reason && { reason }),
  };
}
