import type { Membership, Player, Team } from '../../domain/entities.js';
import { notFound } from '../../domain/errors.js';
import { fold } from '../../domain/fold.js';
import { parseId } from '../../domain/ids.js';
import { oldestRestorable } from '../../domain/undo.js';
import type { Position } from '../../domain/vocabulary.js';
import { raw, sql } from '../database/sql.js';
import { deleteRows, insertRows } from '../database/tables.js';
import { PLAYERS, TEAMS } from '../read/collections.js';
import { fetchByIds, fetchMembershipsOf, nounOf } from '../read/fetch.js';
import { decodeSkills, encodeSkills } from '../read/shapes.js';
import { countMemberships, PLAYER_SIDE, removeMemberships, type Side, TEAM_SIDE } from './memberships.js';
import { playerRow, skillRows } from './players.js';
import { touchTeams } from './teams.js';
import type { Transaction } from './transaction.js';

type StoredMembership = Omit<Membership, 'skill'> & { readonly skill: string | null };

export async function deletePlayer(transaction: Transaction, player: Player): Promise<void> {
  const { connection, now } = transaction;
  const { id, name, position, version, createdAt } = player;
  const skillList = encodeSkills(transaction.lastSkillsOf(player));
  await connection.prisma.deletedPlayer.create({
    data: { id, name, nameKey: fold(name), position, skillList, version, createdAt, deletedAt: now },
  });
  await setAside(transaction, (await fetchMembershipsOf(connection, [id])).get(id) ?? []);
  await deleteRows(connection, 'players', [id]);
  transaction.record('player', id, 'DELETED');
}

export async function deleteTeam(transaction: Transaction, team: Team): Promise<void> {
  const { connection, now } = transaction;
  const { id, name, version, createdAt } = team;
  await connection.prisma.deletedTeam.create({
    data: { id, name, nameKey: fold(name), version, createdAt, deletedAt: now },
  });
  transaction.record('team', id, 'DELETED');
  await setAside(transaction, team.memberships);
  await deleteRows(connection, 'teams', [id]);
}

export async function restorePlayer(transaction: Transaction, text: string): Promise<number> {
  const { connection, now } = transaction;
  const deleted = await connection.prisma.deletedPlayer.findFirst({ where: restorable(text) });
  if (!deleted) throw notFound('deleted player', text);

  const { id, name } = deleted;
  const skills = decodeSkills(deleted.skillList);
  const own = { id, version: deleted.version + 1, created_at: deleted.createdAt, updated_at: now };
  await insertRows(connection, 'players', [playerRow({ name, position: deleted.position as Position }, skills, own)]);
  await insertRows(connection, 'skills', skillRows(id, skills));
  await deleteRows(connection, 'deleted_players', [id]);
  transaction.record('player', id, 'RESTORED');
  transaction.noteSkills(id, skills);
  await bringBackMemberships(transaction, PLAYER_SIDE, TEAM_SIDE, id);
  return id;
}

export async function restoreTeam(transaction: Transaction, text: string): Promise<number> {
  const { connection, now } = transaction;
  const deleted = await connection.prisma.deletedTeam.findFirst({ where: restorable(text) });
  if (!deleted) throw notFound('deleted team', text);

  const { id, name, nameKey, createdAt } = deleted;
  await connection.prisma.team.create({
    data: { id, name, nameKey, version: deleted.version + 1, createdAt, updatedAt: now },
  });
  await deleteRows(connection, 'deleted_teams', [id]);
  transaction.record('team', id, 'RESTORED');
  await bringBackMemberships(transaction, TEAM_SIDE, PLAYER_SIDE, id);
  return id;
}

/** Removes a player or a team for good, whether or not it was deleted before. */
export async function erase(transaction: Transaction, side: Side, text: string): Promise<void> {
  const { connection } = transaction;
  const id = parseId(text) ?? 0;
  if (side === PLAYER_SIDE) {
    for (const player of (await fetchByIds(connection, PLAYERS, [id])).values())
      await deletePlayer(transaction, player);
  } else {
    for (const team of (await fetchByIds(connection, TEAMS, [id])).values()) await deleteTeam(transaction, team);
  }
  const erased = await connection.rows(sql`DELETE FROM ${raw(`deleted_${side.table}`)} WHERE id = ${id} RETURNING id`);
  if (erased.length === 0) throw notFound(nounOf(side.table), text);
  await connection.prisma.deletedMembership.deleteMany({ where: { [side.key]: id } });
}

/** Erases what can no longer be restored. */
export async function eraseExpired({ connection }: Transaction): Promise<void> {
  const oldest = oldestRestorable();
  for (const { table, column } of [PLAYER_SIDE, TEAM_SIDE]) {
    const expired = sql`FROM ${raw(`deleted_${table}`)} WHERE deleted_at < ${oldest}`;
    await connection.run(sql`DELETE FROM deleted_memberships WHERE ${raw(column)} IN (SELECT id ${expired})`);
    await connection.run(sql`DELETE ${expired}`);
  }
}

function restorable(text: string): { id: number; deletedAt: { gte: string } } {
  return { id: parseId(text) ?? 0, deletedAt: { gte: oldestRestorable() } };
}

function membershipRows(memberships: readonly StoredMembership[]) {
  return memberships.map(({ id, teamId, playerId, skill, number }) => ({
    id,
    team_id: teamId,
    player_id: playerId,
    skill,
    number,
  }));
}

async function setAside(transaction: Transaction, memberships: readonly Membership[]): Promise<void> {
  await insertRows(transaction.connection, 'deleted_memberships', membershipRows(memberships));
  await removeMemberships(transaction, memberships);
}

/** A membership whose other end is deleted too waits for that end. One that no longer has room is dropped. */
async function bringBackMemberships(transaction: Transaction, side: Side, other: Side, id: number): Promise<void> {
  const { connection } = transaction;
  const waiting = await connection.prisma.deletedMembership.findMany({
    where: { [side.key]: id },
    orderBy: { id: 'asc' },
  });
  const counts = await countMemberships(
    connection,
    other,
    waiting.map((each) => each[other.key]),
  );
  const settled = waiting.filter((each) => counts.has(each[other.key]));
  const back = settled.filter((each) => (counts.get(each[other.key]) ?? 0) < other.limit).slice(0, side.limit);

  await deleteRows(
    connection,
    'deleted_memberships',
    settled.map((each) => each.id),
  );
  await insertRows(connection, 'memberships', membershipRows(back));
  await touchTeams(
    transaction,
    back.map(({ teamId }) => teamId),
  );
}
