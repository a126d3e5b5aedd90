// The figures of the sides on show, and the rules that they break. They are worked out here, so that they follow a move by hand.

import { isolatedList } from '../bidi.js';
import type { RatedFragment } from '../generated/api.js';
import { joined } from '../sentences.js';
import type { Groups, SplitSettings } from './settings.js';

export interface Member {
  readonly id: string;
  readonly name: string;
  /** It is missing for a player who was deleted before this tab could load it. */
  readonly player: RatedFragment | undefined;
  /** What the total counts. */
  readonly value: number | undefined;
  readonly isAssumed: boolean;
}

export interface Side {
  /** By name, so that their order gives no rating away. */
  readonly members: readonly Member[];
  readonly total: number;
  readonly average: number;
}

export function ratingOf(player: RatedFragment | undefined, by: string | undefined): number | undefined {
  return (by ? player?.skills.find(({ skill }) => skill === by)?.value : player?.overall) ?? undefined;
}

/** A median has up to three decimals. Adding 0 turns a negative zero into a plain one. */
const exact = (value: number): number => Math.round(value * 1000) / 1000 + 0;
const rangeOf = (numbers: readonly number[]): number => Math.max(...numbers) - Math.min(...numbers);

export function formatValue(value: number | undefined): string {
  return value?.toLocaleString('en', { maximumFractionDigits: 3 }) ?? '–';
}

function medianOf(values: readonly number[]): number | undefined {
  const sorted = [...values].sort((a, b) => a - b);
  const [low, high] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
  return low === undefined || high === undefined ? undefined : exact((low + high) / 2);
}

/** As on the server, a player who lacks the rating counts as the median of the others. */
export function sidesOf(
  groups: Groups,
  playerOf: (id: string) => RatedFragment | undefined,
  by: string | undefined,
): Side[] {
  const median = medianOf(groups.flat().flatMap((id) => ratingOf(playerOf(id), by) ?? []));
  return groups.map((ids) => {
    const members = ids
      .map((id): Member => {
        const player = playerOf(id);
        const rating = ratingOf(player, by);
        const value = player && (rating ?? median);
        return { id, name: player?.name ?? 'A deleted player', player, value, isAssumed: value !== rating };
      })
      .sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
    const values = members.flatMap(({ value }) => value ?? []);
    const total = exact(values.reduce((sum, value) => sum + value, 0));
    return { members, total, average: total / (values.length || 1) };
  });
}

export function membersOf(sides: readonly Side[]): Member[] {
  return sides.flatMap(({ members }) => members);
}

/** It is undefined if nobody is rated. */
export function gapOf(sides: readonly Side[], { isByAverage }: SplitSettings): number | undefined {
  if (membersOf(sides).every(({ value }) => value === undefined)) return undefined;
  return rangeOf(sides.map(({ total, average }) => (isByAverage ? average : total)));
}

export function assumptionsOf(sides: readonly Side[]): string[] {
  const assumed = membersOf(sides).filter(({ isAssumed }) => isAssumed);
  if (!assumed[0]) return [];
  const verbs = assumed.length === 1 ? 'has no rating, and counts' : 'have no rating, and each counts';
  return [`${isolatedList(assumed)} ${verbs} as ${formatValue(assumed[0].value)}, the median of the others.`];
}

/** A sentence for each rule that these sides break. */
export function brokenRules(sides: readonly Side[], { together, apart, spread }: SplitSettings): string[] {
  const countsOf = (matches: (member: Member) => boolean): number[] =>
    sides.map(({ members }) => members.filter(matches).length);
  const countsIn = (ids: readonly string[]): number[] => countsOf(({ id }) => ids.includes(id));
  const namesIn = (ids: readonly string[]): string =>
    isolatedList(membersOf(sides).filter(({ id }) => ids.includes(id)));
  const uneven = (what: string, counts: number[]): string[] =>
    rangeOf(counts) > 1 ? [`${what} uneven: ${joined(counts.map(String))} players.`] : [];
  const hasTag = ({ player }: Member, tag: string): boolean =>
    Boolean(player?.tags.some((own) => own.toLowerCase() === tag.toLowerCase()));

  return [
    ...uneven(
      'The sizes are',
      sides.map(({ members }) => members.length),
    ),
    ...together
      .filter((ids) => countsIn(ids).filter(Boolean).length > 1)
      .map((ids) => `${namesIn(ids)} should be together, but are on different sides.`),
    ...apart
      .filter((ids) => Math.max(...countsIn(ids)) > 1)
      .map((ids) => `${namesIn(ids)} should be apart, but share a side.`),
    ...spread.flatMap((tag) =>
      uneven(
        `The tag “${tag}” is`,
        countsOf((member) => hasTag(member, tag)),
      ),
    ),
  ];
}

/** Puts a player on a side, or on none. */
export function moved(groups: Groups, id: string, to?: number): Groups {
  return groups.map((ids, at) => [...ids.filter((each) => each !== id), ...(at === to ? [id] : [])]);
}

export function without(groups: Groups, gone: readonly string[]): Groups {
  return groups.map((ids) => ids.filter((id) => !gone.includes(id)));
}
