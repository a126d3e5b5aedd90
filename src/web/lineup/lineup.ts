// Who plays where, whether it was picked, changed by hand or saved.

import type { RatedFragment } from '../generated/api.js';
import { OVERALL } from '../sport.js';

/** A place on the team. Its words are in lower case, and its position is empty for nowhere in particular. */
export interface Starter {
  readonly position: string;
  /** The skill that the place is scored by. */
  readonly skill: string;
  /** The player's id, which is empty while the place is vacant. */
  readonly id: string;
}

export interface Lineup {
  /** The places of a position are drawn in this order. */
  readonly starters: readonly Starter[];
  /** The substitutes' ids. */
  readonly bench: readonly string[];
}

export type Players = ReadonlyMap<string, RatedFragment>;

export function starterIds({ starters }: Lineup): string[] {
  return starters.map(({ id }) => id).filter(Boolean);
}

export function idsOf(lineup: Lineup): string[] {
  return [...starterIds(lineup), ...lineup.bench];
}

export function ratingIn(skill: string, player: RatedFragment | undefined): number | null {
  if (skill === OVERALL) return player?.overall ?? null;
  return player?.skills.find((each) => each.skill === skill.toUpperCase())?.value ?? null;
}

/** As in a selection, a player who lacks the place's skill adds nothing. */
export function scoreOf({ starters }: Lineup, players: Players): number {
  return starters.reduce((sum, { skill, id }) => sum + (ratingIn(skill, players.get(id)) ?? 0), 0);
}

export function costOf({ starters }: Lineup, players: Players): number {
  return starters.reduce((sum, { id }) => sum + (players.get(id)?.cost ?? 0), 0);
}

/** What a place is called in a swap: by its player's id, or by its index if it is vacant. */
export function seatOf({ id }: Starter, index: number): string {
  return id || `vacant ${index}`;
}

/** Either may be a starter, a substitute, a vacant place, or a player who is not in the line-up. */
export function swapped({ starters, bench }: Lineup, one: string, other: string): Lineup {
  const idAfter = (seat: string): string =>
    (seat === one ? other : seat === other ? one : seat).replace(/^vacant.*/, '');
  return {
    starters: starters.map((starter, index) => ({ ...starter, id: idAfter(seatOf(starter, index)) })),
    bench: bench.map(idAfter).filter(Boolean),
  };
}

/** Removes the first item of this position from the list, and returns it. */
export function takeFirst<Item extends { readonly position: string }>(
  items: Item[],
  position: string,
): Item | undefined {
  const at = items.findIndex((item) => item.position === position);
  return at < 0 ? undefined : items.splice(at, 1)[0];
}

/** Vacant places come last in their position, which is how a saved team shows them: it stores only its players. */
export function keeping({ starters, bench }: Lineup, isKept: (id: string) => boolean): Lineup {
  const left = starters.filter(({ id }) => id && isKept(id));
  return {
    starters: starters.map((starter) => ({ ...starter, id: takeFirst(left, starter.position)?.id ?? '' })),
    bench: bench.filter(isKept),
  };
}
