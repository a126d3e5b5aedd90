// The queries that only the import's plan needs. They are raw SQL, so that a dry run need not make a client of Prisma's.

import { namesOf, type Sport } from '../domain/sport/sport.js';
import { yieldIfDue } from '../runtime/event-loop.js';
import type { Connection } from './database/connection.js';
import { allOf, raw, sql } from './database/sql.js';
import type { Table } from './database/tables.js';
import { MEMBERSHIPS } from './entities.js';
import { countChildren, everyRow } from './read/fetch.js';
import { rowShape } from './read/shapes.js';

const NAMES_AT_ONCE = 2_000;

export async function fetchLastIds(
  connection: Connection,
): Promise<{ lastPlayerId: number; lastMembershipId: number }> {
  const lastIn = (table: Table): Promise<number> =>
    connection.value(sql`SELECT coalesce(max(id), 0) FROM ${raw(table)}`);
  return { lastPlayerId: await lastIn('players'), lastMembershipId: await lastIn('memberships') };
}

/** The id and name of every player up to an id, a batch at a time. */
export async function* everyPlayerName(
  connection: Connection,
  lastId: number,
): AsyncGenerator<{ id: number; name: string }[]> {
  const { gather, tuple } = connection.dialect;
  for (let after = 0; after < lastId; await yieldIfDue()) {
    const rows = sql`SELECT id, name FROM players WHERE id > ${after} AND id <= ${lastId} ORDER BY id LIMIT ${raw(String(NAMES_AT_ONCE))}`;
    const names = await connection.value<[number, string][]>(
      sql`SELECT ${raw(gather(tuple('t.id', 't.name')))} FROM (${rows}) t`,
    );
    after = names.at(-1)?.[0] ?? lastId;
    yield names.map(([id, name]) => ({ id, name }));
  }
}

/** Enough to tell whether the roster is rated, and on roughly what scale. */
export function fetchSomeRatings(connection: Connection): Promise<number[]> {
  const values = raw(connection.dialect.gather('t.value'));
  return connection.value(sql`SELECT ${values} FROM (SELECT value FROM skills ORDER BY id LIMIT 500) t`);
}

/** Every team with its number of players, a batch at a time. */
export async function* everyTeamWithSize(
  connection: Connection,
): AsyncGenerator<{ id: number; name: string; kind: string; size: number }[]> {
  for await (const teams of everyRow(connection, { table: 'teams', shape: rowShape('teams') })) {
    const ids = teams.map(({ id }) => id);
    const sizes = await countChildren(connection, MEMBERSHIPS.belongsTo.team, ids);
    yield teams.map(({ id, name, kind }) => ({ id, name, kind, size: sizes.get(id) ?? 0 }));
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
