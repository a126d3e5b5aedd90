// Applies `--same "NEW NAME=OLD NAME"`, once every other row is matched: the row takes the stored player, and renames it.

import { quote } from '../../domain/errors.js';
import { badChoice, formatSame, type SamePlayer } from './choices.js';
import type { IdSet } from './id-set.js';
import { type NameIndex, shortKeyOf } from './name-index.js';

const HOW_TO_DELETE = 'No import deletes a player, so delete it on the page or with DELETE /api/player';

/** `storedIds` are the players that the old name may mean. Returns a notice if the option leaves something undone. */
export function matchSamePlayer(
  { name, line: givenLine, oldName }: SamePlayer,
  storedIds: readonly number[],
  index: NameIndex,
  taken: IdSet,
): string | undefined {
  const option = `--same "${quote(formatSame(name, oldName))}"`;
  const refusal = (cause: string): Error => badChoice(`${option}: ${cause}`);
  const key = index.keysByLine.get(givenLine ?? 0) ?? shortKeyOf(name);
  const lines = index.keptLines(key);
  const rows = (givenLine && lines.includes(givenLine) ? [givenLine] : lines).map((line) => ({
    line,
    id: index.idAt(line),
  }));
  const [firstRow] = rows;
  if (!firstRow)
    throw refusal(`no valid row has the ${givenLine ? 'line' : 'name'} ${name}. The sheet's name comes first.`);

  const free = storedIds.filter((id) => !taken.has(id));
  const matched = rows.find(({ id }) => id !== undefined && storedIds.includes(id));
  if (matched?.id !== undefined) {
    index.matches.set(matched.line, { id: matched.id, setsName: true });
    const isDoubled = free.length > 0 && index.repeatedNames.has(key);
    return isDoubled
      ? `The roster has another ${oldName}, who can still be picked. ${HOW_TO_DELETE}/${free[0]}.`
      : undefined;
  }
  const [row, otherRow] = rows.filter(({ id }) => id === undefined);
  if (storedIds.length === 0) {
    if (key === shortKeyOf(oldName)) return undefined;
    if (row) throw refusal(`the roster has no player ${oldName}.`);
    return `${option} changed nothing: the roster has ${name} already, and no ${oldName}.`;
  }

  const [id] = free;
  if (id === undefined) throw refusal(`${oldName} is on another row. Give one of the two to --new or --skip.`);
  if (free.length > 1) throw refusal(`several players have that name. Write #${free.join(' or #')} instead.`);
  if (!row)
    throw refusal(
      `both are on the roster already, as the row is a player too. ${HOW_TO_DELETE}/${firstRow.id}, and import again.`,
    );
  if (otherRow)
    throw refusal(`${name} is on lines ${row.line} and ${otherRow.line}. Write ${row.line}=#${id} to choose one.`);
  index.matches.set(row.line, { id, setsName: true });
  taken.add(id);
  return undefined;
}
