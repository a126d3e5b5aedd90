import { type Change, ChangeFeed, type Subject } from './changes.js';
import type { Database, DatabaseOptions } from './database/database.js';
import { APPLIED_MIGRATIONS, pendingMigrations } from './database/migrations.js';
import { raw } from './database/sql.js';
import { Loaders } from './read/loaders.js';
import { SharedBatches } from './read/shared-batches.js';
import { atMostOnce, forgetExpiredKeys, type IdempotencyKey } from './write/idempotency.js';
import { Transaction } from './write/transaction.js';
import { eraseExpired } from './write/undo.js';

export type { DatabaseOptions };

export interface WriteOptions {
  readonly idempotencyKey?: IdempotencyKey;
  /** For a long write: other writers wait, and it is never run a second time. */
  readonly exclusive?: boolean;
}

/** The roster, on either database. */
export class Store {
  readonly feed = new ChangeFeed();
  private readonly batches = new SharedBatches();
  private watching: Promise<void> | undefined;

  private constructor(private readonly database: Database) {}

  /** Loads only the client for the database in use: each holds megabytes of WebAssembly. */
  static async open(options: DatabaseOptions): Promise<Store> {
    const open = options.url.startsWith('file:')
      ? (await import('./database/sqlite.js')).openSqlite
      : (await import('./database/postgresql.js')).openPostgresql;
    return new Store(await open(options));
  }

  migrate(): Promise<string[]> {
    return this.database.migrate();
  }

  /** Throws unless the database answers and has exactly this release's migrations. */
  async assertReady(): Promise<void> {
    const applied = await this.database.reader.rows<{ name: string }>(raw(APPLIED_MIGRATIONS));
    const pending = pendingMigrations(applied.map(({ name }) => name));
    if (pending.length > 0) throw new Error(`The database lacks the migration ${pending[0]}. Run "teamsheet migrate".`);
  }

  /** Fresh loaders for one request. */
  loaders(): Loaders {
    return new Loaders(this.database.reader, this.batches);
  }

  snapshot<Result>(work: (loaders: Loaders) => Promise<Result>): Promise<Result> {
    return this.database.snapshot((connection) => work(new Loaders(connection)));
  }

  /** Runs `work` as one transaction, checks the rules at its end, and publishes its changes once it has committed. */
  async write<Result>(
    work: (transaction: Transaction) => Promise<Result>,
    options: WriteOptions = {},
  ): Promise<Result> {
    const { idempotencyKey, exclusive = false } = options;
    const { result, changes } = await this.database.write(async (connection) => {
      const transaction = new Transaction(connection);
      const run = (): Promise<Result> => work(transaction);
      const result = await (idempotencyKey ? atMostOnce(transaction, idempotencyKey, run) : run());
      await transaction.finish();
      const changes = transaction.changes();
      await this.database.announce(connection, changes);
      return { result, changes };
    }, exclusive);
    this.feed.publish(changes);
    return result;
  }

  async subscribe(subject: Subject, id: number | null): Promise<AsyncIterableIterator<Change>> {
    this.watching ??= this.database
      .watch((changes) => this.feed.publish(changes))
      .catch((error: unknown) => {
        this.watching = undefined;
        throw error;
      });
    await this.watching;
    return this.feed.subscribe(subject, id);
  }

  /** Removes expired idempotency keys, and deleted players and teams that can no longer be restored. */
  sweep(): Promise<void> {
    return this.write(async (transaction) => {
      await forgetExpiredKeys(transaction);
      await eraseExpired(transaction);
    });
  }

  close(): Promise<void> {
    this.feed.endAll();
    return this.database.close();
  }
}
