// The database on SQLite. Writers queue for one connection, and readers have others, so that no request sees another's
// uncommitted rows or loses its write to another's rollback. Only reads that are sure to be quick run on the main thread.

import { once } from '../../../domain/once.js';
import { REFETCH_ALL } from '../../changes.js';
import { PrismaClient } from '../../generated/sqlite/client.js';
import { Connection, type Models, type SendScan } from '../connection.js';
import type { OpenDatabase } from '../database.js';
import { SQLITE } from '../dialect.js';
import { prismaOptions, type Send } from '../driver.js';
import { explainFailure, READ_ONLY, throwExplained } from '../failures.js';
import { observed } from '../statements.js';
import { findFile } from './file.js';
import { migrateSqlite } from './migrate.js';
import { Scanners } from './scanners.js';
import { openSession } from './session.js';
import { Writer } from './writer.js';

const WATCH_POLL_MS = 500;
/** Up to 500 pages, or 2 MB, a scan with few conditions takes less time than handing it to a thread. */
const IS_LARGE = 'SELECT 1 FROM pragma_page_count WHERE page_count > 500';
const FEW_VALUES = 20;

function modelsOn(send: Send): () => Models {
  return once(() => new PrismaClient(prismaOptions('sqlite', send)));
}

export const openSqlite: OpenDatabase = async (options, report) => {
  const { path, release } = findFile(options);
  const writer = await Writer.open(path, options).catch((error: unknown) => {
    release();
    throw error;
  });
  const reader = openSession(path, 'reader');
  const scanners = new Scanners(path, options, (drained) => writer.trimWal(drained));

  const send: Send = (text, values) => observed(options, text, () => reader.send(text, values));
  const sendScan: SendScan = (text, values, deadline) =>
    values.length > FEW_VALUES || reader.send(IS_LARGE, []).count > 0
      ? scanners.scan(text, values, deadline)
      : send(text, values);

  let timer: NodeJS.Timeout | undefined;
  let watching: Promise<void> | undefined;

  async function watch(): Promise<void> {
    let known = await writer.dataVersion();
    timer = setInterval(async () => {
      const current = await writer.dataVersion().catch(() => known);
      if (current !== known) report(REFETCH_ALL);
      known = current;
    }, WATCH_POLL_MS).unref();
  }

  return {
    reader: new Connection({ dialect: SQLITE, send, sendScan, models: modelsOn(send), explain: explainFailure }),
    write: (work, writeOptions) => writer.write(work, writeOptions).catch(throwExplained),
    snapshot: (work, deadline) =>
      scanners
        .snapshot(deadline, ({ send }) =>
          work(new Connection({ dialect: SQLITE, send, models: modelsOn(send), explain: explainFailure })),
        )
        .catch(throwExplained),
    assertExists: async () => {}, // the file has been found
    migrate: () => migrateSqlite(path, options.timeoutMs),
    watch() {
      watching ??= watch().catch((error: unknown) => {
        watching = undefined;
        throw explainFailure(error);
      });
      return watching;
    },
    checkWatching: async () => {},
    problems: async () => (writer.isReadOnly ? [READ_ONLY] : []),
    async close() {
      clearInterval(timer);
      await scanners.close();
      reader.close();
      await writer.close(); // last, as only it can fold the WAL back into the main file
      release();
    },
  };
};
