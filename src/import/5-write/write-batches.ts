// Stage 5, the write: applies each batch's plan with the store's bulk functions, and decides nothing.

import { isSameSport } from '../../domain/sport/change.js';
import type { Sport } from '../../domain/sport/sport.js';
import { inChunks } from '../../store/database/chunks.js';
import { MEMBERSHIPS, TEAMS } from '../../store/entities.js';
import { createPlayers, updatePlayers } from '../../store/write/bulk-players.js';
import { createItems } from '../../store/write/items.js';
import { renumberMemberships } from '../../store/write/memberships.js';
import { changeSport } from '../../store/write/sport.js';
import type { Transaction } from '../../store/write/transaction.js';
import { deleteItems } from '../../store/write/undo.js';
import type { BatchPlan, Ref } from '../4-plan/plan.js';

/** This stage does the work of these mutations, so a caller needs their permissions. */
export const IMPORT_MUTATIONS = [
  'createPlayer',
  'updatePlayer',
  'createTeam',
  'createMembership',
  'updateMembership',
  'deleteMembership',
  'updateSport',
];

/** Up to this many rows, subscribers get an event for each player. Above it, they are told to refetch. */
const BULK_ROWS = 1_000;
const MEMBERSHIPS_AT_ONCE = 2_000;

/** Yields each plan once it is written. */
export async function* writeBatches(
  transaction: Transaction,
  sport: Sport,
  plans: AsyncIterable<BatchPlan>,
): AsyncGenerator<BatchPlan> {
  if (!isSameSport(transaction.sport, sport)) await changeSport(transaction, sport);
  await transaction.prepareForBulk();

  // The map is weak, so an id is kept only while the plan can still refer to its player or team.
  const newIds = new WeakMap<Ref, number | undefined>();
  const idOf = (ref: Ref): number => (ref.id ?? newIds.get(ref)) as number;
  let rowCount = 0;
  for await (const plan of plans) {
    const drafts = plan.creations.map(({ after }) => after);
    const playerIds = await createPlayers(transaction, drafts);
    for (const [index, { ref }] of plan.creations.entries()) newIds.set(ref, playerIds[index]);
    const edits = plan.updates.filter(({ isChanged }) => isChanged);
    await updatePlayers(transaction, edits);

    const teams = plan.newTeams.map(({ name }) => ({ name }));
    const teamIds = await createItems(transaction, TEAMS, teams);
    for (const [index, ref] of plan.newTeams.entries()) newIds.set(ref, teamIds[index]);
    await writeMemberships(transaction, plan, idOf);

    rowCount += plan.rows.length;
    if (rowCount > BULK_ROWS) transaction.recordBulk();
    yield plan;
  }
}

async function writeMemberships(transaction: Transaction, plan: BatchPlan, idOf: (ref: Ref) => number): Promise<void> {
  const removed = plan.removals.map(({ before }) => before);
  await deleteItems(transaction, MEMBERSHIPS, removed);
  const added = plan.memberships.map(({ team, player, number }) => ({
    teamId: idOf(team),
    playerId: idOf(player),
    number,
  }));
  await inChunks(added, (some) => createItems(transaction, MEMBERSHIPS, some, ['team']), MEMBERSHIPS_AT_ONCE);
  await renumberMemberships(transaction, plan.renumberings);
}
