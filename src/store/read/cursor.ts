// Encodes and decodes the cursors of keyset pagination.

import { invalidInput, invalidValue } from '../../domain/errors.js';
import { LARGEST_ID } from '../../domain/ids.js';
import type { Column } from './collections.js';
import { UNSTORABLE } from './filter.js';
import type { KeyValues, Order } from './order.js';

/** A cursor holds the values of the sort keys, so it stays valid after its row is deleted. It also names its list and order. */
export function encodeCursor<Item>(table: string, order: Order<Item>, item: Item): string {
  return Buffer.from(JSON.stringify([listName(table, order), ...keyValuesOf(order, item)])).toString('base64url');
}

export function decodeCursor<Item>(table: string, order: Order<Item>, cursor: string, argument: string): KeyValues {
  const [list, ...values] = partsOf(cursor);
  if (
    list !== listName(table, order) ||
    values.length !== order.length ||
    !order.every((key, at) => fits(key.field, values[at]))
  ) {
    throw invalidInput(
      invalidValue([argument], cursor, 'A cursor must come from the same collection, with the same sort.'),
    );
  }
  return values as KeyValues;
}

export function keyValuesOf<Item>(order: Order<Item>, item: Item): KeyValues {
  return order.map(({ field }) => field.read(item));
}

function listName<Item>(table: string, order: Order<Item>): string {
  return table + order.map(({ field, descending }) => (descending ? '-' : '+') + field.name).join('');
}

function partsOf(cursor: string): unknown[] {
  try {
    const parts: unknown = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    return /^[\w-]+$/.test(cursor) && Array.isArray(parts) ? parts : [];
  } catch {
    return [];
  }
}

function fits<Item>({ kind, nullable }: Column<Item>, value: unknown): boolean {
  if (value === null) return nullable === true;
  if (kind === 'name' || kind === 'word') return typeof value === 'string' && !UNSTORABLE.test(value);
  if (kind === 'number') return typeof value === 'number' && Number.isFinite(value);
  return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= LARGEST_ID;
}
