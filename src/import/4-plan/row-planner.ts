// Plans one batch of rows at a time: validates each against the roster, and decides what it changes.

import { haveSameAttributes } from '../../domain/attributes.js';
import type { Player } from '../../domain/entities.js';
import { quote } from '../../domain/errors.js';
import { foldCase, tidySpaces } from '../../domain/fold.js';
import { parseId } from '../../domain/ids.js';
import { LIMITS } from '../../domain/limits.js';
import { applyPatch, type PlayerDraft, type PlayerPatch } from '../../domain/player-input.js';
import { valueIn } from '../../domain/ratings.js';
import { forEachYielding } from '../../runtime/event-loop.js';
import { PLAYERS } from '../../store/entities.js';
import { fetchByIds } from '../../store/read/fetch.js';
import { type Answer, answer } from '../3-reading/question.js';
import {
  missingSkillError,
  type ParsedRow,
  type PlayerRow,
  type RowError,
  tagKeyOf,
  type Warning,
} from '../3-reading/reading.js';
import { IdSet } from './id-set.js';
import type { ListedPlayers } from './listed-players.js';
import type { RowMatch } from './name-index.js';
import { addIfRoom, type BatchPlan, NO_CHANGES, type PlanContext } from './plan.js';
import type { Member, TeamPlanner } from './team-planner.js';

/** A row that duplicates an earlier one has no `after`, as it only adds teams. */
interface RowPlan {
  readonly after?: PlayerDraft;
  readonly error?: Omit<RowError, 'line'>;
  readonly warnings?: readonly Warning[];
}

const KEPT_SPELLING = 'Kept the stored spelling of a name (to change it, use --same "NEW NAME=OLD NAME")';
const KEPT_NAME = 'Kept the stored name, as --keep-name says so';
const NO_NAME_TO_KEEP = 'Had no stored name to keep, as the row adds a player';

export class RowPlanner {
  private readonly seenIds = new IdSet();
  private readonly suggestedIds = new IdSet();
  /** The players of the rows that later rows duplicate, by line. A value is undefined until its row has proved valid. */
  private readonly duplicated = new Map<number, Member | undefined>();

  /** `matches` is undefined when rows are matched by id. */
  constructor(
    private readonly context: PlanContext,
    private readonly teams: TeamPlanner,
    private readonly listed: ListedPlayers,
    private readonly matches: ReadonlyMap<number, RowMatch> | undefined,
  ) {}

  findDuplicatedLines(): Promise<void> {
    return forEachYielding(this.matches?.values() ?? [], (match) => {
      if ('sameAsLine' in match) this.duplicated.set(match.sameAsLine, undefined);
    });
  }

  async planBatch(parsed: readonly ParsedRow[]): Promise<BatchPlan> {
    const { context, teams, listed } = this;
    const batch = parsed.map((row) => this.withChoices(row));
    const playerRows = batch.filter((row) => row.kind === 'player');
    const ids = playerRows.flatMap((row) => this.idOf(row) ?? []);
    const stored = await fetchByIds(context.connection, PLAYERS, ids);
    const memberships = await teams.fetchMembershipsOf(context.reading.hasTeams ? [...stored.keys()] : []);

    const rows: ParsedRow[] = [];
    const creations: BatchPlan['creations'][number][] = [];
    const updates: BatchPlan['updates'][number][] = [];
    await forEachYielding(batch, (row) => {
      if (row.kind !== 'player') return void rows.push(row);
      const { line } = row;
      const before = stored.get(this.idOf(row) ?? 0);
      const keptName = context.choices.keptNameLines.has(line) ? before?.name : undefined;
      const name = keptName ?? row.name ?? before?.name ?? '';
      const member = { id: before?.id, line, name, teams: memberships.get(before?.id ?? 0) ?? new Map() };
      const { after, error, warnings } = this.planRow(row, before, member);
      const planned = warnings?.length ? { ...row, warnings: [...(row.warnings ?? []), ...warnings] } : row;
      rows.push(error ? { ...planned, kind: 'invalid', errors: [{ line, ...error }] } : planned);
      if (after && before) updates.push({ row, before, after, isChanged: differ(before, after) });
      else if (after) creations.push({ row, ref: member, after });
      else if (before) listed.leaveOut({ ...row, name: before.name });
    });
    for (const { before, after } of updates) {
      listed.imported.add(before.id);
      if (after.name !== before.name && memberships.get(before.id)?.size) listed.newNames.set(before.id, after.name);
    }
    // A row that only repeats a name says nothing of that name's other players.
    for (const row of rows) if (row.kind !== 'player' && !this.repeatOf(row.line)) listed.leaveOut(row);
    return { ...NO_CHANGES, rows, creations, updates, ...teams.flushPendingMemberships() };
  }

  /** Applies `--skip`, `--new`, and the rules for a name that is on several rows. */
  private withChoices(row: ParsedRow): ParsedRow {
    const { line, name, id } = row;
    const { skippedLines, newLines } = this.context.choices;
    const because = skippedLines.has(line) ? '--skip says so' : this.repeatOf(line);
    if (because)
      return { kind: 'skipped', line, name, id, warnings: [{ message: `Left out, as ${because}`, value: name }] };
    return id && newLines.has(line) ? { ...row, id: undefined } : row;
  }

