// The reads that the user's resolvers are given.

import type { Player, Team } from './entities.js';

/** Concurrent reads are batched into one statement. In a mutation they see what it has written so far. */
export interface Reader<Item> {
  /** Null if there is none. */
  load(id: number | string): Promise<Item | null>;
  loadMany(ids: readonly (number | string)[]): Promise<(Item | null)[]>;
}

export interface Readers {
  readonly players: Reader<Player>;
  readonly teams: Reader<Team> & {
    /** The teams that a player is on. */
    ofPlayer(id: number | string): Promise<Team[]>;
  };
}
