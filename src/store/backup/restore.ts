// Reads a backup into the database.

import { createHash } from 'node:crypto';
import { LARGEST_ID } from '../../domain/ids.js';
import { insertRows } from '../database/bulk-rows.js';
import type { Connection } from '../database/connection.js';
import { MIGRATIONS } from '../database/migrations.js';
import { raw } from '../database/sql.js';
import { ALL_TABLES, columnOf, fieldsOf, type Rows, TABLES, type Table, tablesThat } from '../database/tables.js';
import { ALL_ENTITIES } from '../entities.js';
import { playerOf } from '../player-rows.js';
import { withFoldedKeys } from '../read/table-fields.js';
import { storedSportOf } from '../sport-cache.js';
import type { Store } from '../store.js';
import { recreatePlayers } from '../write/bulk-players.js';
import type { Transaction } from '../write/transaction.js';
import {
  BACKUP_START,
  type BackupBatch,
  type BackupHeader,
  type BackupTrailer,
  FORMAT,
  type RowCounts,
} from './format.js';

/** Loads a backup of any format into an empty database, in one transaction. */
export function restoreBackup(store: Store, readLines: () => AsyncIterable<string>): Promise<RowCounts> {
  return store.write(
    async (transaction) => {
      const { connection } = transaction;
      await assertEmpty(connection);
      transaction.recordBulk();
      await transaction.prepareForBulk();
      const counts: RowCounts = {};
      let header: BackupHeader | undefined;
      for await (const entry of entriesOf(readLines())) {
        if ('lastIds' in entry) header = entry;
        else {
          counts[entry.table] = (counts[entry.table] ?? 0) + entry.rows.length;
          await load(transaction, entry);
        }
      }
      // PostgreSQL does not roll sequences back, so they are set only once the whole file has been validated.
      if (header) await raiseLastIds(connection, header);
      return counts;
    },
    { exclusive: true },
  );
}

/** Format 1 also has the skills' rows, and a column for each skill. Both repeat `skill_list`, which is what is read. */
async function load(transaction: Transaction, batch: BackupBatch): Promise<void> {
  const { table } = batch;
  if (TABLES[table].isDerived) return;
  if (table === 'players') return recreatePlayers(transaction, rowsIn(table, batch).map(playerOf));
  await insertRows(transaction.connection, table, rowsIn(table, batch));
  if (table !== 'sports') return;
  transaction.recordSport(storedSportOf(rowsIn(table, batch)[0] ?? null));
  await transaction.prepareForBulk();
}

/**
 * A column that is newer than the backup is null, or has its attribute's default if it cannot be null. A search key
 * that is newer is derived from its text.
 */
function rowsIn<Name extends Table>(table: Name, { columns, rows }: BackupBatch): Rows[Name][] {
  const entity = ALL_ENTITIES.find((each) => each.table === table || each.archive.table === table);
  const readers = fieldsOf(table).map((field) => {
    const absent = TABLES[table].columns[field]?.isNullable ? null : entity?.attributes[field]?.absent;
    return [field, columns.indexOf(columnOf(field)), absent ?? null] as const;
  });
  const lacksKeys = readers.some(([field, at]) => at < 0 && field.endsWith('Key'));
  return rows.map((row) => {
    const values = Object.fromEntries(readers.map(([field, at, absent]) => [field, row[at] ?? absent]));
    return lacksKeys ? withFoldedKeys(table, values) : (values as Rows[Name]);
  });
}

async function* entriesOf(lines: AsyncIterable<string>): AsyncGenerator<BackupHeader | BackupBatch> {
  const digest = createHash('sha256');
  let lineNumber = 0;
  let isWhole = false;
  for await (const line of lines) {
    if (++lineNumber === 1 && !line.startsWith(BACKUP_START)) throw new Error('This file is not a Teamsheet backup.');
    if (line === '') continue;
    const entry = isWhole ? undefined : parseEntry(line);
    if (!entry) throw new Error(`The backup is damaged at line ${lineNumber}.`);
    if ('sha256' in entry) {
      if (entry.sha256 !== digest.digest('hex')) throw new Error('The backup is damaged: its checksum does not match.');
      isWhole = true;
      continue;
    }
    if (
      'lastIds' in entry &&
      (entry.teamsheetBackup > FORMAT || entry.migrations.some((name) => !MIGRATIONS.includes(name)))
    ) {
      throw new Error('This backup is from a newer release of Teamsheet. Upgrade Teamsheet to restore it.');
    }
    digest.update(line);
    yield entry;
  }
  if (!isWhole) throw new Error('The backup is incomplete: its last line is missing.');
}

function parseEntry(line: string): BackupHeader | BackupBatch | BackupTrailer | undefined {
  try {
    const entry = JSON.parse(line) as BackupHeader | BackupBatch | BackupTrailer;
    return 'lastIds' in entry || 'sha256' in entry || ALL_TABLES.includes(entry.table) ? entry : undefined;
  } catch {
    return undefined;
  }
}

async function assertEmpty(connection: Connection): Promise<void> {
  for (const table of ALL_TABLES) {
    if (await connection.value(raw(`SELECT 1 FROM ${table} LIMIT 1`))) {
      const what = table === 'sports' ? 'been given a sport' : table.replaceAll('_', ' ');
      throw new Error(`A backup is restored into an empty database, and this one has ${what}.`);
    }
  }
}

/** Ids are never reused, so the sequences are restored too. */
async function raiseLastIds(connection: Connection, { lastIds }: BackupHeader): Promise<void> {
  const { dialect } = connection;
  const tables = tablesThat('isEntity');
  const exhausted = tables.find(
    (table) => !Number.isInteger(lastIds[table] ?? 0) || (lastIds[table] ?? 0) >= LARGEST_ID,
  );
  if (exhausted) throw new Error(`The backup is damaged: its last id for ${exhausted} leaves room for no other.`);
  for (const table of tables) {
    const highest = await connection.value<number | null>(raw(`SELECT max(id) FROM ${table}`));
    const lastId = Math.max(lastIds[table] ?? 0, highest ?? 0);
    if (lastId <= ((await connection.value<number | null>(dialect.lastId(table))) ?? 0)) continue;
    for (const statement of dialect.setLastId(table, lastId)) await connection.run(statement);
  }
}
