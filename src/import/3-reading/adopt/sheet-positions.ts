// Decides what each position word of an adopted sheet means.

import { LIMITS } from '../../../domain/limits.js';
import { findWord, spelling } from '../../../domain/sport/names.js';
import { ANY, nameIn, type Position, type Sport } from '../../../domain/sport/sport.js';
import { cachedByCell, isBlank } from '../cells.js';
import { columnFor, type SheetColumn } from '../columns.js';
import type { Decision, Memory } from '../memory.js';
import { assertCorrectionsUsed, parseCorrections } from '../position-corrections.js';
import { type Corrections, dictionaryFor, type PositionWord, parsePositions, rowsKnown } from '../positions.js';
import type { ReadOptions, RosterState } from '../reading.js';
import { isStaff, languageOf } from '../vocabulary.js';
import { positionCodesOf } from './identity-columns.js';
import { profileOf, type SheetProfile } from './profile.js';
import { SportBuilder } from './sport-builder.js';
import { CUSTOM, chooseSport } from './sport-choice.js';

const MAX_WORDS_LEARNED = 1_000;

/** A word that became a position of its own, in a sport that has positions for the other words, or a doubtful phrase. */
export interface UnknownWord {
  readonly word: string;
  readonly position: Position;
}

export interface SheetPositions {
  readonly builder: SportBuilder;
  /** Other shipped sports that the words fit as well as the one that they chose. */
  readonly rivals: readonly Sport[];
  readonly unknownWords: readonly UnknownWord[];
  readonly hasLists: boolean;
  positionsIn(cell: string): readonly PositionWord[];
  isStaffCell(cell: string): boolean;
}

/** Sorts `words` by where each is first in `order`, however it is spelt. Spellings of one word keep their order. */
function inOrderOf(order: readonly string[], words: ReadonlySet<string>): string[] {
  const ranks = new Map([...new Set(order.map(spelling))].map((spelt, rank) => [spelt, rank]));
  const rankOf = (word: string): number => ranks.get(spelling(word)) ?? ranks.size;
  return [...words].sort((a, b) => rankOf(a) - rankOf(b));
}

