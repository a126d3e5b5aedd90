// Extends the sport that an adopted sheet starts from, so that it fits the sheet.

import { rounded } from '../../../domain/decimals.js';
import { quote } from '../../../domain/errors.js';
import { tidySpaces } from '../../../domain/fold.js';
import { LIMITS } from '../../../domain/limits.js';
import { isSameSport } from '../../../domain/sport/change.js';
import { findWord, makeName, spelling, type WordKind } from '../../../domain/sport/names.js';
import { BLANK_SPORT, readSport } from '../../../domain/sport/read-sport.js';
import { nameIn, namesOf, type Scale, type Sport, type Word } from '../../../domain/sport/sport.js';
import { unreadable } from '../../1-file/errors.js';
import type { Memory } from '../memory.js';
import type { ReadOptions } from '../reading.js';
import type { NumberRange } from './profile.js';
import { FOOTBALL } from './sport-choice.js';

export class SportBuilder {
  sport: Sport;
  /** Once `--scale` has been given, a value off the scale is a mistake, and does not widen it. */
  readonly isScaleFixed: boolean;
  /** Without `--adopt`, nothing is added. */
  private readonly mayChange: boolean;

  constructor(
    readonly start: Sport,
    { adopt = false, scale }: ReadOptions,
    memory: Memory,
  ) {
    this.sport = scale === undefined ? start : { ...start, scale: parseScale(scale, start.scale) };
    this.mayChange = adopt;
    if (scale !== undefined) memory.learn('scale', '', 'fixed');
    this.isScaleFixed = scale !== undefined || memory.recall('scale', '') !== undefined;
  }

  /** Returns the word's name, adding the word if it is new. Returns undefined if the sport is at its limit. */
  add(kind: WordKind, text: string, isDistinct = false): string | undefined {
    const member = `${kind}s` as const;
    const words = this.sport[member];
    const known = isDistinct ? undefined : findWord(words, text);
    if (known) return known.name;
    if (!this.mayChange || words.length === LIMITS[member]) return undefined;

    const label =
      [...tidySpaces(text.replace(/[\p{Cc}\p{Cs}]/gu, ' '))].slice(0, LIMITS.nameLength).join('').trim() || kind;
    const ofFootball = nameIn(words, text) ? undefined : FOOTBALL[member].find(({ name }) => name === text);
    const word = ofFootball ?? { name: makeName(label, kind, new Set(namesOf(words))), label, aliases: [] };
    this.sport = { ...this.sport, [member]: withWord(words, word) };
    return word.name;
  }

  admits({ min, max }: NumberRange): boolean {
    return !this.isScaleFixed || (min >= this.sport.scale.min && max <= this.sport.scale.max);
  }

  widen({ min, max, decimals }: NumberRange): void {
    const { scale } = this.sport;
    const clamp = (value: number): number =>
      Math.max(-LIMITS.skillValue, Math.min(rounded(value, LIMITS.decimals), LIMITS.skillValue));
    if (min > max || !this.mayChange) return;
    const wider = {
      min: clamp(min) < scale.min ? Math.floor(clamp(min)) : scale.min,
      max: clamp(max) > scale.max ? Math.ceil(clamp(max)) : scale.max,
      decimals: Math.max(scale.decimals, decimals),
    };
    this.sport = { ...this.sport, scale: this.isScaleFixed ? { ...scale, decimals: wider.decimals } : wider };
  }

  /** A sheet that fits the sport leaves it unchanged. Any change also turns both flags on. */
  finish(needsFlags: boolean): Sport {
    if (!this.mayChange || (isSameSport(this.start, this.sport) && !needsFlags)) return this.start;
    return readSport({ ...this.sport, allowUnrated: true, allowOtherPositions: true }, BLANK_SPORT);
  }
}

function parseScale(text: string, { decimals }: Scale): Scale {
  const [, min = Number.NaN, max = Number.NaN] =
    /^(-?\d{1,7}) ?(?:[-–]|to) ?(-?\d{1,7})$/.exec(text.trim())?.map(Number) ?? [];
  if (min < max) return { min, max, decimals };
  throw unreadable(`Invalid value for scale: ${quote(text)}. Write MIN-MAX in whole numbers, such as 1-10.`);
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
