// Connections to PostgreSQL. A direct one keeps its settings and its prepared statements. Behind a pooler each
// transaction may get a session that other clients share, so no state may outlive a transaction.

import { hash } from 'node:crypto';
import type { Socket } from 'node:net';
import { LRUCache } from 'lru-cache';
import pg from 'pg';
import { unavailable } from '../../../domain/errors.js';
import type { DatabaseOptions } from '../database.js';
import { clientConfig, describeConnectError, parameterOf } from './address.js';

const PREPARED_STATEMENTS = 200;
const USES_BEFORE_PREPARING = 5;
const MAX_PREPARED_LENGTH = 8_000;

export interface Server {
  readonly schema: string;
  readonly isPooled: boolean;
}

/** Runs `work` on a connection of its own. Closing that rolls back what is unfinished. */
export async function withClient<Result>(
  config: pg.ClientConfig,
  work: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const client = new pg.Client(config).on('error', () => {});
  try {
    await client.connect().catch((error: unknown) => {
      throw new Error(describeConnectError(error), { cause: error });
    });
    return await work(client);
  } finally {
    await client.end();
  }
}

/** A pooler reports a fake process id to its client, as no single backend serves the connection. */
async function isBehindPooler(client: pg.ClientBase): Promise<boolean> {
  const { rows } = await client.query<{ id: number }>('SELECT pg_backend_pid() AS id');
  return !('processID' in client) || rows[0]?.id !== client.processID;
}

export function inspectServer({ url, timeoutMs }: DatabaseOptions): Promise<Server> {
  return withClient({ ...clientConfig(url, timeoutMs), query_timeout: 2 * timeoutMs }, async (client) => {
    // Another client of a pooler may have left its own path in the session.
    await client.query('BEGIN; SET LOCAL search_path TO DEFAULT');
    const { rows } = await client.query<{ schema: string | null; encoding: string }>(
      "SELECT current_schema() AS schema, current_setting('server_encoding') AS encoding",
    );
    await client.query('COMMIT');
    const { schema, encoding } = rows[0] ?? {};
    if (encoding !== 'UTF8') throw new Error(`The database's encoding is ${encoding}. Create it with ENCODING 'UTF8'.`);
    return {
      schema: parameterOf(url, 'schema') ?? schema ?? 'public',
      isPooled: parameterOf(url, 'pgbouncer') === 'true' || (await isBehindPooler(client)),
    };
  });
}

export function settingsScript(scope: 'SESSION' | 'LOCAL', { schema }: Server, timeoutMs: number): string {
  const settings = [
    `search_path = ${pg.escapeIdentifier(schema)}`,
    `lock_timeout = ${timeoutMs}`,
    `statement_timeout = ${2 * timeoutMs}`,
    `idle_in_transaction_session_timeout = ${2 * timeoutMs}`,
    'jit = off',
  ];
  return settings.map((setting) => `SET ${scope} ${setting};`).join(' ');
}

/** Prisma takes JSON as text, and its timestamps are in UTC, where node-postgres would assume local time. */
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.JSONB, String);
types.setTypeParser(pg.types.builtins.TIMESTAMP, (text) => new Date(`${text}Z`));

export function createPool(server: Server, { url, timeoutMs, poolSize }: DatabaseOptions): pg.Pool {
  async function onConnect(client: pg.ClientBase): Promise<void> {
    if (server.isPooled) return;
    if (await isBehindPooler(client))
      throw unavailable('A pooler has been put in front of the database since this server started. Restart it.');
    await client.query(settingsScript('SESSION', server, timeoutMs));
  }
  const pool = new pg.Pool({
    ...clientConfig(url, timeoutMs),
    max: poolSize,
    idleTimeoutMillis: 60_000,
    onConnect,
    types,
  });

  // A connection that hangs while in use is destroyed. Abandoning only its query would return it to the pool with its
  // transaction still open.
  const socketOf = (client: pg.PoolClient): Socket => (client as unknown as pg.Client).connection.stream as Socket;
  pool.on('connect', (client) => {
    client.on('error', () => {}); // the query in progress fails with the same error
    socketOf(client).on('timeout', () => socketOf(client).destroy());
  });
  pool.on('acquire', (client) => socketOf(client).setTimeout(2.2 * timeoutMs));
  pool.on('release', (_error, client) => socketOf(client).setTimeout(0));
  pool.on('error', () => {}); // an idle connection has gone; the pool opens another when it needs one
  return pool;
}

/**
 * Names frequent statements, up to a limit, so that each direct connection prepares them once. A name is a hash of the
 * text, so it can never refer to another statement.
 */
export function statementNamer({ isPooled, schema }: Server): (text: string) => string {
  const names = new Map<string, string>();
  const uses = new LRUCache<string, number>({ max: PREPARED_STATEMENTS });
  return (text) => {
    const name = names.get(text);
    if (name) return name;
    if (!isPooled && names.size < PREPARED_STATEMENTS && text.length < MAX_PREPARED_LENGTH) {
      const count = (uses.get(text) ?? 0) + 1;
      uses.set(text, count);
      if (count === USES_BEFORE_PREPARING) names.set(text, `teamsheet_${hash('sha1', `${schema} ${text}`)}`);
    }
    return '';
  };
}
