// An in-memory index of a sheet's rows, for matching by name. It holds a few hundred bytes for each row.

import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { TeamsheetError } from '../../domain/errors.js';
import { tidySpaces } from '../../domain/fold.js';
import { addTo } from '../../domain/groups.js';
import { parseId } from '../../domain/ids.js';
import { LIMITS } from '../../domain/limits.js';
import type { PlayerPatch } from '../../domain/player-input.js';
import type { PlayerRow, Reading } from '../3-reading/reading.js';
import { type Namesake, nameKeyOf } from './namesakes.js';

/** What a row was matched with. A row without a match adds a player. */
export type RowMatch =
  | { readonly id: number; readonly isById?: true }
  | { readonly sameAsLine: number }
  | { readonly ambiguousAmong: readonly number[] };

/** One player of the sheet. Rows that differ only in the team are the same player. */
export interface SheetPlayer extends Namesake {
  readonly line: number;
  teams: readonly string[];
}

/** A row with an id, which may or may not be the roster's. */
export interface RowWithId {
  readonly line: number;
  readonly id: number;
  /** The name's `shortKeyOf`. */
  readonly key: string;
  /** Kept only if it is short, to save memory. A longer name is compared only by its key. */
  readonly name: string | undefined;
  /** How the name compares with that of the stored player with this id, if there is one. */
  nameMatch: 'same' | 'alike' | 'other' | undefined;
}

const MAX_KEPT_NAME_LENGTH = 60;
const TEAM_LISTS = new LRUCache<string, readonly string[]>({ max: 10_000, memoMethod: (text) => JSON.parse(text) });

/** 72 bits: among a million rows, the chance of a collision is one in ten billion. */
function digest(text: string): string {
  return hash('sha1', text, 'base64').slice(0, 12);
}

/** A fixed-length key that is equal for equivalent names. */
export function shortKeyOf(name: string): string {
  return digest(nameKeyOf(name));
}

export function signatureOf(player: PlayerPatch, { fields }: Reading): string {
  const attributes = fields.attributes.map((name) => (name === 'name' ? tidySpaces(player.name ?? '') : player[name]));
  return digest(JSON.stringify([attributes, fields.skills.map((skill) => player.ratings?.[skill])]));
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
  readonly byName = new Map<string, SheetPlayer[]>();
  readonly rowsWithIds: RowWithId[] = [];
  /** By line. It starts with the rows that duplicate an earlier one. */
  readonly matches = new Map<number, RowMatch>();
  private readonly byCells = new Map<string, SheetPlayer>();
  private rows = 0;

  constructor(private readonly reading: Reading) {}

  add(row: PlayerRow): void {
    const { line, name, patch, rest } = row;
    if (name === undefined) return;
    if (++this.rows > LIMITS.rowsMatchedByName) throw tooManyToMatch('rows', LIMITS.rowsMatchedByName);
    const key = shortKeyOf(name);
    const cells = digest(`${key}\n${rest}`);
    const earlier = this.byCells.get(cells);
    if (earlier) {
      if (earlier.teams.length < LIMITS.teamsPerPlayer)
        earlier.teams = [...new Set([...earlier.teams, ...teamKeysOf(row)])];
      this.matches.set(line, { sameAsLine: earlier.line });
      return;
    }
    const signature = signatureOf(patch, this.reading);
    const player = { line, position: patch.position, teams: teamKeysOf(row), signature };
    this.byCells.set(cells, player);
    addTo(this.byName, key, player);
    const id = parseId(row.id?.value ?? '');
    const keptName = name.length <= MAX_KEPT_NAME_LENGTH ? name : undefined;
    if (id !== undefined) this.rowsWithIds.push({ line, id, key, name: keptName, nameMatch: undefined });
  }

  /** Frees what was needed only to find duplicate rows. */
  finish(): void {
    this.byCells.clear();
  }
}

export function tooManyToMatch(what: string, limit: number): TeamsheetError {
  const message = `Too many ${what} to match by name: the limit is ${limit}. Split the file, or use --match id.`;
  return new TeamsheetError('LIMIT_EXCEEDED', message, { details: { limit } });
}
