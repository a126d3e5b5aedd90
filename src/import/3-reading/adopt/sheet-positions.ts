// Decides what each position word of an adopted sheet means.

import { LIMITS } from '../../../domain/limits.js';
import { findWord } from '../../../domain/sport/names.js';
import { ANY, nameIn, type Sport } from '../../../domain/sport/sport.js';
import { cachedByCell, isBlank } from '../cells.js';
import { columnFor, type SheetColumn } from '../columns.js';
import { assertCorrectionsUsed, parseCorrections } from '../position-corrections.js';
import { type Corrections, dictionaryFor, type PositionWord, parsePositions } from '../positions.js';
import type { RosterState } from '../reading.js';
import { positionCodesOf } from './identity-columns.js';
import { profileOf, type SheetProfile } from './profile.js';
import { SportBuilder, startingSport } from './sport-builder.js';

/** Chooses the sport to start from, and adds the positions that it lacks. `pairs` are the `--position` options. */
export function adoptPositions(
  columns: readonly SheetColumn[],
  sheet: SheetProfile,
  roster: RosterState,
  pairs: readonly string[],
): { builder: SportBuilder; hasLists: boolean; positionsIn(cell: string): readonly PositionWord[] } {
  const column = columnFor(columns, 'position');
  const main = column && profileOf(sheet, column.index);
  const codes = column && positionCodesOf(column.heading);
  // The number of rows with each cell, the most frequent first.
  const mainCells = new Map([...(main?.values ?? [])].sort(([, a], [, b]) => b - a));
  const otherCells = columns.flatMap(({ role, index }) =>
    role === 'otherPositions' ? [...profileOf(sheet, index).values.keys()] : [],
  );
  const dictionary = dictionaryFor(mainCells);

  function parse(cell: string, sport: Sport, corrections: Corrections): PositionWord[] {
    const code = codes && Object.hasOwn(codes, cell) && !corrections.has(cell) ? codes[cell] : undefined;
    return code
      ? [{ word: cell, position: code, isGuess: true }]
      : parsePositions(cell, sport, dictionary, corrections);
  }

  function knownWords(cell: string, sport: Sport): PositionWord[] {
    const corrections = parseCorrections(pairs, sport, (word) => word);
    return parse(cell, sport, corrections).filter(({ position }) => nameIn(sport.positions, position));
  }

  const start = roster.isUnused && sheet.rows > 0 ? startingSport(mainCells, knownWords) : roster.sport;
  const builder = new SportBuilder(start);
  const corrections = parseCorrections(pairs, start, (word) => builder.add('position', word));
  const found = [...mainCells.keys(), ...otherCells].map((cell) => parse(cell, start, corrections));
  const spelt = found.flat().map(({ word }) => word);
  assertCorrectionsUsed(corrections, spelt);

  const lists = found.map((words) => words.map(({ word, position }) => position ?? word));
  const hasLists = otherCells.length > 0 || lists.some((list) => new Set(list).size > 1);
  const hasBlanks = (main?.filled ?? 0) < sheet.rows || lists.some((list) => list.length === 0);
  const unknown = new Set(lists.flat().filter((word) => !findWord(start.positions, word)));
  const exceedsLimit = builder.sport.positions.length + unknown.size > LIMITS.positions;
  if (hasBlanks || exceedsLimit) builder.add('position', ANY);
  for (const word of unknown) builder.add('position', word);

  const { sport } = builder;
  const positionsIn = cachedByCell((cell): PositionWord[] => {
    const words = isBlank(cell) && !nameIn(sport.positions, cell) ? [] : parse(cell, start, corrections);
    if (words.length === 0) return [{ word: cell, position: ANY }];
    return words.map(({ word, position, isGuess }) => {
      const name = findWord(sport.positions, position ?? word)?.name;
      return { word, position: name ?? (exceedsLimit ? ANY : undefined), isGuess: isGuess || !position || !name };
    });
  });
  return { builder, hasLists, positionsIn };
}
