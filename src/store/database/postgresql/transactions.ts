// Sends statements to PostgreSQL, alone or in a transaction. A round trip costs more than most statements, so a
// transaction's opening statements go in one message, and so do its closing ones.

import type pg from 'pg';
import type { Deadline } from '../../../runtime/deadline.js';
import { PrismaClient } from '../../generated/postgresql/client.js';
import { Connection, type Models, type SendScan } from '../connection.js';
import type { DatabaseOptions } from '../database.js';
import { POSTGRESQL } from '../dialect.js';
import { prismaOptions, type Send, type StatementResult } from '../driver.js';
import { transactionIsOver } from '../failures.js';
import { observed } from '../statements.js';
import { cancelAndClose } from './cancel.js';
import { type Server, settingsScript, statementNamer } from './sessions.js';

interface TransactionOptions<Result> {
  readonly deadline?: Deadline;
  /** Statements to run first. They can bind no values. */
  readonly opening?: string;
  /** Statements to run just before the commit. */
  readonly closing?: (result: Result) => string;
}

/** Ends a transaction. No deadline cancels it, as a commit that has been sent must be awaited. */
interface Finish<Result> {
  commit(client: pg.PoolClient, result: Result): Promise<void>;
  rollBack(client: pg.PoolClient): Promise<pg.QueryResult>;
}

/**
 * A Prisma client is slow to create, so transactions borrow one from a pool, and point `send` at their own connection.
 * A write must therefore await each call to a model before it ends.
 */
interface SharedModels {
  readonly models: Models;
  send: Send;
}

export class Transactions {
  private readonly nameOf: (text: string) => string;
  private readonly begin: string;
  private readonly idleModels: SharedModels[] = [];

  constructor(
    private readonly pool: pg.Pool,
    private readonly server: Server,
    private readonly options: DatabaseOptions,
  ) {
    this.nameOf = statementNamer(server);
    const settings = server.isPooled ? settingsScript('LOCAL', server, options.timeoutMs) : '';
    this.begin = `BEGIN ISOLATION LEVEL REPEATABLE READ; ${settings}`;
  }

  /** Runs a single statement. Behind a pooler it still needs a transaction, to hold its settings. */
  readonly sendAlone: Send = (text, values) =>
    this.server.isPooled
      ? this.inTransaction({}, async (send) => send(text, values))
      : this.send(this.pool, text, values);

  readonly sendScan: SendScan = (text, values, deadline) =>
    this.server.isPooled
      ? this.inTransaction({ deadline }, async (send) => send(text, values))
      : this.withClient(deadline, (client) => this.send(client, text, values));

  modelsOn(send: Send): Models {
    return new PrismaClient(prismaOptions('postgres', send, this.server.schema)) as unknown as Models;
  }

  /** `work` receives the rows of the last opening statement. */
  async run<Result>(
    options: TransactionOptions<Result>,
    work: (connection: Connection, opened: readonly unknown[]) => Promise<Result>,
  ): Promise<Result> {
    let borrowed: SharedModels | undefined;
    let isOver = false;
    try {
      return await this.inTransaction(options, (send, opened) => {
        const models = (): Models => {
          if (isOver) throw transactionIsOver();
          borrowed ??= this.borrowModels(send);
          return borrowed.models;
        };
        return work(new Connection({ dialect: POSTGRESQL, send, models }), opened);
      });
    } finally {
      isOver = true;
      if (borrowed) this.idleModels.push(borrowed);
    }
  }

  private borrowModels(send: Send): SharedModels {
    const shared: SharedModels = this.idleModels.pop() ?? {
      send,
      models: this.modelsOn((text, values) => shared.send(text, values)),
    };
    shared.send = send;
    return shared;
  }

  /** Borrows a connection, whose statement is cancelled if the deadline expires. */
  private async withClient<Result>(
    deadline: Deadline | undefined,
    work: (client: pg.PoolClient) => Promise<Result>,
    finish?: Finish<Result>,
  ): Promise<Result> {
    const connecting = this.pool.connect();
    const release = (): void => void connecting.then((unused) => unused.release()).catch(() => {});
    const client = await (deadline?.race(connecting, release) ?? connecting);
    let cancelling: Promise<void> | undefined;
    let isBroken = false;
    try {
      const pending = work(client);
      const result = await (deadline?.cancelling(pending, () => {
        cancelling = cancelAndClose(client);
      }) ?? pending);
      await finish?.commit(client, result);
      return result;
    } catch (error) {
      if (cancelling) isBroken = true;
      else if (finish) isBroken = !(await finish.rollBack(client).catch(() => false));
      throw error;
    } finally {
      await cancelling;
      client.release(isBroken);
    }
  }

  private inTransaction<Result>(
    { deadline, opening = '', closing }: TransactionOptions<Result>,
    work: (send: Send, opened: readonly unknown[]) => Promise<Result>,
  ): Promise<Result> {
    const run = async (client: pg.PoolClient): Promise<Result> => {
      const { rows } = await this.script(client, 'BEGIN', this.begin + opening);
      let isOpen = true;
      let running = 0;
      const send: Send = async (text, values) => {
        deadline?.check();
        // A resolver that is still running after another has failed must not reach the connection's next user.
        if (!isOpen) throw transactionIsOver();
        running++;
        return this.send(client, text, values).finally(() => running--);
      };
      // PostgreSQL ends an idle transaction, to free the locks of a hung process. The heartbeat prevents that.
      const heartbeat = setInterval(
        () => running === 0 && client.query('SELECT').catch(() => {}),
        this.options.timeoutMs / 2,
      );
      try {
        return await work(send, rows);
      } finally {
        isOpen = false;
        clearInterval(heartbeat);
      }
    };
    return this.withClient(deadline, run, {
      commit: async (client, result) => {
        deadline?.check();
        const { command } = await this.script(client, 'COMMIT', `${closing?.(result) ?? ''} COMMIT`);
        if (command !== 'COMMIT') throw new Error('A statement had failed, so the transaction was rolled back');
      },
      rollBack: (client) => this.script(client, 'ROLLBACK'),
    });
  }

  private async send(to: pg.Pool | pg.PoolClient, text: string, values: readonly unknown[]): Promise<StatementResult> {
    const query = { name: this.nameOf(text), text, values: [...values] };
    const { rows, rowCount } = await observed(this.options, text, () => to.query(query));
    return { rows, count: rowCount ?? 0 };
  }

  /** Returns the last statement's result. The span shows only the verb, as a script's values are inline. */
  private async script(
    client: pg.PoolClient,
    verb: 'BEGIN' | 'COMMIT' | 'ROLLBACK',
    text: string = verb,
  ): Promise<pg.QueryResult> {
    return [await observed(this.options, verb, () => client.query(text))].flat().at(-1) as pg.QueryResult;
  }
}
