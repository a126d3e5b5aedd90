// Deletes items by moving them, and all that belongs to them, to archive tables. Restores or erases them from there.

import { errorAt, notFound, overLimit } from '../../domain/errors.js';
import { parseId } from '../../domain/ids.js';
import { oldestRestorable } from '../../domain/undo.js';
import { deleteRows, insertRows } from '../database/bulk-rows.js';
import { inChunks } from '../database/chunks.js';
import type { Connection } from '../database/connection.js';
import { allOf, raw, type Sql, sql, TRUE } from '../database/sql.js';
import { columnOf, nounOf, type Rows, TABLES, type Table } from '../database/tables.js';
import { VERSIONED_ENTITIES } from '../entities.js';
import { type Entity, type Item, parentIdOf, parentIdsOf, type Relation } from '../entity.js';
import { countChildren, fetchByIds, fetchRows, PLAYERS_WITH_MEMBERSHIPS } from '../read/fetch.js';
import { rowShape, type Shape } from '../read/shapes.js';
import { assertUnique, recordAndLock } from './items.js';
import type { Transaction } from './transaction.js';

type StoredRow = Rows[Entity['table']] & { readonly version?: number };

const idsOf = (rows: readonly Item[]): number[] => rows.map(({ id }) => id);

/** The relations whose children are archived with their parent. Derived rows are left to the foreign key's cascade. */
export function archivedChildren({ children }: Entity): Relation[] {
  return children.filter(({ child }) => !TABLES[child.table].isDerived);
}

/** A versioned item can be restored afterwards. Any other is removed for good. */
export async function deleteItems<Value extends Item>(
  transaction: Transaction,
  entity: Entity<Value>,
  items: readonly Value[],
): Promise<void> {
  const { connection, now } = transaction;
  if (!entity.isVersioned) {
    await recordAndLock(transaction, entity, items, 'DELETED');
    return deleteRows(connection, entity.table, 'id', idsOf(items));
  }
  for (const item of items) {
    const values = { ...entity.archivedValues?.(transaction, item), deletedAt: now };
    await archive(transaction, entity, sql`id = ${item.id}`, values);
  }
}

/** A child that is archived with its parent has no `deletedAt`, which is how restoring the parent finds it. */
async function archive(transaction: Transaction, entity: Entity, where: Sql, values: object = {}): Promise<void> {
  const { connection } = transaction;
  const rows = await rowsWhere(connection, entity.table, where);
  if (rows.length === 0) return;
  const archived = rows.map((row) => ({ ...row, ...values }));
  // Deleting either parent must lock a child's archived row before any parent's row, or the two could deadlock.
  await insertRows(connection, entity.archive.table, archived);
  await recordAndLock(transaction, entity, rows, 'DELETED');
  for (const { child, key } of archivedChildren(entity))
    await archive(transaction, child, connection.dialect.lookUp(columnOf(key), idsOf(rows)));
  await deleteRows(connection, entity.table, 'id', idsOf(rows));
}

/** Restores an item that was deleted directly, and returns its id. */
export async function restoreItem(transaction: Transaction, entity: Entity, text: string): Promise<number> {
  const { connection } = transaction;
  const { table } = entity.archive;
  const where = sql`id = ${parseId(text) ?? 0} AND deleted_at >= ${oldestRestorable()}`;
  const [row] = await rowsWhere(connection, table, where);
  if (!row) throw notFound(nounOf(table), text);

  for (const relation of entity.parents) {
    const id = parentIdOf(relation, row);
    const siblings = (await countChildren(connection, relation, [id])).get(id);
    const message = `The ${nounOf(entity.table)} ${row.id} belongs to the ${nounOf(relation.parent.archive.table)} ${id}. Restore that first.`;
    if (siblings === undefined) throw errorAt('CONFLICT', { path: ['id'], value: text, message });
    if (siblings >= relation.limit) throw overLimit(relation.counted, relation.limit, ['id']);
  }
  await assertUnique(transaction, entity, row);
  await reinsert(transaction, entity, [row]);
  return row.id;
}

async function reinsert(transaction: Transaction, entity: Entity, archived: readonly StoredRow[]): Promise<void> {
  if (archived.length === 0) return;
  const { connection, now } = transaction;
  const rows = archived.map((row) => ({ ...row, version: (row.version ?? 0) + 1, updatedAt: now }));
  if (entity.reinsert) for (const row of rows) await entity.reinsert(transaction, row as Rows['players']);
  else await insertRows(connection, entity.table, rows);
  await deleteRows(connection, entity.archive.table, 'id', idsOf(rows));
  await recordAndLock(transaction, entity, rows, 'RESTORED');
  for (const relation of archivedChildren(entity)) await restoreChildren(transaction, relation, idsOf(rows));
}

