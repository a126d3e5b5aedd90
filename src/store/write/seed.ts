// Stores the sample roster, and removes it.

import { LIMITS } from '../../domain/limits.js';
import type { PlayerDraft } from '../../domain/player-input.js';
import { SAMPLE_TEAM_NAMES, samplePlayers, squadPositions } from '../../domain/sample.js';
import { CLASSIC, type Position } from '../../domain/sport/sport.js';
import { shippedSport } from '../../sports/shipped.js';
import { MEMBERSHIPS, PLAYERS, TEAMS } from '../entities.js';
import { fetchSample } from '../read/sample.js';
import { createPlayers } from './bulk-players.js';
import { createItems } from './items.js';
import { changeSport, isUnused } from './sport.js';
import type { Transaction } from './transaction.js';
import { eraseItems } from './undo.js';

const BATCH = 500;
const TEAM_SIZE = 11;
/** The default sport has no goalkeeper, so it makes a poor sample. */
const SAMPLE_SPORT = 'football';

/**
 * Fills an empty roster with made-up players and a few teams. Returns whether it was empty. `squad` has the positions
 * of each team's players.
 */
export async function seed(
  transaction: Transaction,
  count: number,
  teamNames: readonly string[] = SAMPLE_TEAM_NAMES,
  squad?: readonly Position[],
): Promise<boolean> {
  if (await transaction.connection.prisma.player.findFirst({ select: { id: true } })) return false;

  if (count > BATCH) await transaction.prepareForBulk();
  const teamIds = await createItems(
    transaction,
    TEAMS,
    teamNames.map((name) => ({ name })),
  );
  const teamSize = squad?.length ?? Math.min(TEAM_SIZE, Math.ceil(count / teamIds.length));
  let batch: PlayerDraft[] = [];
  let done = 0;
  for (const draft of samplePlayers(count, transaction.sport, squad)) {
    if (batch.push(draft) < BATCH && done + batch.length < count) continue;
    const memberships = (await createPlayers(transaction, batch)).flatMap((playerId, index) => {
      const teamId = teamIds[Math.floor((done + index) / teamSize)];
      const number = ((done + index) % teamSize) + 1;
      return teamId === undefined || number > LIMITS.playersOnTeam ? [] : [{ teamId, playerId, number }];
    });
    await createItems(transaction, MEMBERSHIPS, memberships);
    done += batch.length;
    batch = [];
  }
  transaction.recordBulk();
  return true;
}

/** As `seed`, but the teams fit the sport's formations. A roster whose sport was never chosen borrows one that has a keeper. */
export async function seedPlayable(transaction: Transaction): Promise<boolean> {
  if (await isUnused(transaction.connection))
    await changeSport(transaction, shippedSport(SAMPLE_SPORT), { isChosen: false });
  const squad = squadPositions(transaction.sport);
  return seed(transaction, squad.length * SAMPLE_TEAM_NAMES.length, SAMPLE_TEAM_NAMES, squad);
}

/** Erases the sample, with the edited players in `including`, and returns how many players that was. */
export async function removeSample(transaction: Transaction, including: readonly number[]): Promise<number> {
  transaction.requireExclusiveLock();
  const { playerIds, teams } = await fetchSample(transaction.connection, transaction.sport, including);
  await eraseItems(
    transaction,
    TEAMS,
    teams.map(({ id }) => id),
  );
  await eraseItems(transaction, PLAYERS, playerIds);
  if (playerIds.length > 0 && transaction.sport.name !== CLASSIC && (await isUnused(transaction.connection)))
    await changeSport(transaction, shippedSport(CLASSIC), { isChosen: false });
  return playerIds.length;
}
