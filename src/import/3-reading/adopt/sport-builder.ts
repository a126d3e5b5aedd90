// The sport that a sheet needs: which one to start from, and what has to join it.

import { rounded } from '../../../domain/decimals.js';
import { fold, tidySpaces } from '../../../domain/fold.js';
import { LIMITS } from '../../../domain/limits.js';
import { isSameSport } from '../../../domain/sport/change.js';
import { findWord, makeName, spelling, type WordKind } from '../../../domain/sport/names.js';
import { BLANK_SPORT, readSport } from '../../../domain/sport/read-sport.js';
import { CLASSIC, nameIn, namesOf, OVERALL, type Sport, type Word } from '../../../domain/sport/sport.js';
import { SHIPPED_SPORTS, shippedSport } from '../../../sports/shipped.js';
import { SPORT_OF_THE_WORDS } from '../../../sports/words.js';
import { type PositionWord, rowsKnown } from '../positions.js';
import type { NumberRange } from './profile.js';

const FOOTBALL = shippedSport(SPORT_OF_THE_WORDS);
const MUST_KNOW = 4 / 5;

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
  return most >= MUST_KNOW * rows ? (sports[scores.indexOf(most)] ?? FOOTBALL) : blank;
}

/** A sport that words are being added to. */
export class GrowingSport {
  sport: Sport;

  constructor(private readonly start: Sport) {
    this.sport = start;
  }

  /** Gives the name of the word, which it adds if that is new. Undefined if the sport has no room for it. */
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
    const within = (value: number): number =>
      Math.max(-LIMITS.skillValue, Math.min(rounded(value, LIMITS.decimals), LIMITS.skillValue));
    if (min > max) return;
    const wider = {
      min: within(min) < scale.min ? Math.floor(within(min)) : scale.min,
      max: within(max) > scale.max ? Math.ceil(within(max)) : scale.max,
      decimals: Math.max(scale.decimals, decimals),
    };
    this.sport = { ...this.sport, scale: wider };
  }

  /** A sheet that fits the sport as it is leaves it alone. Any other also turns the flags on. */
  finish(needsFlags: boolean): Sport {
    if (isSameSport(this.start, this.sport) && !needsFlags) return this.start;
    return readSport({ ...this.sport, allowUnrated: true, allowOtherPositions: true }, BLANK_SPORT);
  }
}

/** No spelling may stand for two words: the new word's own wins over an alias, and an older word's over its aliases. */
function withWord(words: readonly Word[], word: Word): Word[] {
  const own = [word.name, word.label].map(spelling);
  const others = words.map((each) => ({
    ...each,
    aliases: each.aliases.filter((alias) => !own.includes(spelling(alias))),
  }));
  return [...others, { ...word, aliases: word.aliases.filter((alias) => !findWord(others, alias)) }];
}

/** A second `Yards` becomes `Yards #2`, so that each column can be mapped, and has a skill of its own. */
export function distinctHeadings(headings: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return headings.map((text) => {
    const heading = tidySpaces(text);
    const count = (counts.get(fold(heading)) ?? 0) + 1;
    counts.set(fold(heading), count);
    return count > 1 && heading !== '' ? `${heading} #${count}` : heading;
  });
}
