// Stage 4, the plan: matches each row with a stored player, validates it against the roster, and decides what it changes.
// It only reads the database, and needs no result from stage 5.

import type { Player } from '../../domain/entities.js';
import { quote } from '../../domain/errors.js';
import { fold, tidySpaces } from '../../domain/fold.js';
import { parseId } from '../../domain/ids.js';
import { applyPatch, type PlayerDraft } from '../../domain/player-input.js';
import { forEachYielding } from '../../runtime/event-loop.js';
import { PLAYERS } from '../../store/entities.js';
import { fetchLastPlayerId, fetchNameKeys } from '../../store/import-queries.js';
import { fetchByIds } from '../../store/read/fetch.js';
import type { Connection } from '../../store/store.js';
import {
  missingSkillError,
  type ParsedRow,
  type PlayerRow,
  type Reading,
  type RowError,
  type Warning,
} from '../3-reading/reading.js';
import { IdSet } from './id-set.js';
import { matchByName } from './match-by-name.js';
import type { RowMatch } from './name-index.js';
import type { BatchPlan } from './plan.js';
import type { Prescan } from './prescan.js';
import { type Member, TeamPlanner } from './team-planner.js';

/** A row that duplicates an earlier one has no `after`, as it only adds teams. */
interface RowPlan {
  readonly after?: PlayerDraft;
  readonly error?: Omit<RowError, 'line'>;
  readonly warnings?: readonly Warning[];
}

export async function* planBatches(connection: Connection, reading: Reading, scan: Prescan): AsyncGenerator<BatchPlan> {
  const teams = new TeamPlanner(connection, scan.teamCells, reading.isAdopting);
  if (reading.hasTeams) await teams.load();
  const lastId = await fetchLastPlayerId(connection);
  const matches = scan.names && (await matchByName(connection, reading, teams, scan.names));
  const planner = new Planner(connection, reading, teams, matches, lastId);
  await planner.findDuplicatedLines();
  for await (const batch of reading.batches()) yield planner.planBatch(batch);
}

class Planner {
  private readonly seenIds = new IdSet();
  /** The players of the rows that later rows duplicate, by line. A value is undefined until its row has proved valid. */
  private readonly duplicated = new Map<number, Member | undefined>();

  /** `matches` is undefined when rows are matched by id. Ids above `lastId` are this import's own, and match no row. */
  constructor(
    private readonly connection: Connection,
    private readonly reading: Reading,
    private readonly teams: TeamPlanner,
    private readonly matches: ReadonlyMap<number, RowMatch> | undefined,
    private readonly lastId: number,
  ) {}

  findDuplicatedLines(): Promise<void> {
    return forEachYielding(this.matches?.values() ?? [], (match) => {
      if ('sameAsLine' in match) this.duplicated.set(match.sameAsLine, undefined);
    });
  }

  async planBatch(batch: readonly ParsedRow[]): Promise<BatchPlan> {
    const { connection, teams } = this;
    const playerRows = batch.filter((row) => row.kind === 'player');
    const ids = playerRows.flatMap((row) => this.idOf(row) ?? []);
    const stored = await fetchByIds(connection, PLAYERS, ids);
    const storedTeams = await teams.fetchTeamsOf(playerRows.some((row) => row.teams) ? [...stored.keys()] : []);

    const rows: ParsedRow[] = [];
    const creations: BatchPlan['creations'][number][] = [];
    const updates: BatchPlan['updates'][number][] = [];
    await forEachYielding(batch, (row) => {
      if (row.kind !== 'player') return void rows.push(row);
      const before = stored.get(this.idOf(row) ?? 0);
      const member = { id: before?.id, teams: new Set(before && storedTeams.get(before.id)) };
      const { after, error, warnings } = this.planRow(row, before, member);
      const planned = warnings?.length ? { ...row, warnings: [...(row.warnings ?? []), ...warnings] } : row;
      rows.push(error ? { ...planned, kind: 'invalid', errors: [{ line: row.line, ...error }] } : planned);
      if (after && before) updates.push({ row, before, after });
      else if (after) creations.push({ row, ref: member, after });
    });
    const existingNames = await this.fetchExistingNames(creations);
    return { rows, creations, updates, existingNames, ...teams.flushPendingMemberships() };
  }

