// Writes one player, through Prisma's models. Its skills and rankings are inserted in bulk, as `createMany` is far slower.

import type { Player } from '../../domain/entities.js';
import type { PlayerDraft } from '../../domain/player-input.js';
import { insertRows } from '../database/bulk-rows.js';
import { inChunks } from '../database/chunks.js';
import type { Rows } from '../database/tables.js';
import { newPlayerRow, playerOf, playerRow, rankingRows, type StoredPlayer, skillRows } from '../player-rows.js';
import { type PlayerEdit, planCreations, planUpdates } from './player-plans.js';
import type { Transaction } from './transaction.js';

export async function createPlayer(transaction: Transaction, draft: PlayerDraft): Promise<Player> {
  const { connection, sport } = transaction;
  const [planned] = await planCreations(transaction, [draft]);
  const data = newPlayerRow(planned as Omit<StoredPlayer, 'id'>, sport);
  const player = playerOf(await connection.prisma.player.create({ data }));
  await insertSkillsAndRankings(transaction, player);
  transaction.recordPlayer(player, 'CREATED');
  return player;
}

/** Inserts a restored player with its original ids, and derives its other rows again. */
export async function recreatePlayer(transaction: Transaction, row: Rows['players']): Promise<void> {
  const { connection, sport } = transaction;
  const player = playerOf(row);
  await connection.prisma.player.create({ data: playerRow(player, sport), select: { id: true } });
  await insertSkillsAndRankings(transaction, player);
  transaction.recordPlayer(player, 'RESTORED');
}

/** Writes only what differs, and returns the updated player. */
export async function updatePlayer(transaction: Transaction, edit: PlayerEdit): Promise<Player> {
  const { prisma } = transaction.connection;
  const [update] = await planUpdates(transaction, [edit]);
  if (!update) return edit.before;

  const { row, staleSkills, freshSkills, freshRankings } = update;
  const { id, ...data } = row;
  await prisma.player.updateMany({ where: { id }, data });
  await inChunks(staleSkills, (ids) => prisma.skill.deleteMany({ where: { id: { in: ids } } }));
  await insertRows(transaction.connection, 'skills', freshSkills);
  if (edit.before.otherPositions.length > 0) await prisma.otherRanking.deleteMany({ where: { playerId: id } });
  await insertRows(transaction.connection, 'other_rankings', freshRankings);
  return playerOf(row);
}

async function insertSkillsAndRankings({ connection, sport }: Transaction, player: StoredPlayer): Promise<void> {
  await insertRows(connection, 'skills', skillRows(player));
  await insertRows(connection, 'other_rankings', rankingRows(player, sport));
}
