// Hashes a pool of candidates, to detect whether it has changed since it was solved.

import { createHash, hash } from 'node:crypto';
import { forEachYielding } from '../../runtime/event-loop.js';
import { inChunks } from '../database/chunks.js';
import type { Connection } from '../database/connection.js';
import { raw, sql } from '../database/sql.js';
import type { Transaction } from '../write/transaction.js';
import { ROWS_IN_A_STATEMENT } from './fetch.js';
import type { PoolEntry } from './pool-chunks.js';

/** All that a solver uses of a player's row. */
const TRAITS = ['t.position', 't.other_positions', 't.cost', 't.skill_list'];
/** In `skill_list`. A skill that a transaction creates may have another id at each attempt. */
const SKILL_IDS = /\[\d+,/g;

interface KnownPlayer {
  /** Undefined for a transaction's own write, whose id and version may be reused if it rolls back. */
  readonly version: number | undefined;
  readonly traits: string;
}

/** The digests of one request. It caches what it has read, so that under a lock it reads only the players that changed. */
export class PoolDigests {
  private readonly known = new Map<number, KnownPlayer>();

  /**
   * Equal for two pools that are equivalent for the solver, given the ids that its question mentions. A player that
   * the transaction has created is identified by its index and not by its id, and a team by its order of appearance.
   */
  async of(
    connection: Connection,
    entries: readonly PoolEntry[],
    mentioned: readonly number[],
    transaction?: Transaction,
  ): Promise<string> {
    const versionOf = ({ id, version }: PoolEntry): number | undefined =>
      transaction?.changeToPlayer(id) ? undefined : version;
    const unread = entries.filter((entry) => (versionOf(entry) ?? -1) !== this.known.get(entry.id)?.version);
    await inChunks(unread, (some) => this.read(connection, some, versionOf), ROWS_IN_A_STATEMENT);

    const digest = createHash('sha256');
    const teamNumbers = new Map<number, number>();
    const numberOf = (team: number): number =>
      teamNumbers.get(team) ?? teamNumbers.set(team, teamNumbers.size).size - 1;
    const places = new Map(mentioned.map((id) => [id, -1]));
    await forEachYielding(entries.entries(), ([place, { id, quotaBits, teams }]) => {
      const isNew = transaction?.changeToPlayer(id) === 'CREATED';
      digest.update(`${isNew ? 'new' : id} ${this.known.get(id)?.traits} ${quotaBits} ${teams.map(numberOf)}\n`);
      if (places.has(id)) places.set(id, place);
    });
    return digest.update(String(mentioned.map((id) => places.get(id)))).digest('base64');
  }

  private async read(
    connection: Connection,
    entries: readonly PoolEntry[],
    versionOf: (entry: PoolEntry) => number | undefined,
  ): Promise<void> {
    const { gather, tuple, lookUp } = connection.dialect;
    const versions = new Map(entries.map((entry) => [entry.id, versionOf(entry)]));
    const rows = await connection.value<[id: number, ...traits: unknown[]][]>(
      sql`SELECT ${raw(gather(tuple('t.id', ...TRAITS)))} FROM players t WHERE ${lookUp('t.id', [...versions.keys()])}`,
    );
    await forEachYielding(rows, ([id, ...values]) => {
      const traits = hash('sha1', values.join('\n').replace(SKILL_IDS, '['), 'base64');
      this.known.set(id, { version: versions.get(id), traits });
    });
  }
}
