// Collects row outcomes into the report, and groups repeated messages.

import { counted } from '../domain/counted.js';
import { quote } from '../domain/errors.js';
import type { Sport } from '../domain/sport/sport.js';
import { forEachYielding } from '../runtime/event-loop.js';
import type { ParsedRow, PlayerRow, Reading, RowError } from './3-reading/reading.js';
import { areAlike } from './4-plan/namesakes.js';
import { addIfRoom, type BatchPlan, type Findings, MAX_LISTED, type MembershipPlan } from './4-plan/plan.js';
import { PlanDigest } from './plan-digest.js';
import { changesBetween, emptyReport, type ImportOutcome, type ImportReport } from './report.js';

/** Up to this many skipped goalkeepers are listed one by one. */
const FEW = 3;
/** When this many rows, or this share of them, have the same error, `--skip-invalid` is not suggested. */
const MANY = { rows: 10, share: 0.2 };
const MAX_LINES_LISTED = 5;

export class ReportBuilder {
  rowCount = 0;
  private readonly report: ImportReport;
  private readonly causes = new Map<string, { rows: number; isAdoptable: boolean; listedAt?: number }>();
  private readonly warnings = new Map<string, { rows: number; lines: number[]; value: string | undefined }>();
  private readonly words = new Map<string, ImportReport['positions'][number]>();
  private readonly goalkeepers: { line: number; name: string }[] = [];
  private readonly digest: PlanDigest;
  /** Of the rows with both an id and a name, how many have the stored player's name, and those that do not. */
  private readonly nameChecks = { same: 0, other: 0, errors: [] as ImportReport['errors'] };

  constructor(
    private readonly reading: Reading,
    stored: Sport,
    private readonly findings: Findings,
  ) {
    this.report = emptyReport(reading, stored, findings);
    this.digest = new PlanDigest(stored, reading.sport);
  }

  async add(batch: BatchPlan): Promise<void> {
    const { report } = this;
    this.digest.add(batch);
    await forEachYielding(batch.rows, (row) => this.addRow(row));
    report.created += batch.creations.length;
    for (const { row, after } of batch.creations)
      addIfRoom(report.createdPlayers, () => ({ line: row.line, name: after.name }));
    await forEachYielding(batch.updates, (update) => this.addUpdate(update));
    this.addTeamChanges(batch);
  }

  private addTeamChanges({ newTeams, memberships, removals, renumberings }: BatchPlan): void {
    const { report } = this;
    const describe = ({ player: { line, id, name }, team }: MembershipPlan) => ({
      line,
      id: id ?? null,
      name,
      team: team.name,
    });
    report.teamsCreated += newTeams.length;
    report.membershipsAdded += memberships.length;
    report.membershipsRemoved += removals.length;
    report.numbersChanged += renumberings.length;
    for (const each of memberships) addIfRoom(report.joined, () => ({ ...describe(each), number: each.number }));
    for (const { before, name, team } of removals)
      addIfRoom(report.left, () => ({ id: before.playerId, name, team: team.name }));
    for (const each of renumberings)
      addIfRoom(report.renumbered, () => ({ ...describe(each), from: each.before.number, to: each.number }));
  }

  private addRow(row: ParsedRow): void {
    this.rowCount++;
    for (const { message, value } of row.warnings ?? []) {
      const tally = this.warnings.get(message) ?? { rows: 0, lines: [], value };
      this.warnings.set(message, tally);
      if (tally.rows++ < MAX_LINES_LISTED) tally.lines.push(row.line);
    }
    for (const reading of row.words ?? []) {
      const key = `${reading.word}\n${reading.readAs}`;
      const tally = this.words.get(key) ?? { ...reading, rows: 0 };
      tally.rows++;
      if (this.words.size < 10 * MAX_LISTED) this.words.set(key, tally);
    }
    if (row.kind === 'invalid') this.addErrors(row.errors);
    if (row.kind === 'goalkeeper' && ++this.report.goalkeepersSkipped <= FEW) this.goalkeepers.push(row);
  }

  private addErrors(rowErrors: readonly RowError[]): void {
    const { errors } = this.report;
    const hasRoom = errors.length < MAX_LISTED;
    this.report.invalidRows++;
    for (const { cause, isListedOnce, isAdoptable = false, ...error } of rowErrors) {
      const tally = this.causes.get(cause) ?? { rows: 0, isAdoptable };
      if (this.causes.size < 10 * MAX_LISTED) this.causes.set(cause, tally);
      tally.rows++;
      const first = isListedOnce && errors[tally.listedAt ?? -1];
      if (first) errors[tally.listedAt as number] = { ...first, rows: tally.rows };
      else if (hasRoom) tally.listedAt = errors.push(error) - 1;
    }
  }

