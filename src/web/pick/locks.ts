// Locks, which hold when the team is picked again. In the URL, `lock=3,7:defender:1` has player 3 anywhere, and player 7
// in the second of the defenders' places.

import { type Lineup, type Starter, swapped } from '../lineup/lineup.js';
import { parseList, type Settings } from '../route.js';

export interface Lock {
  readonly id: string;
  readonly position?: string;
  readonly rank?: number;
}

/** A lock to a position that the formation lacks still keeps its player in the team. */
export function parseLocks(params: URLSearchParams, positions: readonly string[]): Lock[] {
  return parseList(params, 'lock').map((text) => {
    const [id = '', position = '', rank] = text.split(':');
    return positions.includes(position) ? { id, position, rank: Number(rank) || 0 } : { id };
  });
}

export function lockParams(locks: readonly Lock[]): Settings {
  return { lock: locks.map(({ id, position, rank }) => (position ? `${id}:${position}:${rank}` : id)) };
}

function placesOf({ starters }: Lineup, position: string | undefined): Starter[] {
  return starters.filter((starter) => starter.position === position);
}

/** Locks a starter to the place that it has, and anybody else into the team. */
export function lockOf(id: string, lineup: Lineup | undefined): Lock {
  const starter = lineup?.starters.find((each) => each.id === id);
  if (!lineup || !starter?.position) return { id };
  return { id, position: starter.position, rank: placesOf(lineup, starter.position).indexOf(starter) };
}

/** A lock moves with a player who is moved by hand, and goes if that is off the pitch. */
export function locksAfterEdit(locks: readonly Lock[], before: Lineup, after: Lineup): Lock[] {
  return locks.flatMap((lock) => {
    const starts = ({ starters }: Lineup): boolean => starters.some(({ id }) => id === lock.id);
    if (!starts(after)) return starts(before) ? [] : lock;
    return lock.position ? lockOf(lock.id, after) : lock;
  });
}

/** The server pins a player to a position, whose places it fills best first. This moves each to its own. */
export function inLockedPlaces(picked: Lineup, locks: readonly Lock[]): Lineup {
  return locks.reduce((lineup, { id, position, rank = 0 }) => {
    const places = placesOf(lineup, position);
    const holder = places[rank]?.id;
    return holder && places.some((place) => place.id === id) ? swapped(lineup, id, holder) : lineup;
  }, picked);
}
