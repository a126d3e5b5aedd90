// This process's copy of the roster's sport. Every statement that reads the roster also reads the sport's version, so a
// change by any process is noticed by the first request after it, at no cost to the others.

import { CLASSIC, type Sport } from '../domain/sport/sport.js';
import type { Deadline } from '../runtime/deadline.js';
import { shippedSport } from '../sports/shipped.js';
import type { Connection } from './database/connection.js';
import { sql } from './database/sql.js';
import type { Rows } from './database/tables.js';
import type { SharedBatches } from './read/shared-batches.js';

export interface StoredSport {
  readonly sport: Sport;
  readonly version: number;
}

export const SPORT_ID = 1;
const FIRST_VERSION = 1;

/** The version of a sport, from its row's if it has one. */
function sportVersionOf(stored: number | null | undefined): number {
  return stored ?? FIRST_VERSION;
}

export function storedSportOf(row: Rows['sports'] | null): StoredSport {
  return {
    sport: row ? JSON.parse(row.definition) : { ...shippedSport(CLASSIC) },
    version: sportVersionOf(row?.version),
  };
}

/** Gives `known` itself if that is still the stored one, so that what was built from it can be kept. */
async function readStoredSport(connection: Connection, known: StoredSport): Promise<StoredSport> {
  // Not by its model, so that a process that only reads never loads Prisma's compiler.
  const [row = null] = await connection.rows<Rows['sports']>(sql`SELECT id, version, definition FROM sports`);
  return sportVersionOf(row?.version) === known.version ? known : storedSportOf(row);
}

export class KnownSport {
  private stored = storedSportOf(null);
  /** The sport must be read again while `doubts`, the number of signs that it has changed, is ahead of `answered`. */
  private doubts = 1;
  private answered = 0;

  constructor(
    private readonly reader: Connection,
    private readonly batches: SharedBatches,
  ) {}

  /** The sport as it was last read. */
  get last(): StoredSport {
    return this.stored;
  }

  /** Takes note of the version that a statement saw. */
  readonly notice = (version: number | null): void => {
    if (sportVersionOf(version) !== this.stored.version) this.doubt();
  };

  doubt(): void {
    this.doubts++;
  }

  /** The sport of a transaction that has found this version. */
  async at(version: number | null, connection: Connection): Promise<StoredSport> {
    this.notice(version);
    return sportVersionOf(version) === this.stored.version ? this.stored : readStoredSport(connection, this.stored);
  }

  /** Reads the sport again if there is any doubt. */
  async current(deadline?: Deadline): Promise<StoredSport> {
    const { doubts } = this;
    if (doubts === this.answered) return this.stored;
    const reading = this.batches.once('the sport', async () => {
      this.stored = await readStoredSport(this.reader, this.stored);
    });
    await (deadline?.race(reading) ?? reading);
    this.answered = Math.max(this.answered, doubts);
    return this.stored;
  }
}
