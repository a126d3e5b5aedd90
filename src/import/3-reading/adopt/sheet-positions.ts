// Decides what each position word of an adopted sheet means.

import { LIMITS } from '../../../domain/limits.js';
import { findWord } from '../../../domain/sport/names.js';
import { ANY, nameIn, type Sport } from '../../../domain/sport/sport.js';
import { cachedByCell, isBlank } from '../cells.js';
import { columnFor, type SheetColumn } from '../columns.js';
import { assertCorrectionsUsed, parseCorrections } from '../position-corrections.js';
import { type Corrections, type Dictionary, dictionaryFor, type PositionWord, parsePositions } from '../positions.js';
import { positionCodesOf } from './identity-columns.js';
import { profileOf, type SheetProfile } from './profile.js';
import { type SportBuilder, startingSport } from './sport-builder.js';

export class SheetPositions {
  hasLists = false;
  /** The number of rows with each cell, the most frequent first. */
  private readonly mainCells: Map<string, number>;
  private readonly otherCells: readonly string[];
  private readonly hasBlanks: boolean;
  private readonly codes: Readonly<Record<string, string>> | undefined;
  private readonly dictionary: Dictionary;

  constructor(
    columns: readonly SheetColumn[],
    sheet: SheetProfile,
    private readonly pairs: readonly string[],
  ) {
    const column = columnFor(columns, 'position');
    const main = column && profileOf(sheet, column.index);
    this.codes = column && positionCodesOf(column.heading);
    this.mainCells = new Map([...(main?.values ?? [])].sort(([, a], [, b]) => b - a));
    this.otherCells = columns.flatMap(({ role, index }) =>
      role === 'otherPositions' ? [...profileOf(sheet, index).values.keys()] : [],
    );
    this.hasBlanks = (main?.filled ?? 0) < sheet.rows;
    this.dictionary = dictionaryFor(this.mainCells);
  }

  startingSport(): Sport {
    return startingSport(this.mainCells, (cell, sport) => {
      const corrections = parseCorrections(this.pairs, sport, (word) => word);
      return this.parse(cell, sport, corrections).filter(({ position }) => nameIn(sport.positions, position));
    });
  }

  /** Adds the words that the sport lacks, and returns the parser for position cells. */
  adoptInto(builder: SportBuilder): (cell: string) => readonly PositionWord[] {
    const start = builder.sport;
    const corrections = parseCorrections(this.pairs, start, (word) => builder.add('position', word));
    const found = [...this.mainCells.keys(), ...this.otherCells].map((cell) => this.parse(cell, start, corrections));
    assertCorrectionsUsed(
      corrections,
      found.flat().map(({ word }) => word),
    );
    this.hasLists =
      this.otherCells.length > 0 ||
      found.some((words) => new Set(words.map(({ word, position }) => position ?? word)).size > 1);

    const unknown = new Set(
      found
        .flat()
        .map(({ word, position }) => position ?? word)
        .filter((word) => !findWord(start.positions, word)),
    );
    const exceedsLimit = builder.sport.positions.length + unknown.size > LIMITS.positions;
    if (this.hasBlanks || exceedsLimit || found.some((words) => words.length === 0)) builder.add('position', ANY);
    for (const word of unknown) builder.add('position', word);

    const { sport } = builder;
    return cachedByCell((cell) => {
      const words = isBlank(cell) && !nameIn(sport.positions, cell) ? [] : this.parse(cell, start, corrections);
      if (words.length === 0) return [{ word: cell, position: ANY }];
      return words.map(({ word, position, isGuess }) => {
        const name = findWord(sport.positions, position ?? word)?.name;
        return { word, position: name ?? (exceedsLimit ? ANY : undefined), isGuess: isGuess || !position || !name };
      });
    });
  }

  private parse(cell: string, sport: Sport, corrections: Corrections): PositionWord[] {
    const code = this.codes && Object.hasOwn(this.codes, cell) && !corrections.has(cell) ? this.codes[cell] : undefined;
    if (code) return [{ word: cell, position: code, isGuess: true }];
    return parsePositions(cell, sport, this.dictionary, corrections);
  }
}
