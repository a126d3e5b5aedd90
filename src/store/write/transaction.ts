// What every write goes through: it records changes for versions and events, and checks the rules that hold at the
// end.

import type { Player, Skill, SkillValue } from '../../domain/entities.js';
import { errorAt, type TeamsheetError } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import type { SkillName, Sport } from '../../domain/sport/sport.js';
import { type Change, type ChangeKind, REFETCH_ALL, type Subject } from '../changes.js';
import { inChunks } from '../database/chunks.js';
import type { Connection } from '../database/connection.js';
import type { StoredSport } from '../known-sport.js';
import { Retry } from '../retry.js';

/** Changes past this many of one subject are not recorded one by one, to bound an import's memory. */
const MOST_TRACKED = 10_000;

/** A rule found broken at the end, and the step that broke it. */
export type LateError = TeamsheetError & { readonly step: string | undefined };

interface BrokenPlayer {
  readonly step: string | undefined;
  /** Its skills when it last met the rules. */
  readonly before: readonly Skill[];
  readonly repeated: SkillName | undefined;
}

/** One write transaction: what it has changed, and the rules it has yet to meet. */
export class Transaction {
  readonly now = new Date().toISOString();
  /** Names the step being run, so that a rule checked at the end can point back to it. */
  step: string | undefined;
  private readonly changed = { player: new Map<number, Change>(), team: new Map<number, Change>() };
  private readonly broken = new Map<number, BrokenPlayer>();
  private readonly reliedOn = { player: new Set<number>(), team: new Set<number>() };
  private isBulk = false;
  private hasNewSport = false;

  constructor(
    readonly connection: Connection,
    /** Follows the transaction's own changes. */
    public stored: StoredSport,
    readonly isAlone: boolean,
  ) {}

  get sport(): Sport {
    return this.stored.sport;
  }

  /** For work that depends on the whole roster. Beside other writers, the transaction starts again without them. */
  runAlone(): void {
    if (!this.isAlone) throw new Retry('needsWholeRoster');
  }

  /**
   * Notes players or teams that this transaction's writes depend on, although it may not change them. At the end it
   * rewrites their rows as they are, so that it conflicts with any other that changes them or relies on them too.
   */
  relyOn(subject: Subject, ids: readonly number[]): void {
    if (!this.isAlone) for (const id of ids) this.reliedOn[subject].add(id);
  }

  /** A version rises once a transaction. */
  sportVersionAfter(isChanged: boolean): number {
    return this.stored.version + Number(isChanged && !this.hasNewSport);
  }

  recordSport(stored: StoredSport): void {
    this.stored = stored;
    this.hasNewSport = true;
  }

  /** Records a change, and says whether it is the first to this player or team: a version rises once a transaction. */
  record(subject: Subject, id: number, kind: ChangeKind): boolean {
    const changed = this.changed[subject];
    const isFirst = !changed.has(id);
    if (isFirst ? changed.size < MOST_TRACKED : kind !== 'UPDATED') changed.set(id, { subject, id, kind });
    return isFirst;
  }

  /** The same for a player, who may be without skills for a while, or have one twice, but not at the end. */
  recordPlayer(
    { id, skills }: { readonly id: number; readonly skills: readonly SkillValue[] },
    kind: ChangeKind,
    before: readonly Skill[] = [],
  ): boolean {
    const repeated = skills.find(
      ({ skill }, index) => skills.findIndex((other) => other.skill === skill) < index,
    )?.skill;
    if ((skills.length > 0 || this.sport.allowUnrated) && !repeated) this.broken.delete(id);
    else this.broken.set(id, { step: this.step, before, ...this.broken.get(id), repeated });
    return this.record('player', id, kind);
  }

  /** Call before loading many players. */
  async prepareForBulk(): Promise<void> {
    const { connection, sport } = this;
    for (const statement of connection.dialect.beforeBulk(sport.skills.length)) await connection.run(statement);
  }

  /** Marks a write of very many rows. Subscribers will be told to refetch. */
  recordBulk(): void {
    this.isBulk = true;
  }

  /** What it has done to a player so far, if anything. */
  changeToPlayer(id: number): ChangeKind | undefined {
    return this.changed.player.get(id)?.kind;
  }

  changes(): readonly Change[] {
    const changes = [...this.changed.player.values(), ...this.changed.team.values()];
    return this.isBulk || this.hasNewSport || changes.length > LIMITS.waitingEvents ? REFETCH_ALL : changes;
  }

  /** Exempts a player that is being deleted from the checks at the end, and returns its last valid skills. */
  lastSkillsOf({ id, skills }: Player): readonly Skill[] {
    const before = this.broken.get(id)?.before;
    this.broken.delete(id);
    return before ?? skills;
  }

  /** Throws if a rule is still broken. Call it just before the commit. */
  async finish(): Promise<void> {
    for (const [id, { step, repeated }] of this.broken) {
      throw Object.assign(this.describe(id, repeated), { step }) satisfies LateError;
    }
    if (this.changed.player.size + this.changed.team.size > 0) await this.rewriteReliedOn();
    if (this.isBulk) for (const statement of this.connection.dialect.afterBulk) await this.connection.run(statement);
  }

  private async rewriteReliedOn(): Promise<void> {
    const { player, team } = this.connection.prisma;
    const unchanged = (subject: Subject): number[] =>
      [...this.reliedOn[subject]].filter((id) => !this.changed[subject].has(id)).sort((a, b) => a - b);
    const asItIs = (ids: number[]) => ({ where: { id: { in: ids } }, data: { version: { increment: 0 } } });
    await inChunks(unchanged('team'), (ids) => team.updateMany(asItIs(ids)));
    await inChunks(unchanged('player'), (ids) => player.updateMany(asItIs(ids)));
  }

  private describe(playerId: number, repeated: SkillName | undefined): TeamsheetError {
    if (repeated) {
      return errorAt('CONFLICT', {
        path: ['skill'],
        value: repeated,
        message: `Player ${playerId} already has the skill ${repeated}`,
      });
    }
    const isNew = this.changeToPlayer(playerId) === 'CREATED';
    const message = `A player has at least one skill, and ${isNew ? 'this new one has none' : `player ${playerId} would lose its last`}`;
    return errorAt(isNew ? 'BAD_USER_INPUT' : 'CONFLICT', { path: ['ratings'], message });
  }
}

export function assertVersion(noun: string, item: { id: number; version: number }, expected?: number | null): void {
  if (expected == null || expected === item.version) return;
  const message = `The ${noun} ${item.id} has changed: its version is ${item.version}, not ${expected}`;
  throw errorAt('VERSION_MISMATCH', { path: ['expectedVersion'], value: expected, message }, { version: item.version });
}
