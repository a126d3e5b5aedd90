// An in-memory index of a sheet's rows, for matching by name. It holds a few hundred bytes for each row.

import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { TeamsheetError } from '../../domain/errors.js';
import { addTo } from '../../domain/groups.js';
import { parseId } from '../../domain/ids.js';
import { LIMITS } from '../../domain/limits.js';
import type { PlayerPatch } from '../../domain/player-input.js';
import type { ParsedRow, PlayerRow, Reading } from '../3-reading/reading.js';
import type { Choices } from './choices.js';
import { type Namesake, nameKeyOf } from './namesakes.js';

/** What a row was matched with. A row without a match adds a player. */
export type RowMatch =
  | { readonly id: number; readonly setsName?: true }
  | { readonly sameAsLine: number }
  | { readonly ambiguousAmong: readonly number[] }
  | { readonly leftOutBecause: string };

/** One player of the sheet. Rows that differ only in the team are the same player. */
export interface SheetPlayer extends Namesake {
  readonly line: number;
  readonly number: number | null | undefined;
  /** A digest of its cells, other than the name, the team and the shirt number. */
  readonly cells: number;
  /** From the sheet's id column, which may or may not hold the roster's ids. */
  readonly id: number | undefined;
  /** Kept only beside an id, and only if it is short, to save memory. A longer name is compared only by its key. */
  readonly name: string | undefined;
}

const MAX_KEPT_NAME_LENGTH = 60;
const TEAM_LISTS = new LRUCache<string, readonly string[]>({ max: 10_000, memoMethod: (text) => JSON.parse(text) });

/** A fixed-length key that is equal for equivalent names. Among a million, its 72 bits collide once in ten billion. */
export function shortKeyOf(name: string): string {
  return hash('sha1', nameKeyOf(name), 'base64').slice(0, 12);
}

/** These 48 bits are compared only among namesakes. */
function digest(text: string): number {
  return Number.parseInt(hash('sha1', text).slice(0, 12), 16);
}

/** A digest of the values that the sheet has columns for, whatever their order. It omits the name and the teams. */
export function signatureOf(player: PlayerPatch, { fields }: Reading): number {
  const attributes = fields.attributes.filter((name) => name !== 'name').map((name) => player[name]);
  return digest(JSON.stringify([attributes, fields.skills.toSorted().map((skill) => player.ratings?.[skill])]));
}

/** A cell may name one team or several, and either way is enough to tell namesakes apart by. */
function teamKeysOf({ teams }: PlayerRow): readonly string[] {
  return intern(teams?.value.flatMap((cell) => [...new Set([cell, ...cell.split(/[,;|/]/)].map(shortKeyOf))]) ?? []);
}

/** Teammates share one list, to save memory. */
export function intern(keys: readonly string[]): readonly string[] {
  return TEAM_LISTS.memo(JSON.stringify(keys));
}

export class NameIndex {
  /** By `shortKeyOf` the name. Most names have one player, which is kept without a list to save memory. */
  private readonly byName = new Map<string, SheetPlayer | SheetPlayer[]>();
  /** The spelling of each name that has several players. */
  readonly repeatedNames = new Map<string, string>();
  /** The rows of `--skip` and of `--new`, by name. They are not among its players. */
  readonly skipped = new Map<string, SheetPlayer[]>();
  readonly added = new Map<string, SheetPlayer[]>();
  /** The names of the rows that cannot be imported. */
  readonly invalid = new Set<string>();
  /** The later rows of each player, which differ only in the team. */
  readonly duplicates = new Map<SheetPlayer, SheetPlayer[]>();
  /** The name on each line that `--same` gives by its number. */
  readonly keysByLine = new Map<number, string>();
  /** By line. It starts with the rows that duplicate an earlier one. */
  readonly matches = new Map<number, RowMatch>();
  private readonly repeatedByCells = new Map<string, SheetPlayer>();
  private rows = 0;

  constructor(
    private readonly reading: Reading,
    private readonly choices: Choices,
  ) {}

  add(row: ParsedRow): void {
    const { line, name } = row;
    if (name === undefined || row.kind === 'skipped' || row.kind === 'goalkeeper') return;
    if (++this.rows > LIMITS.rowsMatchedByName) throw tooManyToMatch('rows', LIMITS.rowsMatchedByName);
    const key = shortKeyOf(name);
    if (row.kind !== 'player') return void this.invalid.add(key);
    const id = parseId(row.id?.value ?? '');
    const player: SheetPlayer = {
      line,
      position: row.patch.position,
      teams: teamKeysOf(row),
      number: row.number,
      signature: signatureOf(row.patch, this.reading),
      cells: digest(row.rest ?? ''),
      id,
      name: id !== undefined && name.length <= MAX_KEPT_NAME_LENGTH ? name : undefined,
    };
    const { skippedLines, newLines, same } = this.choices;
    if (same.some((each) => each.line === line)) this.keysByLine.set(line, key);
    if (skippedLines.has(line)) addTo(this.skipped, key, player);
    else if (newLines.has(line)) addTo(this.added, key, player);
    else if (this.byName.has(key)) this.addRepeat(key, name, player);
    else this.byName.set(key, player);
  }

  private addRepeat(key: string, name: string, player: SheetPlayer): void {
    const players = this.playersNamed(key);
    const earlier = players[0]?.cells === player.cells ? players[0] : this.repeatedByCells.get(key + player.cells);
    // One player has one number on a team.
    if (earlier && (earlier.number === player.number || earlier.teams.join() !== player.teams.join())) {
      addTo(this.duplicates, earlier, player);
      this.matches.set(player.line, { sameAsLine: earlier.line });
      return;
    }
    this.repeatedByCells.set(key + player.cells, player);
    this.addNamesake(key, player);
    if (!this.repeatedNames.has(key)) this.repeatedNames.set(key, name);
  }

  /** Makes a row one more player of a name, even if it was taken for a duplicate. */
  addNamesake(key: string, player: SheetPlayer): void {
    const players = this.playersNamed(key);
    players.push(player);
    this.byName.set(key, players);
    this.matches.delete(player.line);
  }

  keys(): Iterable<string> {
    return this.byName.keys();
  }

  has(key: string): boolean {
    return this.byName.has(key);
  }

  playersNamed(key: string): SheetPlayer[] {
    const players = this.byName.get(key) ?? [];
    return Array.isArray(players) ? players : [players];
  }

  /** The players of a name that are neither matched nor left out yet. */
  unmatched(key: string): SheetPlayer[] {
    return this.playersNamed(key).filter(({ line }) => !this.matches.has(line));
  }

  /** The lines of a name's players that are not left out. */
  keptLines(key: string): number[] {
    const lines = this.playersNamed(key).map(({ line }) => line);
    return lines.filter((line) => !('leftOutBecause' in (this.matches.get(line) ?? {})));
  }

  /** The stored player that a line has been matched with. */
  idAt(line: number): number | undefined {
    const match = this.matches.get(line);
    return match && 'id' in match ? match.id : undefined;
  }

  /** Frees all but the matches. */
  clear(): void {
    for (const map of [this.byName, this.repeatedNames, this.repeatedByCells, this.duplicates]) map.clear();
  }
}

export function tooManyToMatch(what: string, limit: number): TeamsheetError {
  const message = `Too many ${what} to match by name: the limit is ${limit}. Split the file, or use --match id.`;
  return new TeamsheetError('LIMIT_EXCEEDED', message, { details: { limit } });
}
