// The periods that have been played. The URL holds them, as in `past=7:defender.-,9:.forward`, and only the rest are planned.

import type { RotationQuery } from '../generated/api.js';
import { parseList, setParams } from '../route.js';

export const MAX_PERIODS = 12;
export const ON_BENCH = '-';

/** By a player's id, for each period: the name of a position, `ON_BENCH`, or nothing if the player is absent. */
export type Turns = ReadonlyMap<string, readonly string[]>;

export interface Past {
  /** How many periods have been played. */
  readonly count: number;
  readonly turns: Turns;
}

export function parsePast(params: URLSearchParams): Past {
  const turns = new Map<string, string[]>();
  for (const text of parseList(params, 'past')) {
    const [, id, own] = /^([1-9]\d{0,8}):(.+)/.exec(text) ?? [];
    if (id && own) turns.set(id, own.split('.', MAX_PERIODS - 1));
  }
  return { count: Math.max(0, ...[...turns.values()].map(({ length }) => length)), turns };
}

/** Records the first `count` periods of these turns as played. */
export function setPast(turns: Turns, count: number): void {
  const past = [...turns].flatMap(([id, own]) => {
    const played = own.slice(0, count);
    return played.some(Boolean) ? `${id}:${played.join('.')}` : [];
  });
  setParams({ past, deleted: null }, { push: true });
}

export function periodsOn(own: readonly string[] = []): number {
  return own.filter((turn) => turn && turn !== ON_BENCH).length;
}

/** Those who sit out both the last period that was played and the next. The server knows only the totals of the past. */
export function restingAgain(turns: Turns, count: number): string[] {
  return [...turns].flatMap(([id, own]) => (own[count - 1] === ON_BENCH && own[count] === ON_BENCH ? id : []));
}

/** The past, followed by the rotation of the remaining periods. */
export function wholeGame({ count, turns }: Past, { players, periods }: RotationQuery['planRotation']): Turns {
  const ids = [...turns.keys(), ...players.map(({ player }) => player.id)];
  const followedBy = (rest: typeof periods): Turns =>
    new Map(
      ids.map((id) => [
        id,
        [
          ...Array.from({ length: count }, (_none, at) => turns.get(id)?.[at] ?? ''),
          ...rest.map(
            ({ picks, bench }) =>
              picks.find(({ player }) => player.id === id)?.position.toLowerCase() ??
              (bench.some((player) => player.id === id) ? ON_BENCH : ''),
          ),
        ],
      ]),
    );
  // Unless somebody misses a period, a rotation is as good backwards, and may then follow the past better.
  const [forwards, backwards] = [followedBy(periods), followedBy(periods.toReversed())];
  const isReversible = periods.every(({ picks, bench }) => picks.length + bench.length === players.length);
  const isBetter = restingAgain(backwards, count).length < restingAgain(forwards, count).length;
  return isReversible && isBetter ? backwards : forwards;
}
