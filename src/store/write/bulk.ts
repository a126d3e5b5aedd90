import { setImmediate as yieldTurn } from 'node:timers/promises';
import type { Connection } from '../database/database.js';
import { raw } from '../database/sql.js';

const ROWS_BEFORE_DROPPING = 5_000;
/** Building an index costs a row about this many times less than keeping it up does. */
const BUILDING_IS_CHEAPER_BY = 4;

/** The upkeep around loading many players in one transaction. */
export class BulkLoad {
  private playersBefore: number | undefined;
  private dropped: readonly { readonly name: string; readonly sql: string }[] | undefined;

  constructor(private readonly connection: Connection) {}

  /** Once the load is large beside the table, drops the indexes that are quicker to build afresh at the end. */
  async reached(players: number): Promise<void> {
    const { connection } = this;
    const { droppableIndexes } = connection.dialect;
    if (!droppableIndexes || this.dropped || players < ROWS_BEFORE_DROPPING) return;
    this.playersBefore ??= await connection.value<number>(raw('SELECT count(*) FROM players'));
    if (players * BUILDING_IS_CHEAPER_BY < this.playersBefore) return;
    this.dropped = await connection.rows(droppableIndexes);
    for (const { name } of this.dropped) await connection.run(raw(`DROP INDEX "${name}"`));
  }

  async finish(): Promise<void> {
    const { connection, dropped = [] } = this;
    for (const statement of [...dropped.map(({ sql }) => raw(sql)), ...connection.dialect.afterBulk]) {
      await yieldTurn();
      await connection.run(statement);
    }
  }
}
