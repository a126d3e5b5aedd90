// Parses a cell such as `RW/ST`, `D (C)` or `Milieu offensif` as positions.

import { distance } from 'fastest-levenshtein';
import { memoized } from '../../domain/memoized.js';
import { findWord, spelling } from '../../domain/sport/names.js';
import { BLANK_SPORT } from '../../domain/sport/read-sport.js';
import { ANY, nameIn, type Position, type Sport } from '../../domain/sport/sport.js';
import { shippedSport } from '../../sports/shipped.js';
import { ENGLISH, LANGUAGES, type Language } from '../../sports/words.js';
import { toHalfWidth } from './cells.js';
import { isOtherSportsPosition } from './vocabulary.js';

export const GOALKEEPER = 'goalkeeper';

/** One entry of a cell's list. */
export interface PositionWord {
  readonly word: string;
  /** Undefined for an unknown word. It may be a football position that the sport lacks. */
  readonly position?: Position;
  readonly isGuess?: boolean;
  /** Whether it was put together from parts that name different positions. */
  readonly isDoubtful?: boolean;
}

/** The position words that are recognised in addition to the sport's own, each stored as its `spelling`. */
export interface Dictionary {
  readonly football: ReadonlyMap<string, Position>;
  /** The words of the other shipped sports, by the sport's name. */
  readonly sports: ReadonlyMap<string, ReadonlyMap<string, Position>>;
  /** Whether football's short codes are those of neither English nor the headings' language. */
  readonly isForeign?: boolean;
  readonly any: ReadonlySet<string>;
  /** Such as `left`, which do not change a position. */
  readonly sides: ReadonlySet<string>;
  /** Such as `def`, which is a position by itself but only a qualifier in `Def Mid`. */
  readonly leanings: ReadonlySet<string>;
  readonly separator: RegExp;
  readonly mayGuess: boolean;
}

/** Shorter words mean different things in different languages: `A` attacks in French, and defends in German. */
const UNAMBIGUOUS_LENGTH = 3;
const MIN_LENGTH_TO_GUESS = 5;
const MIN_LENGTH_TO_CORRECT = 6;
/** Fantasy lists for American football add a rank to the position, as in `WR12`. */
const RANK_IN_POSITION = /(?<=^(?:QB|RB|WR|TE|K|DST))\d+$/;
/** A depth chart adds the line to a position's code, as in `LW2`, and a sortable table its order, as in `1GK`. */
const DIGIT_IN_POSITION = /(?<=^[A-Z]{1,3})[1-9]$|^[1-9](?=[A-Z]{2,3}$)/;
const FOOTBALL_POSITIONS = Object.keys(ENGLISH.positions);

/** A dictionary is built for each column that may hold positions, so each language's words are normalised once. */
const speltEntriesOf = memoized((positions: Language['positions']) =>
  Object.entries(positions).flatMap(([position, words]) =>
    words.map((word): [string, Position] => [spelling(word), position]),
  ),
);

function entriesOf(positions: Language['positions'] | undefined, shortest = 0): [string, Position][] {
  return positions ? speltEntriesOf(positions).filter(([word]) => word.length >= shortest) : [];
}

function dictionaryOf(languages: readonly Language[], football: [string, Position][], mayGuess: boolean): Dictionary {
  const all = (list: (language: Language) => string[]): Set<string> => new Set(languages.flatMap(list).map(spelling));
  const connectors = [...all(({ connectors }) => connectors)].join('|');
  return {
    football: new Map(football),
    sports: new Map(),
    any: all(({ anyPosition }) => (mayGuess ? anyPosition : [])),
    sides: all(({ sides }) => sides),
    leanings: all(({ leanings }) => leanings),
    separator: new RegExp(`[/\\\\,;|+&\\n]|\\s(?:${connectors})\\s`),
    mayGuess,
  };
}

/** Without `--adopt`, only English is read, and nothing is guessed. */
export const STRICT_DICTIONARY = dictionaryOf([ENGLISH], entriesOf(ENGLISH.positions), false);

