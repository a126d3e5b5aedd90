// Finds the sample players, and the teams that would have no use without them.

import { SQUAD } from '../../domain/attributes.js';
import { groupBy } from '../../domain/groups.js';
import type { PlayerDraft } from '../../domain/player-input.js';
import { SAMPLE_TEAM_NAMES, sampleDraws, samplePlayers, sampleSkills, squadPositions } from '../../domain/sample.js';
import { findOrigins, isAsDrafted, type NamedRow, type SampleOrigin } from '../../domain/sample-matching.js';
import type { Sport } from '../../domain/sport/sport.js';
import { forEachYielding } from '../../runtime/event-loop.js';
import { SHIPPED_SPORTS } from '../../sports/shipped.js';
import { inChunks } from '../database/chunks.js';
import type { Connection } from '../database/connection.js';
import { concatenate, raw, type Sql, sql } from '../database/sql.js';
import { fetchRows, ROWS_IN_A_STATEMENT } from './fetch.js';
import { DELETED_PLAYER, PLAYER, type Shape } from './shapes.js';

/** A sample is added only to an empty roster, so it is among this many of the oldest players, or of the deleted ones. */
const OLDEST = 200;

type Named = Pick<NamedRow, 'id' | 'name'>;
type SampleRow = Named & { readonly version: number };
type TeamRow = NamedRow & { readonly kind: string };

export interface StoredSample {
  /** What removing the sample erases, whether it is deleted already or not. */
  readonly playerIds: readonly number[];
  readonly teams: readonly Named[];
  /** These began as sample players, but were edited, and may be real by now. */
  readonly edited: readonly Named[];
}

/** Reads some columns of the rows that `select` picks from a table, and from its archive. */
async function withDeleted<Row>(
  connection: Connection,
  table: string,
  columns: Readonly<Record<keyof Row, string>>,
  select: Sql,
): Promise<Row[]> {
  const [fields, names] = [Object.keys(columns), Object.values<string>(columns)];
  const shape: Shape<Row> = {
    json: ({ tuple }, alias) => tuple(...names.map((name) => `${alias}.${name}`)),
    decode: (tuple) => Object.fromEntries(fields.map((field, at) => [field, (tuple as unknown[])[at]])) as Row,
  };
  const parts = [table, `deleted_${table}`].map((each) => sql`SELECT ${raw(`${names} FROM ${each}`)} ${select}`);
  return fetchRows(connection, { shape }, concatenate(parts));
}

const NAMED = { id: 'id', name: 'name', createdAt: 'created_at' };

/** It reads a fixed number of rows, however large the roster is. */
export async function fetchSampleOrigins(connection: Connection): Promise<SampleOrigin[]> {
  return findOrigins(await withDeleted<NamedRow>(connection, 'players', NAMED, raw(`ORDER BY id LIMIT ${OLDEST}`)));
}

/** `including` are the ids of edited players to remove too. Any other id is ignored. */
export async function fetchSample(
  connection: Connection,
  sport: Sport,
  including: readonly number[],
): Promise<StoredSample> {
  const origins = await fetchSampleOrigins(connection);
  const chosen = new Set(including);
  const playerIds: number[] = [];
  const edited: Named[] = [];
  for (const origin of origins) {
    const rows = await withDeleted<SampleRow>(
      connection,
      'players',
      { id: 'id', name: 'name', version: 'version' },
      sql`WHERE id >= ${origin.firstId} AND created_at = ${origin.createdAt}`,
    );
    const unedited = await uneditedAmong(connection, rows, origin, sport);
    for (const row of rows.sort((a, b) => a.id - b.id)) {
      if (!unedited.has(row.id)) edited.push(row);
      if (unedited.has(row.id) || chosen.has(row.id)) playerIds.push(row.id);
    }
  }
  return { playerIds, edited, teams: await teamsOnlyOf(connection, playerIds, origins) };
}

async function uneditedAmong(
  connection: Connection,
  rows: readonly SampleRow[],
  { firstId, skillCount }: SampleOrigin,
  current: Sport,
): Promise<Set<number>> {
  const byId = new Map(rows.map((row) => [row.id, row]));
  const count = rows.reduce((most, { id }) => Math.max(most, id - firstId + 1), 0);
  const named: SampleRow[] = [];
  let id = firstId;
  await forEachYielding(sampleDraws(count, skillCount), ({ name }) => {
    const row = byId.get(id++);
    if (row?.name === name) named.push(row);
  });

  // A tick or a restore raises a version too, so those players are compared with each way that they may have been made.
  // So is everybody where most names differ, as in a real sheet that began as an export of the sample.
  const isMostlySample = 2 * named.length > rows.length;
  const unedited = new Set(named.flatMap((row) => (isMostlySample && row.version === 1 ? row.id : [])));
  const written = named.flatMap((row) => (unedited.has(row.id) ? [] : row.id));
  const players = await fetchLiveOrDeleted(connection, written);
  const last = (written.at(-1) ?? 0) - firstId;
  for (const sport of [current, ...SHIPPED_SPORTS].filter((each) => sampleSkills(each).length === skillCount))
    for (const positions of [undefined, squadPositions(sport)]) {
      id = firstId;
      await forEachYielding(samplePlayers(last + 1, sport, positions), (draft) => {
        const player = players.get(id++);
        if (player && isAsDrafted(player, draft)) unedited.add(player.id);
      });
    }
  return unedited;
}

type StoredDraft = PlayerDraft & { readonly id: number };

async function fetchLiveOrDeleted(connection: Connection, ids: readonly number[]): Promise<Map<number, StoredDraft>> {
  const read = (table: string, shape: Shape<StoredDraft>, some: number[]): Promise<StoredDraft[]> =>
    fetchRows(connection, { shape }, sql`SELECT * FROM ${raw(table)} WHERE ${connection.dialect.lookUp('id', some)}`);
  const chunks = await inChunks(
    ids,
    async (some) => [
      ...(await read('players', PLAYER, some)),
      ...(await read('deleted_players', DELETED_PLAYER, some)),
    ],
    ROWS_IN_A_STATEMENT,
  );
  return new Map(chunks.flat().map((player) => [player.id, player]));
}

/** The sample's own teams that kept their names, and any line-ups and sides, if they have nobody but these players. */
async function teamsOnlyOf(
  connection: Connection,
  playerIds: readonly number[],
  origins: readonly SampleOrigin[],
): Promise<Named[]> {
  if (origins.length === 0) return [];
  const teams = await withDeleted<TeamRow>(connection, 'teams', { ...NAMED, kind: 'kind' }, raw('ORDER BY id'));
  const memberships = await withDeleted<{ teamId: number; playerId: number }>(
    connection,
    'memberships',
    { teamId: 'team_id', playerId: 'player_id' },
    raw(''),
  );
  const members = groupBy(memberships, ({ teamId }) => [teamId]);
  const leaving = new Set(playerIds);
  const isSampleTeam = ({ name, createdAt }: TeamRow): boolean =>
    SAMPLE_TEAM_NAMES.some((each) => each === name) && origins.some((origin) => origin.createdAt === createdAt);
  return teams.filter(
    (team) =>
      (isSampleTeam(team) || (team.kind !== SQUAD && members.has(team.id))) &&
      (members.get(team.id) ?? []).every(({ playerId }) => leaving.has(playerId)),
  );
}
