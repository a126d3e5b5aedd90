// The state of one write transaction: its changes, for versions and events, and the rules to check before it commits.

import type { Player, Skill, SkillValue } from '../../domain/entities.js';
import { errorAt, type TeamsheetError } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import type { SkillName, Sport } from '../../domain/sport/sport.js';
import { type Change, type ChangeKind, REFETCH_ALL, SUBJECTS, type Subject } from '../changes.js';
import { inChunks } from '../database/chunks.js';
import type { Connection, Models } from '../database/connection.js';
import { Retry } from '../retry.js';
import type { StoredSport } from '../sport-cache.js';

/** At most this many changes are tracked for each subject, to bound an import's memory. */
const MAX_TRACKED = 10_000;

/** A violation that was found just before the commit, and the step that caused it. */
export type DeferredError = TeamsheetError & { readonly step: string | undefined };

interface InvalidPlayer {
  readonly step: string | undefined;
  /** Its skills when it was last valid. */
  readonly before: readonly Skill[];
  readonly repeated: SkillName | undefined;
}

function bySubject<Value>(create: () => Value): Record<Subject, Value> {
  return Object.fromEntries(SUBJECTS.map((subject) => [subject, create()])) as Record<Subject, Value>;
}

export class Transaction {
  readonly now = new Date().toISOString();
  /** Names the step being run, so that a deferred error can point back to it. */
  step: string | undefined;
  private readonly changed = bySubject(() => new Map<number, Change>());
  private readonly invalidPlayers = new Map<number, InvalidPlayer>();
  private readonly reliedOn = bySubject(() => new Set<number>());
  private isBulk = false;
  private hasNewSport = false;

  constructor(
    readonly connection: Connection,
    /** The sport, including this transaction's own change to it. */
    public stored: StoredSport,
    readonly hasExclusiveLock: boolean,
  ) {}

  get sport(): Sport {
    return this.stored.sport;
  }

  /** For work that depends on the whole roster. Unless the transaction has the exclusive lock, it is retried with it. */
  requireExclusiveLock(): void {
    if (!this.hasExclusiveLock) throw new Retry('needsWholeRoster');
  }

  /**
   * Records rows that this transaction's writes depend on, although it may not change them. Before it commits, it locks
   * them with an update that changes nothing, so that it conflicts with any other that changes them or relies on them.
   */
  relyOn(subject: Subject, ids: readonly number[]): void {
    if (!this.hasExclusiveLock) for (const id of ids) this.reliedOn[subject].add(id);
  }

  /** A version rises only once in a transaction. */
  sportVersionAfter(isChanged: boolean): number {
    return this.stored.version + Number(isChanged && !this.hasNewSport);
  }

  recordSport(stored: StoredSport): void {
    this.stored = stored;
    this.hasNewSport = true;
  }

  /** Records a change, and returns whether it is the first to this row, as a version rises only once in a transaction. */
  record(subject: Subject, id: number, kind: ChangeKind): boolean {
    const changed = this.changed[subject];
    const isFirst = !changed.has(id);
    if (isFirst ? changed.size < MAX_TRACKED : kind !== 'UPDATED') changed.set(id, { subject, id, kind });
    return isFirst;
  }

  /** Records an update, and raises the versions that this transaction has not raised yet. */
  async raiseVersions(subject: Subject, ids: readonly number[]): Promise<void> {
    const firstChanges = [...new Set(ids)].filter((id) => this.record(subject, id, 'UPDATED'));
    await this.update(subject, firstChanges, { version: { increment: 1 }, updatedAt: this.now });
  }

  /** `record` for a player. It may have no skills, or a duplicate, during the transaction, but not at the commit. */
  recordPlayer(
    { id, skills }: { readonly id: number; readonly skills: readonly SkillValue[] },
    kind: ChangeKind,
    before: readonly Skill[] = [],
  ): boolean {
    const repeated = skills.find(
      ({ skill }, index) => skills.findIndex((other) => other.skill === skill) < index,
    )?.skill;
    if ((skills.length > 0 || this.sport.allowUnrated) && !repeated) this.invalidPlayers.delete(id);
    else this.invalidPlayers.set(id, { step: this.step, before, ...this.invalidPlayers.get(id), repeated });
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

  /** The change that this transaction has made to a player so far, if any. */
  changeToPlayer(id: number): ChangeKind | undefined {
    return this.changed.player.get(id)?.kind;
  }

  changes(): readonly Change[] {
    const changes = SUBJECTS.flatMap((subject) => [...this.changed[subject].values()]);
    return this.isBulk || this.hasNewSport || changes.length > LIMITS.waitingEvents ? REFETCH_ALL : changes;
  }

  /** Exempts a player that is being deleted from the deferred checks, and returns its last valid skills. */
  lastSkillsOf({ id, skills }: Player): readonly Skill[] {
    const before = this.invalidPlayers.get(id)?.before;
    this.invalidPlayers.delete(id);
    return before ?? skills;
  }

  /** Runs the deferred checks and takes the remaining locks. Call it just before the commit. */
  async finish(): Promise<void> {
    for (const [id, { step, repeated }] of this.invalidPlayers) {
      throw Object.assign(this.describe(id, repeated), { step }) satisfies DeferredError;
    }
    if (SUBJECTS.some((subject) => this.changed[subject].size > 0)) await this.lockReliedOn();
    if (this.isBulk) for (const statement of this.connection.dialect.afterBulk) await this.connection.run(statement);
  }

  /** Every transaction locks in the same order, which avoids deadlocks. */
  private async lockReliedOn(): Promise<void> {
    for (const subject of SUBJECTS.toReversed()) {
      const unchanged = [...this.reliedOn[subject]].filter((id) => !this.changed[subject].has(id));
      await this.update(
        subject,
        unchanged.sort((a, b) => a - b),
        { version: { increment: 0 } },
      );
    }
  }

  private update(
    subject: Subject,
    ids: number[],
    data: { version: { increment: number }; updatedAt?: string },
  ): Promise<unknown> {
    // Every versioned model has these fields, but TypeScript cannot call a union of Prisma's models.
    const model = (): Models['team'] => this.connection.prisma[subject] as Models['team'];
    return inChunks(ids, (chunk) => model().updateMany({ where: { id: { in: chunk } }, data }));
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

export function assertVersion(noun: string, item: { id: number; version?: number }, expected?: number | null): void {
  if (expected == null || expected === item.version) return;
  const message = `The ${noun} ${item.id} has changed: its version is ${item.version}, not ${expected}`;
  throw errorAt('VERSION_MISMATCH', { path: ['expectedVersion'], value: expected, message }, { version: item.version });
}
