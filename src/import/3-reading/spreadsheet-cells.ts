// Handles the cells whose text is not the whole story: formulas that failed or were never calculated, numbers that are
// shown rounded, and hidden rows and columns. They matter only in the columns that are read, and in players' rows.

import { isErrorValue, OPEN_AND_SAVE, type Row } from '../2-rows/grid.js';
import { isBlank } from './cells.js';
import { isNameColumn, type SheetColumn } from './columns.js';
import type { Layout } from './layout.js';
import type { ParsedRow, RowError, Warning } from './reading.js';

type RowParser = (row: Row) => ParsedRow;

const isNumeric = ({ role }: SheetColumn): boolean => role === 'skill' || role === 'cost';

export function checkingSpreadsheetCells(parseRow: RowParser, layout: Layout): RowParser {
  const { hiddenColumns, separator } = layout.header.grid;
  const columns = layout.columns.filter(({ role }) => role);
  const byIndex = new Map(columns.map((column) => [column.index, column]));
  const always = columns
    .filter(({ index }) => hiddenColumns?.has(index))
    .map(({ heading }) => ({ message: `Read from the column "${heading}", although it is hidden` }));

  return (row) => {
    const cells = [...row.cells];
    const warnings: Warning[] = [...always];
    const errors: RowError[] = [];
    let isNameUnknown = false;
    for (const column of columns) {
      const { index, heading, role } = column;
      const cell = cells[index];
      // A workbook does not store the empty cells that end a row, which clear a value as they do in CSV.
      if (cell === undefined && separator === undefined && isNumeric(column)) cells[index] = '';
      // The parser itself reports any text where it needs a number.
      if (!cell || !isErrorValue(cell) || role === 'id' || (isNumeric(column) && !isBlank(cell))) continue;
      // A missing cell leaves the stored value as it is.
      Reflect.deleteProperty(cells, index);
      warnings.push({ message: `Left out of the column "${heading}", as its formula failed`, value: cell });
    }
    for (const { column: index, uncalculated, shown } of row.notes ?? []) {
      const [column, cell = ''] = [byIndex.get(index), cells[index]];
      if (column && uncalculated) {
        const message = `The formula in ${uncalculated} has no stored result. ${OPEN_AND_SAVE}`;
        errors.push({ line: row.number, column: column.heading, message, cause: 'formula', isListedOnce: true });
        isNameUnknown ||= isNameColumn(column);
      }
      // The stored number is the more exact, so the one shown is used only in place of one that would be refused.
      if (column && shown && isNumeric(column) && typeof layout.numberIn(cell, column, []) === 'string') {
        cells[index] = shown;
        warnings.push({ message: `Rounded as the workbook shows it, in the column "${column.heading}"`, value: cell });
      }
    }

    const parsed = parseRow({ ...row, cells });
    const isImported = parsed.kind === 'player' || parsed.kind === 'invalid';
    if (errors.length > 0 && (isImported || (parsed.kind === 'skipped' && isNameUnknown)))
      return { kind: 'invalid', line: row.number, name: parsed.name, id: parsed.id, errors };
    if (row.isHidden) warnings.push({ message: 'Read, although hidden in the workbook', value: parsed.name });
    return isImported && warnings.length > 0
      ? { ...parsed, warnings: [...(parsed.warnings ?? []), ...warnings] }
      : parsed;
  };
}
