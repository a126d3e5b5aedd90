// The queries that only the import's plan needs.

import { namesOf, type Sport } from '../domain/sport/sport.js';
import type { Connection } from './database/connection.js';
import { allOf, raw, sql } from './database/sql.js';
import { MEMBERSHIPS } from './entities.js';
import { countChildren, everyRow } from './read/fetch.js';
import { rowShape } from './read/shapes.js';

export async function fetchLastPlayerId({ prisma }: Connection): Promise<number> {
  return (await prisma.player.aggregate({ _max: { id: true } }))._max.id ?? 0;
}

/** Every team with its number of players, a batch at a time. */
export async function* everyTeamWithSize(
  connection: Connection,
): AsyncGenerator<{ id: number; name: string; size: number }[]> {
  for await (const teams of everyRow(connection, { table: 'teams', shape: rowShape('teams') })) {
    const ids = teams.map(({ id }) => id);
    const sizes = await countChildren(connection, MEMBERSHIPS.belongsTo.team, ids);
    yield teams.map(({ id, name }) => ({ id, name, size: sizes.get(id) ?? 0 }));
  }
}

/** Which of these folded names the players up to an id have. The condition on the position lets it use the index on names. */
export async function fetchNameKeys(
  connection: Connection,
  sport: Sport,
  keys: readonly string[],
  lastId: number,
): Promise<Set<string>> {
  const { oneOf, gather } = connection.dialect;
  const where = allOf([
    oneOf(raw('position'), 'text', namesOf(sport.positions)),
    oneOf(raw('name_key'), 'text', keys),
    sql`id + 0 <= ${lastId}`,
  ]);
  return new Set(
    await connection.value<string[]>(
      sql`SELECT ${raw(gather('t.name_key'))} FROM (SELECT DISTINCT name_key FROM players WHERE ${where}) t`,
    ),
  );
}