  /** Gives the reason, if the row is left out because another row of its name counts instead. */
  private repeatOf(line: number): string | undefined {
    const match = this.matches?.get(line);
    if (match && 'sameAsLine' in match) return this.repeatOf(match.sameAsLine);
    return match && 'leftOutBecause' in match ? match.leftOutBecause : undefined;
  }

  private idOf({ line, id }: PlayerRow): number | undefined {
    const match = this.matches?.get(line);
    if (this.matches) return match && 'id' in match ? match.id : undefined;
    const parsed = id && parseId(id.value);
    return parsed && parsed <= this.context.lastPlayerId ? parsed : undefined;
  }

  private planRow(row: PlayerRow, before: Player | undefined, member: Member): RowPlan {
    const { line } = row;
    const patch = this.withKeptTags(row.patch, before);
    const { defaults, mayRename } = this.context.reading;
    const match = this.matches?.get(line);
    if (match && 'sameAsLine' in match) return this.planDuplicate(row, match.sameAsLine);
    if (match && 'ambiguousAmong' in match) return this.planAmbiguous(member, match.ambiguousAmong);

    // The stored name is kept if the row's name differs only in its spacing, or only served to match the player.
    const isSameName = before && patch.name === tidySpaces(before.name);
    const isToldToKeep = this.context.choices.keptNameLines.has(line);
    const keepsName = before && (isSameName || isToldToKeep || (match && !('setsName' in match) && !mayRename));
    const after = applyPatch(
      before,
      before ? { ...patch, ...(keepsName && { name: before.name }) } : { ...defaults, ...patch },
    );
    const error = this.validateId(row, before) ?? this.validatePlayer(after, before);
    const joined = error ? { error } : this.teams.join(member, row);
    if (joined.error) return joined;
    if (this.duplicated.has(line)) this.duplicated.set(line, member);
    const message = !before ? NO_NAME_TO_KEEP : isToldToKeep ? KEPT_NAME : KEPT_SPELLING;
    const spelling = (keepsName || isToldToKeep) && !isSameName && patch.name ? [{ message, value: patch.name }] : [];
    return { after, warnings: [...spelling, ...(joined.warnings ?? [])] };
  }

  /** Keeps the stored tags that the sheet says nothing about, and the order of those that stay. */
  private withKeptTags(patch: PlayerPatch, before: Player | undefined): PlayerPatch {
    const { replacedTags } = this.context.reading;
    if (!before?.tags.length || !patch.tags || !replacedTags?.size) return patch;
    const added = new Map(patch.tags.map((tag) => [foldCase(tag), tag]));
    const kept = before.tags.filter((tag) => added.delete(foldCase(tag)) || !replacedTags.has(tagKeyOf(tag)));
    return { ...patch, tags: [...kept, ...added.values()] };
  }

  private planDuplicate(row: PlayerRow, line: number): RowPlan {
    const member = this.duplicated.get(line);
    if (!member)
      return { error: { message: `The row repeats line ${line}, which has a fault.`, cause: 'repeats a bad row' } };
    const warning = { message: "Taken as an earlier row's player, as only the team can differ", value: row.name };
    const { error, warnings = [] } = this.teams.join(member, row);
    return { error, warnings: [warning, ...warnings] };
  }

  private planAmbiguous({ line, name }: Member, ids: readonly number[]): RowPlan {
    const { findings, choices } = this.context;
    const free = ids.filter((id) => !choices.same.some(({ oldId }) => oldId === id));
    // Each row leads with another player, so that the first answers can be given together.
    const first = free.find((id) => this.suggestedIds.add(id));
    const stored = (id: number): Answer => answer(`The player with the id ${id}`, ['same', `${line}=#${id}`]);
    const answers = [...free.filter((id) => id !== first).map(stored), answer('A new one', ['new', line])];
    addIfRoom(findings.questions, () => ({
      kind: 'which-namesake',
      message: `Which ${name} is on line ${line}?`,
      answers: first ? [stored(first), ...answers] : answers.toReversed(),
    }));
    const message = `${name} could be the player with the id ${ids.join(' or ')}, or a namesake. Tell them apart by team or position, or rename one.`;
    return { error: { message, value: name, cause: 'ambiguous name' } };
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

  private validatePlayer(after: PlayerDraft, before: Player | undefined): RowPlan['error'] {
    if (after.name === undefined) return { message: 'Missing value for name. A new player needs one.', cause: 'name' };
    if (after.position === undefined) {
      const message = `Missing value for position. ${after.name} is new here, and needs one.`;
      return { message, cause: 'no position', isAdoptable: true };
    }
    if (after.tags.length > LIMITS.tags)
      return { message: `${after.name} would have more than ${LIMITS.tags} tags. Remove some first.`, cause: 'tags' };
    const mayLackSkills = this.context.reading.sport.allowUnrated;
    return after.skills.length > 0 || mayLackSkills ? undefined : missingSkillError(Boolean(before));
  }
}

function differ(before: PlayerDraft, after: PlayerDraft): boolean {
  return (
    !haveSameAttributes(before, after) ||
    before.skills.length !== after.skills.length ||
    after.skills.some(({ skill, value }) => valueIn(before.skills, skill) !== value)
  );
}
