// Finds which of many names resemble a given one, without comparing it with them all.
//
// Each name is filed under a few variants of itself, such as itself without one letter. Two names that resemble each other
// share a variant, so only those that do are compared. A variant is kept as a hash, in eight bytes with its name's index.

import { forEachYielding } from '../../runtime/event-loop.js';
import { differenceOf, isNumber, wordsOf } from './resemblance.js';

/** A hash has 32 bits, and a double holds 53. */
const MAX_NAMES = 2 ** 21;
/** Each is sorted by itself, so that no sort blocks the main thread for long. */
const SHARDS = 1024;
/** Keeps the time linear where thousands of names share a variant, such as `Smith` without its first name. */
const MAX_COMPARED_BY_VARIANT = 16;
/** Keeps the variants of a very long name few. */
const MAX_VARIED = { words: 6, letters: 20 };
const PREFIX_LENGTH = 3;

export class SimilarNames {
  private constructor(
    private readonly names: readonly string[],
    private readonly shards: readonly Float64Array[],
  ) {}

  static async of(names: readonly string[]): Promise<SimilarNames> {
    const eachVariant = (visit: (hash: number, index: number) => void): Promise<void> =>
      forEachYielding(names.entries(), ([index, name]) => {
        for (const hash of variantsOf(wordsOf(name), true)) visit(hash, index);
      });
    // Counting first gives each shard exactly the memory that it needs.
    const sizes = new Uint32Array(SHARDS);
    await eachVariant((hash) => (sizes[hash % SHARDS] as number)++);
    const shards = [...sizes].map((size) => new Float64Array(size));
    await eachVariant((hash, index) => {
      (shards[hash % SHARDS] as Float64Array)[--(sizes[hash % SHARDS] as number)] = hash * MAX_NAMES + index;
    });
    await forEachYielding(shards, (shard) => shard.sort());
    return new SimilarNames(names, shards);
  }

  /** The indexes of the names that resemble this one, each with its `differenceOf`. */
  resembling(name: string): { index: number; difference: number }[] {
    const words = wordsOf(name);
    const candidates = new Set<number>();
    for (const hash of variantsOf(words, false)) {
      const shard = this.shards[hash % SHARDS] as Float64Array;
      const first = lowerBound(shard, hash * MAX_NAMES);
      for (let at = first; at < first + MAX_COMPARED_BY_VARIANT; at++) {
        const index = (shard[at] ?? Number.POSITIVE_INFINITY) - hash * MAX_NAMES;
        if (index >= MAX_NAMES) break;
        candidates.add(index);
      }
    }
    return [...candidates].flatMap((index) => {
      const difference = differenceOf(words, wordsOf(this.names[index] as string));
      return difference === undefined ? [] : { index, difference };
    });
  }
}

/**
 * A name's hash is the sum of its words' hashes, so their order does not matter. An abbreviation must meet only a whole
 * name, or all who share a first name would meet. So it is marked where it is filed, and a whole name is marked too where
 * it is looked up.
 */
function variantsOf(words: readonly string[], isFiled: boolean): number[] {
  const whole = words.reduce((sum, word) => sum + hashOf(word), 0);
  const mark = hashOf('.');
  const variants = [whole, hashOf(words.join('')), ...(isFiled ? [] : [whole + mark])];
  for (const word of words.slice(0, MAX_VARIED.words)) {
    if (isNumber(word)) continue;
    const others = whole - hashOf(word);
    const abbreviated = others + (isFiled ? mark : 0);
    variants.push(abbreviated, others + hashOf(word, PREFIX_LENGTH));
    for (let length = 1; length < PREFIX_LENGTH; length++) variants.push(abbreviated + hashOf(word, length));
    for (let at = 0; at < Math.min(word.length, MAX_VARIED.letters); at++)
      variants.push(others + hashOf(word, word.length, at));
  }
  return variants.map((hash) => hash >>> 0);
}

/** FNV-1a, of a word's first letters but one. The last step keeps sums of hashes from colliding. */
function hashOf(word: string, length = word.length, omitted = -1): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < Math.min(length, word.length); at++)
    if (at !== omitted) hash = Math.imul(hash ^ word.charCodeAt(at), 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
}

function lowerBound(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] as number) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
