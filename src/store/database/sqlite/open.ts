// Assembles the `Database` for SQLite. Writes and reads use separate connections, so that no request sees another's
// uncommitted rows or loses its write to another's rollback.

import { once } from '../../../domain/once.js';
import { REFETCH_ALL } from '../../changes.js';
import { PrismaClient } from '../../generated/sqlite/client.js';
import { Connection, type SendScan } from '../connection.js';
import type { OpenDatabase } from '../database.js';
import { SQLITE } from '../dialect.js';
import { prismaOptions, type Send } from '../driver.js';
import { explainFailure, READ_ONLY, throwExplained } from '../failures.js';
import { sqliteBinding } from './binding.js';
import { findFile } from './file.js';
import { migrateSqlite } from './migrate.js';
import { Readers } from './readers.js';
import { changeWatcher } from './watcher.js';
import { Writer } from './writer.js';

function readConnection(send: Send, sendScan?: SendScan): Connection {
  const models = once(() => new PrismaClient(prismaOptions('sqlite', send)));
  return new Connection({ dialect: SQLITE, send, sendScan, models, explain: explainFailure });
}

export const openSqlite: OpenDatabase = async (options, report) => {
  sqliteBinding(); // first, as the threads inherit its choice
  const { path, release } = findFile(options);
  const writer = await Writer.open(path, options).catch((error: unknown) => {
    release();
    throw error;
  });
  const readers = new Readers(path, options, writer);
  const watcher = changeWatcher(writer, () => report(REFETCH_ALL));

  return {
    reader: readConnection(readers.send, readers.sendScan),
    write: (work, writeOptions) => writer.write(work, writeOptions).catch(throwExplained),
    snapshot: (work, deadline) =>
      readers.snapshot(deadline, ({ send }) => work(readConnection(send))).catch(throwExplained),
    assertExists: async () => {}, // `findFile` has checked
    migrate: () => migrateSqlite(path, options.timeoutMs),
    watch: watcher.start,
    checkWatching: async () => {},
    problems: async () => (writer.isReadOnly ? [READ_ONLY] : []),
    async close() {
      watcher.stop();
      await readers.close();
      await writer.close(); // last, as only it can checkpoint the WAL into the main file
      release();
    },
  };
};
