// Encodes a pool of players for the solver's thread, as JSON in shared memory, which is outside the heap and is not
// copied. The solver's thread imports this, so it must not import the database's drivers.

import type { Player } from '../../domain/entities.js';
import { PLAYER } from './shapes.js';

export interface PoolEntry {
  readonly id: number;
  readonly version: number;
  /** A bit for each quota that counts the player. */
  readonly quotaBits: number;
  /** Filled in only where a rule needs them. */
  readonly teams: number[];
}

export interface PoolChunk {
  readonly entries: SharedArrayBuffer;
  readonly rows: SharedArrayBuffer;
}

/** A row is much cheaper than a player to send between threads. */
export const decodePlayer: (row: unknown) => Player = PLAYER.decode;

/** `rows` is a JSON array of the entries' rows, in any order. */
export function encodeChunk(entries: readonly PoolEntry[], rows: string): PoolChunk {
  return { entries: shared(JSON.stringify(entries)), rows: shared(rows) };
}

export function decodeChunk(chunk: PoolChunk): (PoolEntry & { readonly player: Player; readonly row: unknown })[] {
  const rows = parsed<unknown>(chunk.rows).map((row) => ({ row, player: decodePlayer(row) }));
  rows.sort((a, b) => a.player.id - b.player.id);
  return parsed<PoolEntry>(chunk.entries).map((entry, index) => Object.assign(entry, rows[index]));
}

/** Some players' rows and their indexes in the pool, by id. */
export function rowsOf(
  chunks: readonly PoolChunk[],
  ids: ReadonlySet<number>,
): Map<number, { place: number; row: unknown }> {
  const found = new Map<number, { place: number; row: unknown }>();
  let start = 0;
  for (const chunk of chunks) {
    const entries = parsed<PoolEntry>(chunk.entries);
    for (const [index, { id, row }] of entries.some(({ id }) => ids.has(id)) ? decodeChunk(chunk).entries() : [])
      if (ids.has(id)) found.set(id, { place: start + index, row });
    start += entries.length;
  }
  return found;
}

function shared(text: string): SharedArrayBuffer {
  const bytes = new SharedArrayBuffer(Buffer.byteLength(text));
  Buffer.from(bytes).write(text);
  return bytes;
}

function parsed<Item>(bytes: SharedArrayBuffer): Item[] {
  return JSON.parse(Buffer.from(bytes).toString());
}

export function isInQuota({ quotaBits }: PoolEntry, index: number): boolean {
  return (quotaBits & (1 << index)) !== 0;
}