const ALL_LANGUAGES = dictionaryOf(LANGUAGES, [], false);
const ALL_LANGUAGES_GUESSING = dictionaryOf(LANGUAGES, [], true);
const TRANSLATED_SPORTS = [...new Set(LANGUAGES.flatMap(({ sportPositions }) => Object.keys(sportPositions)))];

/**
 * For each sport, takes the longer words of all the languages, and the short codes of whichever knows most of the
 * cells. Among equals that is `spoken`, the language of the headings.
 */
export function dictionaryFor(cells: ReadonlyMap<string, number>, spoken = ENGLISH): Dictionary {
  type Table = (language: Language) => Language['positions'] | undefined;
  const languages = [...new Set([spoken, ...LANGUAGES])];
  function likeliest(table: Table): Language {
    const scores = languages.map((language) => {
      const alone = { ...ALL_LANGUAGES, football: new Map(entriesOf(table(language))) };
      return (
        alone.football.size && rowsKnown(cells, (cell) => parsePositions(cell, BLANK_SPORT, alone, new Map(), true))
      );
    });
    return languages[scores.indexOf(Math.max(...scores))] ?? spoken;
  }
  const wordsOf = (table: Table, language = likeliest(table)): [string, Position][] => [
    ...LANGUAGES.flatMap((each) => entriesOf(table(each), UNAMBIGUOUS_LENGTH)),
    ...entriesOf(table(ENGLISH), 2),
    ...entriesOf(table(language)),
  ];
  // A sport keeps its own letters unless a language explains more rows: Italian volleyball's `S` is not the setter.
  function translationsOf(sport: Sport): Map<string, Position> {
    const words = wordsOf((each) => each.sportPositions[sport.name]);
    const translated = new Map(words);
    const isOwn = (word: string): boolean => findWord(sport.positions, word) !== undefined;
    const lead = [...cells].reduce(
      (sum, [cell, rows]) => sum + rows * (Number(translated.has(spelling(cell))) - Number(isOwn(cell))),
      0,
    );
    return lead > 0 ? translated : new Map(words.filter(([word]) => !isOwn(word)));
  }
  const ofFootball: Table = ({ positions }) => positions;
  const language = likeliest(ofFootball);
  return {
    ...ALL_LANGUAGES_GUESSING,
    football: new Map(wordsOf(ofFootball, language)),
    sports: new Map(TRANSLATED_SPORTS.map((name) => [name, translationsOf(shippedSport(name))])),
    isForeign: language !== spoken && language !== ENGLISH,
  };
}

/** Looks a word up among the sport's own, and then among their translations. */
export function ownPosition(text: string, sport: Sport, { sports }: Dictionary): Position | undefined {
  const translated = nameIn(sport.positions, sports.get(sport.name)?.get(spelling(text)));
  return (text.length === 1 ? translated : undefined) ?? findWord(sport.positions, text)?.name ?? translated;
}

/** How many rows have a main position that is known. */
export function rowsKnown(cells: ReadonlyMap<string, number>, read: (cell: string) => readonly PositionWord[]): number {
  let known = 0;
  for (const [cell, rows] of cells) if (read(cell)[0]?.position) known += rows;
  return known;
}

/** Football's words apply in any sport that has most of football's positions. */
function isLikeFootball({ positions }: Sport): boolean {
  return FOOTBALL_POSITIONS.filter((name) => nameIn(positions, name)).length > FOOTBALL_POSITIONS.length / 2;
}

/** Whether the text is the word with one slip or two letters swapped, or a compound that ends in it. */
function resembles(text: string, word: string): boolean {
  if (word.length > MIN_LENGTH_TO_CORRECT && text.endsWith(word)) return true;
  if (word[0] !== text[0]) return false;
  const slips = distance(word, text);
  return slips === 1 || (slips === 2 && [...word].sort().join() === [...text].sort().join());
}

export type Corrections = Pick<ReadonlyMap<string, readonly Position[]>, 'get'>;

