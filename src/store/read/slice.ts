// Selects one page's rows. Where an index gives the order, it reads a page's worth from each range of that index and
// merges them, which costs the same at any depth of any table. Prisma's `cursor` cannot express this.

import type { SkillName } from '../../domain/sport/sport.js';
import { allOf, anyOf, concatenate, join, raw, type Sql, sql, TRUE } from '../database/sql.js';
import { ID, type TableSource } from './collections.js';
import { type CompiledFilter, QUICK_COST } from './filter.js';
import { type KeyValues, type Order, orderBy, rangesAfter, type SortKey } from './order.js';
import { hasAvailability } from './player-fields.js';

/** Some consecutive rows of a filtered, ordered list. */
export interface Slice<Item> {
  readonly filter: CompiledFilter;
  readonly order: Order<Item>;
  readonly after?: KeyValues;
  readonly offset: number;
  readonly size: number;
}

/** Each part of a merge repeats the filter. Past these a statement is too large, and the table is sorted instead. */
const MAX_PARTS = 400;
const MAX_VALUES = 10_000;
const SHORT_OFFSET = 1_000;

/** The table as `t`, with the index hint that suits the filter. */
export function tableFor<Item>({ table, partitioned, dialect }: TableSource<Item>, { narrow }: CompiledFilter): Sql {
  return raw(`${table} t ${narrow && partitioned ? dialect.byIdOnly : ''}`);
}

/** Whether reading the slice takes little time in a table of any size. */
export function isQuick<Item>({ filter, order, offset }: Slice<Item>): boolean {
  const followsIndex = order.length <= 2 && order[0]?.field.indexed === true && filter.isOnlyByPosition;
  return filter.cost * order.length <= QUICK_COST || (followsIndex && offset <= SHORT_OFFSET);
}

export function selectSlice<Item>(source: TableSource<Item>, slice: Slice<Item>): Sql {
  const { filter, order } = slice;
  const skill = order[0]?.field.skill;
  const parts = partsOf(source, slice);
  if (parts?.length === 1 && !skill) return sorted(source, slice, raw('*'), parts);
  if (!parts) return sorted(source, slice, raw('*'));
  const ids = skill ? idsByRating(source, slice, skill) : idsOf(source, slice);
  return sql`SELECT * FROM ${tableFor(source, filter)} WHERE ${source.dialect.lookUpSelected('t.id', ids)} ${orderBy(order)}`;
}

/** The offset is a bound value in a subquery, so that PostgreSQL keeps one plan for every page. */
function windowOf<Item>({ offset, size }: Slice<Item>): { page: Sql; upToItsEnd: Sql } {
  const taken = raw(String(size));
  if (offset === 0) return { page: sql`LIMIT ${taken}`, upToItsEnd: sql`LIMIT ${taken}` };
  const skipped = sql`(SELECT CAST(${offset} AS BIGINT))`;
  return { page: sql`LIMIT ${taken} OFFSET ${skipped}`, upToItsEnd: sql`LIMIT ${skipped} + ${taken}` };
}

/** One plain query, for the whole slice or for the only part that it has. */
function sorted<Item>(source: TableSource<Item>, slice: Slice<Item>, columns: Sql, part?: readonly Sql[]): Sql {
  const { filter, order, after } = slice;
  const where = allOf(part ?? [source.dialect.cancellable, anyOf(rangesAfter(order, after)), filter.where]);
  const ordered = orderBy(order, part !== undefined);
  return sql`SELECT ${columns} FROM ${tableFor(source, filter)} WHERE ${where} ${ordered} ${windowOf(slice).page}`;
}

/** The conditions for the ranges of an index that hold the slice. Undefined if no index is of use. */
function partsOf<Item>(source: TableSource<Item>, slice: Slice<Item>, alias = 't'): Sql[] | undefined {
  const { filter, order, after } = slice;
  const first = order[0]?.field;
  if (filter.narrow || !(first?.indexed || first?.skill)) return undefined;

  const isWhole =
    first === source.fields.get('position') ||
    (first === ID && filter.positions.length === source.sport.positions.length);
  const positions =
    source.partitioned && !isWhole ? filter.positions.map((name) => sql`${raw(alias)}.position = ${name}`) : [TRUE];
  const ranges = rangesAfter(order, after);
  const valuesInEach = ranges.reduce((sum, range) => sum + range.values.length + filter.where.values.length, 0);
  const fits = ({ length }: readonly Sql[]): boolean =>
    length > 0 && length * ranges.length <= MAX_PARTS && length * valuesInEach <= MAX_VALUES;
  const byAvailability = (readsDescendingRanking(order) ? filter.availability : []).flatMap((isAvailable) =>
    positions.map((position) => allOf([position, hasAvailability(alias, isAvailable)])),
  );
  // If those are too many, the ascending index is read instead, and the database sorts each run of ties.
  const partitions = [byAvailability, positions].find(fits);
  if (!partitions || ranges.length === 0) return undefined;
  return partitions.flatMap((partition) => ranges.map((range) => allOf([partition, range, filter.where])));
}