  private idOf({ line, id }: PlayerRow): number | undefined {
    const match = this.matches?.get(line);
    if (this.matches) return match && 'id' in match ? match.id : undefined;
    const parsed = id && parseId(id.value);
    return parsed && parsed <= this.lastId ? parsed : undefined;
  }

  private planRow(row: PlayerRow, before: Player | undefined, member: Member): RowPlan {
    const match = this.matches?.get(row.line);
    if (match && 'sameAsLine' in match) return this.planDuplicate(row, match.sameAsLine);
    if (match && 'ambiguousAmong' in match) {
      const message = `${row.name} could be the player with the id ${match.ambiguousAmong.join(' or ')}, or a namesake. Tell them apart by team or position, or rename one.`;
      return { error: { message, value: row.name, cause: 'ambiguous name' } };
    }
    const after = this.patched(row, before, match !== undefined && !match.isById);
    const error = this.validateId(row, before) ?? this.validatePlayer(after, before);
    const joined = error ? { error } : this.teams.join(member, row);
    if (joined.error) return joined;
    if (this.duplicated.has(row.line)) this.duplicated.set(row.line, member);
    return { after, warnings: joined.warnings };
  }

  private planDuplicate(row: PlayerRow, line: number): RowPlan {
    const member = this.duplicated.get(line);
    if (!member)
      return { error: { message: `The row repeats line ${line}, which has a fault.`, cause: 'repeats a bad row' } };
    const warning = { message: "Taken as an earlier row's player, as only the team can differ", value: row.name };
    const { error, warnings = [] } = this.teams.join(member, row);
    return { error, warnings: [warning, ...warnings] };
  }

  private validateId({ id }: PlayerRow, before: Player | undefined): RowPlan['error'] {
    if (!id || this.matches) return undefined;
    if (!before) {
      const value = quote(id.value);
      const message = `No player has the id ${value}. If these ids are not Teamsheet's, use --ignore-ids to add the rows as new players.`;
      return { ...id, value, message, cause: 'unknown id', isAdoptable: true };
    }
    if (this.seenIds.add(before.id)) return undefined;
    return { ...id, message: `The id ${id.value} is on an earlier row too.`, cause: 'repeated id' };
  }

  /** The stored name is kept if the row's name only served to match the player, or differs only in its spacing. */
  private patched({ patch }: PlayerRow, before: Player | undefined, isByName: boolean): PlayerDraft {
    if (!before) return applyPatch(undefined, { ...this.reading.defaults, ...patch });
    const keepsName = (isByName && !this.reading.mayRename) || patch.name === tidySpaces(before.name);
    return applyPatch(before, keepsName ? { ...patch, name: before.name } : patch);
  }

  private validatePlayer(after: PlayerDraft, before: Player | undefined): RowPlan['error'] {
    if (after.position === undefined) {
      const message = `Missing value for position. ${after.name} is new here, and needs one.`;
      return { message, cause: 'no position', isAdoptable: true };
    }
    return after.skills.length > 0 || this.reading.sport.allowUnrated ? undefined : missingSkillError(Boolean(before));
  }

  /** Matching by name has already found any stored player with the same name. */
  private async fetchExistingNames(creations: BatchPlan['creations']): Promise<ReadonlySet<string>> {
    if (this.matches || this.lastId === 0 || creations.length === 0) return new Set();
    const keys = creations.map(({ after }) => fold(after.name));
    return fetchNameKeys(this.connection, this.reading.sport, keys, this.lastId);
  }
}
