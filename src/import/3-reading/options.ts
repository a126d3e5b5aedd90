// The options for reading a sheet, and the plan by which its rows are then read.

import type { Sport } from '../../domain/sport/sport.js';
import type { FileOptions } from '../1-file/open-file.js';
import type { Header } from './header.js';
import type { Layout } from './layout.js';

export interface ReadOptions extends FileOptions {
  readonly adopt?: boolean;
  readonly match?: 'id' | 'name';
  /** Pairs such as `sprint_speed=speed`. */
  readonly map?: readonly string[];
  /** Pairs such as `Libero=defender`. */
  readonly position?: readonly string[];
  readonly ignoreIds?: boolean;
  readonly rename?: boolean;
}

/** What reading a sheet needs to know of the roster. */
export interface RosterState {
  readonly sport: Sport;
  /** Whether it has no players and was never given a sport, so that a sheet may choose one. */
  readonly isUnused: boolean;
}

/** All that is settled about a sheet before its rows are read, with or without `--adopt`. */
export interface SheetPlan {
  readonly header: Header;
  readonly layout: Layout;
  readonly startingSport: Sport;
  readonly notices: readonly string[];
  readonly advice: readonly string[];
}

/** A sheet has few distinct cells of positions, and many rows. */
export function remembered<Value>(read: (cell: string) => Value): (cell: string) => Value {
  const known = new Map<string, Value>();
  return (cell) => {
    const value = known.get(cell) ?? read(cell);
    if (known.size < 10_000) known.set(cell, value);
    return value;
  };
}
