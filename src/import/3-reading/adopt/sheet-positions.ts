// Decides what each position word of an adopted sheet means.

import { LIMITS } from '../../../domain/limits.js';
import { findWord } from '../../../domain/sport/names.js';
import { BLANK_SPORT } from '../../../domain/sport/read-sport.js';
import { ANY, nameIn, type Sport } from '../../../domain/sport/sport.js';
import { isBlank } from '../cells.js';
import { columnFor, type SheetColumn } from '../columns.js';
import { remembered } from '../options.js';
import { assertCorrectionsUsed, readCorrections } from '../position-corrections.js';
import { type Corrections, type Dictionary, dictionaryFor, type PositionWord, readPositions } from '../positions.js';
import { positionCodesOf } from './identity-columns.js';
import { type SheetSurvey, surveyOf } from './profile.js';
import { type GrowingSport, startingSport } from './sport-builder.js';

/** The position cells of a sheet, and how they come to be the sport's positions. */
export class SheetPositions {
  hasLists = false;
  /** The rows that have each cell, the commonest first. */
  private readonly mainCells: Map<string, number>;
  private readonly otherCells: readonly string[];
  private readonly hasBlanks: boolean;
  private readonly codes: Readonly<Record<string, string>> | undefined;
  private readonly dictionary: Dictionary;

  constructor(
    columns: readonly SheetColumn[],
    sheet: SheetSurvey,
    private readonly pairs: readonly string[],
  ) {
    const column = columnFor(columns, 'position');
    const main = column && surveyOf(sheet, column.index);
    this.codes = column && positionCodesOf(column.heading);
    this.mainCells = new Map([...(main?.values ?? [])].sort(([, a], [, b]) => b - a));
    this.otherCells = columns.flatMap(({ role, index }) =>
      role === 'otherPositions' ? [...surveyOf(sheet, index).values.keys()] : [],
    );
    this.hasBlanks = (main?.filled ?? 0) < sheet.rows;
    this.dictionary = dictionaryFor(this.mainCells, BLANK_SPORT);
  }

  startingSport(): Sport {
    return startingSport(this.mainCells, (cell, sport) => {
      const corrections = readCorrections(this.pairs, sport, (word) => word);
      return this.read(cell, sport, corrections).filter(({ position }) => nameIn(sport.positions, position));
    });
  }

  /** Adds the words that the sport lacks, and gives the function that reads a cell from then on. */
  adoptInto(growing: GrowingSport): (cell: string) => readonly PositionWord[] {
    const start = growing.sport;
    const corrections = readCorrections(this.pairs, start, (word) => growing.add('position', word));
    const found = [...this.mainCells.keys(), ...this.otherCells].map((cell) => this.read(cell, start, corrections));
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
    const isOverfull = growing.sport.positions.length + unknown.size > LIMITS.positions;
    if (this.hasBlanks || isOverfull || found.some((words) => words.length === 0)) growing.add('position', ANY);
    for (const word of unknown) growing.add('position', word);

    const { sport } = growing;
    return remembered((cell) => {
      const words = isBlank(cell) && !nameIn(sport.positions, cell) ? [] : this.read(cell, start, corrections);
      if (words.length === 0) return [{ word: cell, position: ANY }];
      return words.map(({ word, position, isGuess }) => {
        const name = findWord(sport.positions, position ?? word)?.name;
        return { word, position: name ?? (isOverfull ? ANY : undefined), isGuess: isGuess || !position || !name };
      });
    });
  }

  private read(cell: string, sport: Sport, corrections: Corrections): PositionWord[] {
    const code = this.codes && Object.hasOwn(this.codes, cell) && !corrections.has(cell) ? this.codes[cell] : undefined;
    if (code) return [{ word: cell, position: code, isGuess: true }];
    return readPositions(cell, sport, this.dictionary, undefined, corrections);
  }
}
