// Reads a cell such as `RW/ST`, `D (C)` or `Milieu offensif` as positions.

import { findWord, spelling } from '../../domain/sport/names.js';
import { ANY, nameIn, type Position, type Sport } from '../../domain/sport/sport.js';
import { ENGLISH, LANGUAGES, type Language } from '../../sports/words.js';
import { narrowed } from './cells.js';

/** One entry of a cell's list. */
export interface PositionWord {
  readonly word: string;
  /** Undefined if nothing is known by that word. It may be one of football's that the sport lacks. */
  readonly position?: Position;
  readonly isGuess?: boolean;
}

/** The words that one sheet's positions are read by, beside the sport's own. All are kept as their `spelling`. */
export interface Dictionary {
  readonly football: ReadonlyMap<string, Position>;
  readonly any: ReadonlySet<string>;
  /** Such as `left`, which do not change a position. */
  readonly sides: ReadonlySet<string>;
  /** Such as `def`, which is a position by itself but only a kind of one in `Def Mid`. */
  readonly leanings: ReadonlySet<string>;
  readonly separator: RegExp;
  readonly mayGuess: boolean;
}

/** Shorter words mean different things in different languages: `A` attacks in French, and defends in German. */
const UNAMBIGUOUS_LENGTH = 3;
const LONG_ENOUGH_TO_GUESS_BY = 5;
const FOOTBALL_POSITIONS = Object.keys(ENGLISH.positions);

function entriesOf({ positions }: Language, shortest = 0): [string, Position][] {
  return Object.entries(positions).flatMap(([position, words]) =>
    words.map((word): [string, Position] => [spelling(word), position]).filter(([word]) => word.length >= shortest),
  );
}

function dictionaryOf(languages: readonly Language[], football: [string, Position][], mayGuess: boolean): Dictionary {
  const all = (list: (language: Language) => string[]): Set<string> => new Set(languages.flatMap(list).map(spelling));
  const connectors = [...all(({ connectors }) => connectors)].join('|');
  return {
    football: new Map(football),
    any: all(({ anyPosition }) => (mayGuess ? anyPosition : [])),
    sides: all(({ sides }) => sides),
    leanings: all(({ leanings }) => leanings),
    separator: new RegExp(`[/\\\\,;|+&\\n]|\\s(?:${connectors})\\s`),
    mayGuess,
  };
}

/** Without `--adopt`, only English is read, and nothing is guessed. */
export const PLAIN_DICTIONARY = dictionaryOf([ENGLISH], entriesOf(ENGLISH), false);

/** Takes the short codes of whichever language knows most of the cells, and the longer words of them all. */
export function dictionaryFor(cells: ReadonlyMap<string, number>, blank: Sport): Dictionary {
  const scores = LANGUAGES.map((language) => {
    const alone = dictionaryOf(LANGUAGES, entriesOf(language), false);
    return rowsKnown(cells, (cell) => readPositions(cell, blank, alone, true));
  });
  const language = LANGUAGES[scores.indexOf(Math.max(...scores))] ?? ENGLISH;
  const others = LANGUAGES.flatMap((each) => entriesOf(each, UNAMBIGUOUS_LENGTH));
  return dictionaryOf(LANGUAGES, [...others, ...entriesOf(ENGLISH, 2), ...entriesOf(language)], true);
}

/** How many rows have a main position that is known. */
export function rowsKnown(cells: ReadonlyMap<string, number>, read: (cell: string) => readonly PositionWord[]): number {
  let known = 0;
  for (const [cell, rows] of cells) if (read(cell)[0]?.position) known += rows;
  return known;
}

/** Football's words count in any sport that has most of football's positions. */
function isLikeFootball({ positions }: Sport): boolean {
  return FOOTBALL_POSITIONS.filter((name) => nameIn(positions, name)).length > FOOTBALL_POSITIONS.length / 2;
}

export type Corrections = ReadonlyMap<string, readonly Position[]>;

/** `corrections` are the user's own, by spelling, and come before everything else. */
export function readPositions(
  cell: string,
  sport: Sport,
  dictionary: Dictionary,
  asFootball = isLikeFootball(sport),
  corrections: Corrections = new Map(),
): PositionWord[] {
  function lookUp(text: string): Position | undefined {
    const own = findWord(sport.positions, text)?.name;
    const spelt = spelling(text);
    if (own || !asFootball) return own;
    const singulars = [spelt, ...[/(?<=.{3})s$/, /(?<=.{3})es$/].map((ending) => spelt.replace(ending, ''))];
    return singulars.map((word) => dictionary.football.get(word)).find(Boolean);
  }

  function whole(word: string): PositionWord[] | undefined {
    const positions = corrections.get(spelling(word)) ?? [lookUp(word)];
    return positions[0] ? positions.map((position) => ({ word, position })) : undefined;
  }

  function phrase(word: string): PositionWord[] {
    const all = word.split(/[\s._\-–()]+/).filter(Boolean);
    const parts = all.filter((part) => !asFootball || !dictionary.sides.has(spelling(part)));
    const joined = lookUp(parts.join(''));
    if (joined) return [{ word, position: joined }];

    const proper = parts.filter((part) => !dictionary.leanings.has(spelling(part)));
    const isKindOfOne = asFootball && proper.length === 1 && lookUp(proper[0] ?? '') === lookUp('mid');
    const halves = dictionary.mayGuess && /^[A-Z]{4}$/.test(word) ? [word.slice(0, 2), word.slice(2)] : undefined;
    const positions = (isKindOfOne ? proper : (halves ?? parts)).map(lookUp);
    // Codes joined by hyphens are a list, even where some are not known.
    if (/^[A-Z]{2,3}(-[A-Z]{2,3})+$/.test(word) && !isKindOfOne)
      return all.flatMap((code) => whole(code) ?? { word: code });
    if (positions.length > 0 && positions.every(Boolean))
      return positions.map((position) => ({ word, position, isGuess: halves !== undefined }));

    const likely =
      dictionary.mayGuess &&
      parts
        .filter((part) => part.length >= LONG_ENOUGH_TO_GUESS_BY)
        .map(lookUp)
        .find(Boolean);
    return [likely && asFootball ? { word, position: likely, isGuess: true } : { word }];
  }

  const text = narrowed(cell).trim();
  const known = whole(text);
  if (known) return known;
  if (dictionary.any.has(spelling(text))) return [{ word: text, position: ANY }];
  const list = text
    .replace(/\([RLC/, ]+\)|[[\]{}"]|(?<!\p{L})'|'(?!\p{L})/gu, ' ')
    .split(dictionary.separator)
    .map((part) => part.trim())
    .filter(Boolean);
  return list.flatMap((word) => whole(word) ?? phrase(word));
}
