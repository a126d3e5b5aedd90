// What the store needs of a database. SQLite and PostgreSQL each provide it, in their own folders.

import type { Deadline } from '../../runtime/deadline.js';
import type { Change } from '../changes.js';
import type { Connection } from './connection.js';

export interface DatabaseOptions {
  readonly url: string;
  /** For migrations and LISTEN, where `url` leads to a pooler. */
  readonly directUrl?: string;
  /** How long to wait for a lock or a connection. A statement on PostgreSQL may run twice as long. */
  readonly timeoutMs: number;
  readonly poolSize: number;
  /** Fail, rather than create a roster that is missing. */
  readonly mustExist?: boolean;
  /** No data will be changed, so a copy of the database would do. */
  readonly onlyReads?: boolean;
  readonly onStatement?: (text: string) => void;
  /** Told of trouble that is no one request's. */
  readonly warn?: (message: string, error?: unknown) => void;
}

/** `report` is told what other processes change, once the database is being watched. */
export type OpenDatabase = (
  options: DatabaseOptions,
  report: (changes: readonly Change[]) => void,
) => Promise<Database>;

export type Work<Result> = (connection: Connection) => Promise<Result>;

export interface WriteStart {
  readonly connection: Connection;
  /** Whether it is the only writer. */
  readonly isAlone: boolean;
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
  /** Whether to wait for the other writers, and run without them. */
  readonly isAlone: boolean;
  /** For an import and its like, which is too costly to retry after a conflict. */
  readonly isLong: boolean;
}

export interface Database {
  /** Sees all that is committed and nothing else. */
  readonly reader: Connection;
  /**
   * Runs `work` as one transaction, and tells other processes of its changes on committing. Beside other writers it sees
   * one moment, and throws a `Retry` if it changes a row that one of them has changed. Past the deadline it cannot commit.
   */
  write<Result>(work: Write<Result>, options: WriteOptions): Promise<Written<Result>>;
  /** Runs reads that all see one moment. */
  snapshot<Result>(work: Work<Result>, deadline: Deadline): Promise<Result>;
  /** Throws if no roster was ever set up here. */
  assertExists(): Promise<void>;
  /** Applies the pending migrations and returns their names. */
  migrate(): Promise<string[]>;
  /** Starts to watch for other processes' changes, unless it has. Throws if they would not arrive. */
  watch(): Promise<void>;
  /** Finds out now whether they would, where that is in doubt, so that `problems` can tell. */
  checkWatching(): Promise<void>;
  /** What does not work at present, although reads do. */
  problems(): Promise<string[]>;
  close(): Promise<void>;
}
