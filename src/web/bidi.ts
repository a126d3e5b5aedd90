// Keeps right-to-left names apart in plain text, where two in a row would be laid out as one phrase.

import { nameList } from './sentences.js';

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

/** What `<bdi>` does in markup. Other names stay as they are, so that copied text has no needless invisible characters. */
export function isolated(name: string): string {
  return RIGHT_TO_LEFT.test(name) ? `\u2068${name}\u2069` : name;
}

export function isolatedList(players: readonly { readonly name: string }[], count?: number): string {
  return nameList(
    players.map(({ name }) => ({ name: isolated(name) })),
    count,
  );
}

/** For a sentence of the server's, in which only the commas show where a name ends. */
export function withNamesApart(sentence: string): string {
  return RIGHT_TO_LEFT.test(sentence) ? sentence.replaceAll(',', '\u200e,') : sentence;
}
