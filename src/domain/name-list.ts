import { once } from './once.js';

const MAX_NAMES = 8;

/** It is made on first use, as loading the locale's data would add 10 ms to every command. */
const listFormat = once(() => new Intl.ListFormat('en-GB'));

export function listOf(items: readonly string[]): string {
  return listFormat().format(items);
}

/** Names for a notice, as in "Ana, Bo and Cy". A long list ends with the number of those left out. */
export function nameList(players: readonly { readonly name: string }[]): string {
  const names = players.map(({ name }) => name);
  const shown = MAX_NAMES - 1;
  return listOf(names.length > MAX_NAMES ? [...names.slice(0, shown), `${names.length - shown} others`] : names);
}

/** One sentence about these players, each named once, or none if there are no players. */
export function sayOf(players: readonly { readonly name: string }[], one: string, several: string): string[] {
  const distinct = [...new Set(players)];
  return distinct.length > 0 ? [`${nameList(distinct)} ${distinct.length > 1 ? several : one}.`] : [];
}
