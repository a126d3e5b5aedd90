// Writes a backup.

import { createHash } from 'node:crypto';
import type { Connection } from '../database/connection.js';
import { MIGRATIONS } from '../database/migrations.js';
import { ALL_TABLES, columnOf, fieldsOf, TABLES, type Table, tablesThat } from '../database/tables.js';
import { everyRow } from '../read/fetch.js';
import { rowShape, type Shape } from '../read/shapes.js';
import type { Store } from '../store.js';
import { type BackupBatch, type BackupHeader, type BackupTrailer, FORMAT, type RowCounts } from './format.js';

const ROWS_PER_LINE = 1_000;
/** Each of these rows holds a whole response. */
const KEYS_PER_LINE = 10;

/** Writes a snapshot of every table that is not derived. It blocks no writer. */
export function writeBackup(store: Store, writeLine: (line: string) => Promise<void>): Promise<RowCounts> {
  return store.snapshot(async (connection) => {
    const digest = createHash('sha256');
    const write = (entry: BackupHeader | BackupBatch): Promise<void> => {
      const line = JSON.stringify(entry);
      digest.update(line);
      return writeLine(line);
    };
    const lastIds: Record<string, number | null> = {};
    for (const table of tablesThat('isEntity'))
      lastIds[table] = await connection.value(connection.dialect.lastId(table));
    await write({ teamsheetBackup: FORMAT, migrations: MIGRATIONS, lastIds });

    const counts: RowCounts = {};
    for (const table of ALL_TABLES.filter((each) => !TABLES[each].isDerived)) {
      for await (const batch of batchesOf(connection, table)) {
        counts[table] = (counts[table] ?? 0) + batch.rows.length;
        await write(batch);
      }
    }
    await writeLine(JSON.stringify({ sha256: digest.digest('hex') } satisfies BackupTrailer));
    return counts;
  });
}

async function* batchesOf(connection: Connection, table: Table): AsyncGenerator<BackupBatch> {
  const shape = rowShape(table) as Shape<{ id: number | string }>;
  const columns = fieldsOf(table).map(columnOf);
  const size = table === 'idempotency_keys' ? KEYS_PER_LINE : ROWS_PER_LINE;
  for await (const rows of everyRow(connection, { table, shape }, size))
    yield { table, columns, rows: rows.map(Object.values) };
}
