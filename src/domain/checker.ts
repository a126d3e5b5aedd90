// Validates input, and collects all its faults into one error.

import { rounded } from './decimals.js';
import { type Fault, invalidInput, invalidValue, overLimit, type Path, quote } from './errors.js';
import { tidySpaces } from './fold.js';
import { LIMITS } from './limits.js';
import { nameIn, namesOf, type Position, type Scale, type SkillName, type Sport, type Word } from './sport/sport.js';

export type Unchecked = Readonly<Record<string, unknown>>;

const MAX_FAULTS = 100;

/** Control characters, line separators, and halves of a surrogate pair, which no database can store. */
const NOT_IN_A_NAME = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/u;

/**
 * Validates the values of one input and collects every fault. Each method returns the value in its stored form.
 * After a fault that value is meaningless, and `checked` throws before anyone can use it.
 */
export class Checker {
  readonly faults: Fault[] = [];

  add(fault: Fault): void {
    if (this.faults.length < MAX_FAULTS) this.faults.push(fault);
  }

  name(value: unknown, path: Path): string {
    return this.label(typeof value === 'string' ? value.trim() : '', 'name', LIMITS.nameLength, value, path);
  }

  tag(value: unknown, path: Path): string {
    return this.label(typeof value === 'string' ? tidySpaces(value) : '', 'tag', LIMITS.tagLength, value, path);
  }

  position(value: unknown, path: Path, { positions }: Sport): Position {
    return this.word(positions, 'position', value, path);
  }

  skill(value: unknown, path: Path, { skills }: Sport): SkillName {
    return this.word(skills, 'skill', value, path);
  }

  number(value: unknown, path: Path, scale: Scale): number {
    if (typeof value === 'number' && isOnScale(value, scale)) return value + 0; // which turns -0 into 0
    this.add(invalidValue(path, value, `It must be ${describeScale(scale)}.`));
    return value as number;
  }

  boolean(value: unknown, path: Path): boolean {
    if (typeof value !== 'boolean') this.add(invalidValue(path, value, 'It must be true or false.'));
    return value as boolean;
  }

  /** A member that is not one of `known` is a fault, so that a misspelt one is not silently ignored. */
  members(object: Unchecked, known: readonly string[], path: Path): void {
    for (const name of Object.keys(object).filter((each) => !known.includes(each))) {
      const message = `Unknown member "${quote(name)}"`;
      this.add({ path: [...path, name], message, reason: `Use one of: ${known.join(', ')}.` });
    }
  }

  /** Throws at once if `value` is a list that is too long to validate item by item. */
  atMost(value: unknown, limit: number, what: string, path: Path): void {
    if (Array.isArray(value) && value.length > limit) throw overLimit(what, limit, path);
  }

  wholeNumber(value: unknown, path: Path, least: number, most = Number.POSITIVE_INFINITY): number {
    if (typeof value !== 'number' || !Number.isInteger(value) || value < least || value > most) {
      const range = Number.isFinite(most) ? `from ${least} to ${most}` : `of ${least} or more`;
      this.add(invalidValue(path, value, `It must be a whole number ${range}.`));
    }
    return value as number;
  }

  /** Checks each object of a list that must not be empty. */
  objects<Item>(value: unknown, path: Path, reason: string, check: (item: Unchecked, path: Path) => Item): Item[] {
    if (!Array.isArray(value) || value.length === 0) {
      this.add(invalidValue(path, value, reason));
      return [];
    }
    return value.flatMap((item: unknown, index) => {
      if (isObject(item)) return [check(item, [...path, index])];
      this.add(invalidValue([...path, index], item, 'It must be an object.'));
      return [];
    });
  }

  private label(text: string, noun: string, maxLength: number, value: unknown, path: Path): string {
    const tooLong = text.length > maxLength && [...text].length > maxLength;
    if (text === '' || tooLong || NOT_IN_A_NAME.test(text))
      this.add(invalidValue(path, value, `A ${noun} is 1 to ${maxLength} characters, with no control characters.`));
    return text;
  }

  private word(words: readonly Word[], noun: string, value: unknown, path: Path): string {
    const name = nameIn(words, value);
    if (!name) this.add(invalidValue(path, value, `A ${noun} is one of ${namesOf(words).join(', ')}.`));
    return name as string;
  }
}

export function isOnScale(value: number, { min, max, decimals }: Scale): boolean {
  return value >= min && value <= max && rounded(value, decimals) === value;
}

export function describeScale({ min, max, decimals }: Scale): string {
  const range = `from ${min} to ${max}`;
  if (decimals === 0) return `a whole number ${range}`;
  return `a number ${range}, with ${decimals} ${decimals === 1 ? 'decimal' : 'decimals'} at most`;
}

export function isObject(value: unknown): value is Unchecked {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Runs `read` with a checker, and throws every fault that it found as one error. */
export function checked<Result>(read: (check: Checker) => Result): Result {
  const check = new Checker();
  const result = read(check);
  const [first, ...others] = check.faults;
  if (first) throw invalidInput(first, ...others);
  return result;
}
