// The solves of one request, which its attempts share so that no pool is solved twice.

import type { Player } from '../domain/entities.js';
import { overLimit } from '../domain/errors.js';
import { LIMITS } from '../domain/limits.js';
import type { SolveResult } from '../solver/worker.js';
import { PoolDigests } from '../store/read/pool-digest.js';

export interface Solved<Outcome, Found> {
  readonly outcome: Outcome;
  readonly pool: Found;
  /** The player for an id in the outcome. One that this request creates may have another id by now. */
  playerOf(id: number): Player;
}

export class Solves {
  /** For reads, by question. */
  readonly results = new Map<string, Promise<Solved<unknown, unknown>>>();
  /** For transactions, by question and the digest of its pool. */
  readonly answers = new Map<string, Promise<SolveResult>>();
  /** For each step of a transaction that has needed a solve, how long the last one took. */
  readonly lastMs = new Map<string, number>();
  readonly digests = new PoolDigests();
  private readonly counted = new Set<string>();

  /** Counts a part of the request towards the limit, once. */
  count(subject: string): void {
    if (this.counted.add(subject).size > LIMITS.solves) throw overLimit('solves in one request', LIMITS.solves);
  }
}
