// The errors for rules that no split can meet, which name them and their players.

import { type Fault, invalidInput, type TeamsheetError } from '../errors.js';
import { listOf, nameList } from '../name-list.js';
import { conflictError } from '../rules/conflict.js';
import type { NamedPlayer } from '../rules/rules.js';
import type { SideRule } from './problem.js';
import type { KeepInput } from './request.js';

type Names = ReadonlyMap<number, NamedPlayer>;

/** `playing` has the ids of the players to split. A rule may also name others. */
export function impossibleSides(
  rules: readonly SideRule[],
  named: Names,
  playing: readonly number[],
  sides: number,
): TeamsheetError {
  function nameOf(id: number): string {
    const { name, available } = named.get(id) as NamedPlayer;
    return available || playing.includes(id) ? name : `${name} (who is not available)`;
  }
  function describe({ kind, index, ids }: SideRule): string {
    if (kind === 'spread') return `${nameList(ids.map((id) => ({ name: nameOf(id) })))} spread evenly`;
    const names = listOf(ids.map(nameOf));
    if (kind === 'keep') return `${names} kept on side ${index + 1}`;
    return `${names} ${kind === 'together' ? 'on the same side' : 'on different sides'}`;
  }
  const [fewest, most] = [Math.floor(playing.length / sides), Math.ceil(playing.length / sides)];
  const isCrowded = rules.every(({ kind }) => kind === 'keep');
  const advice = ` With ${playing.length} players, each side has ${fewest}${most > fewest ? ` or ${most}` : ''}. Move somebody to another side, or keep fewer.`;
  return conflictError('No sides of even sizes and positions', rules, describe, isCrowded ? advice : '');
}

/** Throws if a player is kept twice, or is both kept and excluded. */
export function assertKeepable(
  { keep, exclude }: KeepInput & { readonly exclude?: readonly string[] | null },
  named: Names,
): void {
  const excluded = new Set(exclude);
  const sideOf = new Map<string, number>();
  const faults: Fault[] = [];
  for (const [side, group] of (keep ?? []).entries()) {
    for (const [at, id] of (group ?? []).entries()) {
      const earlier = sideOf.get(id);
      sideOf.set(id, side);
      if (earlier === undefined && !excluded.has(id)) continue;
      const problem =
        earlier === undefined
          ? 'is both kept and excluded'
          : earlier === side
            ? `is kept twice on side ${side + 1}`
            : `is kept on both side ${earlier + 1} and side ${side + 1}`;
      const message = `${named.get(Number(id))?.name} ${problem}`;
      faults.push({ path: ['keep', side, at], value: id, message });
    }
  }
  if (faults[0]) throw invalidInput(faults[0], ...faults.slice(1));
}
