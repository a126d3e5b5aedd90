// Lets the commands take players and teams by name or id, and the sport's words by any of their spellings.

import { findWord } from '../domain/sport/names.js';
import type { Word } from '../domain/sport/sport.js';
import type { RunFixed } from '../graphql/fixed.js';

interface Named {
  readonly id: string;
  readonly name: string;
}

/** Before a number, it says that a name is meant and not an id. */
const BY_NAME = 'name:';

export interface PoolOptions {
  readonly team?: readonly string[];
  readonly player?: readonly string[];
  readonly exclude?: readonly string[];
  readonly together?: readonly string[];
  readonly apart?: readonly string[];
}

/** A word that is not known stays as it is, so that the error for it lists those that are. */
export function wordFor(words: readonly Word[], text: string): string {
  return findWord(words, text)?.name ?? text;
}

function idOrNameWarning(kind: string, byId: Named, named: readonly Named[]): string {
  const ids = named.map(({ id }) => id).join(' or ');
  return `Warning: "${byId.id}" was taken as the id of the ${kind} "${byId.name}". For the ${kind} named "${byId.id}" (id ${ids}), write ${BY_NAME}${byId.id}.`;
}

export class Names {
  constructor(private readonly run: RunFixed) {}

  /** By id, or else by the whole name in any case and without accents, or else by a first or last word, or any part, that only one name has. */
  async find(kind: 'player' | 'team', given: string): Promise<string[]> {
    const number = new RegExp(`^${BY_NAME}(\\d+)$`).exec(given.trim())?.[1];
    const text = number ?? given.trim();
    const query = `query ($id: ID!, $text: String!, $first: String!, $last: String!) {
      byId: ${kind}(id: $id) { id name }
      whole: ${kind}s(first: 6, filter: { name: { gte: $text, lte: $text } }) { nodes { id name } }
      word: ${kind}s(first: 6, filter: { or: [{ name: { startsWith: $first } }, { name: { endsWith: $last } }] }) { nodes { id name } }
      part: ${kind}s(first: 6, filter: { name: { contains: $text } }) { nodes { id name } }
    }`;
    const { byId, whole, word, part } = await this.run<
      { byId: Named | null } & Record<'whole' | 'word' | 'part', { nodes: Named[] }>
    >(query, { id: number ? '' : text, text, first: `${text} `, last: ` ${text}` });
    const exact = whole.nodes.filter(({ name }) => name === text);
    const found =
      [byId ? [byId] : [], exact, whole.nodes, ...(/^\d*$/.test(text) ? [] : [word.nodes, part.nodes])].find(
        ({ length }) => length > 0,
      ) ?? [];
    const namesakes = byId ? whole.nodes.filter(({ id }) => id !== byId.id) : [];
    if (byId && namesakes.length > 0) console.error(idOrNameWarning(kind, byId, namesakes));
    if (found.length === 0 && text.includes(',')) return this.all(kind, text.split(','));
    if (found.length === 0) throw new Error(`No ${kind} has the name or id "${text}".`);
    if (found.length > 1)
      throw new Error(
        `"${text}" could be ${found.map(({ id, name }) => `${name} (${id})`).join(' or ')}. Give the id.`,
      );
    return found.map(({ id }) => id);
  }

  /** Each text may be a list with commas. */
  async all(kind: 'player' | 'team', texts: readonly string[] = []): Promise<string[]> {
    const ids: string[] = [];
    for (const text of texts) ids.push(...(await this.find(kind, text)));
    return ids;
  }

  /** The members of an input that picks and splits have in common. */
  async inputFor({ team, player, exclude, together = [], apart = [] }: PoolOptions): Promise<object> {
    const groups = (texts: readonly string[]): Promise<string[][]> =>
      Promise.all(texts.map((text) => this.find('player', text)));
    const sources = [
      ...(team ? [{ teams: { in: await this.all('team', team) } }] : []),
      ...(player ? [{ id: { in: await this.all('player', player) } }] : []),
    ];
    return {
      among: sources.length > 1 ? { or: sources } : sources[0],
      exclude: await this.all('player', exclude),
      together: await groups(together),
      apart: await groups(apart),
    };
  }
}
