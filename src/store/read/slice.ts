import { POSITIONS } from '../../domain/vocabulary.js';
import type { Dialect } from '../database/dialect.js';
import { allOf, anyOf, concatenate, raw, type Sql, sql, TRUE } from '../database/sql.js';
import { type Collection, ID } from './collections.js';
import type { CompiledFilter } from './filter.js';
import { type Order, orderBy, type Place, rangesAfter } from './order.js';

/** Some consecutive rows of a filtered, ordered list. */
export interface Slice<Item> {
  readonly filter: CompiledFilter;
  readonly order: Order<Item>;
  readonly after?: Place;
  readonly offset: number;
  readonly size: number;
}

/** The table as `t`, to be read in the way that suits the filter. */
export function source<Item>(dialect: Dialect, collection: Collection<Item>, { narrow }: CompiledFilter): Sql {
  return raw(`${collection.table} t ${narrow && collection.partitioned ? dialect.byIdOnly : ''}`);
}

/**
 * Selects a slice's rows. Where an index gives the order, it reads a page's worth from each range of that index and
 * merges them, which costs the same at any depth of any table.
 */
export function selectSlice<Item>(dialect: Dialect, collection: Collection<Item>, slice: Slice<Item>): Sql {
  const { filter, order, offset, size } = slice;
  const from = source(dialect, collection, filter);
  // An offset is bound, and hidden from the planner, so that every page shares one statement and one plan.
  const skipped = sql`(SELECT CAST(${offset} AS BIGINT))`;
  const taken = raw(String(size));
  const limit = offset > 0 ? sql`LIMIT ${taken} OFFSET ${skipped}` : sql`LIMIT ${taken}`;
  const headSize = offset > 0 ? sql`${skipped} + ${taken}` : taken;
  const ranges = rangesAfter(order, slice.after);
  const parts = partitions(collection, slice).flatMap((partition) =>
    ranges.map((range) => allOf([partition, range, filter.where])),
  );

  if (filter.narrow || !order[0]?.field.indexed || parts.length === 0) {
    return sql`SELECT * FROM ${from} WHERE ${allOf([anyOf(ranges), filter.where])} ${orderBy(order)} ${limit}`;
  }
  if (parts.length === 1) return sql`SELECT * FROM ${from} WHERE ${allOf(parts)} ${orderBy(order, true)} ${limit}`;

  const keys = raw(order.map(({ field }) => `t.${field.column}`).join(', '));
  const heads = parts.map(
    (where) => sql`SELECT ${keys} FROM ${from} WHERE ${where} ${orderBy(order, true)} LIMIT ${headSize}`,
  );
  const merged = sql`SELECT t.id FROM (${concatenate(heads)}) t ${orderBy(order)} ${limit}`;
  return sql`SELECT * FROM ${from} WHERE t.id IN (${merged}) ${orderBy(order)}`;
}

function partitions<Item>({ partitioned, fields }: Collection<Item>, { filter, order }: Slice<Item>): Sql[] {
  const first: unknown = order[0]?.field;
  const needsNone = first === fields.position || (first === ID && filter.positions.length === POSITIONS.length);
  if (!partitioned || needsNone) return [TRUE];
  return filter.positions.map((position) => raw(`t.position = '${position}'`));
}
