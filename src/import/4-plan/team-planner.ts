// Plans the teams and memberships of one import. It tracks every team's size in memory, so that a row that would pass a
// limit is reported by its line, instead of failing the write of its whole batch.

import { hash } from 'node:crypto';
import { overLimit } from '../../domain/errors.js';
import { tidySpaces } from '../../domain/fold.js';
import { addTo } from '../../domain/groups.js';
import { inChunks } from '../../store/database/chunks.js';
import { MEMBERSHIPS } from '../../store/entities.js';
import { everyTeamWithSize } from '../../store/import-queries.js';
import { fetchChildren, PLAYERS_WITH_MEMBERSHIPS } from '../../store/read/fetch.js';
import type { Connection } from '../../store/store.js';
import type { PlayerRow, RowError, Warning } from '../3-reading/reading.js';
import type { BatchPlan, Ref, TeamRef } from './plan.js';

interface Team extends TeamRef {
  size: number;
}

/** A row's player, with its stored and planned teams. */
export interface Member extends Ref {
  readonly teams: Set<Team>;
}

const MAX_KEY_LENGTH = 40;
const { team: TEAM_END, player: PLAYER_END } = MEMBERSHIPS.belongsTo;
const TOO_MANY_TEAMS = overLimit(PLAYER_END.counted, PLAYER_END.limit).message;

/** A long name is hashed, as an import holds a key for every team. */
export function teamKeyOf(name: string): string {
  const key = tidySpaces(name).toLowerCase();
  return key.length <= MAX_KEY_LENGTH ? key : `\n${hash('sha1', key, 'base64')}`;
}

export class TeamPlanner {
  private readonly byName = new Map<string, Team[]>();
  private readonly byId = new Map<number, Team>();
  private readonly newTeams: Team[] = [];
  private readonly memberships: { team: Team; player: Member }[] = [];

  /** With `skipsOverLimit`, a membership that would pass a limit is left out with a warning, and its row is imported. */
  constructor(
    private readonly connection: Connection,
    private readonly cellsInSheet: ReadonlySet<string>,
    private readonly skipsOverLimit: boolean,
  ) {}

  async load(): Promise<void> {
    for await (const teams of everyTeamWithSize(this.connection)) {
      for (const team of teams) {
        this.byId.set(team.id, team);
        addTo(this.byName, teamKeyOf(team.name), team);
      }
    }
  }

  /** Each player's stored teams. If the teams were not loaded, each has an empty name. */
  async fetchTeamsOf(playerIds: readonly number[]): Promise<Map<number, Team[]>> {
    const teamOf = ({ teamId: id }: { teamId: number }): Team => this.byId.get(id) ?? { id, name: '', size: 0 };
    const chunks = await inChunks(
      playerIds,
      (ids) => fetchChildren(this.connection, PLAYER_END, ids),
      PLAYERS_WITH_MEMBERSHIPS,
    );
    return new Map(chunks.flatMap((chunk) => [...chunk].map(([id, memberships]) => [id, memberships.map(teamOf)])));
  }

  /** Plans the memberships that a row names, or none of them if it returns an error. */
  join(member: Member, { teams: cells }: PlayerRow): { error?: Omit<RowError, 'line'>; warnings?: Warning[] } {
    if (!cells) return {};
    const names = cells.value.flatMap((cell) => this.namesIn(cell));
    for (const name of names) {
      const { message, isOverLimit } = this.validate(member, name) ?? {};
      if (!message || (isOverLimit && this.skipsOverLimit)) continue;
      const { column } = cells;
      return { error: { column, value: name, message, cause: message, isListedOnce: true, isAdoptable: isOverLimit } };
    }
    const warnings: Warning[] = [];
    for (const name of names) {
      const problem = this.validate(member, name);
      if (problem) warnings.push({ message: `${problem.message}. Imported without that team` });
      else this.addMembership(member, name);
    }
    return { warnings };
  }

  /** Returns and clears what has been planned since the last call. */
  flushPendingMemberships(): Pick<BatchPlan, 'newTeams' | 'memberships'> {
    return { newTeams: this.newTeams.splice(0), memberships: this.memberships.splice(0) };
  }

  /** `Firsts, Veterans` is two teams if each is a team by itself, stored or in the sheet, and no team has the whole name. */
  private namesIn(cell: string): string[] {
    const parts = cell
      .split(/[,;|/]/)
      .map((part) => part.trim())
      .filter(Boolean);
    const isTeam = (part: string): boolean => this.named(part).length > 0 || this.cellsInSheet.has(teamKeyOf(part));
    return parts.length > 1 && this.named(cell).length === 0 && parts.every(isTeam) ? parts : [cell];
  }

  private validate(member: Member, name: string): { message: string; isOverLimit?: boolean } | undefined {
    const [team, namesake] = this.candidatesFor(member, name);
    if (team && member.teams.has(team)) return undefined;
    if (namesake) return { message: `More than one team is named ${name}. Rename one of them first.` };
    if (team && team.size >= TEAM_END.limit)
      return {
        message: `Too many players on the team ${team.name}: the limit is ${TEAM_END.limit}`,
        isOverLimit: true,
      };
    return member.teams.size >= PLAYER_END.limit ? { message: TOO_MANY_TEAMS, isOverLimit: true } : undefined;
  }

  private addMembership(player: Member, name: string): void {
    let [team] = this.candidatesFor(player, name);
    if (!team) {
      team = { id: undefined, name, size: 0 };
      this.byName.set(teamKeyOf(name), [team]);
      this.newTeams.push(team);
    }
    if (player.teams.has(team)) return;
    team.size++;
    player.teams.add(team);
    this.memberships.push({ team, player });
  }

  /** The teams with this name in any letter case. */
  private named(name: string): readonly Team[] {
    return this.byName.get(teamKeyOf(name)) ?? [];
  }

  /** Prefers teams with exactly this name, and among those one that the member is on already. */
  private candidatesFor(member: Member, name: string): readonly Team[] {
    const alike = this.named(name);
    const exact = alike.filter((each) => tidySpaces(each.name) === name);
    const candidates = exact.length > 0 ? exact : alike;
    const own = candidates.find((each) => member.teams.has(each));
    return own ? [own] : candidates;
  }
}
