// Writes players as CSV.

import { stringify } from 'csv-stringify/sync';
import { type AttributeName, PLAYER_ATTRIBUTES, type PlayerAttributes } from '../domain/attributes.js';
import type { Ratings } from '../domain/ratings.js';
import type { SkillName } from '../domain/sport/sport.js';
import { guard, joinNames } from '../import/3-reading/cells.js';
import { mapNameOf } from '../import/3-reading/columns.js';

/** As GraphQL gives it. */
export interface ExportedPlayer extends PlayerAttributes {
  readonly id: string;
  readonly ratings: Ratings;
  readonly teams?: readonly { readonly name: string }[];
}

export interface ExportColumns {
  readonly attributes: readonly AttributeName[];
  readonly skills: readonly SkillName[];
  readonly hasTeams: boolean;
}

/** Without the mark, Excel reads UTF-8 as the local code page. */
const BYTE_ORDER_MARK = '\ufeff';

function lines(rows: readonly unknown[][]): string {
  return stringify(rows as unknown[][], { record_delimiter: 'windows', quoted_match: /;/ });
}

/** How every export starts, whatever its sport. */
export const EXPORT_START = `${BYTE_ORDER_MARK}id,name,position,`;

function cellOf(player: ExportedPlayer, name: AttributeName): unknown {
  const value = player[name];
  const { kind } = PLAYER_ATTRIBUTES[name];
  if (kind === 'number') return value;
  return kind === 'name' ? guard(String(value)) : [value].flat().join('/').toLowerCase();
}

export async function* writeRoster(
  { attributes, skills, hasTeams }: ExportColumns,
  pages: AsyncIterable<readonly ExportedPlayer[]>,
): AsyncGenerator<string> {
  yield BYTE_ORDER_MARK +
    lines([['id', ...attributes.map((role) => mapNameOf({ role })), ...skills, ...(hasTeams ? ['teams'] : [])]]);
  for await (const players of pages) {
    yield lines(
      players.map((player) => [
        player.id,
        ...attributes.map((name) => cellOf(player, name)),
        ...skills.map((skill) => player.ratings[skill]),
        ...(player.teams ? [guard(joinNames(player.teams.map(({ name }) => name)))] : []),
      ]),
    );
  }
}
