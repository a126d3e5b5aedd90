import { allOf, raw, type Sql, sql } from '../database/sql.js';
import { type Collection, type Column, ID } from './collections.js';

export interface SortKey<Item> {
  readonly field: Column<Item>;
  readonly descending: boolean;
  readonly nullsLast: boolean;
}

/** Ends on the id, so that no two rows tie. */
export type Order<Item> = readonly SortKey<Item>[];

/** A row's value for each key of an order. */
export type Place = readonly (string | number | null)[];

/** Reads sort values such as `RATINGS_SPEED_DESC`. */
export function orderOf<Item extends { id: number }>(
  collection: Collection<Item>,
  sort: readonly string[],
): Order<Item> {
  const keys: SortKey<Item>[] = [];
  for (const value of [...sort, 'ID_ASC']) {
    const letters = value.replace(/_(ASC|DESC)$|_/g, '');
    const field = Object.entries(collection.fields).find(
      ([path]) => path.replace('.', '').toUpperCase() === letters,
    )?.[1];
    if (!field || field.kind === 'link') throw new Error(`${collection.table} has no column for the sort ${value}`);
    if (keys.some((key) => key.field === field)) continue;
    keys.push({ field, descending: value.endsWith('_DESC'), nullsLast: true });
    if (field === ID) break;
  }
  return keys;
}

export function reversed<Item>(order: Order<Item>): Order<Item> {
  return order.map(({ field, descending, nullsLast }) => ({ field, descending: !descending, nullsLast: !nullsLast }));
}

/** Within one of `rangesAfter`, the first key is always null or never, and saying where nulls go would defeat its index. */
export function orderBy<Item>(order: Order<Item>, withinRange = false): Sql {
  const terms = order.map(({ field, descending, nullsLast }, index) => {
    const nulls = field.nullable && !(withinRange && index === 0) ? ` NULLS ${nullsLast ? 'LAST' : 'FIRST'}` : '';
    return `t.${field.column}${descending ? ' DESC' : ''}${nulls}`;
  });
  return raw(`ORDER BY ${terms.join(', ')}`);
}

/** The rows that follow a place, or all of them, as conditions that do not overlap and that an index can each seek to. */
export function rangesAfter<Item>(order: Order<Item>, place: Place | undefined): Sql[] {
  const ranges: Sql[] = [];
  const ties: Sql[] = [];
  for (const [index, { field, descending, nullsLast }] of order.entries()) {
    const column = raw(`t.${field.column}`);
    const isNull = sql`${column} IS NULL`;
    const hasValue = sql`${column} IS NOT NULL`;
    if (!place) return field.nullable ? [hasValue, isNull] : [allOf([])];

    const value = place[index] ?? null;
    const beyond = value === null ? [] : [sql`${column} ${raw(descending ? '<' : '>')} ${value}`];
    if (value === null && !nullsLast) beyond.push(hasValue);
    if (value !== null && nullsLast && field.nullable) beyond.push(isNull);
    ranges.push(...beyond.map((condition) => allOf([...ties, condition])));
    ties.push(value === null ? isNull : sql`${column} = ${value}`);
  }
  return ranges;
}
