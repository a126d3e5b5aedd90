// Plans the teams and memberships of one import. It tracks every team's size in memory, so that a row that would pass a
// limit is reported by its line, instead of failing the write of its whole batch. A sheet's teams are squads:
// saved line-ups and sides only count towards a player's limit.

import { hash } from 'node:crypto';
import { SQUAD } from '../../domain/attributes.js';
import type { Membership } from '../../domain/entities.js';
import { overLimit } from '../../domain/errors.js';
import { tidySpaces } from '../../domain/fold.js';
import { addTo } from '../../domain/groups.js';
import { inChunks } from '../../store/database/chunks.js';
import { MEMBERSHIPS } from '../../store/entities.js';
import { everyTeamWithSize } from '../../store/import-queries.js';
import { fetchChildren, PLAYERS_WITH_MEMBERSHIPS } from '../../store/read/fetch.js';
import type { PlayerRow, RowError, Warning } from '../3-reading/reading.js';
import { IdSet } from './id-set.js';
import { addIfRoom, type BatchPlan, type MembershipPlan, type PlanContext, type PlayerRef, type Ref } from './plan.js';
import { wordsOf } from './resemblance.js';

interface Team extends Ref {
  size: number;
  /** Under `--sync-teams`, those who join once the team's leavers have made room. */
  waiting?: MembershipPlan[];
}

/** A row's player, with its stored memberships, and its planned teams, which have none yet. */
export interface Member extends PlayerRef {
  readonly teams: Map<Team, Membership | undefined>;
}

const MAX_KEY_LENGTH = 40;
const { team: TEAM_END, player: PLAYER_END } = MEMBERSHIPS.belongsTo;
const TOO_MANY_TEAMS = overLimit(PLAYER_END.counted, PLAYER_END.limit).message;

function tooManyPlayers(team: string): string {
  return `Too many players on the team ${team}: the limit is ${TEAM_END.limit}`;
}

/** A long name is hashed, as an import holds a key for every team. */
export function teamKeyOf(name: string): string {
  const key = tidySpaces(name).toLowerCase();
  return key.length <= MAX_KEY_LENGTH ? key : `\n${hash('sha1', key, 'base64')}`;
}

/** Equal for `Reds`, `Red` and `Reds.`, which are probably one team. */
function looseKeyOf(name: string): string {
  return teamKeyOf(
    wordsOf(name)
      .join('')
      .replace(/(?<=\D{3})s$/, '') || name,
  );
}

export class TeamPlanner {
  /** The teams that the rows have named so far. */
  readonly named = new Set<Team>();
  /** The ids of the stored memberships that a row has named. */
  readonly confirmed = new IdSet();
  /** The teams that stored players join, by the player's id, if they are on another already. */
  readonly joined = new Map<number, { line: number; teams: string[] }>();
  private readonly byName = new Map<string, Team[]>();
  private readonly byLooseKey = new Map<string, Team>();
  private readonly byId = new Map<number, Team>();
  /** The keys of the line-ups' and sides' names. */
  private readonly notSquads = new Set<string>();
  private readonly newTeams: Team[] = [];
  private readonly memberships: MembershipPlan[] = [];
  private readonly renumberings: BatchPlan['renumberings'][number][] = [];

  constructor(
    private readonly context: PlanContext,
    private readonly cellsInSheet: ReadonlySet<string>,
  ) {}

  async load(): Promise<void> {
    for await (const teams of everyTeamWithSize(this.context.connection)) {
      for (const { kind, ...team } of teams) {
        this.byId.set(team.id, team);
        if (kind !== SQUAD) {
          this.notSquads.add(teamKeyOf(team.name));
          continue;
        }
        this.byLooseKey.set(looseKeyOf(team.name), team);
        addTo(this.byName, teamKeyOf(team.name), team);
      }
    }
  }

  /** Each player's stored memberships, by team. If the teams were not loaded, each has an empty name. */
  async fetchMembershipsOf(playerIds: readonly number[], relation = PLAYER_END): Promise<Map<number, Member['teams']>> {
    const byTeam = (memberships: Membership[]): Member['teams'] =>
      new Map(memberships.map((each) => [this.byId.get(each.teamId) ?? { id: each.teamId, name: '', size: 0 }, each]));
    const chunks = await inChunks(
      playerIds,
      (ids) => fetchChildren(this.context.connection, relation, ids),
      PLAYERS_WITH_MEMBERSHIPS,
    );
    return new Map(chunks.flatMap((chunk) => [...chunk].map(([id, memberships]) => [id, byTeam(memberships)])));
  }

