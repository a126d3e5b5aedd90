import { createHash } from 'node:crypto';
import type { Connection } from './database/database.js';
import type { Row } from './database/dialect.js';
import { MIGRATIONS } from './database/migrations.js';
import { raw, sql, TRUE } from './database/sql.js';
import { insertRows, TABLES, type Table } from './database/tables.js';
import type { Store } from './store.js';

/** docs/backup.md describes the format. Every later release must read it. */
const FORMAT = 1;
export const BACKUP_START = '{"teamsheetBackup":';

const NUMBERED_TABLES = ['players', 'skills', 'teams', 'memberships'] as const;
const ALL_TABLES = Object.keys(TABLES) as Table[];
const ROWS_PER_LINE = 1_000;
/** Each of these rows holds a whole response. */
const KEYS_PER_LINE = 10;

interface Header {
  readonly teamsheetBackup: number;
  readonly migrations: readonly string[];
  readonly lastIds: Readonly<Record<string, number | null>>;
}
interface Batch {
  readonly table: Table;
  readonly columns: readonly string[];
  readonly rows: readonly Row[string][][];
}
interface Trailer {
  readonly sha256: string;
}

export type RowCounts = Partial<Record<Table, number>>;

/** Writes everything as it stood at one moment, while others go on writing. */
export function writeBackup(store: Store, writeLine: (line: string) => Promise<void>): Promise<RowCounts> {
  return store.snapshot(async ({ connection }) => {
    const digest = createHash('sha256');
    const write = (entry: Header | Batch): Promise<void> => {
      const line = JSON.stringify(entry);
      digest.update(line);
      return writeLine(line);
    };
    const lastIds: Record<string, number | null> = {};
    for (const table of NUMBERED_TABLES) lastIds[table] = await connection.value(connection.dialect.lastId(table));
    await write({ teamsheetBackup: FORMAT, migrations: MIGRATIONS, lastIds });

    const counts: RowCounts = {};
    for (const table of ALL_TABLES) {
      for await (const batch of batchesOf(connection, table)) {
        counts[table] = (counts[table] ?? 0) + batch.rows.length;
        await write(batch);
      }
    }
    await writeLine(JSON.stringify({ sha256: digest.digest('hex') } satisfies Trailer));
    return counts;
  });
}

/** Loads a backup into an empty database, whole or not at all. */
export function restoreBackup(store: Store, readLines: () => AsyncIterable<string>): Promise<RowCounts> {
  return store.write(
    async (transaction) => {
      const { connection } = transaction;
      await assertEmpty(connection);
      const counts: RowCounts = {};
      for await (const entry of entriesOf(readLines())) {
        if ('lastIds' in entry) await raiseLastIds(connection, entry);
        else {
          const { table, columns, rows } = entry;
          counts[table] = (counts[table] ?? 0) + rows.length;
          await transaction.inBulk(counts.players ?? 0);
          await insertRows(
            connection,
            table,
            rows.map((row) => Object.fromEntries(columns.map((name, at) => [name, row[at] ?? null]))),
          );
        }
      }
      return counts;
    },
    { exclusive: true },
  );
}

async function* batchesOf(connection: Connection, table: Table): AsyncGenerator<Batch> {
  const { gather, tuple } = connection.dialect;
  const columns = Object.keys(TABLES[table]); // the id is first
  const json = raw(gather(tuple(...columns.map((name) => `t.${name}`))));
  const limit = raw(String(table === 'idempotency_keys' ? KEYS_PER_LINE : ROWS_PER_LINE));
  for (let where = TRUE; ; ) {
    const rows = await connection.value<Batch['rows']>(
      sql`SELECT ${json} FROM (SELECT * FROM ${raw(table)} WHERE ${where} ORDER BY id LIMIT ${limit}) t`,
    );
    if (rows.length === 0) return;
    yield { table, columns, rows };
    where = sql`id > ${rows.at(-1)?.[0]}`;
  }
}

async function* entriesOf(lines: AsyncIterable<string>): AsyncGenerator<Header | Batch> {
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

function parseEntry(line: string): Header | Batch | Trailer | undefined {
  try {
    const entry = JSON.parse(line) as Header | Batch | Trailer;
    return 'lastIds' in entry || 'sha256' in entry || ALL_TABLES.includes(entry.table) ? entry : undefined;
  } catch {
    return undefined;
  }
}

async function assertEmpty(connection: Connection): Promise<void> {
  for (const table of ALL_TABLES) {
    if (await connection.value(raw(`SELECT 1 FROM ${table} LIMIT 1`))) {
      throw new Error(`A backup is restored into an empty database, and this one has ${table.replace('_', ' ')}.`);
    }
  }
}

/** Ids are never reused, so the counters come along too. */
async function raiseLastIds(connection: Connection, { lastIds }: Header): Promise<void> {
  const { dialect } = connection;
  for (const table of NUMBERED_TABLES) {
    const lastId = lastIds[table] ?? 0;
    if (lastId <= ((await connection.value<number | null>(dialect.lastId(table))) ?? 0)) continue;
    for (const statement of dialect.setLastId(table, lastId)) await connection.run(statement);
  }
}
