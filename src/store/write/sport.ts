// Changes the roster's sport.

import type { DeletedPlayer, Player } from '../../domain/entities.js';
import { overallOf } from '../../domain/ratings.js';
import { admitsAllOf, InvalidPlayers, isSameSport, removedNames } from '../../domain/sport/change.js';
import type { Conversion } from '../../domain/sport/conversion.js';
import type { Sport } from '../../domain/sport/sport.js';
import { oldestRestorable } from '../../domain/undo.js';
import { forEachYielding } from '../../runtime/event-loop.js';
import type { Connection } from '../database/connection.js';
import { raw, sql } from '../database/sql.js';
import type { Rows } from '../database/tables.js';
import { PLAYERS } from '../entities.js';
import { everyRow } from '../read/fetch.js';
import { DELETED_PLAYER } from '../read/shapes.js';
import { definitionOf, isChosenIn, SPORT_ID } from '../sport-cache.js';
import { rerank } from './bulk-players.js';
import { convertPlayers } from './convert-players.js';
import type { Transaction } from './transaction.js';
import { eraseExpired } from './undo.js';

interface ChangeOptions {
  /** False for a sport that the user did not ask for, and that a first import may therefore replace. */
  readonly isChosen?: boolean;
  /** Without one, the stored players must fit the sport as they are. */
  readonly conversion?: Conversion;
}

/** It takes the exclusive lock, so that no other write can store a position or a skill that is being removed. */
export async function changeSport(
  transaction: Transaction,
  sport: Sport,
  { isChosen = true, conversion }: ChangeOptions = {},
): Promise<void> {
  transaction.requireExclusiveLock();
  const { connection, sport: before } = transaction;
  const isChanged = !isSameSport(before, sport);
  if (!admitsAllOf(before, sport)) await eraseExpired(transaction);
  if (!conversion) await assertPlayersFit(connection, before, sport);

  // An unchanged sport is stored too, to record that it was chosen and is not just the default.
  const row = { version: transaction.sportVersionAfter(isChanged), definition: definitionOf(sport, isChosen) };
  const { count } = await connection.prisma.sport.updateMany({ data: row });
  if (count === 0) await connection.prisma.sport.create({ data: { id: SPORT_ID, ...row } });
  if (!isChanged) return;
  transaction.recordSport({ sport, version: row.version });
  if (conversion) {
    await convertPlayers(transaction, before, conversion);
    await assertPlayersFit(connection, before, sport);
  }

  if (sport.scale.decimals === before.scale.decimals) return;
  for await (const players of everyRow(connection, PLAYERS)) {
    const moved = players.filter(({ skills }) => overallOf(skills, before) !== overallOf(skills, sport));
    await rerank(transaction, moved);
  }
}

/** Whether the roster was never given a sport, and has no player that one would have to fit. */
export async function isUnused(connection: Connection): Promise<boolean> {
  // This is raw SQL, so that a process that only reads never loads Prisma's compiler.
  const [row] = await connection.rows<Rows['sports']>(sql`SELECT id, version, definition FROM sports`);
  if (isChosenIn(row)) return false;
  const id = await connection.value<number | null>(sql`SELECT coalesce(
    (SELECT id FROM players LIMIT 1), (SELECT id FROM deleted_players WHERE deleted_at >= ${oldestRestorable()} LIMIT 1))`);
  return id === null;
}

/** Throws unless every player that is stored or can be restored fits the new sport. It only reads. */
export async function assertPlayersFit(connection: Connection, before: Sport, sport: Sport): Promise<void> {
  (await findInvalidPlayers(connection, before, sport)).assertNone();
}

export async function findInvalidPlayers(connection: Connection, before: Sport, sport: Sport): Promise<InvalidPlayers> {
  const invalid = new InvalidPlayers(sport);
  if (admitsAllOf(before, sport)) return invalid;
  const oldest = oldestRestorable();
  const examine = (player: Player | DeletedPlayer): void => {
    if (!('deletedAt' in player) || player.deletedAt >= oldest) invalid.examine(player);
  };
  for (const batches of [
    everyRow(connection, PLAYERS),
    everyRow(connection, { table: 'deleted_players', shape: DELETED_PLAYER }),
  ])
    for await (const players of batches) await forEachYielding<Player | DeletedPlayer>(players, examine);

  const removed = [
    ...removedNames(before.skills, sport.skills).map((name) => ['skill', name, 'picked for'] as const),
    ...removedNames(before.positions, sport.positions).map((name) => ['position', name, 'placed as'] as const),
  ];
  for (const [kind, name, verb] of removed) {
    const ids = await connection.value<number[]>(
      sql`SELECT ${raw(connection.dialect.gather('t.player_id'))} FROM (
        SELECT player_id FROM memberships WHERE ${raw(kind)} = ${name}
        UNION SELECT player_id FROM deleted_memberships WHERE ${raw(kind)} = ${name} ORDER BY player_id) t`,
    );
    await forEachYielding(ids, (id) => invalid.add(id, `${verb} ${name} on a team`, kind, name));
  }
  return invalid;
}
