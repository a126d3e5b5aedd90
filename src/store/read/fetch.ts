// Reads whole items, by id or a table at a time.

import type { Player } from '../../domain/entities.js';
import { notFound, overLimit, type Path } from '../../domain/errors.js';
import { parseId } from '../../domain/ids.js';
import { LIMITS } from '../../domain/limits.js';
import { forEachYielding, yieldIfDue } from '../../runtime/event-loop.js';
import { inChunks } from '../database/chunks.js';
import type { Connection } from '../database/connection.js';
import { allOf, raw, type Sql, sql, TRUE } from '../database/sql.js';
import { columnOf, nounOf } from '../database/tables.js';
import { PLAYERS } from '../entities.js';
import { parentIdOf, type Relation } from '../entity.js';
import type { Collection } from './collections.js';
import type { Shape } from './shapes.js';

/** Rows whose JSON is no longer than this are decoded in a millisecond or two, so there is no need to yield. */
const SHORT_JSON = 100_000;
export const ROWS_IN_A_STATEMENT = 1_000;
/** The memberships of this many players stay within the limit on identifiers, however many each has. */
export const PLAYERS_WITH_MEMBERSHIPS = LIMITS.identifiers / LIMITS.teamsPerPlayer;

/** Reads, in their order, the items whose whole rows `rows` selects. */
export async function fetchRows<Item>(
  connection: Connection,
  { shape }: { readonly shape: Shape<Item> },
  rows: Sql,
): Promise<Item[]> {
  const { dialect } = connection;
  const json = await connection.json(sql`SELECT ${raw(dialect.gather(shape.json(dialect, 't')))} FROM (${rows}) t`);
  const tuples: unknown[] = JSON.parse(json);
  if (json.length <= SHORT_JSON) return tuples.map(shape.decode);
  // Each item replaces its tuple, so that a large read never holds both in memory.
  await forEachYielding(tuples.keys(), (at) => {
    tuples[at] = shape.decode(tuples[at]);
  });
  return tuples as Item[];
}

export async function fetchByIds<Item extends { id: number }>(
  connection: Connection,
  collection: Collection<Item>,
  ids: readonly number[],
): Promise<Map<number, Item>> {
  if (ids.length === 0) return new Map();
  const where = allOf([connection.dialect.lookUp('t.id', ids), collection.scope?.() ?? TRUE]);
  const items = await fetchRows(connection, collection, sql`SELECT * FROM ${raw(collection.table)} t WHERE ${where}`);
  return new Map(items.map((item) => [item.id, item]));
}

/** `fetchByIds` for any number of players. The connection must be a snapshot or a transaction. */
export async function fetchPlayers(connection: Connection, ids: readonly number[]): Promise<Map<number, Player>> {
  const chunks = await inChunks(ids, (some) => fetchByIds(connection, PLAYERS, some), ROWS_IN_A_STATEMENT);
  return new Map(chunks.flatMap((players) => [...players]));
}

export async function fetchPlayerNames(
  connection: Connection,
  ids: readonly number[],
  table: 'players' | 'deleted_players' = 'players',
): Promise<Map<number, string>> {
  const { gather, tuple, lookUp } = connection.dialect;
  return new Map(
    await connection.value<[number, string][]>(
      sql`SELECT ${raw(gather(tuple('t.id', 't.name')))} FROM ${raw(table)} t WHERE ${lookUp('t.id', ids)}`,
    ),
  );
}

/** Every item of a table by id, in batches, yielding to other requests between them. */
export async function* everyRow<Item extends { id: number | string }>(
  connection: Connection,
  collection: Pick<Collection<Item>, 'table' | 'shape'>,
  size = ROWS_IN_A_STATEMENT,
): AsyncGenerator<Item[]> {
  for (let where = TRUE; ; await yieldIfDue()) {
    const rows = sql`SELECT * FROM ${raw(collection.table)} WHERE ${where} ORDER BY id LIMIT ${raw(String(size))}`;
    const items = await fetchRows(connection, collection, rows);
    if (items.length === 0) return;
    yield items;
    where = sql`id > ${items.at(-1)?.id}`;
  }
}

/** The item with an id that a caller sent. It throws `NOT_FOUND` if there is none. */
export async function fetchExisting<Item extends { id: number }>(
  connection: Connection,
  collection: Collection<Item>,
  text: string,
  path?: Path,
): Promise<Item> {
  const id = parseId(text);
  const item = id && (await fetchByIds(connection, collection, [id])).get(id);
  if (!item) throw notFound(nounOf(collection.table), text, path);
  return item;
}

/** Each parent's children, oldest first. */
export async function fetchChildren<Child extends { id: number }>(
  connection: Connection,
  relation: Relation<Child>,
  parentIds: readonly number[],
  maxRows: number = LIMITS.identifiers,
): Promise<Map<number, Child[]>> {
  const { child, key } = relation;
  const where = allOf([connection.dialect.lookUp(`t.${columnOf(key)}`, parentIds), child.scope?.() ?? TRUE]);
  const rows = sql`SELECT * FROM ${raw(child.table)} t WHERE ${where} LIMIT ${raw(String(maxRows + 1))}`;
  const children = await fetchRows(connection, child, rows);
  if (children.length > maxRows) throw overLimit('identifiers in one response', maxRows);

  const byParent = new Map(parentIds.map((id): [number, Child[]] => [id, []]));
  for (const each of children.sort((a, b) => a.id - b.id)) byParent.get(parentIdOf(relation, each))?.push(each);
  return byParent;
}

/** How many children each parent has, omitting parents that do not exist. Prisma's `_count` would group the whole table. */
export async function countChildren(
  connection: Connection,
  { parent, child, key }: Relation,
  parentIds: readonly number[],
): Promise<Map<number, number>> {
  const { gather, tuple, lookUp } = connection.dialect;
  const counts = gather(tuple('t.id', `(SELECT count(*) FROM ${child.table} c WHERE c.${columnOf(key)} = t.id)`));
  const where = lookUp('t.id', [...new Set(parentIds)]);
  return new Map(
    await connection.value<[number, number][]>(sql`SELECT ${raw(`${counts} FROM ${parent.table} t`)} WHERE ${where}`),
  );
}
