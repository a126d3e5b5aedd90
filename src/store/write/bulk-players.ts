// Writes many players in a few statements, for imports, seeds and restores.

import type { PlayerDraft } from '../../domain/player-input.js';
import { yieldIfDue } from '../../runtime/event-loop.js';
import { deleteRows, insertNewRows, insertRows, updateRows } from '../database/bulk-rows.js';
import { newPlayerRow, playerRow, rankingRows, rowCountOf, type StoredPlayer, skillRows } from '../player-rows.js';
import { type PlayerEdit, planCreations, planUpdates } from './player-plans.js';
import type { Transaction } from './transaction.js';

/** A player may take one row or thousands, so a batch is sized by rows. */
const ROWS_IN_A_BATCH = 5_000;

/** Returns the new ids, in order. */
export async function createPlayers(transaction: Transaction, drafts: readonly PlayerDraft[]): Promise<number[]> {
  const { connection, sport } = transaction;
  const created: number[] = [];
  for (const batch of batchesOf(drafts, rowCountOf)) {
    const planned = await planCreations(transaction, batch);
    const rows = planned.map((player) => newPlayerRow(player, sport));
    const ids = await insertNewRows(connection, 'players', rows);
    const players = planned.map((player, index) => Object.assign(player, { id: ids[index] as number }));
    await insertSkillsAndRankings(transaction, players);
    for (const player of players) transaction.recordPlayer(player, 'CREATED');
    created.push(...ids);
  }
  return created;
}

/** Inserts players from a backup, with their original ids. */
export async function recreatePlayers(transaction: Transaction, players: readonly StoredPlayer[]): Promise<void> {
  for (const batch of batchesOf(players, rowCountOf)) {
    const rows = batch.map((player) => playerRow(player, transaction.sport));
    await insertRows(transaction.connection, 'players', rows);
    await insertSkillsAndRankings(transaction, batch);
  }
}

/** Writes only what differs. */
export async function updatePlayers(transaction: Transaction, edits: readonly PlayerEdit[]): Promise<void> {
  const { connection } = transaction;
  for (const batch of batchesOf(edits, ({ before, after }) => Math.max(rowCountOf(before), rowCountOf(after)))) {
    await yieldIfDue(); // a batch that changes nothing sends no statement
    const updates = await planUpdates(transaction, batch);
    const rows = updates.map(({ row }) => row);
    const ids = rows.map(({ id }) => id);
    const staleSkills = updates.flatMap((update) => update.staleSkills);
    const freshSkills = updates.flatMap((update) => update.freshSkills);
    const freshRankings = updates.flatMap((update) => update.freshRankings);
    await updateRows(connection, 'players', rows);
    await deleteRows(connection, 'skills', 'id', staleSkills);
    await insertRows(connection, 'skills', freshSkills);
    await deleteRows(connection, 'other_rankings', 'playerId', ids);
    await insertRows(connection, 'other_rankings', freshRankings);
  }
}

/** Recomputes these players' rankings, as when the sport's decimals have changed. Their versions do not rise. */
export async function rerank({ connection, sport }: Transaction, players: readonly StoredPlayer[]): Promise<void> {
  for (const batch of batchesOf(players, rowCountOf)) {
    const rows = batch.map((player) => playerRow(player, sport));
    const ids = rows.map(({ id }) => id);
    const rankings = batch.flatMap((player) => rankingRows(player, sport));
    await updateRows(connection, 'players', rows);
    await deleteRows(connection, 'other_rankings', 'playerId', ids);
    await insertRows(connection, 'other_rankings', rankings);
  }
}

async function insertSkillsAndRankings(
  { connection, sport }: Transaction,
  players: readonly StoredPlayer[],
): Promise<void> {
  const rankings = players.flatMap((player) => rankingRows(player, sport));
  await insertRows(connection, 'skills', players.flatMap(skillRows));
  await insertRows(connection, 'other_rankings', rankings);
}

function* batchesOf<Item>(items: readonly Item[], rowsOf: (item: Item) => number): Generator<Item[]> {
  let batch: Item[] = [];
  let rows = 0;
  for (const item of items) {
    batch.push(item);
    rows += rowsOf(item);
    if (rows < ROWS_IN_A_BATCH) continue;
    yield batch;
    [batch, rows] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}
