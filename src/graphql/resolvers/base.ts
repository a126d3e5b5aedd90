// Resolvers for schema/base.graphql.

import { invalidInput, invalidValue } from '../../domain/errors.js';
import type { Resolvers, Role } from '../generated/types.js';
import { parsedBy } from './scalar.js';

const ISO_8601 = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/;

/** Returns the form that dates are stored in, so that they compare as text. */
function parseDateTime(value: unknown): string {
  const day = typeof value === 'string' ? ISO_8601.exec(value)?.[1] : undefined;
  const isRealDay = day !== undefined && new Date(day).toJSON()?.startsWith(day);
  const instant = isRealDay ? new Date(value as string).toJSON() : undefined;
  if (instant && ISO_8601.test(instant)) return instant;
  throw invalidInput(invalidValue(['date'], value, 'Write it as 2026-05-01 or 2026-05-01T18:30:00Z.'));
}

export const baseResolvers: Resolvers = {
  Query: { role: (_root, _args, { caller }) => caller.role.toUpperCase() as Role },
  DateTime: parsedBy(parseDateTime),
  PageInfo: {
    hasNextPage: (page) => page.hasNextPage(),
    hasPreviousPage: (page) => page.hasPreviousPage(),
    startCursor: ({ items, cursorOf }) => (items.length > 0 ? cursorOf(items[0]) : null),
    endCursor: ({ items, cursorOf }) => (items.length > 0 ? cursorOf(items.at(-1)) : null),
  },
};
