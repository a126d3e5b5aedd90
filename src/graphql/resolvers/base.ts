import { invalidInput, invalidValue } from '../../domain/errors.js';
import { POSITIONS, SKILL_NAMES } from '../../domain/vocabulary.js';
import type { Resolvers } from '../generated/types.js';
import { parsedBy } from './scalar.js';

const ISO_8601 = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/;

/** Gives the form that dates are stored in, so that they compare as text. */
function parseDateTime(value: unknown): string {
  const day = typeof value === 'string' ? ISO_8601.exec(value)?.[1] : undefined;
  const isRealDay = day !== undefined && new Date(day).toJSON()?.startsWith(day);
  const instant = isRealDay ? new Date(value as string).toJSON() : undefined;
  if (instant && ISO_8601.test(instant)) return instant;
  throw invalidInput(invalidValue(['date'], value, 'Write it as 2026-05-01 or 2026-05-01T18:30:00Z.'));
}

/** GraphQL spells in capitals what the domain spells in lower case. */
function inCapitals<Word extends string>(words: readonly Word[]): Record<Uppercase<Word>, Word> {
  return Object.fromEntries(words.map((word) => [word.toUpperCase(), word])) as Record<Uppercase<Word>, Word>;
}

export const baseResolvers: Resolvers = {
  DateTime: parsedBy(parseDateTime),
  Position: inCapitals(POSITIONS),
  SkillName: inCapitals(SKILL_NAMES),
  PageInfo: {
    hasNextPage: (page) => page.hasNextPage(),
    hasPreviousPage: (page) => page.hasPreviousPage(),
    startCursor: ({ items, cursorOf }) => (items.length > 0 ? cursorOf(items[0]) : null),
    endCursor: ({ items, cursorOf }) => (items.length > 0 ? cursorOf(items.at(-1)) : null),
  },
};
