// A collection is a table that can be listed, with the fields that its filters, sorts and cursors can name.

import { memoized } from '../../domain/memoized.js';
import type { SkillName, Sport } from '../../domain/sport/sport.js';
import type { Dialect } from '../database/dialect.js';
import { raw, type Sql } from '../database/sql.js';
import type { Table } from '../database/tables.js';
import type { Shape } from './shapes.js';

/** Something to filter or sort by. */
export interface Column<Item> {
  /** The expression of a `name` is the folded text, and that of `tags` is a JSON array of them without letter case. */
  readonly kind: 'id' | 'number' | 'word' | 'name' | 'tags';
  /** What cursors call it. */
  readonly name: string;
  /** Its value for the row `t`. */
  readonly expression: Sql;
  readonly nullable?: boolean;
  /** Whether an index gives this order, within a position where the collection is `partitioned`. */
  readonly indexed?: boolean;
  /** Whether its descending index keeps the available players apart from the others. */
  readonly isRanking?: boolean;
  /** For a rating, the skill whose rows give its order. */
  readonly skill?: SkillName;
  /** Its value for an item, for cursors. */
  read(item: Item): string | number | null;
}

/** Several values: the `other` column of those rows of `table` whose `own` column is the item's id. */
export interface LinkedValues {
  readonly kind: 'link';
  readonly table: Table;
  readonly own: string;
  readonly other: string;
  readonly holds: 'ids' | 'words';
}

/** By their path in a filter, such as `ratings.speed`. */
export type Fields<Item> = Readonly<Record<string, Column<Item> | LinkedValues>>;

export interface Collection<Item> {
  readonly table: Table;
  readonly shape: Shape<Item>;
  fields(sport: Sport, dialect: Dialect): Fields<Item>;
  /** Whether its indexes start with the position. */
  readonly partitioned?: boolean;
  /** How many ratings or memberships an item holds in memory. */
  partsOf?(item: Item): number;
  /** The most parts that an item can have, if that number is large. */
  readonly maxParts?: number;
  /** The condition that its rows meet, if it is not the whole table. */
  scope?(): Sql;
}

/** A collection, with the fields that it has in one sport and one database. */
export interface TableSource<Item> extends Omit<Collection<Item>, 'fields'> {
  readonly fields: ReadonlyMap<string, Column<Item> | LinkedValues>;
  readonly sport: Sport;
  readonly dialect: Dialect;
}

const sourcesIn = memoized((_sport: Sport) => new Map<object, unknown>());

/** A version of a sport belongs to one store, and so to one dialect. */
export function tableSourceOf<Item>(collection: Collection<Item>, sport: Sport, dialect: Dialect): TableSource<Item> {
  const sources = sourcesIn(sport);
  if (!sources.has(collection))
    sources.set(collection, {
      ...collection,
      fields: new Map(Object.entries(collection.fields(sport, dialect))),
      sport,
      dialect,
    });
  return sources.get(collection) as TableSource<Item>;
}

export function column<Item>(
  kind: Column<Item>['kind'],
  name: string,
  read: Column<Item>['read'],
  traits: Pick<Column<Item>, 'nullable' | 'indexed' | 'isRanking'> = {},
): Column<Item> {
  return { kind, name, expression: raw(`t.${name}`), read, ...traits };
}

export function link(table: Table, own: string, other: string, holds: LinkedValues['holds'] = 'ids'): LinkedValues {
  return { kind: 'link', table, own, other, holds };
}

export const ID = column<{ id: number }>('id', 'id', (item) => item.id, { indexed: true });
