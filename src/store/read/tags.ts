// Lists the tags that are in use.

import { fold, foldCase } from '../../domain/fold.js';
import { LIMITS } from '../../domain/limits.js';
import { raw, sql } from '../database/sql.js';
import type { Loaders } from './loaders.js';

/** The commonest tags, in alphabetical order. One that is written in several letter cases has its commonest spelling. */
export async function fetchTags(loaders: Loaders): Promise<string[]> {
  const { cancellable, elementsOf, gather, tuple } = loaders.connection.dialect;
  const query = sql`SELECT ${raw(gather(tuple('used.tag', 'used.players')))} FROM (
    SELECT tag.value AS tag, count(*) AS players FROM players t, ${elementsOf(raw('t.tags'))} tag
    WHERE ${cancellable} AND t.tags IS NOT NULL
    GROUP BY tag.value ORDER BY count(*) DESC, tag.value LIMIT ${raw(String(LIMITS.listedTags))}) used`;
  const counts = await loaders.search(query, false, (connection) => connection.value<[string, number][]>(query));
  const spellings = new Map(counts.toSorted(([, a], [, b]) => a - b).map(([tag]) => [foldCase(tag), tag]));
  return [...spellings.values()].sort((a, b) => (fold(a) < fold(b) ? -1 : 1));
}
