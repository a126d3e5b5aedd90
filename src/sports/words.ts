// Loads the vocabulary of sheets from the data files in sports/words/. docs/spreadsheets.md says what each list is for.

import { readdirSync, readFileSync } from 'node:fs';
import { z } from 'zod';
import { SPORTS_FOLDER } from './shipped.js';

const words = z.array(z.string()).default([]);
const lists = z.record(z.string(), words);

const LANGUAGE = z.strictObject({
  headings: lists,
  hints: lists,
  notRatings: lists,
  skills: lists,
  positions: lists,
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
});
export type Language = z.infer<typeof LANGUAGE>;

const FOLDER = new URL('words/', SPORTS_FOLDER);

function load(file: string): Language {
  return LANGUAGE.parse(JSON.parse(readFileSync(new URL(file, FOLDER), 'utf8')));
}

export const ENGLISH = load('en.json');

/** English first. */
export const LANGUAGES: readonly Language[] = [
  ENGLISH,
  ...readdirSync(FOLDER)
    .filter((file) => file.endsWith('.json') && file !== 'en.json')
    .sort()
    .map(load),
];

/** The shipped sport that the `positions` lists translate. */
export const VOCABULARY_SPORT = 'football';
