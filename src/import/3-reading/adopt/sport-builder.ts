// Chooses the sport that an adopted sheet starts from, and extends it to fit the sheet.

import { rounded } from '../../../domain/decimals.js';
import { tidySpaces } from '../../../domain/fold.js';
import { LIMITS } from '../../../domain/limits.js';
import { isSameSport } from '../../../domain/sport/change.js';
import { findWord, makeName, spelling, type WordKind } from '../../../domain/sport/names.js';
import { BLANK_SPORT, readSport } from '../../../domain/sport/read-sport.js';
import { CLASSIC, nameIn, namesOf, OVERALL, type Sport, type Word } from '../../../domain/sport/sport.js';
import { SHIPPED_SPORTS, shippedSport } from '../../../sports/shipped.js';
import { VOCABULARY_SPORT } from '../../../sports/words.js';
import { type PositionWord, rowsKnown } from '../positions.js';
import type { NumberRange } from './profile.js';

const FOOTBALL = shippedSport(VOCABULARY_SPORT);
const MIN_KNOWN_SHARE = 4 / 5;

/** The shipped sport that knows the most rows' positions, with football first among equals, or else a blank one. */
export function startingSport(
  cells: ReadonlyMap<string, number>,
  read: (cell: string, sport: Sport) => PositionWord[],
): Sport {
  const sports = [FOOTBALL, ...SHIPPED_SPORTS.filter((sport) => sport !== FOOTBALL && sport.name !== CLASSIC)];
  const scores = sports.map((sport) => rowsKnown(cells, (cell) => read(cell, sport)));
  const rows = [...cells.values()].reduce((sum, count) => sum + count, 0);
  const most = Math.max(...scores);
  const blank = { ...BLANK_SPORT, skills: FOOTBALL.skills.filter(({ name }) => name === OVERALL) };
  return most >= MIN_KNOWN_SHARE * rows ? (sports[scores.indexOf(most)] ?? FOOTBALL) : blank;
}

export class SportBuilder {
  sport: Sport;

  constructor(readonly start: Sport) {
    this.sport = start;
  }

  /** Returns the word's name, adding the word if it is new. Returns undefined if the sport is at its limit. */
  add(kind: WordKind, text: string, isDistinct = false): string | undefined {
    const member = `${kind}s` as const;
    const words = this.sport[member];
    const known = isDistinct ? undefined : findWord(words, text);
    if (known) return known.name;
    if (words.length === LIMITS[member]) return undefined;

    const label =
      [...tidySpaces(text.replace(/[\p{Cc}\p{Cs}]/gu, ' '))].slice(0, LIMITS.nameLength).join('').trim() || kind;
    const ofFootball = nameIn(words, text) ? undefined : FOOTBALL[member].find(({ name }) => name === text);
    const word = ofFootball ?? { name: makeName(label, kind, new Set(namesOf(words))), label, aliases: [] };
    this.sport = { ...this.sport, [member]: withWord(words, word) };
    return word.name;
  }

  widen({ min, max, decimals }: NumberRange): void {
    const { scale } = this.sport;
    const clamp = (value: number): number =>
      Math.max(-LIMITS.skillValue, Math.min(rounded(value, LIMITS.decimals), LIMITS.skillValue));
    if (min > max) return;
    const wider = {
      min: clamp(min) < scale.min ? Math.floor(clamp(min)) : scale.min,
      max: clamp(max) > scale.max ? Math.ceil(clamp(max)) : scale.max,
      decimals: Math.max(scale.decimals, decimals),
    };
    this.sport = { ...this.sport, scale: wider };
  }

  /** A sheet that fits the sport leaves it unchanged. Any change also turns both flags on. */
  finish(needsFlags: boolean): Sport {
    if (isSameSport(this.start, this.sport) && !needsFlags) return this.start;
    return readSport({ ...this.sport, allowUnrated: true, allowOtherPositions: true }, BLANK_SPORT);
  }
}

/** A spelling may mean only one word, so drop old aliases that equal the new word, and new aliases that are in use. */
function withWord(words: readonly Word[], word: Word): Word[] {
  const own = [word.name, word.label].map(spelling);
  const others = words.map((each) => ({
    ...each,
    aliases: each.aliases.filter((alias) => !own.includes(spelling(alias))),
  }));
  return [...others, { ...word, aliases: word.aliases.filter((alias) => !findWord(others, alias)) }];
}
