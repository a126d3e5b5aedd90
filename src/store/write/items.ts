// Creates and updates the items of any entity, except players and their skills, which players.ts writes.

import { errorAt, overLimit, type Path } from '../../domain/errors.js';
import type { ChangeKind } from '../changes.js';
import { insertNewRows, updateRows } from '../database/bulk-rows.js';
import type { Models } from '../database/connection.js';
import { modelKeyOf, nounOf, TABLES } from '../database/tables.js';
import { type Entity, type Item, parentIdsOf, type Row } from '../entity.js';
import { countChildren } from '../read/fetch.js';
import { foldedKeyOf, withFoldedKeys } from '../read/table-fields.js';
import type { Transaction } from './transaction.js';

/** The parents must exist. `path` is where a limit's error points. Returns the new ids, in order. */
export async function createItems<Value extends Item>(
  transaction: Transaction,
  entity: Entity<Value>,
  items: readonly Partial<Value>[],
  path: Path = [],
): Promise<number[]> {
  if (items.length === 0) return [];
  const { connection, now } = transaction;
  const defaults = Object.fromEntries(Object.entries(entity.attributes).map(([name, { absent }]) => [name, absent]));
  const rows = items.map((item) =>
    withFoldedKeys(entity.table, { ...defaults, ...item, version: 1, createdAt: now, updatedAt: now }),
  );
  await recordInParents(transaction, entity, rows);
  const ids = await insertNewRows(connection, entity.table, rows);
  if (entity.isVersioned) for (const id of ids) transaction.record(entity.subject, id, 'CREATED');

  for (const relation of entity.parents) {
    const counts = await countChildren(connection, relation, parentIdsOf(relation, rows));
    if ([...counts.values()].some((count) => count > relation.limit))
      throw overLimit(relation.counted, relation.limit, path);
  }
  return ids;
}

/** Writes only what differs. A version rises only if something does. */
export async function updateItem<Value extends Item>(
  transaction: Transaction,
  entity: Entity<Value>,
  before: Value,
  values: Partial<Value>,
): Promise<void> {
  const changes = Object.fromEntries(
    Object.entries(values).filter(([name, value]) => value !== before[name as keyof Value]),
  );
  if (Object.keys(changes).length === 0) return;
  await assertUnique(transaction, entity, { ...before, ...changes }, Object.keys(changes));
  await transaction.raiseVersions(entity.subject, subjectIdsOf(entity, [before]));
  await updateRows(transaction.connection, entity.table, [withFoldedKeys(entity.table, { ...changes, id: before.id })]);
}

/** The ids of the rows whose versions cover these items. */
export function subjectIdsOf({ isVersioned, parents: [owner] }: Entity, items: readonly Item[]): number[] {
  return !isVersioned && owner ? parentIdsOf(owner, items) : items.map(({ id }) => id);
}

/** Records the events of rows that are deleted or restored, and locks their parents. */
export function recordAndLock(
  transaction: Transaction,
  entity: Entity,
  rows: readonly Item[],
  kind: ChangeKind,
): Promise<void> {
  if (entity.isVersioned) for (const { id } of rows) transaction.record(entity.subject, id, kind);
  return recordInParents(transaction, entity, rows);
}

/** Adding or removing a child must conflict with a concurrent write that deletes its parent or counts its siblings. */
async function recordInParents(transaction: Transaction, entity: Entity, rows: readonly Item[]): Promise<void> {
  for (const relation of entity.parents) transaction.relyOn(relation.parent.subject, parentIdsOf(relation, rows));
  if (!entity.isVersioned) await transaction.raiseVersions(entity.subject, subjectIdsOf(entity, rows));
}

/** Throws `CONFLICT` if another row has one of this item's unique keys. With `changed`, it tests only keys that use those. */
export async function assertUnique<Value extends Item>(
  { connection }: Transaction,
  entity: Entity<Value>,
  item: Partial<Value>,
  changed?: readonly string[],
): Promise<void> {
  const row: Row = withFoldedKeys(entity.table, item);
  for (const key of TABLES[entity.table].uniqueKeys) {
    const names = key.map((field) => inputNameOf(entity, field));
    if (key.some((field) => row[field] == null) || (changed && !names.some((name) => changed.includes(name)))) continue;
    // TypeScript cannot call a union of Prisma's models.
    const model = connection.prisma[modelKeyOf(entity.table)] as Models['membership'];
    const where = { ...Object.fromEntries(key.map((field) => [field, row[field]])), id: { not: row.id ?? 0 } };
    if (!(await model.findFirst({ where, select: { id: true } }))) continue;
    const message =
      entity.describeDuplicate?.(item as Value) ??
      `Another ${nounOf(entity.table)} has the same ${names.join(' and ')}`;
    throw errorAt('CONFLICT', { path: names.slice(-1), value: String(row[key.at(-1) ?? '']), message });
  }
}

/** The input field that fills a column: `team` for `teamId`, and `name` for `nameKey`. */
function inputNameOf({ table, parents, attributes }: Entity, field: string): string {
  const attribute = Object.keys(attributes).find((name) => foldedKeyOf(table, name) === field);
  return attribute ?? parents.find(({ key }) => key === field)?.field ?? field;
}
