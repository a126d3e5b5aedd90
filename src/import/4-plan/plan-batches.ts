// Stores a reading of a sheet, a batch of rows at a time, and accounts for every row.

import type { Player } from '../../domain/entities.js';
import { quote } from '../../domain/errors.js';
import { fold, tidySpaces } from '../../domain/fold.js';
import { parseId } from '../../domain/ids.js';
import { applyPatch, NEEDS_A_SKILL, type PlayerDraft } from '../../domain/player-input.js';
import { isSameSport } from '../../domain/sport/change.js';
import { forEachYielding } from '../../runtime/event-loop.js';
import { PLAYERS } from '../../store/read/collections.js';
import { fetchByIds, fetchNameKeys } from '../../store/read/fetch.js';
import { createPlayers, updatePlayers } from '../../store/write/bulk-players.js';
import { changeSport } from '../../store/write/sport.js';
import type { Transaction } from '../../store/write/transaction.js';
import type { ImportRow, Objection, PlayerRow, Reading } from '../3-reading/reading.js';
import { Account } from '../report-builder.js';
import { IdSet } from './id-set.js';
import { matchByName } from './match-by-name.js';
import type { RowMatch } from './name-index.js';
import type { RowSurvey } from './prescan.js';
import { ImportedTeams, type Joiner } from './team-planner.js';

/** A smaller import is told to subscribers player by player. */
const BULK = 1_000;

type RowObjection = Omit<Objection, 'line'>;

/** A good row, and what it will do. */
interface Step {
  readonly row: PlayerRow;
  readonly member: Joiner;
  readonly before: Player | undefined;
  readonly after: PlayerDraft;
}

export async function storeReading(
  transaction: Transaction,
  reading: Reading,
  { people, teamCells }: RowSurvey,
  onProgress?: (rows: number) => void,
): Promise<Account> {
  const { connection, sport } = transaction;
  const account = new Account(reading, sport);
  if (!isSameSport(sport, reading.sport)) await changeSport(transaction, reading.sport);
  await transaction.prepareForBulk();
  const teams = await ImportedTeams.load(transaction, reading, teamCells);
  const lastId = (await connection.prisma.player.aggregate({ _max: { id: true } }))._max.id ?? 0;
  const targets = people && (await matchByName(connection, reading, teams, people));
  const importer = new Importer(transaction, reading, account, teams, targets, lastId);
  await importer.findRepeatedLines();

  let count = 0;
  for await (const batch of reading.batches()) {
    await importer.write(batch);
    count += batch.length;
    if (count >= BULK) onProgress?.(count);
  }
  if (count > BULK) transaction.recordBulk();
  return account;
}

class Importer {
  private readonly updatedIds = new IdSet();
  /** By line, the players of the rows that later rows repeat. Undefined until such a row has proved good. */
  private readonly repeated = new Map<number, Joiner | undefined>();

  /** An id in the file never means a player that the same file has just created, whose id is past `lastId`. */
  constructor(
    private readonly transaction: Transaction,
    private readonly reading: Reading,
    private readonly account: Account,
    private readonly teams: ImportedTeams,
    private readonly targets: ReadonlyMap<number, RowMatch> | undefined,
    private readonly lastId: number,
  ) {}

  findRepeatedLines(): Promise<void> {
    return forEachYielding(this.targets?.values() ?? [], (target) => {
      if ('sameAsLine' in target) this.repeated.set(target.sameAsLine, undefined);
    });
  }

  async write(batch: readonly ImportRow[]): Promise<void> {
    const { transaction, account, teams } = this;
    const { connection } = transaction;
    const rows = batch.filter((row) => row.kind === 'player');
    const stored = await fetchByIds(
      connection,
      PLAYERS,
      rows.flatMap((row) => this.idOf(row) ?? []),
    );
    const memberships = rows.some((row) => row.teams) ? await teams.membershipsOf([...stored.keys()]) : undefined;

    const steps: Step[] = [];
    await forEachYielding(batch, (row) => {
      account.read(row);
      if (row.kind !== 'player') return;
      const before = stored.get(this.idOf(row) ?? 0);
      const fault = this.plan(row, before, teams.memberOf(before?.id, memberships?.get(before?.id ?? 0)), steps);
      if (fault) account.reject([{ line: row.line, ...fault }]);
    });

    const creations = steps.filter(({ before }) => !before);
    const edits = steps.flatMap(({ before, ...step }) => (before ? { ...step, before } : []));
    const taken = await this.namesTaken(creations);
    const ids = await createPlayers(
      transaction,
      creations.map(({ after }) => after),
    );
    creations.forEach(({ row, after, member }, index) => {
      member.id = ids[index];
      account.created(row, after, taken.size > 0 && taken.has(fold(after.name)));
    });
    const changed = new Set(await updatePlayers(transaction, edits));
    for (const { row, before, after } of edits) account.edited(row, before, after, changed.has(before.id));

    const added = await teams.keepPromises();
    account.report.teamsCreated += added.teams;
    account.report.membershipsAdded += added.memberships;
  }

