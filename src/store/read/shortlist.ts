import { overLimit, type Path } from '../../domain/errors.js';
import { LARGEST_ID, parseIds } from '../../domain/ids.js';
import { LIMITS } from '../../domain/limits.js';
import { assertEnoughPlayers } from '../../domain/selection/obstacles.js';
import { placesByPosition, type Requirement, totalPlaces } from '../../domain/selection/request.js';
import type { Shortlist } from '../../domain/selection/select.js';
import type { Position } from '../../domain/vocabulary.js';
import type { Connection } from '../database/database.js';
import { allOf, complement, concatenate, raw, type Sql, sql, TRUE } from '../database/sql.js';
import { PLAYERS } from './collections.js';
import { compileFilter, type Filter } from './filter.js';
import { source } from './slice.js';

export interface ShortlistRequest {
  readonly requirements: readonly Requirement[];
  readonly among?: Filter | null;
  readonly require?: readonly string[] | null;
  readonly exclude?: readonly string[] | null;
}

/** Reads the players that can matter from the heads of their indexes, in one statement and so from one moment. */
export async function fetchShortlist(connection: Connection, request: ShortlistRequest): Promise<Shortlist> {
  const { dialect } = connection;
  const { requirements } = request;
  const required = checkedList(request.require, ['require']);
  const excluded = checkedList(request.exclude, ['exclude']);
  const among = compileFilter(dialect, PLAYERS, request.among, ['among']);
  const isListed = (ids: readonly string[]): Sql => dialect.oneOf('t.id', 'integer', parseIds(ids));
  const isEligible = allOf([among.where, excluded.length > 0 ? complement(isListed(excluded)) : TRUE]);

  const places = placesByPosition(requirements);
  const best = (position: Position, column: string): Sql =>
    sql`SELECT t.id FROM ${source(dialect, PLAYERS, among)}
      WHERE ${raw(`t.position = '${position}' AND t.${column} IS NOT NULL`)} AND ${isEligible}
      ${raw(`ORDER BY t.${column} DESC, t.id LIMIT ${Math.min(places.get(position) ?? 0, LARGEST_ID)}`)}`;

  if (totalPlaces(requirements) > LIMITS.picks) {
    const available = new Map<Position, number>();
    for (const position of places.keys()) {
      available.set(position, await connection.value(sql`SELECT count(*) FROM (${best(position, 'best')}) t`));
    }
    assertEnoughPlayers(requirements, (position) => available.get(position) ?? 0);
    throw overLimit('picks in a selection', LIMITS.picks, ['requirements']);
  }

  const ids = concatenate([
    ...requirements.map(({ position, mainSkill }) => best(position, mainSkill)),
    ...[...places.keys()].map((position) => best(position, 'best')),
    ...(required.length > 0 ? [sql`SELECT t.id FROM players t WHERE ${isListed(required)}`] : []),
  ]);
  const json = raw(dialect.gather(dialect.tuple(PLAYERS.shape.json(dialect), 't.among')));
  const rows = await connection.value<[unknown, number][]>(
    sql`SELECT ${json}
      FROM (SELECT t.*, CASE WHEN ${among.where} THEN 1 ELSE 0 END AS among FROM players t WHERE t.id IN (${ids})) t`,
  );

  const found = rows.map(([tuple, isAmong]) => ({ player: PLAYERS.shape.decode(tuple), isAmong: isAmong === 1 }));
  const byId = new Map(found.map((entry) => [String(entry.player.id), entry]));
  const excludedIds = new Set(excluded);
  return {
    candidates: found.map(({ player }) => player).sort((a, b) => a.id - b.id),
    required: required.map((id) => ({
      id,
      player: byId.get(id)?.player,
      excluded: excludedIds.has(id),
      among: byId.get(id)?.isAmong ?? false,
    })),
  };
}

function checkedList(ids: readonly string[] | null | undefined, path: Path): readonly string[] {
  if (ids && ids.length > LIMITS.listValues) throw overLimit('values in a list', LIMITS.listValues, path);
  return ids ?? [];
}
