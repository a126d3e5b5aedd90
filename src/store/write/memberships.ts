// Writes several memberships at once.

import type { Membership } from '../../domain/entities.js';
import { notFound, overLimit } from '../../domain/errors.js';
import { parseIds } from '../../domain/ids.js';
import { updateRows } from '../database/bulk-rows.js';
import { MEMBERSHIPS } from '../entities.js';
import { countChildren } from '../read/fetch.js';
import { createItems } from './items.js';
import type { Transaction } from './transaction.js';
import { deleteItems } from './undo.js';

/** Replaces a team's players, or a player's teams. `wanted` holds the ids at the other end. The memberships that remain are not changed. */
export async function replaceMemberships(
  transaction: Transaction,
  end: 'team' | 'player',
  owner: { readonly id: number; readonly memberships: readonly Membership[] },
  wanted: readonly string[],
): Promise<void> {
  const otherEnd = end === 'team' ? 'player' : 'team';
  const { [end]: own, [otherEnd]: other } = MEMBERSHIPS.belongsTo;
  const path = [other.parent.table];
  if (new Set(wanted).size > own.limit) throw overLimit(own.counted, own.limit, path);

  const ids = parseIds(wanted);
  const existing = new Set([...(await countChildren(transaction.connection, other, ids)).keys()].map(String));
  const missing = wanted.findIndex((id) => !existing.has(id));
  if (missing >= 0) throw notFound(otherEnd, wanted[missing], [...path, missing]);

  const current = new Set(owner.memberships.map((membership) => membership[`${otherEnd}Id`]));
  const leaving = owner.memberships.filter((membership) => !ids.includes(membership[`${otherEnd}Id`]));
  const joining = ids.filter((id) => !current.has(id)).map((id) => ({ [own.key]: owner.id, [other.key]: id }));
  await deleteItems(transaction, MEMBERSHIPS, leaving);
  await createItems(transaction, MEMBERSHIPS, joining, path);
}

export async function renumberMemberships(
  transaction: Transaction,
  edits: readonly { readonly before: Membership; readonly number: number | null }[],
): Promise<void> {
  const teamIds = edits.map(({ before }) => before.teamId);
  const rows = edits.map(({ before, number }) => ({ id: before.id, number }));
  await transaction.raiseVersions(MEMBERSHIPS.subject, teamIds);
  await updateRows(transaction.connection, 'memberships', rows);
}
