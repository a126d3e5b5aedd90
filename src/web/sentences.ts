// Parts of sentences about players.

const LIST = new Intl.ListFormat('en-GB');
const MAX_NAMES = 8;

export function joined(words: readonly string[]): string {
  return LIST.format(words);
}

/** As in "Ana, Bo and Cy". A long list ends with the number of those left out, of `count` in all. */
export function nameList(players: readonly { readonly name: string }[], count = players.length): string {
  const names = players.map(({ name }) => name);
  const shown = names.slice(0, MAX_NAMES - 1);
  return joined(count > MAX_NAMES ? [...shown, `${(count - shown.length).toLocaleString('en')} others`] : names);
}

/** Phrases of the API's notices, each with the page's. */
export type Rewordings = readonly (readonly [RegExp, string])[];

export function reworded(notice: string, rewordings: Rewordings): string {
  return rewordings.reduce((text, [phrase, replacement]) => text.replace(phrase, replacement), notice);
}
