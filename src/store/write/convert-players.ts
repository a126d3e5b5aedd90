// Rewrites the stored players, the deleted ones and their places on teams for a new sport.

import { removedNames } from '../../domain/sport/change.js';
import { type Conversion, convertPlayer } from '../../domain/sport/conversion.js';
import type { Sport } from '../../domain/sport/sport.js';
import { updateRows } from '../database/bulk-rows.js';
import { raw, sql } from '../database/sql.js';
import { PLAYERS } from '../entities.js';
import { encodeList, encodeSkills, type StoredSkill } from '../player-rows.js';
import { everyRow } from '../read/fetch.js';
import { DELETED_PLAYER } from '../read/shapes.js';
import { updatePlayers } from './bulk-players.js';
import type { Transaction } from './transaction.js';

/** On SQLite, an update of many rows takes longer for each row as the batch grows. */
const BATCH = 50;

/** The transaction must have the new sport already, as players are ranked by it. */
export async function convertPlayers(transaction: Transaction, old: Sport, conversion: Conversion): Promise<void> {
  const { connection, sport } = transaction;
  await transaction.prepareForBulk();
  for await (const players of everyRow(connection, PLAYERS, BATCH))
    await updatePlayers(
      transaction,
      players.map((before) => ({ before, after: { ...before, ...convertPlayer(before, old, sport, conversion) } })),
    );

  for await (const players of everyRow(connection, { table: 'deleted_players', shape: DELETED_PLAYER }, BATCH)) {
    const rows = players.map((player) => {
      const { position, otherPositions, skills } = convertPlayer(player, old, sport, conversion);
      const skillList = encodeSkills(skills as readonly StoredSkill[]);
      return { id: player.id, position, otherPositions: encodeList(otherPositions), skillList };
    });
    await updateRows(connection, 'deleted_players', rows);
  }

  for (const [from, to] of conversion.moves) await replaceInMemberships(transaction, 'position', from, to);
  for (const skill of removedNames(old.skills, sport.skills))
    await replaceInMemberships(transaction, 'skill', skill, null);
}

async function replaceInMemberships(
  transaction: Transaction,
  column: 'position' | 'skill',
  from: string,
  to: string | null,
): Promise<void> {
  const { connection } = transaction;
  const where = sql`WHERE ${raw(column)} = ${from}`;
  const teamIds = await connection.value<number[]>(
    sql`SELECT ${raw(connection.dialect.gather('t.team_id'))} FROM (SELECT DISTINCT team_id FROM memberships ${where}) t`,
  );
  await transaction.raiseVersions('team', teamIds);
  for (const table of ['memberships', 'deleted_memberships'])
    await connection.run(sql`UPDATE ${raw(table)} SET ${raw(column)} = ${to} ${where}`);
}
