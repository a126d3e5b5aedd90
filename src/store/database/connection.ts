// A connection to a database, or to one transaction in it. It runs Prisma's models and raw SQL.

import type { Deadline } from '../../runtime/deadline.js';
import type { Prisma, PrismaClient } from '../generated/sqlite/client.js';
import type { Dialect } from './dialect.js';
import type { Send, StatementResult } from './driver.js';
import { empty, raw, type Sql, sql } from './sql.js';

/** What the store uses of Prisma. The two generated clients agree on it, as their models are the same. */
export type Models = Pick<PrismaClient, Uncapitalize<Prisma.ModelName>>;

/** Runs an INSERT of one row for each tuple, and returns the rows' ids. */
export type InsertEach = (text: string, tuples: readonly (readonly unknown[])[]) => Promise<number[]>;

/** Runs a statement that may read a whole table, where it blocks no quick one, and cancels it if the deadline ends. */
export type SendScan = (
  text: string,
  values: readonly unknown[],
  deadline: Deadline,
) => StatementResult | Promise<StatementResult>;

interface ConnectionParts {
  readonly dialect: Dialect;
  readonly send: Send;
  /** Called only when a model is needed, as the first call loads Prisma's compiler. */
  readonly models: () => Models;
  /** A transaction has none, as all of its statements use its own connection and deadline. */
  readonly sendScan?: SendScan;
  readonly insertEach?: InsertEach;
  /** Turns a driver's error into the one to throw. */
  readonly explain?: (error: unknown) => unknown;
  readonly onSportVersion?: (version: number | null) => void;
}

const SPORT_VERSION = raw(', (SELECT version FROM sports) AS sport');

export class Connection {
  readonly dialect: Dialect;

  constructor(private readonly parts: ConnectionParts) {
    this.dialect = parts.dialect;
  }

  /** Only SQLite has it, where a statement costs no round trip. */
  get insertEach(): InsertEach | undefined {
    return this.parts.insertEach;
  }

  get prisma(): Models {
    return this.parts.models();
  }

  /** The same connection, whose `value` also reads the sport's version in the same statement, and reports it. */
  watchingSport(onSportVersion: (version: number | null) => void): Connection {
    return this.with({ onSportVersion });
  }

  /** The connection to use for a statement whose time grows with the roster. */
  forScan(deadline: Deadline): Connection {
    const { sendScan } = this.parts;
    return sendScan ? this.with({ send: (text, values) => sendScan(text, values, deadline) }) : this;
  }

  async rows<Row>(query: Sql): Promise<Row[]> {
    const { send, explain } = this.parts;
    const text = this.dialect.text(query);
    try {
      return (await send(text, query.values)).rows as Row[];
    } catch (error) {
      throw explain ? explain(error) : error;
    }
  }

  /** Reads a query's one value as JSON. A driver transfers one string much faster than many rows. */
  async value<Value>(query: Sql): Promise<Value> {
    return JSON.parse(await this.json(query)) as Value;
  }

  /** The same value, not parsed. */
  async json(query: Sql): Promise<string> {
    const { onSportVersion } = this.parts;
    const [row] = await this.rows<{ json: string | null; sport?: number | null }>(
      sql`SELECT CAST((${query}) AS TEXT) AS json${onSportVersion ? SPORT_VERSION : empty}`,
    );
    onSportVersion?.(row?.sport ?? null);
    return row?.json ?? 'null';
  }

  async run(statement: Sql): Promise<void> {
    await this.rows(statement);
  }

  private with(parts: Partial<ConnectionParts>): Connection {
    return new Connection({ ...this.parts, ...parts });
  }
}
