// Gives numbers to words: those that `--value WORD=NUMBER` names, and levels, grades and stars.

import { fold, tidySpaces } from '../../domain/fold.js';
import { LANGUAGES } from '../../sports/words.js';
import { unreadable } from '../1-file/errors.js';
import { cachedByCell, isBlank } from './cells.js';
import type { Memory } from './memory.js';
import { parseStrictNumber } from './numbers.js';
import { wordKeyOf } from './vocabulary.js';

/** A rating, an answer about attendance, or null to leave the word out. */
type WordValue = number | boolean | null;

/** How `--value` names an empty cell. */
export const EMPTY = '(empty)';
const NOT_NUMBERS: ReadonlyMap<string, WordValue> = new Map([
  ['yes', true],
  ['no', false],
  ['ignore', null],
]);

/** Punctuation matters here, as `B-` is not `B`. */
export function valueKeyOf(cell: string): string {
  return isBlank(cell) ? EMPTY : fold(tidySpaces(cell)).replace(/[−–]/g, '-').replaceAll('\ufe0f', '');
}

export interface WordValues {
  /** The keys of this import's own `--value` options. */
  readonly given: readonly string[];
  of(cell: string): WordValue | undefined;
}

export function parseValues(pairs: readonly string[], memory?: Memory): WordValues {
  const given = new Map<string, WordValue>();
  for (const pair of pairs) {
    const at = pair.lastIndexOf('=');
    const [word, text] = [valueKeyOf(pair.slice(0, at)), pair.slice(at + 1).trim()];
    const value = NOT_NUMBERS.has(fold(text)) ? NOT_NUMBERS.get(fold(text)) : parseStrictNumber(text);
    if (at < 1 || value === undefined || typeof value === 'string')
      throw unreadable(`Invalid value for value: ${pair}. Write WORD=NUMBER, WORD=yes, WORD=no or WORD=ignore.`);
    if (given.has(word) && given.get(word) !== value) throw unreadable(`The value "${word}" is given twice.`);
    given.set(word, value);
    memory?.learn('value', word, value);
  }
  if (given.size === 0 && !memory?.has('value')) return { given: [], of: () => undefined };
  const of = cachedByCell((cell) => {
    const word = valueKeyOf(cell);
    return given.has(word) ? given.get(word) : memory?.recall('value', word);
  });
  return { given: [...given.keys()], of };
}

/** A whole ladder may be given though this sheet lacks a rung, so an unused word is not an error. */
export function unusedValueNotices({ given }: WordValues, cells: Iterable<string>): string[] {
  if (given.length === 0) return [];
  const used = new Set([EMPTY, ...[...cells].map(valueKeyOf)]);
  const unused = given.filter((word) => !used.has(word));
  return unused.length > 0 ? [`--value names words that no rating or attendance has: ${unused.join(', ')}.`] : [];
}

const LEVELS = new Map(
  LANGUAGES.flatMap(({ levels }) =>
    Object.entries(levels).flatMap(([level, words]) => words.map((word) => [wordKeyOf(word), Number(level)] as const)),
  ),
);
const GRADES = 'FEDCBAS';
const GRADE_STEP = 0.3;

/** A letter may as well be a group, a position or a size. */
export function isPlainLetter(cell: string): boolean {
  return /^\p{L}$/u.test(cell);
}

/** Each word has a fixed number, whatever else the column holds, so that a rating means the same in every sheet. */
export function levelOf(cell: string): number | undefined {
  const text = valueKeyOf(cell);
  const [, letter, sign] = /^([a-fs]) ?([+-]?)$/.exec(text) ?? [];
  if (letter) return GRADES.indexOf(letter.toUpperCase()) + (sign ? Number(`${sign}${GRADE_STEP}`) : 0);

  const [, stars, half] = /^((?:[★⭐*] ?)*)(½?)[☆ ]*$/u.exec(text) ?? [];
  if (stars !== undefined) return stars.replaceAll(' ', '').length + (half ? 0.5 : 0);

  // Such as `7/10`, `4 stars` or `3 - Intermediate`.
  const [, number, rest = ''] =
    /^(\d{1,3}(?:[.,]\d\d?)?) ?(?:\/ ?(?:5|10|20|100)|stars?|[-:=(] ?(\p{L}.*))$/u.exec(text) ?? [];
  if (number && (rest === '' || LEVELS.has(wordKeyOf(rest)))) return Number(number.replace(',', '.'));
  if (/[+-]$/.test(text)) return undefined;

  // A form explains its choices, as in `Beginner - never played`, and a game divides its tiers, as in `Gold IV`.
  const named = (words: string): number | undefined => LEVELS.get(wordKeyOf(words));
  const [lower, upper, ...more] = text.split(/[/-]| to /).map(named);
  const between = lower !== undefined && upper !== undefined && more.length === 0 ? (lower + upper) / 2 : undefined;
  return named(text) ?? between ?? named(text.replace(/(?: -|:) .*|(?<=\p{L}) ?[1-5]$| (?:i{1,3}|i?v)$/u, ''));
}
