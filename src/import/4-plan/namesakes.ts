// Pairs a sheet's players with stored players when several have the same name.

import { fold } from '../../domain/fold.js';
import { groupBy } from '../../domain/groups.js';
import type { Position } from '../../domain/sport/sport.js';

/** Names with the same key are the same name. */
export function nameKeyOf(name: string): string {
  return fold(name).replace(/[\s\u200b\u00ad]/g, '');
}

/** Whether one name could be a correction of the other: their keys are at most one edit apart, with the same digits. */
export function areAlike(a: string, b: string): boolean {
  const [shorter = '', longer = ''] = [nameKeyOf(a), nameKeyOf(b)].sort((x, y) => x.length - y.length);
  if (shorter === longer) return true;
  if (shorter.length < 3 || shorter.replace(/\D/g, '') !== longer.replace(/\D/g, '')) return false;
  const at = longer.split('').findIndex((letter, index) => letter !== shorter[index]);
  return longer.slice(at + 1) === shorter.slice(at + Number(shorter.length === longer.length));
}

export interface Namesake {
  readonly position: Position | undefined;
  /** Folded. */
  readonly teams: readonly string[];
  /** Equal for two players that agree in every field of the sheet except the name and the teams. */
  readonly signature: number;
}

interface Round {
  /** Two can be paired if they share one of these. */
  keysOf(namesake: Namesake): string[];
  allows(incoming: readonly Namesake[], stored: readonly Namesake[]): boolean;
}

const oneOfEach: Round['allows'] = (incoming, stored) => incoming.length === 1 && stored.length === 1;

export function areOnOtherTeams(a: Namesake | undefined, b: Namesake | undefined): boolean {
  return Boolean(a?.teams.length && b?.teams.length && !a.teams.some((team) => b.teams.includes(team)));
}

/** From the most reliable way of telling namesakes apart to the least. Identical namesakes are paired in order. */
const ROUNDS: readonly Round[] = [
  {
    keysOf: ({ signature, teams }) => (teams.length > 0 ? teams : ['']).map((team) => `${signature} ${team}`),
    allows: () => true,
  },
  { keysOf: ({ position, teams }) => teams.map((team) => `${position} ${team}`), allows: oneOfEach },
  { keysOf: ({ teams }) => [...teams], allows: oneOfEach },
  {
    keysOf: ({ signature }) => [String(signature)],
    allows: (incoming, stored) => incoming.length >= stored.length || incoming.every(({ teams }) => teams.length === 0),
  },
  {
    keysOf: ({ position }) => [String(position)],
    allows: (incoming, stored) => oneOfEach(incoming, stored) && !areOnOtherTeams(incoming[0], stored[0]),
  },
];

interface Pairing<Incoming, Stored> {
  readonly pairs: ReadonlyMap<Incoming, Stored>;
  /** Players who could be any of `unpaired`, or new. Every other player without a pair is new. */
  readonly ambiguous: readonly Incoming[];
  readonly unpaired: readonly Stored[];
}

export function pairNamesakes<Incoming extends Namesake, Stored extends Namesake>(
  incoming: readonly Incoming[],
  stored: readonly Stored[],
): Pairing<Incoming, Stored> {
  const pairs = new Map<Incoming, Stored>();
  const taken = new Set<Stored>();
  const rounds = oneOfEach(incoming, stored) ? [{ keysOf: () => [''], allows: oneOfEach }] : ROUNDS;

  for (const { keysOf, allows } of rounds) {
    const storedByKey = grouped(stored, taken, keysOf);
    for (const [key, group] of grouped(incoming, pairs, keysOf)) {
      const unmatched = group.filter((each) => !pairs.has(each));
      const free = storedByKey.get(key)?.filter((each) => !taken.has(each)) ?? [];
      if (!allows(unmatched, free)) continue;
      for (const [index, match] of free.slice(0, unmatched.length).entries()) {
        pairs.set(unmatched[index] as Incoming, match);
        taken.add(match);
      }
    }
  }

  const unpaired = stored.filter((each) => !taken.has(each));
  const positions = new Set(unpaired.map(({ position }) => position));
  const teams = new Set(unpaired.flatMap((each) => each.teams));
  const isNew = (player: Incoming): boolean =>
    unpaired.length === 0 ||
    (player.teams.length > 0 &&
      !player.teams.some((team) => teams.has(team)) &&
      player.position !== undefined &&
      !positions.has(player.position));
  return { pairs, unpaired, ambiguous: incoming.filter((player) => !pairs.has(player) && !isNew(player)) };
}

function grouped<Item extends Namesake>(
  items: readonly Item[],
  paired: { has(item: Item): boolean },
  keysOf: Round['keysOf'],
): Map<string, Item[]> {
  return groupBy(items, (item) => (paired.has(item) ? [] : new Set(keysOf(item))));
}
