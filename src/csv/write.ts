import { stringify } from 'csv-stringify/sync';
import type { Ratings } from '../domain/ratings.js';
import { SKILL_NAMES } from '../domain/vocabulary.js';
import { guard } from './cells.js';

export interface ExportedPlayer {
  readonly id: string;
  readonly name: string;
  readonly position: string;
  readonly ratings: Ratings;
}

/** Without the mark, Excel reads UTF-8 as the local code page. */
const BYTE_ORDER_MARK = '\ufeff';

function lines(rows: readonly unknown[][]): string {
  return stringify(rows as unknown[][], { record_delimiter: 'windows', quoted_match: /;/ });
}

export const HEADER: string = BYTE_ORDER_MARK + lines([['id', 'name', 'position', ...SKILL_NAMES]]);

export async function* writeRoster(pages: AsyncIterable<readonly ExportedPlayer[]>): AsyncGenerator<string> {
  yield HEADER;
  for await (const players of pages) {
    yield lines(
      players.map(({ id, name, position, ratings }) => [
        id,
        guard(name),
        position.toLowerCase(),
        ...SKILL_NAMES.map((skill) => ratings[skill]),
      ]),
    );
  }
}