/** Ids ascend in every index, so the descending one serves an order whose value and id run in opposite directions. */
function readsDescendingRanking<Item>([first, second]: Order<Item>): boolean {
  return first?.field.isRanking === true && second?.field.kind === 'id' && first.descending !== second.descending;
}

function idsOf<Item>(source: TableSource<Item>, slice: Slice<Item>): Sql {
  const parts = slice.order[0]?.field.skill ? undefined : partsOf(source, slice);
  return parts ? merged(tableFor(source, slice.filter), parts, slice) : sorted(source, slice, raw('t.id'));
}

function merged<Item>(from: Sql, parts: readonly Sql[], slice: Slice<Item>): Sql {
  const { order } = slice;
  const { page, upToItsEnd } = windowOf(slice);
  const keys = join(order.map(({ field }, index) => sql`${field.expression} AS ${raw(`key${index}`)}`));
  const heads = parts.map(
    (where) => sql`SELECT ${keys} FROM ${from} WHERE ${where} ${orderBy(order, true)} ${upToItsEnd}`,
  );
  const byKeys = order.map((key, index) => withExpression(key, raw(`key${index}`)));
  return sql`SELECT ${raw(`key${order.length - 1}`)} AS id FROM (${concatenate(heads)}) heads ${orderBy(byKeys)} ${page}`;
}

/**
 * Players who have the skill come from the skills' own index. Players who lack it have no row there, so they are read
 * from the players' table, but only if the page reaches them: a database stops reading a union once it has its limit.
 */
function idsByRating<Item>(source: TableSource<Item>, slice: Slice<Item>, skill: SkillName): Sql {
  const { filter, after } = slice;
  const [first, ...others] = slice.order as [SortKey<Item>, ...SortKey<Item>[]];
  const fromStart = { ...slice, offset: 0, size: slice.offset + slice.size };
  const narrowedTo = (condition: Sql): CompiledFilter => ({ ...filter, where: allOf([condition, filter.where]) });

  const rated = (cursor: KeyValues | undefined): Sql => {
    const order = [
      { ...first, field: { ...first.field, expression: raw('s.value'), nullable: false } },
      ...others.map((key) => (key.field === ID ? withExpression(key, raw('s.player_id')) : key)),
    ];
    const needsPlayers = others.length > 1 || !filter.isOnlyByPosition;
    const own = sql`s.skill = ${skill}`;
    const part = {
      ...fromStart,
      order,
      after: cursor,
      filter: needsPlayers ? narrowedTo(sql`${own} AND t.id = s.player_id`) : { ...filter, where: own },
    };
    const from = raw(needsPlayers ? 'skills s CROSS JOIN players t' : 'skills s');
    const whole = (): Sql[] => [allOf([anyOf(rangesAfter(order, cursor)), part.filter.where])];
    return merged(from, partsOf(source, part, 's') ?? whole(), part);
  };
  const unrated = (cursor: KeyValues | undefined): Sql => {
    const lacksIt = narrowedTo(sql`${first.field.expression} IS NULL`);
    return idsOf(source, { ...fromStart, filter: lacksIt, order: others, after: cursor?.slice(1) });
  };

  const [earlier, later] = first.nullsLast ? [rated, unrated] : [unrated, rated];
  const isPastEarlier = after !== undefined && (after[0] === null) === first.nullsLast;
  const groups = isPastEarlier ? [later(after)] : [earlier(after), later(undefined)];
  return sql`${concatenate(groups)} ${windowOf(slice).page}`;
}

function withExpression<Item>(key: SortKey<Item>, expression: Sql): SortKey<Item> {
  return { ...key, field: { ...key.field, expression } };
}