  private idOf({ line, id }: PlayerRow): number | undefined {
    const target = this.targets?.get(line);
    if (this.targets) return target && 'id' in target ? target.id : undefined;
    const given = id && parseId(id.value);
    return given && given <= this.lastId ? given : undefined;
  }

  /** Adds the row's step to `steps`, or says why it has none. */
  private plan(row: PlayerRow, before: Player | undefined, member: Joiner, steps: Step[]): RowObjection | undefined {
    const target = this.targets?.get(row.line);
    if (target && 'sameAsLine' in target) return this.planRepeat(row, target.sameAsLine);
    if (target && 'ambiguousAmong' in target) {
      const message = `${row.name} could be the player with the id ${target.ambiguousAmong.join(' or ')}, or a namesake. Tell them apart by team or position, or rename one.`;
      return { message, value: row.name, cause: 'ambiguous name' };
    }
    const idFault = this.targets ? undefined : this.checkId(row, before);
    if (idFault) return idFault;

    const after = this.patched(row, before, target !== undefined && !target.isById);
    const fault = this.checkWhole(after, before) ?? this.join(row, member);
    if (fault) return fault;
    if (before && !this.targets) this.account.compareNames(row, before.name);
    steps.push({ row, member, before, after });
    if (this.repeated.has(row.line)) this.repeated.set(row.line, member);
    return undefined;
  }

  private planRepeat(row: PlayerRow, line: number): RowObjection | undefined {
    const member = this.repeated.get(line);
    if (!member) return { message: `The row repeats line ${line}, which has a fault.`, cause: 'repeats a bad row' };
    this.account.remark(row.line, {
      what: "Taken as an earlier row's player, as only the team can differ",
      value: row.name,
    });
    return this.join(row, member);
  }

  private checkId(row: PlayerRow, before: Player | undefined): RowObjection | undefined {
    const { id } = row;
    if (!id) return undefined;
    if (!before) {
      const value = quote(id.value);
      const message = `No player has the id ${value}. If these ids are not Teamsheet's, use --ignore-ids to add the rows as new players.`;
      return { ...id, value, message, cause: 'unknown id', isAdoptable: true };
    }
    if (!this.updatedIds.add(before.id))
      return { ...id, message: `The id ${id.value} is on an earlier row too.`, cause: 'repeated id' };
    return undefined;
  }

  /** A name that only found its player, or that differs only in its spacing, stays as it is stored. */
  private patched({ patch }: PlayerRow, before: Player | undefined, isByName: boolean): PlayerDraft {
    if (!before) return applyPatch(undefined, { ...this.reading.defaults, ...patch });
    const keepsName = (isByName && !this.reading.mayRename) || patch.name === tidySpaces(before.name);
    return applyPatch(before, keepsName ? { ...patch, name: before.name } : patch);
  }

  private checkWhole(after: PlayerDraft, before: Player | undefined): RowObjection | undefined {
    if (after.position === undefined)
      return {
        message: `Missing value for position. ${after.name} is new here, and needs one.`,
        cause: 'no position',
        isAdoptable: true,
      };
    if (after.skills.length > 0 || this.transaction.sport.allowUnrated) return undefined;
    const message = `${before ? 'The row would remove every skill' : 'No skill has a value'}. ${NEEDS_A_SKILL}`;
    return { message, cause: 'no skill', isAdoptable: true };
  }

  private join({ line, teams: cells }: PlayerRow, member: Joiner): RowObjection | undefined {
    const { teams, reading, account } = this;
    if (!cells) return undefined;
    const names = cells.value.flatMap((cell) => teams.namesIn(cell));

    for (const name of names) {
      const refusal = teams.refusalOf(member, name);
      if (!refusal || (refusal.isFull && reading.isAdopting)) continue;
      const { message, isFull } = refusal;
      return { column: cells.column, value: name, message, cause: message, isListedOnce: true, isAdoptable: isFull };
    }
    for (const name of names) {
      const refusal = teams.refusalOf(member, name);
      if (refusal) account.remark(line, { what: `${refusal.message}. Imported without that team` });
      else teams.promise(member, name);
    }
    return undefined;
  }

  /** Which of the new players' names the roster had before the import. Matching by name has seen to that already. */
  private async namesTaken(creations: readonly Step[]): Promise<ReadonlySet<string>> {
    if (this.targets || this.lastId === 0 || creations.length === 0) return new Set();
    const keys = creations.map(({ after }) => fold(after.name));
    return fetchNameKeys(this.transaction.connection, this.transaction.sport, keys, this.lastId);
  }
}
