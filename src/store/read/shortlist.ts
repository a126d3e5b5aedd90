// Reads the players that can matter to a selection from the heads of their indexes, in one statement and so from one
// snapshot. Prisma cannot express this: it has no union, and would take a query for each head.

import type { Player } from '../../domain/entities.js';
import { overLimit, type Path } from '../../domain/errors.js';
import { LARGEST_ID, parseIds } from '../../domain/ids.js';
import { LIMITS } from '../../domain/limits.js';
import { assertEnoughInEach, type RequiredPlayer } from '../../domain/selection/feasibility.js';
import { placesByPosition, type Requirement, totalPlaces } from '../../domain/selection/request.js';
import type { Shortlist } from '../../domain/selection/select.js';
import { ANY, hasAny, namesOf, OVERALL, type Position, type Sport } from '../../domain/sport/sport.js';
import type { Deadline } from '../../runtime/deadline.js';
import type { Connection } from '../database/connection.js';
import { allOf, anyOf, complement, concatenate, raw, type Sql, sql, TRUE } from '../database/sql.js';
import { PLAYERS } from '../entities.js';
import { BEST } from '../player-rows.js';
import { type TableSource, tableSourceOf } from './collections.js';
import { type CompiledFilter, compileFilter, type FilterInput, QUICK_COST } from './filter.js';
import { tableFor } from './slice.js';

export interface ShortlistRequest {
  readonly requirements: readonly Requirement[];
  readonly among?: FilterInput | null;
  readonly require?: readonly string[] | null;
  readonly exclude?: readonly string[] | null;
}

/** The best players of one position, by one skill, by `overall` or by their best value. */
interface Head {
  readonly position: Position;
  readonly skill: string;
}

/** The most ratings to decode, and assignments to evaluate, on the main thread. Each takes about 10 ms. */
const QUICK_RATINGS = 30_000;
const QUICK_MOVES = 100_000;
/** Each ranking may evaluate the filter for every player. Above this many tests for each, it is applied once instead. */
const MAX_TESTS = 20;

/** The filter for the players that a request may pick. `among` is that filter without the exclusions. */
export function eligibility(
  source: TableSource<Player>,
  request: Pick<ShortlistRequest, 'among' | 'exclude'>,
): { among: CompiledFilter; eligible: CompiledFilter } {
  const excluded = checkedList(request.exclude, ['exclude']);
  const among = compileFilter(source, request.among, ['among']);
  const isAllowed = excluded.length > 0 ? complement(isListed(source, excluded)) : TRUE;
  return { among, eligible: { ...among, where: allOf([among.where, isAllowed]) } };
}

export function isListed({ dialect }: TableSource<Player>, ids: readonly string[]): Sql {
  return dialect.oneOf(raw('t.id'), 'integer', parseIds(ids));
}

/** Undefined if the shortlist is too long to pick from on the main thread. */
export async function fetchShortlist(
  connection: Connection,
  sport: Sport,
  request: ShortlistRequest,
  deadline: Deadline,
): Promise<Shortlist | undefined> {
  const { dialect } = connection;
  const { requirements } = request;
  const source = tableSourceOf(PLAYERS, sport, dialect);
  const required = checkedList(request.require, ['require']);
  const { among, eligible } = eligibility(source, request);
  const places = totalPlaces(requirements);
  if (places > LIMITS.picks) return refuseTooManyPicks(connection.forScan(deadline), source, requirements, eligible);

  const most = Math.floor(
    Math.min(QUICK_RATINGS / (sport.skills.length + 5), QUICK_MOVES / (places * requirements.length)),
  );
  if (most < places) return undefined;
  const heads = headsFor(requirements, sport).length;
  const cost = heads * (among.where === TRUE ? places : among.cost / sport.positions.length) + required.length;
  const json = raw(dialect.gather(dialect.tuple(PLAYERS.shape.json(dialect, 't'), 't.among')));
  const rows = await (cost <= QUICK_COST ? connection : connection.forScan(deadline)).value<[unknown, number][]>(
    sql`SELECT ${json} FROM (
      SELECT t.*, CASE WHEN ${among.where} THEN 1 ELSE 0 END AS among FROM players t
      WHERE ${isShortlisted(source, request, eligible)} LIMIT ${raw(String(most + 1))}) t`,
  );
  if (rows.length > most) return undefined;

  const found = rows.map(([tuple, isAmong]) => ({ player: PLAYERS.shape.decode(tuple), among: isAmong === 1 }));
  return {
    candidates: found.map(({ player }) => player).sort((a, b) => a.id - b.id),
    required: requiredIn(found, request),
  };
}

/** The status of each id in `require`, given the players that were found. */
export function requiredIn(
  found: readonly { readonly player: Player; readonly among: boolean }[],
  { require, exclude }: ShortlistRequest,
): RequiredPlayer[] {
  if (!require) return [];
  const byId = new Map(found.map((entry) => [String(entry.player.id), entry]));
  const excluded = new Set(exclude);
  return require.map((id) => ({ id, player: undefined, among: false, ...byId.get(id), excluded: excluded.has(id) }));
}

