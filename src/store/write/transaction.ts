import type { Player, Skill } from '../../domain/entities.js';
import { errorAt, type TeamsheetError } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import { type Change, type ChangeKind, REFETCH_ALL, type Subject } from '../changes.js';
import type { Connection } from '../database/database.js';

/** A bulk write is not followed row by row beyond this. */
const MOST_TRACKED = 10_000;

/** A rule found broken at the end, and the step that broke it. */
export type LateError = TeamsheetError & { readonly step: string | undefined };

/** One write transaction: what it has changed, and the rules it has yet to meet. */
export class Transaction {
  readonly now = new Date().toISOString();
  /** Names the step being run, so that a rule checked at the end can point back to it. */
  step: string | undefined;
  private readonly changed = new Map<string, Change>();
  private readonly withoutSkills = new Map<number, { step: string | undefined; lost: readonly Skill[] }>();
  private isBulk = false;

  constructor(readonly connection: Connection) {}

  /** Records a change, and says whether it is the first to this player or team: a version rises once a transaction. */
  record(subject: Subject, id: number, kind: ChangeKind): boolean {
    const key = `${subject} ${id}`;
    const isFirst = !this.changed.has(key);
    if (isFirst ? this.changed.size < MOST_TRACKED : kind !== 'UPDATED') this.changed.set(key, { subject, id, kind });
    return isFirst;
  }

  changes(): readonly Change[] {
    return this.isBulk || this.changed.size > LIMITS.waitingEvents ? REFETCH_ALL : [...this.changed.values()];
  }

  /** Follows the loading of many rows: the planner learns of them, and subscribers will be told to refetch. */
  async endBulk(): Promise<void> {
    this.isBulk = true;
    for (const statement of this.connection.dialect.afterBulk) await this.connection.run(statement);
  }

  /** A player may be without skills for a while, but not at the end. */
  noteSkills(playerId: number, count: number, lost: readonly Skill[] = []): void {
    if (count > 0) this.withoutSkills.delete(playerId);
    else if (!this.withoutSkills.has(playerId)) this.withoutSkills.set(playerId, { step: this.step, lost });
  }

  /** Lifts that rule from a player being deleted, and returns the skills to restore it with. */
  lastSkillsOf({ id, skills }: Player): readonly Skill[] {
    const lost = this.withoutSkills.get(id)?.lost;
    this.withoutSkills.delete(id);
    return lost ?? skills;
  }

  assertRulesHold(): void {
    for (const [id, { step }] of this.withoutSkills) {
      const path = ['ratings'];
      const error =
        this.changed.get(`player ${id}`)?.kind === 'CREATED'
          ? errorAt('BAD_USER_INPUT', { path, message: 'A player has at least one skill, and this new one has none' })
          : errorAt('CONFLICT', {
              path,
              message: `A player has at least one skill, and player ${id} would lose its last`,
            });
      throw Object.assign(error, { step }) satisfies LateError;
    }
  }
}

export function assertVersion(noun: string, item: { id: number; version: number }, expected?: number | null): void {
  if (expected == null || expected === item.version) return;
  const message = `The ${noun} ${item.id} has changed: its version is ${item.version}, not ${expected}`;
  throw errorAt('VERSION_MISMATCH', { path: ['expectedVersion'], value: expected, message }, { version: item.version });
}
