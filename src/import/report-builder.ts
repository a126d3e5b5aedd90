// Keeps count of what happens to a sheet's rows, so that what happens to many is said once.

import { quote } from '../domain/errors.js';
import type { PlayerDraft } from '../domain/player-input.js';
import type { Sport } from '../domain/sport/sport.js';
import type { ImportRow, Objection, PlayerRow, Reading, Remark, RowFault } from './3-reading/reading.js';
import { areAlike } from './4-plan/namesakes.js';
import { changesBetween, emptyReport, type ImportReport, MOST_LISTED } from './report.js';

/** Up to this many skipped goalkeepers get a line each. */
const FEW = 3;
/** When this many rows, or this share of them, have the same fault, it is reported as a habit of the whole sheet. */
const MANY = { rows: 10, share: 0.2 };
const LINES_NAMED = 5;

export interface ImportOutcome {
  readonly report: ImportReport;
  readonly hasFailed: boolean;
}

function listed<Item>(list: Item[], item: () => Item): void {
  if (list.length < MOST_LISTED) list.push(item());
}

function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

export class Account {
  readonly report: ImportReport;
  private rows = 0;
  private readonly causes = new Map<string, { rows: number; isAdoptable: boolean; listedAt?: number }>();
  private readonly remarks = new Map<string, { rows: number; lines: number[]; value: string | undefined }>();
  private readonly words = new Map<string, ImportReport['positions'][number]>();
  private readonly goalkeepers: { line: number; name: string }[] = [];
  private readonly doubles = { count: 0, names: [] as string[] };
  /** Of the rows that name both an id and a player: how many agree with the roster, and those that do not. */
  private readonly named = { same: 0, other: 0, faults: [] as RowFault[] };

  constructor(
    private readonly reading: Reading,
    stored: Sport,
  ) {
    this.report = emptyReport(reading, stored);
  }

  /** Takes note of a row as it was read, whatever becomes of it. */
  read(row: ImportRow): void {
    this.rows++;
    for (const remark of row.remarks ?? []) this.remark(row.line, remark);
    for (const reading of row.words ?? []) {
      const key = `${reading.word}\n${reading.readAs}`;
      const tally = this.words.get(key) ?? { ...reading, rows: 0 };
      tally.rows++;
      if (this.words.size < 10 * MOST_LISTED) this.words.set(key, tally);
    }
    if (row.kind === 'invalid') this.reject(row.faults);
    if (row.kind === 'goalkeeper' && ++this.report.goalkeepersSkipped <= FEW) this.goalkeepers.push(row);
  }

  remark(line: number, { what, value }: Remark): void {
    const tally = this.remarks.get(what) ?? { rows: 0, lines: [], value };
    this.remarks.set(what, tally);
    if (tally.rows++ < LINES_NAMED) tally.lines.push(line);
  }

  reject(faults: readonly Objection[]): void {
    const { errors } = this.report;
    const hasRoom = errors.length < MOST_LISTED;
    this.report.invalidRows++;
    for (const { cause, isListedOnce, isAdoptable = false, ...fault } of faults) {
      const tally = this.causes.get(cause) ?? { rows: 0, isAdoptable };
      if (this.causes.size < 10 * MOST_LISTED) this.causes.set(cause, tally);
      tally.rows++;
      const first = isListedOnce && errors[tally.listedAt ?? -1];
      if (first) errors[tally.listedAt as number] = { ...first, rows: tally.rows };
      else if (hasRoom) tally.listedAt = errors.push(fault) - 1;
    }
  }

  created({ line }: PlayerRow, { name }: PlayerDraft, isNameTaken: boolean): void {
    this.report.created++;
    listed(this.report.createdPlayers, () => ({ line, name }));
    if (isNameTaken && this.doubles.count++ < FEW) this.doubles.names.push(name);
  }

  edited(
    { line }: PlayerRow,
    before: PlayerDraft & { readonly id: number },
    after: PlayerDraft,
    isChanged: boolean,
  ): void {
    const { report } = this;
    const { id } = before;
    if (!isChanged) return void report.unchanged++;
    report.updated++;
    listed(report.updatedPlayers, () => ({ line, id, name: after.name, changes: changesBetween(before, after) }));
    if (before.name !== after.name) listed(report.renamed, () => ({ line, id, from: before.name, to: after.name }));
  }

  /** Compares the name in a row with that of the player whom its id leads to. */
  compareNames({ line, id, name }: PlayerRow, stored: string): void {
    if (name === undefined || !id) return;
    if (areAlike(name, stored)) return void this.named.same++;
    this.named.other++;
    const message = `The id ${id.value} belongs to ${stored}, but this row is ${name}. If these ids are not Teamsheet's, use --ignore-ids. To rename the player, use --rename.`;
    listed(this.named.faults, () => ({ line, ...id, message }));
  }

  close(skipInvalid: boolean): ImportOutcome {
    const { report, named, reading } = this;
    report.positions = [...this.words.values()];
    report.notices.push(...this.goalkeeperNotices(), ...this.doubleNotices(), ...this.remarkNotices());

    // If the ids are the sheet's own numbering, they lead to the wrong players. That fails even under --skip-invalid.
    if (!reading.mayRename && named.other > 0 && named.other >= named.same) {
      report.errors = [...named.faults, ...report.errors].slice(0, MOST_LISTED);
      report.invalidRows += named.other;
      report.advice = [
        'Most names differ from those that the ids have here. Use --ignore-ids to add the rows as new players, or --rename if the ids are right.',
      ];
      return { report, hasFailed: true };
    }
    const isNoneGood = report.created + report.updated + report.unchanged === 0;
    const hasFailed = report.invalidRows > 0 && (!skipInvalid || isNoneGood);
    report.advice = this.advice(hasFailed && !isNoneGood);
    return { report, hasFailed };
  }

  private advice(couldSkip: boolean): string[] {
    const causes = [...this.causes.values()];
    const isAdoptable = !this.reading.isAdopting && causes.some((cause) => cause.isAdoptable);
    const isMany = (rows: number): boolean => rows >= MANY.rows || (rows > 1 && rows >= MANY.share * this.rows);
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

  private doubleNotices(): string[] {
    const { count, names } = this.doubles;
    if (count === 0) return [];
    const some = [...names, ...(count > FEW ? ['…'] : [])].join(', ');
    return [
      `${counted(count, 'name exists', 'names exist')} on the roster already (${some}), and such a row adds another player. To update them instead, use --match name or --adopt.`,
    ];
  }

  private remarkNotices(): string[] {
    return [...this.remarks].slice(0, MOST_LISTED).map(([what, { rows, lines, value }]) => {
      const where = `${rows === 1 ? 'line' : `${counted(rows, 'row')}, on lines`} ${lines.join(', ')}${rows > lines.length ? ', …' : ''}`;
      return `${what}: ${where}${value === undefined ? '' : ` (${rows === 1 ? '' : 'such as '}"${quote(value)}")`}.`;
    });
  }
}
