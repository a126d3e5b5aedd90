import type { Team } from '../../domain/entities.js';
import { fold } from '../../domain/fold.js';
import { sql } from '../database/sql.js';
import { insertNewRows } from '../database/tables.js';
import type { Transaction } from './transaction.js';

/** Returns the new ids, in order. */
export async function insertTeams(transaction: Transaction, names: readonly string[]): Promise<number[]> {
  const { connection, now } = transaction;
  const rows = names.map((name) => ({ name, name_key: fold(name), version: 1, created_at: now, updated_at: now }));
  const ids = await insertNewRows(connection, 'teams', rows);
  for (const id of ids) transaction.record('team', id, 'CREATED');
  return ids;
}

export async function renameTeam(transaction: Transaction, team: Team, name: string): Promise<void> {
  if (name === team.name) return;
  await transaction.connection.prisma.team.updateMany({ where: { id: team.id }, data: { name, nameKey: fold(name) } });
  await touchTeams(transaction, [team.id]);
}

/** Raises the versions of teams that have changed, or whose memberships have. */
export async function touchTeams(transaction: Transaction, ids: readonly number[]): Promise<void> {
  const { connection, now } = transaction;
  const untouched = [...new Set(ids)].filter((id) => transaction.record('team', id, 'UPDATED'));
  if (untouched.length === 0) return;
  const where = connection.dialect.lookUp('id', untouched);
  await connection.run(sql`UPDATE teams SET version = version + 1, updated_at = ${now} WHERE ${where}`);
}
