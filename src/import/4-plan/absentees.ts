// Finds who is not in a sheet, or is no longer listed under one of its teams, once every row has been planned.

import { counted } from '../../domain/counted.js';
import { forEachYielding } from '../../runtime/event-loop.js';
import { MEMBERSHIPS } from '../../store/entities.js';
import { everyPlayerName } from '../../store/import-queries.js';
import { fetchChildren, fetchPlayerNames } from '../../store/read/fetch.js';
import { answer } from '../3-reading/question.js';
import { IdSet } from './id-set.js';
import type { ListedPlayers } from './listed-players.js';
import { addIfRoom, type BatchPlan, type Findings, type PlanContext } from './plan.js';
import type { TeamPlanner } from './team-planner.js';

const TEAMS_AT_ONCE = 25;

function addMissing({ findings }: PlanContext, id: number, name: string): void {
  findings.missingCount++;
  addIfRoom(findings.missing, () => ({ id, name }));
}

/** For a sheet that names no team. */
export async function reviewRoster(context: PlanContext, listed: ListedPlayers): Promise<void> {
  for await (const players of everyPlayerName(context.connection, context.lastPlayerId))
    await forEachYielding(players, ({ id, name }) => listed.isAbsent(id, name) && addMissing(context, id, name));
}

/** For a sheet that names teams. It yields the memberships that `--sync-teams` removes, a few teams at a time. */
export async function* reviewTeams(
  context: PlanContext,
  listed: ListedPlayers,
  planner: TeamPlanner,
): AsyncGenerator<BatchPlan['removals']> {
  const { connection, choices, findings, lastMembershipId } = context;
  const teams = [...planner.named].filter(({ id }) => id !== undefined);
  const [missing, moved] = [new IdSet(), new Set<number>()];
  const lingering = { count: 0, first: '' };

  for (let start = 0; start < teams.length; start += TEAMS_AT_ONCE) {
    const some = teams.slice(start, start + TEAMS_AT_ONCE);
    const teamIds = some.map(({ id }) => Number(id));
    const memberships = await fetchChildren(connection, MEMBERSHIPS.belongsTo.team, teamIds);
    const unlisted = some.flatMap((team) =>
      (memberships.get(Number(team.id)) ?? [])
        .filter(({ id }) => id <= lastMembershipId && !planner.confirmed.has(id))
        .map((before) => ({ before, team })),
    );
    const playerIds = unlisted.map(({ before }) => before.playerId);
    const names = await fetchPlayerNames(connection, playerIds);
    const nameOf = (id: number): string => String(listed.newNames.get(id) ?? names.get(id));
    const stale = unlisted
      .map((each) => ({ ...each, name: nameOf(each.before.playerId) }))
      .filter(({ before: { playerId }, name }) => listed.imported.has(playerId) || !listed.isLeftOut(playerId, name));

    for (const { before, team, name } of stale) {
      const id = before.playerId;
      if (!listed.imported.has(id) && missing.add(id)) addMissing(context, id, name);
      const joined = planner.joined.get(id);
      if (!joined && listed.imported.has(id) && lingering.count++ === 0) lingering.first = `${name} on ${team.name}`;
      if (!joined) continue;
      if (!moved.has(id))
        addIfRoom(findings.moved, () => ({ line: joined.line, id, name, from: [], to: joined.teams }));
      findings.moved.find((move) => move.id === id)?.from.push(team.name);
      moved.add(id);
    }
    if (!choices.syncTeams) continue;
    for (const { team } of stale) team.size--;
    yield stale;
  }

  findings.moved.sort((a, b) => a.line - b.line);
  if (choices.syncTeams) return;
  askAboutMoves(findings, moved.size);
  if (lingering.count === 0) return;
  findings.notices.push(
    `Kept ${counted(lingering.count, 'membership')} that the sheet does not list, such as ${lingering.first}. To remove them, use --sync-teams.`,
  );
}

function askAboutMoves(findings: Findings, count: number): void {
  const [first] = findings.moved;
  if (!first) return;
  const others =
    count > 1 ? `, and ${counted(count - 1, 'other player is', 'other players are')} on two teams too` : '';
  findings.questions.push({
    kind: 'team-move',
    message: `${first.name} joins ${first.to.join(' and ')} but stays on ${first.from.join(' and ')}${others}. Should each team hold just its rows?`,
    answers: [answer('Yes, remove the others from it', ['sync-teams'])],
  });
}
