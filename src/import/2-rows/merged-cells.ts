// A merged cell stores its value in its top left corner only. Merged down, it holds for each of its rows. Merged across, it
// stays in its first column, so that a title remains one cell. A header of several rows becomes one row.

import type { CellNote, Row } from './grid.js';
import { columnIn } from './references.js';

export interface Merge {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

export function parseMerge(range: string): Merge | undefined {
  const [, from, top, to, bottom] = /^([A-Z]+)(\d+):([A-Z]+)(\d+)$/i.exec(range.replaceAll('$', '')) ?? [];
  const [left, right] = [columnIn(from), columnIn(to)];
  if (left === undefined || right === undefined) return undefined;
  return { top: Number(top), bottom: Number(bottom), left, right };
}

/** Only rows with content of their own are filled, so a range of any size adds none. `merges` is sorted by `top`. */
export async function* fillMergedCells(
  rows: AsyncIterable<Row> | Iterable<Row>,
  merges: readonly Merge[],
): AsyncGenerator<Row> {
  const running = new Map<number, { bottom: number; cell: string; note: CellNote | undefined }>();
  let next = 0;
  for await (const row of rows) {
    for (const [column, { bottom }] of running) if (bottom < row.number) running.delete(column);
    if (running.size === 0) yield row;
    else {
      const cells = [...row.cells];
      const notes = (row.notes ?? []).filter(({ column }) => !running.has(column));
      for (const [column, { cell, note }] of running) {
        while (cells.length < column) cells.push('');
        cells[column] = cell;
        if (note) notes.push(note);
      }
      yield { ...row, cells, notes };
    }
    for (let merge = merges[next]; merge && merge.top <= row.number; merge = merges[++next]) {
      const { top, bottom, left } = merge;
      const [cell = '', note] = [row.cells[left], row.notes?.find(({ column }) => column === left)];
      if (top === row.number && bottom > top && (cell || note)) running.set(left, { bottom, cell, note });
    }
  }
}

const isNumber = (cell = ''): boolean => /^-?[\d.]+%?$/.test(cell);
const widthOf = ({ cells }: Row): number => cells.filter(Boolean).length;

/** The rows that replace those of a header in several tiers, by line. Each tier but the last maps to undefined. */
export function joinHeaderTiers(head: readonly Row[], merges: readonly Merge[]): Map<number, Row | undefined> {
  const replaced = new Map<number, Row | undefined>();
  let widest = 0;
  for (const [index, row] of head.entries()) {
    const [upper, lower] = [replaced.get(row.number) ?? row, head[index + 1]];
    const joined = lower?.number === upper.number + 1 ? joinTiers(upper, lower, head[index + 2], merges) : undefined;
    // Players' rows may have merged cells too, but none is wider than the header above it.
    if (joined && widthOf(joined) > widest) replaced.set(upper.number, undefined).set(joined.number, joined);
    else widest = Math.max(widest, widthOf(upper));
  }
  return replaced;
}

/** Undefined unless the rows are two tiers of a header, such as `Name` and `Ratings` over `Speed` and `Attack`. */
function joinTiers(upper: Row, lower: Row, below: Row | undefined, merges: readonly Merge[]): Row | undefined {
  const own = merges.filter(
    ({ top, bottom, left }) => top <= upper.number && bottom >= upper.number && upper.cells[left],
  );
  const tall = own.filter(({ bottom }) => bottom > upper.number);
  const groups = own.filter(({ bottom, left, right }) => {
    const members = lower.cells.slice(left, right + 1).filter(Boolean).length;
    return bottom === upper.number && right > left && members > (tall.length > 0 ? 0 : 1);
  });
  const groupOver = (column: number): Merge | undefined =>
    groups.find(({ left, right }) => left <= column && column <= right);
  const hasNumbers = lower.cells.some(isNumber);
  const overNumbers = lower.cells.flatMap((cell, column) => (cell && isNumber(below?.cells[column]) ? column : []));
  const endingHere = tall.filter(({ bottom }) => bottom === lower.number).length;
  // One cell merged down over two rows of words may be the team of two players.
  const areTiers =
    groups.length > 0
      ? tall.length > 0 || (!hasNumbers && overNumbers.some(groupOver))
      : !hasNumbers && !upper.cells.some(isNumber) && endingHere > (overNumbers.length > 0 ? 0 : 1);
  if (!areTiers || widthOf(upper) < 2) return undefined;

  const cells = Array.from({ length: Math.max(upper.cells.length, lower.cells.length) }, (_, column) => {
    const [above = '', under = ''] = [upper.cells[column], lower.cells[column]];
    const group = groupOver(column);
    const needsGroup = isNumber(under) || lower.cells.indexOf(under) !== lower.cells.lastIndexOf(under);
    if (group && under) return needsGroup ? `${upper.cells[group.left]} ${under}` : under;
    // Under a heading of one column is a remark, such as `(1-10)`. One with a gap after it heads a group, though not merged.
    const headsOneColumn = tall.length > 0 && (upper.cells[column + 1] || !lower.cells[column + 1]);
    return headsOneColumn || tall.some(({ left }) => left === column) ? above || under : under || above;
  });
  return { number: lower.number, cells };
}
