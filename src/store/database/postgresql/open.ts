// Assembles the `Database` for PostgreSQL, and coordinates its writers.

import { unavailable } from '../../../domain/errors.js';
import { once } from '../../../domain/once.js';
import { Queue } from '../../../runtime/queue.js';
import { Retry } from '../../retry.js';
import { Connection, type SendScan } from '../connection.js';
import type { OpenDatabase, Write, WriteOptions, Written } from '../database.js';
import { POSTGRESQL } from '../dialect.js';
import {
  busy,
  explainFailure,
  isContention,
  isCutOff,
  isReadOnly,
  READ_ONLY,
  throwExplained,
  tooSlow,
} from '../failures.js';
import { raw } from '../sql.js';
import { parameterOf } from './address.js';
import { isSetUp, migratePostgresql } from './migrate.js';
import { Notifications } from './notifications.js';
import { createPool, inspectServer } from './sessions.js';
import { Transactions } from './transactions.js';

const MIN_WAIT_MS = 20;
const MAX_TERMINATIONS = 100;

const IS_READ_ONLY = "current_setting('transaction_read_only') = 'on'";
/** Terminates the session if it is read-only and over a second old. A newer one reflects the server's current state. */
const TERMINATE_IF_STALE = raw(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity
  WHERE pid = pg_backend_pid() AND ${IS_READ_ONLY} AND backend_start < now() - interval '1 second'`);

export const openPostgresql: OpenDatabase = async (options, report) => {
  const { timeoutMs, poolSize, directUrl } = options;
  const server = await inspectServer(options);
  const { schema } = server;
  if (directUrl && (parameterOf(directUrl, 'schema') ?? schema) !== schema)
    throw new Error(`DIRECT_URL must name the same schema, ${schema}, or none.`);

  const pool = createPool(server, options);
  const transactions = new Transactions(pool, server, options);
  const send = transactions.sendAlone;
  const models = once(() => transactions.modelsOn(send));
  // Writers may take half of the pool as they wait for locks, and scans all but two, so that quick reads never starve.
  const writeQueue = new Queue(Math.ceil(poolSize / 2), { ms: timeoutMs, error: busy });
  const scanQueue = new Queue(Math.max(1, poolSize - 2), { ms: 2 * timeoutMs, error: tooSlow });
  const sendScan: SendScan = (text, values, deadline) =>
    scanQueue.run(deadline, async () => transactions.sendScan(text, values, deadline));
  const reader = new Connection({ dialect: POSTGRESQL, send, sendScan, models, explain: explainFailure });
  const notifications = new Notifications(reader, schema, options, report);

  /**
   * Every writer locks the `sports` table. LOCK takes no snapshot, so a writer with the exclusive lock starts from the
   * latest state and cannot conflict, however contended a row is.
   *
   * The isolation level is not SERIALIZABLE, which tracks reads by page and so fails writers of neighbouring rows.
   * `Transaction.relyOn` makes the rows that a write has read conflict instead.
   */
  async function write<Result>(
    work: Write<Result>,
    { deadline, hasExclusiveLock, isLong }: WriteOptions,
    giveUpAt: number,
  ): Promise<Written<Result>> {
    const wait = Math.max(giveUpAt - Date.now(), MIN_WAIT_MS);
    const lock = `LOCK TABLE sports IN ${hasExclusiveLock ? 'EXCLUSIVE' : 'ROW SHARE'} MODE`;
    const opening = `SET LOCAL lock_timeout = ${wait}; ${lock}; SELECT version FROM sports`;
    try {
      return await transactions.run<Written<Result>>(
        { deadline, opening, closing: ({ changes }) => notifications.scriptFor(changes) },
        (connection, [sport]) =>
          work({
            connection,
            hasExclusiveLock,
            sportVersion: (sport as { version: number } | undefined)?.version ?? null,
          }),
      );
    } catch (error) {
      if (isReadOnly(error) && !(await staysReadOnly())) throw new Retry('readOnlySession', { cause: error });
      throw isContention(error) && !isLong ? new Retry('writeConflict', { cause: error }) : error;
    }
  }

  /**
   * A session opened while the database was read-only stays so after it recovers. This terminates such sessions, which
   * also evicts them from a pooler, until it finds one that is writable or new.
   */
  async function staysReadOnly(): Promise<boolean> {
    const check = (): Promise<boolean> => reader.value(raw(`SELECT ${IS_READ_ONLY}`));
    if (!(await check())) return false;
    for (let count = 0; count < MAX_TERMINATIONS; count++)
      if (!(await reader.rows(TERMINATE_IF_STALE).then(() => false, isCutOff))) break;
    return check();
  }

  return {
    reader,
    write(work, writeOptions) {
      const giveUpAt = Date.now() + timeoutMs;
      return writeQueue.run(writeOptions.deadline, () => write(work, writeOptions, giveUpAt)).catch(throwExplained);
    },
    snapshot: (work, deadline) =>
      scanQueue.run(deadline, () => transactions.run({ deadline }, work)).catch(throwExplained),
    async assertExists() {
      if (!(await isSetUp(reader, schema))) throw new Error(`There is no roster in the schema ${schema}.`);
    },
    migrate: () => migratePostgresql(reader, schema, options),
    async watch() {
      await notifications.start();
      if (notifications.problem) throw unavailable(notifications.problem);
    },
    checkWatching: () => notifications.start(),
    problems: async () => [(await staysReadOnly()) ? READ_ONLY : [], notifications.problem ?? []].flat(),
    async close() {
      await notifications.stop();
      await pool.end();
    },
  };
};
