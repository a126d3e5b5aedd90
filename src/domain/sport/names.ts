// Derives identifiers for positions and skills from their labels.

import anyAscii from 'any-ascii';
import { fold } from '../fold.js';
import { memoized } from '../memoized.js';
import type { Word } from './sport.js';

export type WordKind = 'position' | 'skill';

const NAME = /^[a-z][a-z0-9]*(_[a-z0-9]+)*$/;
const MAX_NAME_LENGTH = 60;

/** JSON:API, JavaScript or a filter expression gives these a meaning of its own. */
const RESERVED = ['type', 'links', 'relationships', 'constructor', 'prototype', 'null', 'true', 'false'];
/** A skill's name is also a member of a filter and the heading of a column. */
const RESERVED_FOR_SKILLS = [
  ...RESERVED,
  ...['and', 'or', 'not', 'eq', 'ne', 'in', 'lt', 'lte', 'gt', 'gte', 'contains', 'then'],
  ...['id', 'name', 'position', 'other_positions', 'cost', 'team', 'teams', 'ignore'],
];

export function isValidName(text: string, kind: WordKind): boolean {
  const reserved = kind === 'skill' ? RESERVED_FOR_SKILLS : RESERVED;
  return NAME.test(text) && text.length <= MAX_NAME_LENGTH && !reserved.includes(text);
}

/** `Sprint Speed` gives `sprint_speed`, `Ритм` gives `ritm`, and `3pt` gives `skill_3pt`. */
export function makeName(label: string, kind: WordKind, taken: ReadonlySet<string>): string {
  const stem = anyAscii(label.replaceAll('%', ' pct ').replace(/(?<=[a-z]{2})(?=[A-Z])/g, ' '))
    .toLowerCase()
    .replaceAll("'", '')
    .slice(0, MAX_NAME_LENGTH - 15)
    .replace(/[^a-z0-9]+/g, '_')
    .replace(/^_|_$/g, '');
  const base = isValidName(stem, kind) ? stem : [kind, stem].filter(Boolean).join('_');
  let name = base;
  for (let number = 2; taken.has(name) || !isValidName(name, kind); number++) name = `${base}_${number}`;
  return name;
}

/** Normalises case, accents, spaces and light punctuation, so that `Centre-Back` equals `centre back`. */
export function spelling(text: string): string {
  return fold(text).replace(/[\s_.:\-\ufeff\u200b]/g, '');
}

/** An import looks up many cells among the same words, so each word is normalised once. */
const spellingsOf = memoized(({ name, label, aliases }: Word) => ({
  own: [name, label].map(spelling),
  aliases: aliases.map(spelling),
}));

/** Looks a word up by its exact name, or else by any spelling of its name, its label or an alias. */
export function findWord(words: readonly Word[], text: string): Word | undefined {
  const normalised = spelling(text);
  return (
    words.find(({ name }) => name === text.toLowerCase()) ??
    words.find(({ label }) => label === text) ??
    words.find((word) => spellingsOf(word).own.includes(normalised)) ??
    words.find((word) => spellingsOf(word).aliases.includes(normalised))
  );
}