/** Chooses the sport to start from, and adds the positions that it lacks. */
export function adoptPositions(
  columns: readonly SheetColumn[],
  sheet: SheetProfile,
  roster: RosterState,
  options: ReadOptions,
  { memory, isRecognised, isExport }: { memory: Memory; isRecognised: boolean; isExport: boolean },
): SheetPositions {
  const pairs = options.position ?? [];
  const column = columnFor(columns, 'position');
  const main = column && profileOf(sheet, column.index);
  const codes = column && positionCodesOf(column.heading);
  // A coach is not a player, unless the sport or a correction has a position for that word.
  const isStaffCell = cachedByCell(
    (cell) =>
      isStaff(cell) &&
      !findWord(roster.sport.positions, cell) &&
      !pairs.some((pair) => spelling(pair).startsWith(`${spelling(cell)}=`)) &&
      !memory.recall('position', spelling(cell)),
  );
  // The number of rows with each cell, the most frequent first.
  const cells = [...(main?.values ?? [])].sort(([, a], [, b]) => b - a);
  const mainCells = new Map(cells.filter(([cell]) => !isStaffCell(cell)));
  const otherCells = columns.flatMap(({ role, index }) =>
    role === 'otherPositions' ? [...profileOf(sheet, index).values.keys()] : [],
  );
  const dictionary = dictionaryFor(mainCells, languageOf(columns.map(({ heading }) => heading)));

  function parse(cell: string, sport: Sport, corrections: Corrections): PositionWord[] {
    const code = codes && Object.hasOwn(codes, cell) && !corrections.get(cell) ? codes[cell] : undefined;
    if (code) return [{ word: cell, position: code, isGuess: true }];
    // No dictionary tells the list `DEF MID` from the name `Fly Half`, but a list's parts also stand alone.
    const parts = cell.split(' ');
    const isList =
      sport.name === CUSTOM.name &&
      parts.every((part) => mainCells.has(part)) &&
      !findWord(sport.positions, cell) &&
      !corrections.get(spelling(cell));
    return parsePositions(isList ? parts.join('/') : cell, sport, dictionary, corrections);
  }

  function knownWords(cell: string, sport: Sport): PositionWord[] {
    const corrections = parseCorrections(pairs, sport, (word) => word);
    return parse(cell, sport, corrections).filter(({ position }) => nameIn(sport.positions, position));
  }

  const { start, rivals } = chooseSport(
    roster,
    options.sport,
    sheet.rows > 0 ? mainCells : undefined,
    dictionary,
    knownWords,
  );
  const builder = new SportBuilder(start, options, memory);
  const given = parseCorrections(pairs, start, options.adopt ? (word) => builder.add('position', word) : undefined);

  const isExported = (spelt: string): boolean =>
    isExport && start.positions.some(({ name }) => spelling(name) === spelt);
  function recall(spelt: string): Decision<'position'> | undefined {
    const decision = given.has(spelt) || isExported(spelt) ? undefined : memory.recall('position', spelt);
    return decision?.positions.every((name) => nameIn(start.positions, name)) ? decision : undefined;
  }
  // A short code can mean something else in another kind of sheet, and the sport's own words come before an inference.
  const corrections: Corrections = {
    get(spelt) {
      const decision = recall(spelt);
      const holds = decision?.isMapped || (isRecognised && !findWord(start.positions, spelt));
      return given.get(spelt) ?? (holds ? decision?.positions : undefined);
    },
  };
  const found = [...mainCells.keys(), ...otherCells].map((cell) => parse(cell, start, corrections));
  assertCorrectionsUsed(
    given,
    found.flat().map(({ word }) => word),
  );

  const lists = found.map((words) => words.map(({ word, position }) => position ?? word));
  const hasLists = otherCells.length > 0 || lists.some((list) => new Set(list).size > 1);
  const hasBlanks = (main?.filled ?? 0) < sheet.rows || lists.some((list) => list.length === 0);
  const unknown = new Set(lists.flat().filter((word) => !findWord(start.positions, word)));
  const exceedsLimit = options.adopt && builder.sport.positions.length + unknown.size > LIMITS.positions;
  if (hasBlanks || exceedsLimit) builder.add('position', ANY);
  // The page draws a club's own positions in the sport's order, so that is the sheet's. Past the limit, the most frequent win.
  const cellsInOrder = [...(main?.values.keys() ?? [])].filter((cell) => mainCells.has(cell));
  const wordsInOrder = (): string[] =>
    [...cellsInOrder, ...otherCells].flatMap((cell) =>
      parse(cell, start, corrections).map(({ word, position }) => position ?? word),
    );
  for (const word of exceedsLimit ? unknown : inOrderOf(wordsInOrder(), unknown)) builder.add('position', word);
  // Every shipped sport that a sheet can choose has it, and `pick any:2` needs it.
  if (start === CUSTOM) builder.add('position', ANY);

  const { sport } = builder;
  function resolve({ word, position, isGuess }: PositionWord): PositionWord {
    const name = findWord(sport.positions, position ?? word)?.name;
    const wasGuess = recall(spelling(word))?.isGuess ?? false;
    return {
      word,
      position: name ?? (exceedsLimit ? ANY : position),
      isGuess: isGuess || wasGuess || !position || !name,
    };
  }
  const positionsIn = cachedByCell((cell): PositionWord[] => {
    const words = isBlank(cell) && !nameIn(sport.positions, cell) ? [] : parse(cell, start, corrections);
    return words.length === 0 ? [{ word: cell, position: ANY }] : words.map(resolve);
  });

  const knowsOthers = rowsKnown(mainCells, (cell) => knownWords(cell, start)) > 0;
  const unknownWords: UnknownWord[] = [];
  const seen = new Set<string>();
  for (const words of found) {
    for (const { word, position, isDoubtful } of words) {
      const spelt = spelling(word);
      if (seen.has(spelt) || isExported(spelt) || seen.size === MAX_WORDS_LEARNED) continue;
      seen.add(spelt);
      const resolved = words.filter((each) => each.word === word).map(resolve);
      const positions = [...new Set(resolved.flatMap((each) => nameIn(sport.positions, each.position) ?? []))];
      const before = recall(spelt);
      const isUnknown = before?.isUnknown || isDoubtful || (!position && knowsOthers);
      if (!positions[0]) continue;
      if (isUnknown) unknownWords.push({ word, position: positions[0] });
      const isGuess = resolved.some((each) => each.isGuess);
      memory.learn('position', spelt, {
        positions,
        isGuess,
        isUnknown,
        isMapped: given.has(spelt) || before?.isMapped,
      });
    }
  }
  return { builder, rivals, unknownWords, hasLists, positionsIn, isStaffCell };
}