  /**
   * Plans the memberships that a row names, or none of them if it returns an error. Under `--adopt`, one that would pass
   * a limit is left out with a warning instead.
   */
  join(member: Member, { teams: cells, number }: PlayerRow): { error?: Omit<RowError, 'line'>; warnings?: Warning[] } {
    if (!cells)
      return { warnings: number == null ? [] : [{ message: 'Left out a shirt number, as its row has no team' }] };
    const names = cells.value.flatMap((cell) => this.namesIn(cell));
    for (const name of names) {
      const { message, isOverLimit } = this.validate(member, name) ?? {};
      if (!message || (isOverLimit && this.context.reading.isAdopting)) continue;
      const { column } = cells;
      return { error: { column, value: name, message, cause: message, isListedOnce: true, isAdoptable: isOverLimit } };
    }
    const warnings: Warning[] = [];
    for (const name of names) {
      const problem = this.validate(member, name);
      if (problem) warnings.push({ message: `${problem.message}. Imported without that team` });
      else this.addMembership(member, name, number);
    }
    return { warnings };
  }

  /** Returns and clears what has been planned since the last call. */
  flushPendingMemberships(): Pick<BatchPlan, 'newTeams' | 'memberships' | 'renumberings'> {
    const { newTeams, memberships, renumberings } = this;
    return { newTeams: newTeams.splice(0), memberships: memberships.splice(0), renumberings: renumberings.splice(0) };
  }

  /** The memberships that were waiting for room. Call it after the removals. */
  admitWaiting(): MembershipPlan[] {
    return [...this.named].flatMap(({ name, size, waiting = [] }) => {
      const lines = waiting.splice(TEAM_END.limit - size).map(({ player }) => player.line);
      const notice = `${tooManyPlayers(name)}. Imported without that team: line ${lines.join(', ')}.`;
      if (lines.length > 0) addIfRoom(this.context.findings.notices, () => notice);
      return waiting;
    });
  }

  /** `Firsts, Veterans` is two teams if each is a team by itself, stored or in the sheet, and no team has the whole name. */
  private namesIn(cell: string): string[] {
    if (cell === this.context.choices.team) return [cell];
    const parts = cell
      .split(/[,;|/]/)
      .map((part) => part.trim())
      .filter(Boolean);
    const isTeam = (part: string): boolean => this.withName(part).length > 0 || this.cellsInSheet.has(teamKeyOf(part));
    return parts.length > 1 && this.withName(cell).length === 0 && parts.every(isTeam) ? parts : [cell];
  }

  private validate(member: Member, name: string): { message: string; isOverLimit?: boolean } | undefined {
    const [team, namesake] = this.candidatesFor(member, name);
    if (team && member.teams.has(team)) return undefined;
    if (namesake) return { message: `More than one team is named ${name}. Rename one of them first.` };
    const mayWait = this.context.choices.syncTeams && team?.id && (team.waiting?.length ?? 0) < TEAM_END.limit;
    if (team && team.size >= TEAM_END.limit && !mayWait)
      return { message: tooManyPlayers(team.name), isOverLimit: true };
    return member.teams.size >= PLAYER_END.limit ? { message: TOO_MANY_TEAMS, isOverLimit: true } : undefined;
  }

  private addMembership(player: Member, name: string, number: number | null | undefined): void {
    const team = this.candidatesFor(player, name)[0] ?? this.addTeam(name);
    const before = player.teams.get(team);
    this.named.add(team);
    if (before && this.confirmed.add(before.id) && number !== undefined && number !== before.number)
      this.renumberings.push({ team, player, number, before });
    if (player.teams.has(team)) return;

    if (player.id && [...player.teams.values()].some(Boolean)) {
      const { line, teams } = this.joined.get(player.id) ?? { line: player.line, teams: [] };
      this.joined.set(player.id, { line, teams: teams.concat(team.name) });
    }
    player.teams.set(team, undefined);
    const membership = { team, player, number: number ?? null };
    if (team.size >= TEAM_END.limit) {
      team.waiting = [...(team.waiting ?? []), membership];
      return;
    }
    team.size++;
    this.memberships.push(membership);
  }

  private addTeam(name: string): Team {
    const team = { id: undefined, name, size: 0 };
    const alike = this.byLooseKey.get(looseKeyOf(name));
    const notice = `"${name}" and "${alike?.name}" are two teams here. If they are one, spell them alike in the sheet.`;
    if (alike) addIfRoom(this.context.findings.notices, () => notice);
    else this.byLooseKey.set(looseKeyOf(name), team);
    if (this.notSquads.has(teamKeyOf(name)))
      addIfRoom(
        this.context.findings.notices,
        () => `"${name}" is a new squad. The saved line-up or side of that name stays as it is.`,
      );
    this.byName.set(teamKeyOf(name), [team]);
    this.newTeams.push(team);
    return team;
  }

  /** The teams with this name in any letter case. */
  private withName(name: string): readonly Team[] {
    return this.byName.get(teamKeyOf(name)) ?? [];
  }

  /** Prefers teams with exactly this name, and among those one that the member is on already. */
  private candidatesFor(member: Member, name: string): readonly Team[] {
    const alike = this.withName(name);
    const exact = alike.filter((each) => tidySpaces(each.name) === name);
    const candidates = exact.length > 0 ? exact : alike;
    const own = candidates.find((each) => member.teams.has(each));
    return own ? [own] : candidates;
  }
}