  private addUpdate({ row, before, after, isChanged }: BatchPlan['updates'][number]): void {
    const { report } = this;
    const [{ line }, { id }] = [row, before];
    if (!this.reading.isMatchedByName) this.compareNames(row, before.name);
    if (!isChanged) return void report.unchanged++;
    report.updated++;
    addIfRoom(report.updatedPlayers, () => ({ line, id, name: after.name, changes: changesBetween(before, after) }));
    if (before.name !== after.name) addIfRoom(report.renamed, () => ({ line, id, from: before.name, to: after.name }));
  }

  /** Compares the name in a row with that of the stored player that has its id. */
  private compareNames({ line, id, name }: PlayerRow, stored: string): void {
    if (name === undefined || !id) return;
    if (areAlike(name, stored)) return void this.nameChecks.same++;
    this.nameChecks.other++;
    const message = `The id ${id.value} belongs to ${stored}, but this row is ${name}. If these ids are not Teamsheet's, use --ignore-ids. To rename the player, use --rename.`;
    addIfRoom(this.nameChecks.errors, () => ({ line, ...id, message }));
  }

  finish(skipInvalid: boolean): ImportOutcome {
    const { report, nameChecks, reading, findings } = this;
    report.plan = this.digest.finish(findings);
    report.missingCount = findings.missingCount;
    report.similarCount = findings.similarCount;
    report.questions = [...report.questions, ...findings.questions].slice(0, MAX_LISTED);
    report.positions = [...this.words.values()];
    report.notices.push(...this.goalkeeperNotices(), ...findings.notices, ...this.warningNotices());

    // If the ids are the sheet's own numbering, they match the wrong players. That fails even under --skip-invalid.
    if (!reading.mayRename && nameChecks.other > 0 && nameChecks.other >= nameChecks.same) {
      report.errors = [...nameChecks.errors, ...report.errors].slice(0, MAX_LISTED);
      report.invalidRows += nameChecks.other;
      report.advice = [
        'Most names differ from those that the ids have here. Use --ignore-ids to add the rows as new players, or --rename if the ids are right.',
      ];
      return { report, hasFailed: true };
    }
    const hasNoValidRows = report.created + report.updated + report.unchanged === 0;
    const hasFailed = report.invalidRows > 0 && (!skipInvalid || hasNoValidRows);
    report.advice = this.advice(hasFailed && !hasNoValidRows);
    return { report, hasFailed };
  }

  private advice(couldSkip: boolean): string[] {
    const causes = [...this.causes.values()];
    const isAdoptable = !this.reading.isAdopting && causes.some((cause) => cause.isAdoptable);
    const isMany = (rows: number): boolean => rows >= MANY.rows || (rows > 1 && rows >= MANY.share * this.rowCount);
    const goalkeepers = this.report.goalkeepersSkipped;
    return [
      ...(isAdoptable ? ['To take the sheet as it is, add --adopt, which fits the sport to it.'] : []),
      ...(couldSkip && !isAdoptable && !causes.some(({ rows }) => isMany(rows))
        ? ['To import the rest, add --skip-invalid.']
        : []),
      ...(isAdoptable || goalkeepers === 0 || goalkeepers > FEW ? [] : ['To import goalkeepers too, add --adopt.']),
      ...(isAdoptable ? [] : this.reading.advice),
    ];
  }

  private goalkeeperNotices(): string[] {
    const count = this.report.goalkeepersSkipped;
    const why = 'as goalkeepers have no position here';
    if (count <= FEW) return this.goalkeepers.map(({ line, name }) => `Line ${line}: skipped ${quote(name)}, ${why}.`);
    return [
      `Skipped ${counted(count, 'row')} from line ${this.goalkeepers[0]?.line} on, ${why}. To import them too, add --adopt.`,
    ];
  }

  private warningNotices(): string[] {
    return [...this.warnings].slice(0, MAX_LISTED).map(([message, { rows, lines, value }]) => {
      const where = `${rows === 1 ? 'line' : `${counted(rows, 'row')}, on lines`} ${lines.join(', ')}${rows > lines.length ? ', …' : ''}`;
      return `${message}: ${where}${value === undefined ? '' : ` (${rows === 1 ? '' : 'such as '}"${quote(value)}")`}.`;
    });
  }
}
