// This process's cache of the roster's sport. Every statement that reads the roster also reads the sport's version, so a
// change by any process invalidates the cache at the first request after it, at no cost to the others.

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

/** A roster that has no row for its sport is at the first version. */
function sportVersionOf(stored: number | null | undefined): number {
  return stored ?? FIRST_VERSION;
}

/**
 * A sport that only came with a sample is marked as not chosen. Its row cannot be deleted afterwards instead, because a
 * version that came round again would leave other processes with the wrong sport in their caches.
 */
export function definitionOf(sport: Sport, isChosen: boolean): string {
  return JSON.stringify(isChosen ? sport : { ...sport, isChosen });
}

export function isChosenIn(row: Rows['sports'] | null | undefined): boolean {
  return row != null && JSON.parse(row.definition).isChosen !== false;
}

export function storedSportOf(row: Rows['sports'] | null): StoredSport {
  const { isChosen: _isChosen, ...sport } = row ? JSON.parse(row.definition) : shippedSport(CLASSIC);
  return { sport, version: sportVersionOf(row?.version) };
}

/** Returns `cached` itself if it is still current, so that what was built from it stays valid. */
async function readStoredSport(connection: Connection, cached: StoredSport): Promise<StoredSport> {
  // This is raw SQL, so that a process that only reads never loads Prisma's compiler.
  const [row = null] = await connection.rows<Rows['sports']>(sql`SELECT id, version, definition FROM sports`);
  return sportVersionOf(row?.version) === cached.version ? cached : storedSportOf(row);
}

export class SportCache {
  private stored = storedSportOf(null);
  /** The cache is stale while `invalidations` outnumber `reloads`. */
  private invalidations = 1;
  private reloads = 0;

  constructor(
    private readonly reader: Connection,
    private readonly batches: SharedBatches,
  ) {}

  /** The sport as it was last read. */
  get last(): StoredSport {
    return this.stored;
  }

  /** Invalidates the cache if a statement saw another version. */
  readonly checkVersion = (version: number | null): void => {
    if (sportVersionOf(version) !== this.stored.version) this.invalidate();
  };

  invalidate(): void {
    this.invalidations++;
  }

  /** The sport for a transaction that has read this version. */
  async at(version: number | null, connection: Connection): Promise<StoredSport> {
    this.checkVersion(version);
    return sportVersionOf(version) === this.stored.version ? this.stored : readStoredSport(connection, this.stored);
  }

  /** Reloads the sport if the cache is stale. */
  async current(deadline?: Deadline): Promise<StoredSport> {
    const { invalidations } = this;
    if (invalidations === this.reloads) return this.stored;
    const reading = this.batches.once('the sport', async () => {
      this.stored = await readStoredSport(this.reader, this.stored);
    });
    await (deadline?.race(reading) ?? reading);
    this.reloads = Math.max(this.reloads, invalidations);
    return this.stored;
  }
}
