// One connection to a SQLite file, which prepares each statement once.

import { LRUCache } from 'lru-cache';
import type { StatementResult } from '../driver.js';
import { sqliteBinding } from './binding.js';
import type { Statement } from './binding-types.js';

/** Readers of a WAL file wait only in rare moments, such as while another process recovers it. */
const READER_WAIT_MS = 250;
const PREPARED_STATEMENTS = 200;
const MAX_PREPARED_LENGTH = 8_000;

/** The bindings' own defaults differ. Table scans would only fill a large cache with pages that are not read again. */
export const CACHE_KIB = { reader: 16_000, scanner: 2_000, migration: 16_000 };

/** On macOS a plain flush leaves the data in the drive's cache. Other systems ignore `fullfsync`. */
export const DURABLE = ['synchronous = FULL', 'fullfsync = ON'];

export type SessionRole = 'reader' | 'scanner' | 'writer';

export interface SqliteSession {
  send(text: string, values: readonly unknown[]): StatementResult;
  /** Runs a one-row INSERT for each tuple, and returns the rows' ids. */
  insertEach(text: string, tuples: readonly (readonly unknown[])[]): number[];
  close(): void;
}

/**
 * A writer fails at once on a lock, so that the wait for one can end at a deadline. Neither binding can interrupt a
 * statement, so a long one calls `not_cancelled()` as it goes (see `Dialect.cancellable`), which asks `isCancelled`.
 */
export function openSession(path: string, role: SessionRole, isCancelled = (): boolean => false): SqliteSession {
  const readOnly = role !== 'writer';
  const handle = sqliteBinding().open(path, { readOnly, timeoutMs: readOnly ? READER_WAIT_MS : 0 });
  // It waits for the first statement, as it reads the file, which would keep a migration from checkpointing as it closes.
  let setUp = role === 'writer' ? '' : `PRAGMA cache_size = -${CACHE_KIB[role]}`;
  handle.define('not_cancelled', () => {
    if (isCancelled()) throw new Error('The statement was cancelled');
    return 1;
  });
  const statements = new LRUCache<string, Statement>({
    max: PREPARED_STATEMENTS,
    maxEntrySize: MAX_PREPARED_LENGTH,
    sizeCalculation: (_statement, text) => text.length,
    memoMethod(text) {
      if (setUp) handle.exec(setUp);
      setUp = '';
      return handle.prepare(text);
    },
  });
  return {
    send(text, values) {
      const statement = statements.memo(text);
      if (!statement.returnsRows) return { rows: [], count: statement.run(values).changes };
      const rows = statement.all(values);
      return { rows, count: rows.length };
    },
    insertEach(text, tuples) {
      const statement = statements.memo(text);
      return tuples.map((values) => Number(statement.run(values).lastInsertRowid));
    },
    close: () => handle.close(),
  };
}
