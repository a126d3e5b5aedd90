// Applies `--same "NEW NAME=OLD NAME"`, once every other row is matched: the row takes the stored player, and renames it.

import { quote } from '../../domain/errors.js';
import { badChoice, formatSame, type SamePlayer } from './choices.js';
import type { IdSet } from './id-set.js';
import { type NameIndex, shortKeyOf } from './name-index.js';

/** `storedIds` are the players that the old name may mean. Returns a notice if the option changes nothing. */
export function matchSamePlayer(
  { name, oldName }: SamePlayer,
  storedIds: readonly number[],
  index: NameIndex,
  taken: IdSet,
): string | undefined {
  const key = shortKeyOf(name);
  const rows = index.playersNamed(key).flatMap(({ line }) => {
    const match = index.matches.get(line) ?? {};
    return 'leftOutBecause' in match ? [] : { line, id: 'id' in match ? Number(match.id) : undefined };
  });
  const option = `--same "${quote(formatSame(name, oldName))}"`;
  if (rows.length === 0) throw badChoice(`${option}: no valid row has the name ${name}. The sheet's name comes first.`);

  const matched = rows.find(({ id }) => id !== undefined && storedIds.includes(id));
  const [row, otherRow] = rows.filter(({ id }) => id === undefined);
  if (matched?.id !== undefined) return void index.matches.set(matched.line, { id: matched.id, setsName: true });
  if (storedIds.length === 0) {
    if (key === shortKeyOf(oldName)) return undefined;
    if (row) throw badChoice(`${option}: the roster has no player ${oldName}.`);
    return `${option} changed nothing: the roster has ${name} already, and no ${oldName}.`;
  }

  const free = storedIds.filter((id) => !taken.has(id));
  const [id] = free;
  if (id === undefined)
    throw badChoice(`${option}: ${oldName} is on another row. Leave one of the two out with --skip.`);
  if (free.length > 1)
    throw badChoice(
      `${option}: several players have that name. Write ${free.map((each) => `#${each}`).join(' or ')} instead.`,
    );
  if (!row)
    throw badChoice(`${option}: both are on the roster already, and no import deletes a player. Delete ${name} first.`);
  if (otherRow)
    throw badChoice(`${option}: ${name} is on lines ${row.line} and ${otherRow.line}. Give one to --new or --skip.`);
  index.matches.set(row.line, { id, setsName: true });
  taken.add(id);
  return undefined;
}
