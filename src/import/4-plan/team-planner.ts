// The teams of one import. A row's memberships are checked and reserved first, and written once its player has an id.

import { hash } from 'node:crypto';
import type { Membership } from '../../domain/entities.js';
import { tidySpaces } from '../../domain/fold.js';
import { addTo } from '../../domain/groups.js';
import { LIMITS } from '../../domain/limits.js';
import { inChunks } from '../../store/database/chunks.js';
import { everyRow, fetchMembershipsOf, PLAYERS_WITH_MEMBERSHIPS } from '../../store/read/fetch.js';
import { rowShape } from '../../store/read/shapes.js';
import { addMemberships, countMemberships, TEAM_END } from '../../store/write/memberships.js';
import { createTeams } from '../../store/write/teams.js';
import type { Transaction } from '../../store/write/transaction.js';
import type { Reading } from '../3-reading/reading.js';

interface Squad {
  id: number | undefined;
  readonly name: string;
  size: number;
}

/** A row's player, who has no id until its batch is written. */
export interface Joiner {
  id: number | undefined;
  readonly squads: Set<Squad>;
}

export interface TeamRefusal {
  readonly message: string;
  readonly isFull?: boolean;
}

const MEMBERSHIPS_AT_ONCE = 2_000;
const LONGEST_KEY = 40;

/** Short however long the name is, as an import holds one for every team. */
export function teamKeyOf(name: string): string {
  const key = tidySpaces(name).toLowerCase();
  return key.length <= LONGEST_KEY ? key : `\n${hash('sha1', key, 'base64')}`;
}

export function namesTeams({ columns }: Reading): boolean {
  return columns.some(({ readAs }) => readAs === 'team' || readAs === 'teams');
}

export class ImportedTeams {
  private readonly byName = new Map<string, Squad[]>();
  private readonly byId = new Map<number, Squad>();
  private promised: { readonly squad: Squad; readonly member: Joiner }[] = [];

  private constructor(
    private readonly transaction: Transaction,
    private readonly cellsInSheet: ReadonlySet<string>,
  ) {}

  static async load(
    transaction: Transaction,
    reading: Reading,
    cellsInSheet: ReadonlySet<string>,
  ): Promise<ImportedTeams> {
    const { connection } = transaction;
    const teams = new ImportedTeams(transaction, cellsInSheet);
    if (!namesTeams(reading)) return teams;
    for await (const rows of everyRow(connection, { table: 'teams', shape: rowShape('teams') })) {
      const sizes = await countMemberships(
        connection,
        TEAM_END,
        rows.map(({ id }) => id),
      );
      for (const { id, name } of rows) {
        const squad = { id, name, size: sizes.get(id) ?? 0 };
        teams.byId.set(id, squad);
        addTo(teams.byName, teamKeyOf(name), squad);
      }
    }
    return teams;
  }

  async membershipsOf(playerIds: readonly number[]): Promise<Map<number, Membership[]>> {
    const { connection } = this.transaction;
    const chunks = await inChunks(playerIds, (ids) => fetchMembershipsOf(connection, ids), PLAYERS_WITH_MEMBERSHIPS);
    return new Map(chunks.flatMap((memberships) => [...memberships]));
  }

  nameOf(id: number): string {
    return this.byId.get(id)?.name ?? '';
  }

  memberOf(id: number | undefined, memberships: readonly Membership[] = []): Joiner {
    return { id, squads: new Set(memberships.flatMap(({ teamId }) => this.byId.get(teamId) ?? [])) };
  }

  /** `Firsts, Veterans` is two teams if each is a team by itself, here or in the sheet, and no team has the whole name. */
  namesIn(cell: string): string[] {
    const parts = cell
      .split(/[,;|/]/)
      .map((part) => part.trim())
      .filter(Boolean);
    if (parts.length < 2 || this.named(cell).length > 0) return [cell];
    for (const part of parts)
      if (this.named(part).length === 0 && !this.cellsInSheet.has(teamKeyOf(part))) return [cell];
    return parts;
  }

  /** Why the member cannot be on the team of this name, if it cannot. A team is found in any letter case. */
  refusalOf(member: Joiner, name: string): TeamRefusal | undefined {
    const [squad, rival] = this.candidatesFor(member, name);
    if (squad && member.squads.has(squad)) return undefined;
    if (rival) return { message: `More than one team is named ${name}. Rename one of them first.` };
    if (squad && squad.size >= LIMITS.playersOnTeam)
      return {
        message: `Too many players on the team ${squad.name}: the limit is ${LIMITS.playersOnTeam}`,
        isFull: true,
      };
    if (member.squads.size >= LIMITS.teamsPerPlayer)
      return { message: `Too many teams for a player: the limit is ${LIMITS.teamsPerPlayer}`, isFull: true };
    return undefined;
  }

  promise(member: Joiner, name: string): void {
    if (this.named(name).length === 0) this.byName.set(teamKeyOf(name), [{ id: undefined, name, size: 0 }]);
    const [squad] = this.candidatesFor(member, name);
    if (!squad || member.squads.has(squad)) return;
    squad.size++;
    member.squads.add(squad);
    this.promised.push({ squad, member });
  }

  async keepPromises(): Promise<{ teams: number; memberships: number }> {
    const { promised, transaction } = this;
    this.promised = [];
    const fresh = [...new Set(promised.map(({ squad }) => squad))].filter(({ id }) => id === undefined);
    const ids = await createTeams(
      transaction,
      fresh.map(({ name }) => name),
    );
    for (const [index, id] of ids.entries()) this.byId.set(id, Object.assign(fresh[index] as Squad, { id }));
    const memberships = promised.map(({ squad, member }) => ({
      teamId: squad.id as number,
      playerId: member.id as number,
    }));
    await inChunks(memberships, (some) => addMemberships(transaction, some, ['team']), MEMBERSHIPS_AT_ONCE);
    return { teams: fresh.length, memberships: memberships.length };
  }

  private named(name: string): readonly Squad[] {
    return this.byName.get(teamKeyOf(name)) ?? [];
  }

  /** Those of just this name, if there are any. Of several, one that the member is on already is the one meant. */
  private candidatesFor(member: Joiner, name: string): readonly Squad[] {
    const alike = this.named(name);
    const exact = alike.filter((each) => tidySpaces(each.name) === name);
    const candidates = exact.length > 0 ? exact : alike;
    const own = candidates.find((each) => member.squads.has(each));
    return own ? [own] : candidates;
  }
}
