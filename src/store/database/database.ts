// What the store needs of a database. SQLite and PostgreSQL each provide it, in their own folders.

import type { Deadline } from '../../runtime/deadline.js';
import type { Change } from '../changes.js';
import type { Connection } from './connection.js';

export interface DatabaseOptions {
  readonly url: string;
  /** For migrations and LISTEN, where `url` points to a pooler. */
  readonly directUrl?: string;
  /** How long to wait for a lock or a connection. A statement on PostgreSQL may run twice as long. */
  readonly timeoutMs: number;
  readonly poolSize: number;
  /** Fail, rather than create a roster that is missing. */
  readonly mustExist?: boolean;
  /** No data will be changed, so a copy of the database would do. */
  readonly onlyReads?: boolean;
  readonly onStatement?: (text: string) => void;
  /** Reports a problem that belongs to no single request. */
  readonly warn?: (message: string, error?: unknown) => void;
}

/** `report` receives other processes' changes, once `watch` has been called. */
export type OpenDatabase = (
  options: DatabaseOptions,
  report: (changes: readonly Change[]) => void,
) => Promise<Database>;

export type Work<Result> = (connection: Connection) => Promise<Result>;

export interface WriteStart {
  readonly connection: Connection;
  /** Whether it is the only writer. */
  readonly hasExclusiveLock: boolean;
  /** Null if the roster has not been given a sport. */
  readonly sportVersion: number | null;
}

export interface Written<Result> {
  readonly result: Result;
  readonly changes: readonly Change[];
}

export type Write<Result> = (start: WriteStart) => Promise<Written<Result>>;

export interface WriteOptions {
  readonly deadline: Deadline;
  /** Whether to take the exclusive lock. */
  readonly hasExclusiveLock: boolean;
  /** For a write such as an import, which is too costly to retry after a conflict. */
  readonly isLong: boolean;
}

export interface Database {
  /** Reads committed data only. */
  readonly reader: Connection;
  /**
   * Runs `work` as one transaction, and notifies other processes of its changes on commit. It has snapshot isolation, and
   * throws a `Retry` if it changes a row that a concurrent writer has changed. Past the deadline it cannot commit.
   */
  write<Result>(work: Write<Result>, options: WriteOptions): Promise<Written<Result>>;
  /** Runs reads on one snapshot. */
  snapshot<Result>(work: Work<Result>, deadline: Deadline): Promise<Result>;
  /** Throws if no roster was ever set up here. */
  assertExists(): Promise<void>;
  /** Applies the pending migrations and returns their names. */
  migrate(): Promise<string[]>;
  /** Starts to watch for other processes' changes, unless it has. Throws if they would not arrive. */
  watch(): Promise<void>;
  /** Tests whether they would arrive, where that can fail, so that `problems` can report it. */
  checkWatching(): Promise<void>;
  /** The ways in which the database is degraded, although reads still work. */
  problems(): Promise<string[]>;
  close(): Promise<void>;
}
