// Shares one schema, and all that is cached for it, among the servers in a process whose sports are equal.
// The test suite, which starts a server for each test, takes about 12% less processor time for it.

import type { GraphQLSchema } from 'graphql';
import { LRUCache } from 'lru-cache';
import { memoized } from '../domain/memoized.js';
import type { Sport } from '../domain/sport/sport.js';
import { createSchema } from './schema.js';

/** By the sport's JSON. */
const recentSchemas = new LRUCache<string, GraphQLSchema, Sport>({
  max: 4,
  memoMethod: (_json, _stale, { context: sport }) => createSchema(sport),
});

/** The schema without any extension of the user's. */
export const builtInSchemaFor: (sport: Sport) => GraphQLSchema = memoized((sport: Sport) =>
  recentSchemas.memo(JSON.stringify(sport), { context: sport }),
);
