// Sends changes between the instances that share a PostgreSQL schema, by LISTEN and NOTIFY.

import { hash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { type Change, REFETCH_ALL } from '../../changes.js';
import type { Connection } from '../connection.js';
import type { DatabaseOptions } from '../database.js';
import { sql } from '../sql.js';
import { clientConfig } from './address.js';
import { withClient } from './sessions.js';

/** A payload holds 8,000 bytes, and a change takes 60 at most. */
const CHANGES_PER_NOTIFICATION = 120;
const HEARTBEAT_MS = 5_000;
const PROBE_MS = 1_500;
const RETRY_MS = { first: 250, longest: 10_000 };

const CANNOT_CONNECT = 'Subscriptions are unavailable, as LISTEN cannot connect to the database.';
const NOTHING_ARRIVES =
  'Subscriptions are unavailable, as notifications do not arrive. Behind a pooler, set DIRECT_URL to a direct connection to the same database.';

class NotificationNotDelivered extends Error {}

interface Payload {
  readonly sender: string;
  readonly changes: readonly Change[];
}

export class Notifications {
  /** Why other instances' changes are not arriving, if they are not. */
  problem: string | undefined;
  private readonly channel: string;
  private readonly sender = randomUUID().replaceAll('-', '');
  private readonly stopping = new AbortController();
  private listening: Promise<void> | undefined;
  /** Resolves when the first attempt to connect, or to reconnect, has succeeded or failed. */
  private connecting = Promise.resolve();
  private settle = (): void => {};

  constructor(
    private readonly reader: Connection,
    schema: string,
    private readonly options: DatabaseOptions,
    private readonly report: (changes: readonly Change[]) => void,
  ) {
    this.channel = `teamsheet_${hash('sha256', schema).slice(0, 16)}`;
  }

  /** The statements that notify other instances of changes. A payload holds only ids and constants, and no user's text. */
  scriptFor(changes: readonly Change[]): string {
    let script = '';
    for (let start = 0; start < changes.length; start += CHANGES_PER_NOTIFICATION) {
      const payload: Payload = { sender: this.sender, changes: changes.slice(start, start + CHANGES_PER_NOTIFICATION) };
      script += `NOTIFY ${this.channel}, ${pg.escapeLiteral(JSON.stringify(payload))};`;
    }
    return script;
  }

  /** Starts to listen, if it has not. `problem` is up to date once this resolves. */
  start(): Promise<void> {
    this.listening ??= this.keepListening();
    return this.connecting;
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.listening;
  }

  private async keepListening(): Promise<void> {
    const { signal } = this.stopping;
    const { url, directUrl, timeoutMs, warn } = this.options;
    const config = { ...clientConfig(directUrl ?? url, timeoutMs), query_timeout: timeoutMs };
    let wait = RETRY_MS.first;
    this.expectOutcome();

    while (!signal.aborted) {
      let hasListened = false;
      const error = await withClient(config, (client) =>
        this.listen(client, () => {
          hasListened = true;
          if (this.problem) warn?.('Subscriptions are available again.');
          this.problem = undefined;
          this.report(REFETCH_ALL); // notifications sent while disconnected are lost
          this.settle();
        }),
      ).catch((failure: unknown) => failure);
      if (signal.aborted) break;

      if (hasListened) {
        wait = RETRY_MS.first;
        this.expectOutcome();
      } else {
        const problem = error instanceof NotificationNotDelivered ? NOTHING_ARRIVES : CANNOT_CONNECT;
        if (problem !== this.problem) warn?.(problem, error instanceof NotificationNotDelivered ? undefined : error);
        this.problem = problem;
        this.settle();
        // During a long outage, existing subscribers are told to refetch periodically.
        if (wait === RETRY_MS.longest) this.report(REFETCH_ALL);
        wait = Math.min(2 * wait, RETRY_MS.longest);
      }
      await sleep(wait, undefined, { signal }).catch(() => {});
    }
    this.settle();
  }

  private expectOutcome(): void {
    this.connecting = new Promise((resolve) => {
      this.settle = resolve;
    });
  }

  /** Listens on one connection until that fails. */
  private async listen(client: pg.Client, onListening: () => void): Promise<void> {
    await this.probe(client);
    client.on('notification', ({ payload }) => this.report(changesIn(payload, this.sender)));
    await client.query(`LISTEN ${this.channel}`);
    onListening();
    const heartbeat = setInterval(
      () => client.query('SELECT').catch(() => client.connection.stream.destroy()),
      HEARTBEAT_MS,
    );
    await once(client, 'end', { signal: this.stopping.signal }).finally(() => clearInterval(heartbeat));
  }

  /**
   * A transaction pooler accepts LISTEN and then delivers nothing, so this sends a notification the way a write would.
   * It has a channel of its own, which gets no traffic if it is left behind in one of the pooler's sessions.
   */
  private async probe(client: pg.Client): Promise<void> {
    const channel = `teamsheet_probe_${this.sender}`;
    await client.query(`LISTEN ${channel}`);
    const arrival = new Promise((resolve) => client.once('notification', resolve));
    await this.reader.rows(sql`SELECT 1 FROM pg_notify(${channel}, '')`);
    const timeout = sleep(PROBE_MS, undefined, { signal: this.stopping.signal, ref: false });
    if (!(await Promise.race([arrival, timeout]))) throw new NotificationNotDelivered();
  }
}

function changesIn(text: string | undefined, self: string): readonly Change[] {
  try {
    const { sender, changes } = JSON.parse(text ?? '') as Payload;
    return sender === self ? [] : changes.map(({ subject, id, kind }) => ({ subject, id, kind }));
  } catch {
    return REFETCH_ALL;
  }
}
