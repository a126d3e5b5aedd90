// From a file's rows to a reading of them. Nothing here stores anything, or asks the database.

import { ATTRIBUTE_NAMES } from '../../domain/attributes.js';
import { ANY } from '../../domain/sport/sport.js';
import type { SheetFile } from '../2-rows/grid.js';
import { adoptionPlan } from './adopt/adopted-layout.js';
import { columnFor, hasNames, mapNameOf, type SheetColumn } from './columns.js';
import { isExportHeader, rowsBelow } from './header.js';
import type { ReadOptions, RosterState } from './options.js';
import { rowReader } from './parse-row.js';
import type { ColumnReading, ImportRow, Reading } from './reading.js';
import { plainPlan } from './strict-layout.js';

const ROWS_IN_A_BATCH = 500;
const CHARACTERS_IN_A_BATCH = 64 * 1024;

/** Throws if the file cannot be understood at all. A fault in a row is part of the reading. */
export async function readSheet(file: SheetFile, roster: RosterState, options: ReadOptions): Promise<Reading> {
  const isAdopting = options.adopt ?? false;
  const { header, layout, startingSport, notices, advice } = await (isAdopting
    ? adoptionPlan(file.sheets, roster, options)
    : plainPlan(file.sheets, roster.sport, options));
  const { columns, sport } = layout;
  const readRow = rowReader(layout);
  const carried = columns.filter(({ role }) => role || layout.isMatchedByName);

  const headed = columns.filter(({ heading }) => heading !== '');
  const isOnlyNames = headed.length === 2 && (['id', 'name'] as const).every((role) => columnFor(headed, role));
  const others = file.sheets.filter((sheet) => sheet !== header.sheet).map(({ name }) => name);
  const ofSheets = `Read the sheet "${header.sheet.name}". To read another (${others.join(', ')}), use --sheet.`;
  const isStated = (name: (typeof ATTRIBUTE_NAMES)[number]): boolean =>
    name === 'name'
      ? hasNames(columns)
      : columnFor(columns, name) !== undefined || (name === 'otherPositions' && layout.listsAllPositions);

  return {
    sport,
    startingSport,
    isAdopting,
    match: layout.isMatchedByName ? 'name' : 'id',
    mayRename: options.rename === true || (isOnlyNames && !layout.isMatchedByName),
    isExport: isExportHeader(header.headings, sport),
    defaults: isAdopting ? { position: ANY } : {},
    stated: { attributes: ATTRIBUTE_NAMES.filter(isStated), skills: columns.flatMap(({ skill }) => skill ?? []) },
    columns: columns
      .filter(({ heading, role, reason }) => heading !== '' || role || (reason ?? 'empty') !== 'empty')
      .map(describeColumn),
    notices: [...file.notices, ...(others.length > 0 ? [ofSheets] : []), ...notices],
    advice,
    async *batches() {
      let batch: ImportRow[] = [];
      let characters = 0;
      for await (const line of rowsBelow(header)) {
        for (const { index } of carried) characters += (line.cells[index]?.length ?? 0) + 1;
        if (batch.push(readRow(line)) < ROWS_IN_A_BATCH && characters < CHARACTERS_IN_A_BATCH) continue;
        yield batch;
        [batch, characters] = [[], 0];
      }
      if (batch.length > 0) yield batch;
    },
  };
}

function describeColumn({ heading, role, skill, isGuess = false, reason }: SheetColumn): ColumnReading {
  return {
    column: heading,
    readAs: role ? mapNameOf({ role, skill }) : null,
    guessed: isGuess,
    ...(reason && { reason }),
  };
}
