import { type Fault, invalidInput, invalidValue, type Path } from './errors.js';
import { LIMITS } from './limits.js';
import { POSITIONS, type Position, SKILL_NAMES, type SkillName, wordOf } from './vocabulary.js';

export type Unchecked = Readonly<Record<string, unknown>>;

const MOST_FAULTS = 100;

/** Control characters, line separators, and halves of a surrogate pair, which no database can store. */
const NOT_IN_A_NAME = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/u;

/**
 * Checks the values of one input and gathers every fault. Each method returns the value in its stored form.
 * After a fault that value is meaningless, and `checked` throws before anyone can use it.
 */
export class Checker {
  readonly faults: Fault[] = [];

  add(fault: Fault): void {
    if (this.faults.length < MOST_FAULTS) this.faults.push(fault);
  }

  name(value: unknown, path: Path): string {
    const name = typeof value === 'string' ? value.trim() : '';
    const tooLong = name.length > LIMITS.nameLength && [...name].length > LIMITS.nameLength;
    if (name === '' || tooLong || NOT_IN_A_NAME.test(name)) {
      this.add(
        invalidValue(path, value, `A name is 1 to ${LIMITS.nameLength} characters, with no control characters.`),
      );
    }
    return name;
  }

  position(value: unknown, path: Path): Position {
    return this.word(POSITIONS, 'position', value, path);
  }

  skill(value: unknown, path: Path): SkillName {
    return this.word(SKILL_NAMES, 'skill', value, path);
  }

  skillValue(value: unknown, path: Path): number {
    return this.wholeNumber(value, path, 0, LIMITS.skillValue);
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

  private word<Word extends string>(words: readonly Word[], noun: string, value: unknown, path: Path): Word {
    const word = wordOf(words, value);
    if (!word) this.add(invalidValue(path, value, `A ${noun} is one of ${words.join(', ')}.`));
    return word as Word;
  }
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
