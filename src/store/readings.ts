// Stores what the roster remembers of the sheets that it has imported.

import type { RememberedReading } from '../domain/readings.js';
import { insertRows } from './database/bulk-rows.js';
import type { Connection } from './database/connection.js';
import { sql } from './database/sql.js';
import type { Rows } from './database/tables.js';
import type { Transaction } from './write/transaction.js';

const READINGS_ID = 1;

export async function fetchReadings(connection: Connection): Promise<RememberedReading[]> {
  const [row] = await connection.rows<Rows['readings']>(sql`SELECT id, list FROM readings`);
  return row ? JSON.parse(row.list) : [];
}

/** Replaces the list. The caller holds the exclusive lock. An empty list has no row, so that a backup can still be restored. */
export async function saveReadings({ connection }: Transaction, readings: readonly RememberedReading[]): Promise<void> {
  await connection.run(sql`DELETE FROM readings`);
  if (readings.length > 0)
    await insertRows(connection, 'readings', [{ id: READINGS_ID, list: JSON.stringify(readings) }]);
}
