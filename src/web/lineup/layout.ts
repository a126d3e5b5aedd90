// Decides where each starter is drawn: in the formation's places, at the positions' spots, or in plain rows.

import { labelOf, type SportInfo } from '../sport.js';
import { type Starter, takeFirst } from './lineup.js';

const MAX_PER_ROW = 5;
const MAX_ROWS = 5;
/** Rows that are closer than this are spread out evenly, as their names would overlap. */
const LEAST_ROW_DEPTH = 0.24;

type Place = SportInfo['formations'][number]['places'][number];

/** `index` is the starter's. The rest are fractions of the pitch, of which `width` is the room for a name. */
interface Spot {
  readonly index: number;
  readonly depth: number;
  readonly across: number;
  readonly width: number;
}

export interface Group {
  readonly label: string;
  /** The starters' indexes. */
  readonly indexes: readonly number[];
}

export interface Layout {
  readonly onPitch: readonly Spot[];
  /** Those who are drawn in rows below the pitch, or without one. */
  readonly rows: readonly Group[];
  /** Everybody, by line or else by position, as a team sheet lists them. */
  readonly groups: readonly Group[];
}

function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string | number): Item[][] {
  return [...new Set(items.map(keyOf))].map((key) => items.filter((item) => keyOf(item) === key));
}

interface Placed {
  readonly index: number;
  readonly position: string;
  readonly label: string;
  readonly place?: Place;
}

function groupsOf(placed: readonly Placed[]): Group[] {
  return groupBy(placed, ({ label }) => label).map((group) => ({
    label: (group[0] as Placed).label,
    indexes: group.map(({ index }) => index),
  }));
}

/** A position's places take its starters in order. Lines keep the order of the places, and all else that of the starters. */
function inPlaces(starters: readonly Starter[], places: readonly Place[], sport: SportInfo): Placed[] {
  const free = [...places];
  const placed = starters.map(({ position }, index) => {
    const place = takeFirst(free, position);
    return { index, position, place, label: place?.line ?? (labelOf(sport.positions, position) || 'No position') };
  });
  const rankOf = ({ place }: Placed): number => (place?.line ? places.indexOf(place) : -1);
  return placed.sort((a, b) => rankOf(a) - rankOf(b));
}

function atPlaces(placed: readonly Placed[]): Spot[] {
  const spots = placed.flatMap(({ index, place }) =>
    place?.depth == null ? [] : { index, depth: place.depth, across: 0.06 + 0.88 * (place.across ?? 0) },
  );
  return spots.map((spot) => {
    const beside = spots.filter((other) => other !== spot && Math.abs(other.depth - spot.depth) < 0.15);
    const gaps = beside.map(({ across }) => Math.abs(across - spot.across));
    return { ...spot, width: Math.min(1 / 3, 2 * spot.across, 2 * (1 - spot.across), ...gaps) };
  });
}

/** Rows from the team's own end, or nothing if they would not fit. A position without a spot goes in the middle. */
function atSpots(placed: readonly Placed[], { spots }: NonNullable<SportInfo['pitch']>): Spot[] {
  const located = placed
    .filter(({ position }) => position)
    .map(({ index, position }) => ({
      depth: 0.5,
      across: 0.5,
      ...spots.find((spot) => spot.position === position),
      index,
    }))
    .sort((a, b) => a.depth - b.depth || a.across - b.across);
  const rows = groupBy(located, ({ depth }) => depth).flatMap((level) =>
    groupBy(level, (each) => level.indexOf(each) % Math.ceil(level.length / MAX_PER_ROW)),
  );
  if (rows.length > MAX_ROWS) return [];
  const depths = rows.map(([first]) => first?.depth ?? 0);
  const isCrowded = depths.slice(1).some((depth, at) => depth - (depths[at] as number) < LEAST_ROW_DEPTH);
  return rows.flatMap((row, number) => {
    const width = Math.min(1 / 3, 0.98 / row.length);
    return row.map(({ index, depth }, at) => ({
      index,
      width,
      depth: isCrowded ? number / (rows.length - 1) : depth,
      across: 0.5 + (at - (row.length - 1) / 2) * width,
    }));
  });
}

export function layOut(starters: readonly Starter[], formation: string, sport: SportInfo): Layout {
  const places = sport.formations.find(({ name }) => name === formation)?.places ?? [];
  const placed = inPlaces(starters, places, sport);
  const onPitch = places.length > 0 ? atPlaces(placed) : sport.pitch ? atSpots(placed, sport.pitch) : [];
  const rest = placed.filter(({ index }) => !onPitch.some((spot) => spot.index === index));
  const rankOf = ({ position }: Placed): number => sport.positions.findIndex(({ name }) => name === position);
  if (places.length === 0) rest.sort((a, b) => rankOf(a) - rankOf(b));
  return { onPitch, rows: groupsOf(rest), groups: groupsOf(placed) };
}