/** `corrections` come from `--position`, are keyed by spelling, and take precedence over everything else. */
export function parsePositions(
  cell: string,
  sport: Sport,
  dictionary: Dictionary,
  corrections: Corrections = new Map(),
  asFootball = isLikeFootball(sport),
): PositionWord[] {
  function lookUp(text: string): Position | undefined {
    const own = ownPosition(text, sport, dictionary);
    const spelt = spelling(text);
    if (own || !asFootball) return own;
    const singulars = [spelt, ...[/(?<=.{3})s$/, /(?<=.{3})es$/].map((ending) => spelt.replace(ending, ''))];
    return singulars.map((word) => dictionary.football.get(word)).find(Boolean);
  }

  function parseWhole(word: string): PositionWord[] | undefined {
    const positions = corrections.get(spelling(word)) ?? [lookUp(word)];
    return positions[0] ? positions.map((position) => ({ word, position })) : undefined;
  }

  /** The position of the known words that this one resembles, if they agree. */
  function correct(text: string): Position | undefined {
    const spelt = spelling(text);
    if (spelt.length < MIN_LENGTH_TO_CORRECT || /\d/.test(spelt) || isOtherSportsPosition(text)) return undefined;
    const own = sport.positions.flatMap(({ name, aliases }) => (aliases.length > 0 ? [name, ...aliases] : []));
    const near = [...own.map(spelling), ...(asFootball ? dictionary.football.keys() : [])].filter((word) =>
      resembles(spelt, word),
    );
    const [position, ...others] = new Set(near.map(lookUp));
    return others.length === 0 ? position : undefined;
  }

  function parsePhrase(word: string): PositionWord[] {
    const all = word.split(/[\s._\-–()]+/).filter(Boolean);
    const parts = all.filter((part) => !asFootball || !dictionary.sides.has(spelling(part)));
    const joined = lookUp(parts.join(''));
    if (joined) return [{ word, position: joined }];

    const proper = parts.filter((part) => !dictionary.leanings.has(spelling(part)));
    const isQualified = asFootball && proper.length === 1 && lookUp(proper[0] ?? '') === lookUp('mid');
    const isTwoCodes = dictionary.mayGuess && /^[A-Z]{4}$/.test(word) && !isOtherSportsPosition(word);
    const halves = isTwoCodes ? [word.slice(0, 2), word.slice(2)] : undefined;
    const positions = (isQualified ? proper : (halves ?? parts)).map(lookUp);
    // Codes joined by hyphens are a list, even where some are not known.
    if (/^[A-Z]{2,3}(-[A-Z]{2,3})+$/.test(word) && !isQualified)
      return all.flatMap((code) => parseWhole(code) ?? { word: code });
    // Codes in capitals, whole words, and words with a hyphen between them, are a list too.
    const isAbbreviated = parts.some((part) => /^\p{L}\p{Ll}{1,3}$/u.test(part)) && !/[-–(]/.test(word);
    const isDoubtful = dictionary.mayGuess && isAbbreviated && new Set(positions).size > 1;
    if (positions.length > 0 && positions.every(Boolean))
      return positions.map((position) => ({ word, position, isGuess: isDoubtful || halves !== undefined, isDoubtful }));
    if (!dictionary.mayGuess) return [{ word }];

    const long =
      asFootball && !isOtherSportsPosition(word) ? parts.filter((part) => part.length >= MIN_LENGTH_TO_GUESS) : [];
    const likely =
      lookUp(word.replace(DIGIT_IN_POSITION, '')) ?? correct(parts.join('')) ?? long.map(lookUp).find(Boolean);
    return [likely ? { word, position: likely, isGuess: true } : { word }];
  }

  const text = toHalfWidth(cell).trim();
  const known = parseWhole(text);
  if (known) return known;
  if (dictionary.any.has(spelling(text))) return [{ word: text, position: ANY }];
  const list = (dictionary.mayGuess ? text.replace(RANK_IN_POSITION, '') : text)
    .replace(/\([RLC/, ]+\)|[[\]{}"]|(?<!\p{L})'|'(?!\p{L})/gu, ' ')
    .split(dictionary.separator)
    .map((part) => part.trim())
    .filter(Boolean);
  return list.flatMap((word) => parseWhole(word) ?? parsePhrase(word));
}
