// Finds the player that each row of a sheet is about, by name. It reads the whole roster once, as no index knows a name
// without its spacing.

import type { Player } from '../../domain/entities.js';
import { addTo } from '../../domain/groups.js';
import { LIMITS } from '../../domain/limits.js';
import { ratingsOf } from '../../domain/ratings.js';
import { forEachYielding } from '../../runtime/event-loop.js';
import { inChunks } from '../../store/database/chunks.js';
import type { Connection } from '../../store/database/connection.js';
import { PLAYERS } from '../../store/read/collections.js';
import { everyRow, fetchPlayerNames, ROWS_IN_A_STATEMENT } from '../../store/read/fetch.js';
import type { Reading } from '../3-reading/reading.js';
import { IdSet } from './id-set.js';
import {
  type IdClaim,
  type Person,
  type RowMatch,
  type SheetPeople,
  shared,
  shortKeyOf,
  signatureOf,
  tooManyToMatch,
} from './name-index.js';
import { areAlike, type Namesake, pairNamesakes } from './namesakes.js';
import type { ImportedTeams } from './team-planner.js';

interface StoredNamesake extends Namesake {
  readonly id: number;
}

const IDS_NAMED = 10;

/** By line. It uses `sheet` up. */
export async function matchByName(
  connection: Connection,
  reading: Reading,
  teams: ImportedTeams,
  sheet: SheetPeople,
): Promise<Map<number, RowMatch>> {
  const { targets, byName } = sheet;
  const takenById = await matchIds(connection, reading, sheet);
  await forEachYielding(takenById.size > 0 ? byName : [], ([key, people]) => {
    const seeking = people.filter(({ line }) => !targets.has(line));
    if (seeking.length > 0) byName.set(key, seeking);
    else byName.delete(key);
  });
  const stored = await storedNamesakes(connection, reading, teams, byName, takenById);
  byName.clear();

  await forEachYielding(stored, ([seeking, free]) => {
    stored.delete(seeking);
    if (Math.max(seeking.length, free.length) > LIMITS.namesakes)
      throw tooManyToMatch('players of one name', LIMITS.namesakes);
    const { pairs, ambiguous, unpaired } = pairNamesakes(seeking, free);
    for (const [{ line }, { id }] of pairs) targets.set(line, { id });
    const ambiguousAmong = unpaired.slice(0, IDS_NAMED).map(({ id }) => id);
    for (const { line } of ambiguous) targets.set(line, { ambiguousAmong });
  });
  return targets;
}

/** The stored players of each name that the sheet has, by the sheet's people of that name. */
async function storedNamesakes(
  connection: Connection,
  reading: Reading,
  teams: ImportedTeams,
  byName: SheetPeople['byName'],
  takenById: ReadonlySet<number>,
): Promise<Map<Person[], StoredNamesake[]>> {
  const stored = new Map<Person[], StoredNamesake[]>();
  if (byName.size === 0) return stored;
  const namesakeOf = ({ skills, ...player }: Player, teamNames: readonly string[]): StoredNamesake => ({
    id: player.id,
    position: player.position,
    teams: shared(teamNames.map(shortKeyOf)),
    signature: signatureOf({ ...player, ratings: ratingsOf(skills) }, reading),
  });

  for await (const players of everyRow(connection, PLAYERS)) {
    const named: Player[] = [];
    await forEachYielding(players, (player) => {
      if (!takenById.has(player.id) && byName.has(shortKeyOf(player.name))) named.push(player);
    });
    const memberships = await teams.membershipsOf(named.map(({ id }) => id));
    await forEachYielding(named, (player) => {
      const teamNames = memberships.get(player.id)?.map(({ teamId }) => teams.nameOf(teamId)) ?? [];
      addTo(stored, byName.get(shortKeyOf(player.name)) ?? [], namesakeOf(player, teamNames));
    });
  }
  return stored;
}

function likenessOf({ key, name }: IdClaim, stored: string): IdClaim['likeness'] {
  if (key === shortKeyOf(stored)) return 'same';
  return name !== undefined && areAlike(name, stored) ? 'alike' : 'other';
}

/**
 * A sheet's ids are the roster's if most lead to the row's own name. Even then a sheet's own numbering may agree by
 * chance, so only an export, or the user's word, lets an id lead to another name. Returns the ids that were used.
 */
async function matchIds(
  connection: Connection,
  { mayRename, isExport }: Reading,
  sheet: SheetPeople,
): Promise<Set<number>> {
  const claims = sheet.claims.splice(0);
  const claimed = new IdSet();
  let agreeing = 0;
  const compare = async (some: readonly IdClaim[]): Promise<void> => {
    const first = some.filter(({ id }) => claimed.add(id));
    const names = await fetchPlayerNames(
      connection,
      first.map(({ id }) => id),
    );
    await forEachYielding(first, (claim) => {
      const name = names.get(claim.id);
      claim.likeness = name === undefined ? undefined : likenessOf(claim, name);
      if (claim.likeness === 'same' || claim.likeness === 'alike') agreeing++;
    });
  };
  await inChunks(claims, compare, ROWS_IN_A_STATEMENT);

  const areOurs = mayRename || agreeing > claims.length / 2;
  const used = new Set<number>();
  await forEachYielding(areOurs ? claims : [], ({ line, id, likeness }) => {
    if (!likeness || (!mayRename && !isExport && likeness !== 'same')) return;
    sheet.targets.set(line, { id, isById: true });
    used.add(id);
  });
  return used;
}
