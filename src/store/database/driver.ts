// Runs Prisma's models on the store's own connections, through Prisma's interface for driver adapters.
//
// Prisma's ready-made adapters keep their connections to themselves. Raw SQL could then join a transaction only by going
// through Prisma, and SQLite would prepare each statement afresh. This way a pick on SQLite is 50% faster, and a create
// on PostgreSQL, with transactions.ts, 2.5 times as fast.
// test/shortcuts.test.ts compares the results with those of the ready-made adapters.

import type { SqlDriverAdapterFactory } from '@prisma/client/runtime/client';

export interface StatementResult {
  readonly rows: readonly unknown[];
  /** How many rows it changed. */
  readonly count: number;
}

/** Runs one statement. Rows are objects, by the names of their columns. */
export type Send = (text: string, values: readonly unknown[]) => StatementResult | Promise<StatementResult>;

type Adapter = Awaited<ReturnType<SqlDriverAdapterFactory['connect']>>;
type AdapterQuery = Parameters<Adapter['queryRaw']>[0];

interface PrismaOptions {
  readonly adapter: SqlDriverAdapterFactory;
  readonly transactionOptions: { readonly maxWait: number; readonly timeout: number };
}

/** Converts Prisma's arguments, which are often text, to what both drivers can bind. Other types need no conversion. */
const BINDABLE: Readonly<Record<string, (value: string) => unknown>> = {
  int: Number,
  float: Number,
  bigint: BigInt,
  boolean: Number,
  datetime: (value) => new Date(value).toISOString(),
  bytes: (value) => Buffer.from(value, 'base64'),
};
const MAX_WAIT_MS = 2 ** 31 - 1;

/** Prisma takes a large integer only as text. */
const readable = (value: unknown): unknown => (typeof value === 'bigint' ? String(value) : value);

/** The options for a `PrismaClient` whose models send their statements to `send`. Its own raw queries will not work. */
export function prismaOptions(provider: Adapter['provider'], send: Send, schemaName?: string): PrismaOptions {
  const run = ({ sql, args, argTypes }: AdapterQuery) =>
    send(
      sql,
      args.map((arg, at) => (arg === null ? null : (BINDABLE[argTypes[at]?.scalarType ?? '']?.(arg as string) ?? arg))),
    );
  const queryable: Pick<Adapter, 'provider' | 'adapterName' | 'queryRaw' | 'executeRaw'> = {
    provider,
    adapterName: 'teamsheet',
    async queryRaw(query) {
      const rows = (await run(query)).rows as readonly object[];
      return {
        columnNames: Object.keys(rows[0] ?? {}),
        columnTypes: [],
        rows: rows.map((row) => Object.values(row).map(readable)),
      };
    },
    executeRaw: async (query) => (await run(query)).count,
  };
  const nothing = async (): Promise<void> => {};
  const adapter: Adapter = {
    ...queryable,
    // Prisma starts one around a write of several statements. Every write is in the store's transaction already.
    startTransaction: async () => ({
      ...queryable,
      options: { usePhantomQuery: true },
      commit: nothing,
      rollback: nothing,
    }),
    executeScript: () => Promise.reject(new Error('Scripts do not go through Prisma')),
    getConnectionInfo: () => ({ schemaName, supportsRelationJoins: false }),
    dispose: nothing,
  };
  return {
    adapter: { provider, adapterName: adapter.adapterName, connect: async () => adapter },
    transactionOptions: { maxWait: MAX_WAIT_MS, timeout: MAX_WAIT_MS }, // the store has limits of its own
  };
}
