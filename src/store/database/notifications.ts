import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { type Change, REFETCH_ALL } from '../changes.js';
import type { Database } from './database.js';
import { sql } from './sql.js';

/** A payload holds 8,000 bytes, and a change takes 60 at most. */
const CHANGES_PER_NOTIFICATION = 120;
const HEARTBEAT_MS = 5_000;
const RECONNECT_MS = 250;

interface Payload {
  readonly sender: string;
  readonly changes: readonly Change[];
}

/** Carries changes between the instances that share a PostgreSQL schema, by LISTEN and NOTIFY. */
export function notifications(
  config: pg.ClientConfig,
  schema: string,
  timeoutMs: number,
): Pick<Database, 'announce' | 'watch'> & { stop(): Promise<void> } {
  const channel = `teamsheet_${createHash('sha256').update(schema).digest('hex').slice(0, 16)}`;
  const sender = randomUUID();
  const stopping = new AbortController();
  const { signal } = stopping;
  let listening: Promise<void> | undefined;

  /** Listens on one connection until that fails. */
  async function listen(report: (changes: readonly Change[]) => void, onListening: () => void): Promise<void> {
    const client = new pg.Client({ ...config, query_timeout: timeoutMs }).on('error', () => {});
    client.on('notification', ({ payload }) => report(changesIn(payload, sender)));
    let heartbeat: NodeJS.Timeout | undefined;
    try {
      await client.connect();
      await client.query(`LISTEN ${channel}`);
      onListening();
      heartbeat = setInterval(
        () => client.query('SELECT').catch(() => client.connection.stream.destroy()),
        HEARTBEAT_MS,
      );
      await once(client, 'end', { signal });
    } finally {
      clearInterval(heartbeat);
      await client.end();
    }
  }

  async function keepListening(report: (changes: readonly Change[]) => void, started: () => void): Promise<void> {
    let onListening = started;
    while (!signal.aborted) {
      await listen(report, onListening).catch(() => {});
      started();
      onListening = () => report(REFETCH_ALL); // whatever was sent meanwhile is lost
      await sleep(RECONNECT_MS, undefined, { signal }).catch(() => {});
    }
    started();
  }

  return {
    async announce(connection, changes) {
      for (let start = 0; start < changes.length; start += CHANGES_PER_NOTIFICATION) {
        const payload: Payload = { sender, changes: changes.slice(start, start + CHANGES_PER_NOTIFICATION) };
        await connection.run(sql`SELECT pg_notify(${channel}, ${JSON.stringify(payload)})`);
      }
    },
    watch: (report) =>
      new Promise((started) => {
        listening = keepListening(report, started);
      }),
    async stop() {
      stopping.abort();
      await listening;
    },
  };
}

function changesIn(text: string | undefined, self: string): readonly Change[] {
  try {
    const { sender, changes } = JSON.parse(text ?? '') as Payload;
    return sender === self ? [] : changes.map(({ subject, id, kind }) => ({ subject, id, kind }));
  } catch {
    return REFETCH_ALL;
  }
}
