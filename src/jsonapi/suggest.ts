// Formats values and unknown names for error messages, and suggests the nearest known name.

import { distance } from 'fastest-levenshtein';

const MAX_QUOTE_LENGTH = 250;

export function quote(value: unknown): string {
  const text = typeof value === 'string' ? value : String(JSON.stringify(value));
  return text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH)}…` : text;
}

/** The known name that `name` most likely misspells. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let limit = Math.min(Math.floor(name.length / 4) + 2, 4);
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) >= limit) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < limit) [best, limit] = [candidate, edits];
  }
  return best;
}

/** `Unknown include "autor" on books. Did you mean "author"?` */
export function unknownName(
  what: string,
  name: string,
  place: string | undefined,
  known: Iterable<string>,
  suggestion?: string | null,
): string {
  const names = [...known];
  const guess = suggestion === undefined ? nearest(name, names) : suggestion;
  const choices = names.length > 0 ? `Use one of: ${names.join(', ')}.` : 'There are none.';
  return `Unknown ${what} "${quote(name)}"${place ? ` on ${place}` : ''}. ${guess ? `Did you mean "${guess}"?` : choices}`;
}
