// Removes what has expired, in steps so small that no other request waits long for one.

import { oldestRestorable } from '../../domain/undo.js';
import { deleteRows } from '../database/bulk-rows.js';
import type { Connection } from '../database/connection.js';
import { raw, type Sql, sql } from '../database/sql.js';
import { columnOf } from '../database/tables.js';
import { VERSIONED_ENTITIES } from '../entities.js';
import type { Entity } from '../entity.js';
import { oldestValidKey } from './idempotency.js';
import { archivedChildren } from './undo.js';

const ROWS_IN_A_STEP = raw('200');

/** The work of one transaction. */
type SweepStep = (connection: Connection) => Promise<unknown>;

/** Undefined when nothing is left. It only reads, so a database with nothing to remove is never written to. */
export async function nextSweepStep(reader: Connection): Promise<SweepStep | undefined> {
  const oldest = oldestValidKey();
  const old = sql`SELECT id FROM idempotency_keys WHERE created_at < ${oldest} ORDER BY created_at LIMIT ${ROWS_IN_A_STEP}`;
  const keys = (await reader.rows<{ id: string }>(old)).map(({ id }) => id);
  if (keys.length > 0)
    return ({ prisma }) => prisma.idempotencyKey.deleteMany({ where: { createdAt: { lt: oldest }, id: { in: keys } } });

  for (const entity of VERSIONED_ENTITIES) {
    const step = await archiveStep(reader, entity, sql`deleted_at < ${oldestRestorable()} ORDER BY deleted_at`);
    if (step) return step;
  }
  return undefined;
}

/** A parent may have a thousand children, so they are removed first, in steps of their own. */
async function archiveStep(reader: Connection, entity: Entity, condition: Sql): Promise<SweepStep | undefined> {
  const { table } = entity.archive;
  const rows = sql`SELECT id FROM ${raw(table)} WHERE ${condition} LIMIT ${ROWS_IN_A_STEP}`;
  const ids = (await reader.rows<{ id: number }>(rows)).map(({ id }) => id);
  if (ids.length === 0) return undefined;
  for (const { child, key } of archivedChildren(entity)) {
    const step = await archiveStep(reader, child, reader.dialect.lookUp(columnOf(key), ids));
    if (step) return step;
  }
  return (connection) => deleteRows(connection, table, 'id', ids);
}
