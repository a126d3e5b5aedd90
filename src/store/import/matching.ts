// Finds the player that each row of a sheet is about, by name. It reads the whole roster once, as no index knows a name
// without its spacing.

import type { Player } from '../../domain/entities.js';
import { areAlike, type Namesake, pairNamesakes } from '../../domain/import/namesakes.js';
import type { Reading } from '../../domain/import/reading.js';
import { LIMITS } from '../../domain/limits.js';
import { ratingsOf } from '../../domain/ratings.js';
import { forEachYielding } from '../../runtime/event-loop.js';
import type { Connection } from '../database/connection.js';
import { PLAYERS } from '../read/collections.js';
import { everyRow } from '../read/fetch.js';
import {
  addTo,
  type IdClaim,
  type Person,
  type RowMatch,
  type SheetPeople,
  shared,
  shortKeyOf,
  signatureOf,
  tooManyToMatch,
} from './sheet-people.js';
import type { ImportedTeams } from './teams.js';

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
  const { targets } = sheet;
  const stored = await storedNamesakes(connection, reading, teams, sheet);
  const takenById = await matchIds(sheet, reading);
  sheet.byName.clear();
  sheet.claims.length = 0;

  await forEachYielding(stored, ([people, namesakes]) => {
    const seeking = people.filter(({ line }) => !targets.has(line));
    const free = namesakes.filter(({ id }) => !takenById.has(id));
    stored.delete(people);
    if (seeking.length === 0 || free.length === 0) return;
    if (Math.max(seeking.length, free.length) > LIMITS.namesakes)
      throw tooManyToMatch('players of one name', LIMITS.namesakes);
    const { pairs, ambiguous, unpaired } = pairNamesakes(seeking, free);
    for (const [{ line }, { id }] of pairs) targets.set(line, { id });
    const ambiguousAmong = unpaired.slice(0, IDS_NAMED).map(({ id }) => id);
    for (const { line } of ambiguous) targets.set(line, { ambiguousAmong });
  });
  return targets;
}

/** The stored players of each name that the sheet has, by the sheet's people of that name. It also fills in each claim's `likeness`. */
async function storedNamesakes(
  connection: Connection,
  reading: Reading,
  teams: ImportedTeams,
  { byName, claims }: SheetPeople,
): Promise<Map<Person[], StoredNamesake[]>> {
  const stored = new Map<Person[], StoredNamesake[]>();
  const byId = new Map<number, IdClaim>();
  await forEachYielding(claims, (claim) => byId.has(claim.id) || byId.set(claim.id, claim));
  const namesakeOf = ({ skills, ...player }: Player, teamNames: readonly string[]): StoredNamesake => ({
    id: player.id,
    position: player.position,
    teams: shared(teamNames.map(shortKeyOf)),
    signature: signatureOf({ ...player, ratings: ratingsOf(skills) }, reading),
  });

  for await (const players of everyRow(connection, PLAYERS)) {
    const named: Player[] = [];
    await forEachYielding(players, (player) => {
      const claim = byId.get(player.id);
      if (claim) claim.likeness = likenessOf(claim, player.name);
      if (byName.has(shortKeyOf(player.name))) named.push(player);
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
async function matchIds({ claims, targets }: SheetPeople, { mayRename, isExport }: Reading): Promise<Set<number>> {
  let agreeing = 0;
  await forEachYielding(claims, ({ likeness }) => {
    if (likeness === 'same' || likeness === 'alike') agreeing++;
  });
  const areOurs = mayRename || agreeing > claims.length / 2;
  const used = new Set<number>();
  await forEachYielding(areOurs ? claims : [], ({ line, id, likeness }) => {
    if (!likeness || (!mayRename && !isExport && likeness !== 'same')) return;
    targets.set(line, { id, isById: true });
    used.add(id);
  });
  return used;
}
