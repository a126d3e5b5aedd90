// Loads the vocabulary of sheets from the data files in sports/words/. docs/spreadsheets.md says what each list is for.

import { z } from 'zod';
import { readDataFiles } from './shipped.js';

const words = z.array(z.string()).default([]);
const lists = z.record(z.string(), words).default({});

const LANGUAGE = z.strictObject({
  headings: lists,
  hints: lists,
  notRatings: lists,
  skills: lists,
  positions: lists,
  sportPositions: z.record(z.string(), lists).default({}),
  positionCodes: z.record(z.string(), z.record(z.string(), z.string())).default({}),
  costOrRating: words,
  anyPosition: words,
  sides: words,
  leanings: words,
  connectors: words,
  contact: words,
  others: words,
  rates: words,
  fillers: words,
  totals: words,
  staff: words,
  staffCodes: words,
  genders: words,
  flags: words,
  otherSports: words,
  lookalikes: z.array(words).default([]),
  yes: words,
  no: words,
  maybe: words,
  negations: words,
  occasions: words,
  levels: lists,
  ranks: words,
  tiers: words,
  headlines: lists,
  summaries: words,
  abilities: words,
  tallies: words,
  faults: words,
  schoolYears: words,
  qualifiers: words,
  ambiguous: words,
  counters: words,
  ratingEndings: words,
  bests: words,
});
export type Language = z.infer<typeof LANGUAGE>;

const { 'en.json': english, ...others } = Object.fromEntries(readDataFiles('words/'));

export const ENGLISH = LANGUAGE.parse(english);
/** English first. */
export const LANGUAGES: readonly Language[] = [ENGLISH, ...Object.values(others).map((data) => LANGUAGE.parse(data))];

/** The shipped sport that the `positions` lists translate. */
export const VOCABULARY_SPORT = 'football';
