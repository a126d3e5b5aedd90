// Pairs a sheet's people with stored players, where several have the same name.

import { fold } from '../../domain/fold.js';
import { addTo } from '../../domain/groups.js';
import type { Position } from '../../domain/sport/sport.js';

/** Names with the same key are the same name. */
export function nameKeyOf(name: string): string {
  return fold(name).replace(/[\s\u200b\u00ad]/g, '');
}

/** Whether one name could be a correction of the other: the same key, or one letter's slip in it. */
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
  /** Equal for two that agree in everything that the sheet states, teams apart. */
  readonly signature: string;
}

interface Round {
  /** Two can be paired if they share one of these. */
  keysOf(namesake: Namesake): string[];
  allows(people: readonly Namesake[], stored: readonly Namesake[]): boolean;
}

const oneOfEach: Round['allows'] = (people, stored) => people.length === 1 && stored.length === 1;

function areOnOtherTeams(a: Namesake | undefined, b: Namesake | undefined): boolean {
  return Boolean(a?.teams.length && b?.teams.length && !a.teams.some((team) => b.teams.includes(team)));
}

/** From the surest way of telling namesakes apart to the least sure. Those who agree in everything pair off in order. */
const ROUNDS: readonly Round[] = [
  {
    keysOf: ({ signature, teams }) => (teams.length > 0 ? teams : ['']).map((team) => `${signature} ${team}`),
    allows: () => true,
  },
  { keysOf: ({ position, teams }) => teams.map((team) => `${position} ${team}`), allows: oneOfEach },
  { keysOf: ({ teams }) => [...teams], allows: oneOfEach },
  {
    keysOf: ({ signature }) => [signature],
    allows: (people, stored) => people.length >= stored.length || people.every(({ teams }) => teams.length === 0),
  },
  {
    keysOf: ({ position }) => [String(position)],
    allows: (people, stored) => oneOfEach(people, stored) && !areOnOtherTeams(people[0], stored[0]),
  },
];

export interface Pairing<Person, Stored> {
  readonly pairs: ReadonlyMap<Person, Stored>;
  /** People who could be any of `unpaired`, or somebody new. All the others who have no pair are new. */
  readonly ambiguous: readonly Person[];
  readonly unpaired: readonly Stored[];
}

export function pairNamesakes<Person extends Namesake, Stored extends Namesake>(
  people: readonly Person[],
  stored: readonly Stored[],
): Pairing<Person, Stored> {
  const pairs = new Map<Person, Stored>();
  const taken = new Set<Stored>();
  const rounds = oneOfEach(people, stored) ? [{ keysOf: () => [''], allows: oneOfEach }] : ROUNDS;

  for (const { keysOf, allows } of rounds) {
    const theirs = grouped(
      stored.filter((each) => !taken.has(each)),
      keysOf,
    );
    for (const [key, group] of grouped(
      people.filter((each) => !pairs.has(each)),
      keysOf,
    )) {
      const seeking = group.filter((each) => !pairs.has(each));
      const free = theirs.get(key)?.filter((each) => !taken.has(each)) ?? [];
      if (!allows(seeking, free)) continue;
      for (const [index, match] of free.slice(0, seeking.length).entries()) {
        pairs.set(seeking[index] as Person, match);
        taken.add(match);
      }
    }
  }

  const unpaired = stored.filter((each) => !taken.has(each));
  const positions = new Set(unpaired.map(({ position }) => position));
  const teams = new Set(unpaired.flatMap((each) => each.teams));
  const isSomebodyElse = (person: Person): boolean =>
    unpaired.length === 0 ||
    (person.teams.length > 0 &&
      !person.teams.some((team) => teams.has(team)) &&
      person.position !== undefined &&
      !positions.has(person.position));
  return { pairs, unpaired, ambiguous: people.filter((person) => !pairs.has(person) && !isSomebodyElse(person)) };
}

function grouped<Item>(items: readonly Item[], keysOf: (item: Item) => string[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) for (const key of new Set(keysOf(item))) addTo(groups, key, item);
  return groups;
}
