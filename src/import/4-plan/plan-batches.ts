// Stage 4, the plan: matches each row with a stored player, validates it against the roster, and decides what it changes.
// It only reads the database, and needs no result from stage 5, so a dry run is the plan alone.

import { fetchLastIds } from '../../store/import-queries.js';
import { reviewRoster, reviewTeams } from './absentees.js';
import { ListedPlayers } from './listed-players.js';
import { matchByName } from './match-by-name.js';
import { Newcomers } from './newcomers.js';
import { type BatchPlan, NO_CHANGES, type PlanContext } from './plan.js';
import type { Prescan } from './prescan.js';
import { RowPlanner } from './row-planner.js';
import { TeamPlanner } from './team-planner.js';

export async function* planBatches(
  given: Omit<PlanContext, 'lastPlayerId' | 'lastMembershipId'>,
  { names, teamCells }: Prescan,
): AsyncGenerator<BatchPlan> {
  const context = { ...given, ...(await fetchLastIds(given.connection)) };
  const { reading } = context;
  const teams = new TeamPlanner(context, teamCells);
  if (reading.hasTeams) await teams.load();
  if (names) await matchByName(context, teams, names);

  const listed = new ListedPlayers(reading.isMatchedByName);
  const newcomers = new Newcomers(context);
  const rows = new RowPlanner(context, teams, listed, names?.matches);
  await rows.findDuplicatedLines();
  for await (const batch of reading.batches()) {
    const plan = await rows.planBatch(batch);
    await newcomers.add(plan.creations);
    yield plan;
  }

  await newcomers.review(listed);
  if (teams.named.size === 0) return reviewRoster(context, listed);
  for await (const removals of reviewTeams(context, listed, teams)) yield { ...NO_CHANGES, removals };
  yield { ...NO_CHANGES, memberships: teams.admitWaiting() };
}
