// What a roster remembers of the sheets that it has imported, so that the next one is read alike.

import { LIMITS } from './limits.js';

/** One decision about a sheet. The import gives each `kind` its meaning, and the store keeps them as they are. */
export interface RememberedReading {
  /** Such as `column` or `position`. */
  readonly kind: string;
  /** What the decision is about, such as a heading's spelling. */
  readonly key: string;
  readonly value: string;
}

/** A new decision replaces the old one of the same kind and key. Past the limit, the least recently used are forgotten. */
export function mergeReadings(
  stored: readonly RememberedReading[],
  learned: readonly RememberedReading[],
): RememberedReading[] {
  const merged = new Map<string, RememberedReading>();
  for (const reading of [...stored, ...learned]) {
    const id = `${reading.kind}\n${reading.key}`;
    merged.delete(id);
    merged.set(id, reading);
  }
  return [...merged.values()].slice(-LIMITS.rememberedReadings);
}

/** The decisions of one kind, by key. */
export function readingsOfKind(readings: readonly RememberedReading[], kind: string): Map<string, string> {
  return new Map(readings.filter((reading) => reading.kind === kind).map(({ key, value }) => [key, value]));
}
