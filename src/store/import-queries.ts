// The queries that only the import's plan needs.

import type { Connection } from './database/connection.js';
import { everyRow } from './read/fetch.js';
import { rowShape } from './read/shapes.js';
import { countMemberships, TEAM_END } from './write/memberships.js';

export async function fetchLastPlayerId({ prisma }: Connection): Promise<number> {
  return (await prisma.player.aggregate({ _max: { id: true } }))._max.id ?? 0;
}

/** Every team with its number of players, a batch at a time. */
export async function* everyTeamWithSize(
  connection: Connection,
): AsyncGenerator<{ id: number; name: string; size: number }[]> {
  for await (const teams of everyRow(connection, { table: 'teams', shape: rowShape('teams') })) {
    const ids = teams.map(({ id }) => id);
    const sizes = await countMemberships(connection, TEAM_END, ids);
    yield teams.map(({ id, name }) => ({ id, name, size: sizes.get(id) ?? 0 }));
  }
}
