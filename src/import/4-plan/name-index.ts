// Who a sheet's rows say that they are, for matching by name. It holds a few hundred bytes for each row.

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

/** What becomes of a row. One that has no target adds a player. */
export type RowMatch =
  | { readonly id: number; readonly isById?: true }
  | { readonly sameAsLine: number }
  | { readonly ambiguousAmong: readonly number[] };

/** The rows that differ in nothing but the team. */
export interface Person extends Namesake {
  readonly line: number;
  teams: readonly string[];
}

/** A row with an id, which may or may not be the roster's. */
export interface IdClaim {
  readonly line: number;
  readonly id: number;
  /** The name's `shortKeyOf`. */
  readonly key: string;
  /** Kept only if it is short. A longer name is the same as another, or it is not. */
  readonly name: string | undefined;
  /** How the name compares with the name that the id has on the roster, if it has one. */
  likeness: 'same' | 'alike' | 'other' | undefined;
}

const LONGEST_KEPT_NAME = 60;
const TEAM_LISTS = new LRUCache<string, readonly string[]>({ max: 10_000, memoMethod: (text) => JSON.parse(text) });

/** 72 bits, which two of a million rows share by chance once in ten billion sheets. */
function digest(text: string): string {
  return hash('sha1', text, 'base64').slice(0, 12);
}

/** Equal for the same name, however long that is. */
export function shortKeyOf(name: string): string {
  return digest(nameKeyOf(name));
}

export function signatureOf(player: PlayerPatch, { stated }: Reading): string {
  const attributes = stated.attributes.map((name) => (name === 'name' ? tidySpaces(player.name ?? '') : player[name]));
  return digest(JSON.stringify([attributes, stated.skills.map((skill) => player.ratings?.[skill])]));
}

/** A cell may name one team or several, and either way is enough to tell namesakes apart by. */
function teamKeysOf({ teams }: PlayerRow): readonly string[] {
  return shared(teams?.value.flatMap((cell) => [...new Set([cell, ...cell.split(/[,;|/]/)].map(shortKeyOf))]) ?? []);
}

/** Teammates share one list, to save memory. */
export function shared(keys: readonly string[]): readonly string[] {
  return TEAM_LISTS.memo(JSON.stringify(keys));
}

export class SheetPeople {
  readonly byName = new Map<string, Person[]>();
  readonly claims: IdClaim[] = [];
  /** By line. A row that repeats an earlier one has that as its target from the start. */
  readonly targets = new Map<number, RowMatch>();
  private readonly byCells = new Map<string, Person>();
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
      this.targets.set(line, { sameAsLine: earlier.line });
      return;
    }
    const signature = signatureOf(patch, this.reading);
    const person = { line, position: patch.position, teams: teamKeysOf(row), signature };
    this.byCells.set(cells, person);
    addTo(this.byName, key, person);
    const id = parseId(row.id?.value ?? '');
    if (id !== undefined)
      this.claims.push({
        line,
        id,
        key,
        name: name.length <= LONGEST_KEPT_NAME ? name : undefined,
        likeness: undefined,
      });
  }

  /** Frees what was needed only to find repeated rows. */
  finish(): void {
    this.byCells.clear();
  }
}

export function tooManyToMatch(what: string, limit: number): TeamsheetError {
  const message = `Too many ${what} to match by name: the limit is ${limit}. Split the file, or use --match id.`;
  return new TeamsheetError('LIMIT_EXCEEDED', message, { details: { limit } });
}
