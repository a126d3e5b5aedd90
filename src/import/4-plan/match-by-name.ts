// Matches rows with stored players by name. It scans the whole roster once, as no database index ignores spacing.

import type { Player } from '../../domain/entities.js';
import { addTo } from '../../domain/groups.js';
import { LIMITS } from '../../domain/limits.js';
import { ratingsOf } from '../../domain/ratings.js';
import { forEachYielding } from '../../runtime/event-loop.js';
import { inChunks } from '../../store/database/chunks.js';
import { PLAYERS } from '../../store/entities.js';
import { everyRow, fetchPlayerNames, ROWS_IN_A_STATEMENT } from '../../store/read/fetch.js';
import type { Connection } from '../../store/store.js';
import type { Reading } from '../3-reading/reading.js';
import { IdSet } from './id-set.js';
import {
  intern,
  type NameIndex,
  type RowMatch,
  type RowWithId,
  type SheetPlayer,
  shortKeyOf,
  signatureOf,
  tooManyToMatch,
} from './name-index.js';
import { areAlike, type Namesake, pairNamesakes } from './namesakes.js';
import type { TeamPlanner } from './team-planner.js';

interface StoredNamesake extends Namesake {
  readonly id: number;
}

const MAX_IDS_LISTED = 10;

/** Returns the matches by line. It empties the index as it goes, to free memory. */
export async function matchByName(
  connection: Connection,
  reading: Reading,
  teams: TeamPlanner,
  index: NameIndex,
): Promise<Map<number, RowMatch>> {
  const { matches, byName } = index;
  const takenById = await matchIds(connection, reading, index);
  await forEachYielding(takenById.size > 0 ? byName : [], ([key, sheetPlayers]) => {
    const unmatched = sheetPlayers.filter(({ line }) => !matches.has(line));
    if (unmatched.length > 0) byName.set(key, unmatched);
    else byName.delete(key);
  });
  const stored = await storedNamesakes(connection, reading, teams, byName, takenById);
  byName.clear();

  await forEachYielding(stored, ([unmatched, free]) => {
    stored.delete(unmatched);
    if (Math.max(unmatched.length, free.length) > LIMITS.namesakes)
      throw tooManyToMatch('players of one name', LIMITS.namesakes);
    const { pairs, ambiguous, unpaired } = pairNamesakes(unmatched, free);
    for (const [{ line }, { id }] of pairs) matches.set(line, { id });
    const ambiguousAmong = unpaired.slice(0, MAX_IDS_LISTED).map(({ id }) => id);
    for (const { line } of ambiguous) matches.set(line, { ambiguousAmong });
  });
  return matches;
}

/** For each name in the sheet, maps the sheet's players of that name to the stored ones. */
async function storedNamesakes(
  connection: Connection,
  reading: Reading,
  teams: TeamPlanner,
  byName: NameIndex['byName'],
  takenById: ReadonlySet<number>,
): Promise<Map<SheetPlayer[], StoredNamesake[]>> {
  const stored = new Map<SheetPlayer[], StoredNamesake[]>();
  if (byName.size === 0) return stored;
  const namesakeOf = ({ skills, ...player }: Player, teamNames: readonly string[]): StoredNamesake => ({
    id: player.id,
    position: player.position,
    teams: intern(teamNames.map(shortKeyOf)),
    signature: signatureOf({ ...player, ratings: ratingsOf(skills) }, reading),
  });

  for await (const players of everyRow(connection, PLAYERS)) {
    const named: Player[] = [];
    await forEachYielding(players, (player) => {
      if (!takenById.has(player.id) && byName.has(shortKeyOf(player.name))) named.push(player);
    });
    const storedTeams = await teams.fetchTeamsOf(named.map(({ id }) => id));
    await forEachYielding(named, (player) => {
      const teamNames = storedTeams.get(player.id)?.map(({ name }) => name) ?? [];
      addTo(stored, byName.get(shortKeyOf(player.name)) ?? [], namesakeOf(player, teamNames));
    });
  }
  return stored;
}

function compareNames({ key, name }: RowWithId, stored: string): RowWithId['nameMatch'] {
  if (key === shortKeyOf(stored)) return 'same';
  return name !== undefined && areAlike(name, stored) ? 'alike' : 'other';
}

/**
 * The ids are trusted if most belong to a player with the row's name. A sheet's own numbering may still agree by chance,
 * so an id matches a player with another name only in an export, or with `--rename`. Returns the ids that matched.
 */
async function matchIds(connection: Connection, reading: Reading, index: NameIndex): Promise<Set<number>> {
  const { mayRename, isExport } = reading;
  const rowsWithIds = index.rowsWithIds.splice(0);
  const seenIds = new IdSet();
  let agreeing = 0;
  const compare = async (some: readonly RowWithId[]): Promise<void> => {
    const first = some.filter(({ id }) => seenIds.add(id));
    const ids = first.map(({ id }) => id);
    const names = await fetchPlayerNames(connection, ids);
    await forEachYielding(first, (row) => {
      const name = names.get(row.id);
      row.nameMatch = name === undefined ? undefined : compareNames(row, name);
      if (row.nameMatch === 'same' || row.nameMatch === 'alike') agreeing++;
    });
  };
  await inChunks(rowsWithIds, compare, ROWS_IN_A_STATEMENT);

  const areTrusted = mayRename || agreeing > rowsWithIds.length / 2;
  const used = new Set<number>();
  await forEachYielding(areTrusted ? rowsWithIds : [], ({ line, id, nameMatch }) => {
    if (!nameMatch || (!mayRename && !isExport && nameMatch !== 'same')) return;
    index.matches.set(line, { id, isById: true });
    used.add(id);
  });
  return used;
}
