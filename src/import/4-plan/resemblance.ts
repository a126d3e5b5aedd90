// Decides whether two names could be one person's: a typo, another order or punctuation, a word more, or a short form.

import { distance } from 'fastest-levenshtein';
import { fold } from '../../domain/fold.js';

/** These tell a parent from a child, although they may be one letter apart. */
const GENERATIONS = /^([js]n?r|senior|junior|i{2,3}|iv)$/;
const MIN_LENGTH_FOR_TWO_TYPOS = 7;

/** A name's words and numbers, without case, accents or punctuation. */
export function wordsOf(name: string): string[] {
  return fold(name.replace(/['’`]/g, '')).match(/[\p{L}\p{M}]+|\p{N}+/gu) ?? [];
}

export function isNumber(word: string): boolean {
  return /^\p{N}/u.test(word);
}

/** From 0, for the same words, to 3, for a word more. Undefined if the names are two people's. */
export function differenceOf(a: readonly string[], b: readonly string[]): number | undefined {
  if (a.length === 0 || b.length === 0) return undefined;
  const [onlyInA, onlyInB] = [without(a, b), without(b, a)];
  const differing = [...onlyInA, ...onlyInB].sort((x, y) => x.length - y.length);
  if (differing.length === 0 || a.join('') === b.join('')) return 0;
  if (differing.some(isNumber) || onlyInA.length > 1 || onlyInB.length > 1) return undefined;

  const [shorter = '', longer] = differing;
  if (longer === undefined) return 3;
  if (GENERATIONS.test(shorter) && GENERATIONS.test(longer))
    return shorter[0] === longer[0] && shorter[0] !== 'i' ? 1 : undefined;
  // Short names that stand alone, such as Ada and Ida, are too often one letter apart.
  const shortest = a.length > 1 ? 3 : 4;
  const typos = distance(shorter, longer);
  if ((typos === 1 && longer.length >= shortest) || (typos === 2 && areTransposed(shorter, longer))) return 1;
  if (longer.startsWith(shorter) && (a.length > 1 || shorter.length >= 3)) return 2;
  return typos === 2 && shorter.length >= MIN_LENGTH_FOR_TWO_TYPOS ? 2 : undefined;
}

function without(words: readonly string[], others: readonly string[]): string[] {
  const left = [...words];
  for (const word of others) if (left.includes(word)) left.splice(left.indexOf(word), 1);
  return left;
}

function areTransposed(a: string, b: string): boolean {
  const at = a.split('').findIndex((letter, index) => letter !== b[index]);
  return b === `${a.slice(0, at)}${a[at + 1]}${a[at]}${a.slice(at + 2)}`;
}
