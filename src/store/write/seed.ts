// Stores the sample roster.

import type { PlayerDraft } from '../../domain/player-input.js';
import { SAMPLE_TEAM_NAMES, samplePlayers } from '../../domain/sample.js';
import { MEMBERSHIPS, TEAMS } from '../entities.js';
import { createPlayers } from './bulk-players.js';
import { createItems } from './items.js';
import type { Transaction } from './transaction.js';

const BATCH = 500;
const TEAM_SIZE = 11;

/** Fills an empty roster with made-up players and a few teams. Returns whether it was empty. */
export async function seed(
  transaction: Transaction,
  count: number,
  teamNames: readonly string[] = SAMPLE_TEAM_NAMES,
): Promise<boolean> {
  if (await transaction.connection.prisma.player.findFirst({ select: { id: true } })) return false;

  if (count > BATCH) await transaction.prepareForBulk();
  const teamIds = await createItems(
    transaction,
    TEAMS,
    teamNames.map((name) => ({ name })),
  );
  const teamSize = Math.min(TEAM_SIZE, Math.ceil(count / teamIds.length));
  let batch: PlayerDraft[] = [];
  let done = 0;
  for (const draft of samplePlayers(count, transaction.sport)) {
    if (batch.push(draft) < BATCH && done + batch.length < count) continue;
    const memberships = (await createPlayers(transaction, batch)).flatMap((playerId, index) => {
      const teamId = teamIds[Math.floor((done + index) / teamSize)];
      return teamId === undefined ? [] : [{ teamId, playerId, number: ((done + index) % teamSize) + 1 }];
    });
    await createItems(transaction, MEMBERSHIPS, memberships);
    done += batch.length;
    batch = [];
  }
  transaction.recordBulk();
  return true;
}
