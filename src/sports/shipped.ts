// The sports that come with Teamsheet, from the data files in sports/.

import { readdirSync, readFileSync } from 'node:fs';
import type { Unchecked } from '../domain/checker.js';
import { invalidInput, invalidValue } from '../domain/errors.js';
import { BLANK_SPORT, readSport } from '../domain/sport/read-sport.js';
import { namesOf, type Sport } from '../domain/sport/sport.js';

/** The parsed JSON files of a folder in sports/, by name and in that order. */
export function readDataFiles(folder = ''): Map<string, Unchecked> {
  const url = new URL(folder, new URL('../../sports/', import.meta.url));
  const files = readdirSync(url).filter((file) => file.endsWith('.json'));
  return new Map(files.sort().map((file) => [file, JSON.parse(readFileSync(new URL(file, url), 'utf8'))]));
}

export const SHIPPED_SPORTS: readonly Sport[] = [...readDataFiles().values()].map((data) =>
  readSport(data, BLANK_SPORT),
);

export function shippedSport(name: string): Sport {
  const sport = SHIPPED_SPORTS.find((each) => each.name === name.toLowerCase());
  if (sport) return sport;
  throw invalidInput(
    invalidValue(['preset'], name, `A shipped sport is one of ${namesOf(SHIPPED_SPORTS).join(', ')}.`),
  );
}