/** Whether the player `t` is required, or is near enough to the head of a ranking to be picked. */
export function isShortlisted(
  source: TableSource<Player>,
  { requirements, require }: ShortlistRequest,
  eligible: CompiledFilter,
): Sql {
  const rankings = new Set(requirements.map(({ mainSkill }) => mainSkill)).size + 1;
  const isAppliedOnce = eligible.cost > QUICK_COST && eligible.conditions * rankings > MAX_TESTS;
  // `IS TRUE` makes either database do a lookup in the set, so that the rankings still give the order.
  const inSet = { ...eligible, narrow: false, where: raw('(t.id IN (SELECT id FROM eligible)) IS TRUE') };
  const ids = concatenate([
    ...selectHeads(source, requirements, isAppliedOnce ? inSet : eligible),
    ...(require?.length ? [sql`SELECT t.id FROM players t WHERE ${isListed(source, require)}`] : []),
  ]);
  const set = sql`WITH eligible AS MATERIALIZED (SELECT t.id FROM ${tableFor(source, eligible)} WHERE ${eligible.where})`;
  return source.dialect.lookUpSelected('t.id', isAppliedOnce ? sql`${set} ${ids}` : ids);
}

/** The positions whose players can fill a requirement. */
function poolsFor(position: Position, sport: Sport): Position[] {
  if (position === ANY) return namesOf(sport.positions);
  return hasAny(sport) ? [position, ANY] : [position];
}

/** A requirement ranks by its skill, and then its fallbacks by their best value. */
function headsFor(requirements: readonly Requirement[], sport: Sport): Head[] {
  const heads = requirements.flatMap(({ position, mainSkill }) =>
    poolsFor(position, sport).flatMap((pool) => [mainSkill, BEST].map((skill) => ({ position: pool, skill }))),
  );
  return [...new Map(heads.map((head) => [`${head.position} ${head.skill}`, head])).values()];
}

function selectHeads(
  source: TableSource<Player>,
  requirements: readonly Requirement[],
  eligible: CompiledFilter,
): Sql[] {
  const { sport, dialect } = source;
  const canOverlap = hasAny(sport) || sport.allowOtherPositions;
  const mostPicks = canOverlap ? totalPlaces(requirements) : Math.max(...placesByPosition(requirements).values());
  const limit = raw(`LIMIT ${mostPicks}`);
  const players = tableFor(source, eligible);

  const byColumn = (column: string): Sql => sql`
    SELECT t.id FROM ${players} WHERE t.position = head.position AND ${raw(`t.${column} IS NOT NULL`)} AND ${eligible.where}
    ${raw(`ORDER BY t.${column} DESC, t.id`)} ${limit}`;
  const byRows = (table: 'skills' | 'other_rankings'): Sql => {
    const rows = raw(`${table} r`);
    // CROSS JOIN fixes SQLite's join order: a short list of players comes first, and otherwise the ranking does.
    const joined = eligible.narrow ? sql`${players} CROSS JOIN ${rows}` : sql`${rows} CROSS JOIN players t`;
    const isFiltered = eligible.where !== TRUE;
    const position = eligible.narrow && table === 'skills' ? 't.position' : 'r.position';
    return sql`
      SELECT r.player_id FROM ${isFiltered ? joined : rows}
      WHERE ${raw(position)} = head.position AND r.skill = head.skill
      AND ${isFiltered ? sql`t.id = r.player_id AND ${eligible.where}` : TRUE}
      ORDER BY r.value DESC, r.player_id ${limit}`;
  };

  const heads = headsFor(requirements, sport);
  const inOtherPositions = requirements.filter(({ position }) => sport.allowOtherPositions && position !== ANY);
  const queries: [Head[], Sql][] = [
    [heads.filter(({ skill }) => skill === BEST), byColumn('best')],
    [heads.filter(({ skill }) => skill === OVERALL), byColumn('overall')],
    [heads.filter(({ skill }) => skill !== BEST && skill !== OVERALL), byRows('skills')],
    [headsFor(inOtherPositions, sport), byRows('other_rankings')],
  ];
  return queries.flatMap(([some, query]) => (some.length > 0 ? dialect.forEachHead(some, query) : []));
}

/** Whether the player `t` can fill a position. */
export function canFillSql({ sport, dialect }: TableSource<Player>, position: Position): Sql {
  const isIn = (column: string): Sql => dialect.oneOf(raw(column), 'text', poolsFor(position, sport));
  const asOther = sql`t.id IN (SELECT r.player_id FROM other_rankings r WHERE ${isIn('r.position')})`;
  return anyOf([isIn('t.position'), ...(sport.allowOtherPositions ? [asOther] : [])]);
}

/** For a request past the limit on picks: a shortage of players is reported first, as it is for a smaller request. */
export async function refuseTooManyPicks(
  connection: Connection,
  source: TableSource<Player>,
  requirements: readonly Requirement[],
  eligible: CompiledFilter,
): Promise<never> {
  const available = new Map<Position, number>();
  for (const [position, needed] of placesByPosition(requirements)) {
    const some = sql`SELECT t.id FROM ${tableFor(source, eligible)} WHERE ${canFillSql(source, position)} AND ${eligible.where}`;
    const limit = raw(`LIMIT ${Math.min(needed, LARGEST_ID)}`);
    available.set(position, await connection.value(sql`SELECT count(*) FROM (${some} ${limit}) t`));
  }
  assertEnoughInEach(requirements, (position) => available.get(position) ?? 0);
  throw overLimit('picks in a selection', LIMITS.picks, ['requirements']);
}

export function checkedList(ids: readonly string[] | null | undefined, path: Path): readonly string[] {
  if (ids && ids.length > LIMITS.listValues) throw overLimit('values in a list', LIMITS.listValues, path);
  return ids ?? [];
}