async function restoreChildren(transaction: Transaction, { child, key }: Relation, parentIds: number[]): Promise<void> {
  const { connection } = transaction;
  const { table } = child.archive;
  const column = columnOf(key);
  const where = allOf([
    connection.dialect.lookUp(column, parentIds),
    child.isVersioned ? raw('deleted_at IS NULL') : TRUE,
  ]);
  // This lock makes concurrent restores of a child's two parents conflict. Otherwise each would leave it to the other.
  await connection.run(sql`UPDATE ${raw(`${table} SET ${column} = ${column}`)} WHERE ${where}`);
  const archived = await rowsWhere(connection, table, where);
  if (archived.length === 0) return;
  const { fitting, overflow } = await partitionByRoom(transaction, child, archived);
  await reinsert(transaction, child, fitting);
  if (overflow.length === 0) return;

  // A versioned child now counts as deleted directly, so it can be restored once there is room. Any other is dropped.
  const rest = connection.dialect.lookUp('id', idsOf(overflow));
  if (child.isVersioned)
    await connection.run(sql`UPDATE ${raw(table)} SET deleted_at = ${transaction.now} WHERE ${rest}`);
  else await purge(connection, child, rest);
}

/** Splits archived rows by whether their parents have room. A row that has a deleted parent is in neither list. */
async function partitionByRoom(
  transaction: Transaction,
  { parents }: Entity,
  rows: readonly StoredRow[],
): Promise<Record<'fitting' | 'overflow', StoredRow[]>> {
  const freeSlots = new Map<string, number>();
  for (const relation of parents) {
    const counts = await countChildren(transaction.connection, relation, parentIdsOf(relation, rows));
    transaction.relyOn(relation.parent.subject, [...counts.keys()]);
    for (const [id, count] of counts) freeSlots.set(`${relation.field} ${id}`, relation.limit - count);
  }
  const fitting: StoredRow[] = [];
  const overflow: StoredRow[] = [];
  for (const row of rows) {
    const keys = parents.map((relation) => `${relation.field} ${parentIdOf(relation, row)}`);
    if (!keys.every((key) => freeSlots.has(key))) continue;
    const fits = keys.every((key) => Number(freeSlots.get(key)) > 0);
    if (fits) for (const key of keys) freeSlots.set(key, Number(freeSlots.get(key)) - 1);
    (fits ? fitting : overflow).push(row);
  }
  return { fitting, overflow };
}

/** Removes an item for good, whether or not it was deleted before. */
export async function eraseItem(transaction: Transaction, entity: Entity, text: string): Promise<void> {
  const { connection } = transaction;
  const id = parseId(text) ?? 0;
  await deleteItems(transaction, entity, [...(await fetchByIds(connection, entity, [id])).values()]);
  const where = sql`id = ${id}`;
  if ((await rowsWhere(connection, entity.archive.table, where)).length === 0)
    throw notFound(nounOf(entity.table), text);
  await purge(connection, entity, where);
}

/** `eraseItem` for many versioned items, in a few statements for each chunk of them. */
export async function eraseItems(transaction: Transaction, entity: Entity, ids: readonly number[]): Promise<void> {
  const { connection, now } = transaction;
  const erase = async (some: number[]): Promise<void> => {
    const where = connection.dialect.lookUp('id', some);
    await archive(transaction, entity, where, { deletedAt: now });
    await purge(connection, entity, where);
  };
  await inChunks(ids, erase, PLAYERS_WITH_MEMBERSHIPS);
}

/** Erases what can no longer be restored. */
export async function eraseExpired({ connection }: Transaction): Promise<void> {
  for (const entity of VERSIONED_ENTITIES) await purge(connection, entity, sql`deleted_at < ${oldestRestorable()}`);
}

/** Removes archived rows, and all that belongs to them. */
async function purge(connection: Connection, entity: Entity, where: Sql): Promise<void> {
  const rows = sql`FROM ${raw(entity.archive.table)} WHERE ${where}`;
  for (const { child, key } of archivedChildren(entity))
    await purge(connection, child, sql`${raw(columnOf(key))} IN (SELECT id ${rows})`);
  await connection.run(sql`DELETE ${rows}`);
}

function rowsWhere(connection: Connection, table: Table, where: Sql): Promise<StoredRow[]> {
  const shape = rowShape(table) as Shape<StoredRow>;
  return fetchRows(connection, { shape }, sql`SELECT * FROM ${raw(table)} WHERE ${where} ORDER BY id`);
}
