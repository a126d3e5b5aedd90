// A line-up with everything that is needed to draw it, to print it and to copy it.

import { formatNumber } from '../numbers.js';
import { joined } from '../sentences.js';
import { labelOf, OVERALL, type SportInfo, titleOf } from '../sport.js';
import { type Layout, layOut } from './layout.js';
import { type Lineup, type Players, ratingIn, type Starter, scoreOf, seatOf } from './lineup.js';

export interface Entry {
  /** The player's id, which is empty for a vacant place. */
  readonly id: string;
  readonly seat: string;
  readonly name: string;
  readonly number: number | undefined;
  /** The position's label, which is empty for a substitute. */
  readonly place: string;
  readonly skill: string;
  readonly rating: number | null;
}

export interface Sheet {
  readonly name: string;
  /** The date, in words. */
  readonly date: string;
  readonly formation: string;
  readonly score: number;
  readonly starters: readonly Entry[];
  readonly bench: readonly Entry[];
  readonly layout: Layout;
}

interface SheetParts extends Pick<Sheet, 'name' | 'date' | 'formation'> {
  readonly lineup: Lineup;
  readonly players: Players;
  numberOf(id: string): number | null | undefined;
}

export function sheetOf({ lineup, players, numberOf, name, date, formation }: SheetParts, sport: SportInfo): Sheet {
  const entryOf = (starter: Starter, index: number): Entry => {
    const { id, position, skill } = starter;
    return {
      id,
      seat: seatOf(starter, index),
      name: players.get(id)?.name ?? 'Vacant',
      number: numberOf(id) ?? undefined,
      place: labelOf(sport.positions, position),
      skill,
      rating: ratingIn(skill, players.get(id)),
    };
  };
  return {
    name,
    date,
    formation: titleOf(formation),
    score: scoreOf(lineup, players),
    starters: lineup.starters.map(entryOf),
    bench: lineup.bench.map((id) => entryOf({ id, position: '', skill: OVERALL }, 0)),
    layout: layOut(lineup.starters, formation, sport),
  };
}

interface Section {
  /** It is empty if nobody has a place or is on the bench, as in a squad. */
  readonly label: string;
  readonly entries: readonly Entry[];
}

export const BENCH = 'Substitutes';

export function sectionsOf({ starters, bench, layout }: Sheet): Section[] {
  const isPlaced = starters.some(({ place }) => place);
  return [
    ...layout.groups.map(({ label, indexes }) => ({
      label: isPlaced ? label : bench.length > 0 ? 'Starting' : '',
      entries: indexes.map((index) => starters[index] as Entry),
    })),
    ...(bench.length > 0 ? [{ label: BENCH, entries: bench }] : []),
  ];
}

/** A line has several positions, so there each player's is named. */
export function placeWithin({ label }: Section, { place }: Entry): string {
  return place === label ? '' : place;
}

export function sheetText(sheet: Sheet, hasRatings: boolean): string {
  const lineOf = (section: Section, entry: Entry): string => {
    const rating =
      hasRatings && entry.id && (entry.rating === null ? 'unrated' : `rated ${formatNumber(entry.rating)}`);
    const notes = [placeWithin(section, entry), rating].filter(Boolean).join(', ');
    return `${entry.number === undefined ? '-' : `${entry.number}.`} ${entry.name}${notes && ` (${notes})`}`;
  };
  return [
    [sheet.name, sheet.date, sheet.formation && `Formation: ${sheet.formation}`],
    ...sectionsOf(sheet).map((section) => [section.label, ...section.entries.map((entry) => lineOf(section, entry))]),
    ...(hasRatings ? [[`Score: ${formatNumber(sheet.score)}`]] : []),
  ]
    .map((lines) => lines.filter(Boolean).join('\n'))
    .join('\n\n');
}

export function wearersOf({ starters, bench }: Sheet, shirt: number | undefined): string[] {
  return [...starters, ...bench].flatMap(({ name, number }) => (shirt !== undefined && number === shirt ? name : []));
}

/** A warning for each shirt number that several players wear. */
export function sharedNumbers(sheet: Sheet): string[] {
  return [...new Set([...sheet.starters, ...sheet.bench].map(({ number }) => number))].flatMap((shirt) => {
    const names = wearersOf(sheet, shirt);
    return names.length > 1 ? `${joined(names)} have the same shirt number, ${shirt}.` : [];
  });
}
