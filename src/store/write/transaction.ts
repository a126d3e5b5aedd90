import type { Player, Skill, SkillValue } from '../../domain/entities.js';
import { errorAt, type TeamsheetError } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import type { SkillName } from '../../domain/vocabulary.js';
import { type Change, type ChangeKind, REFETCH_ALL, type Subject } from '../changes.js';
import type { Connection } from '../database/database.js';
import { BulkLoad } from './bulk.js';

/** A bulk write is not followed row by row beyond this. */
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
  private readonly changed = new Map<string, Change>();
  private readonly broken = new Map<number, BrokenPlayer>();
  private bulk: BulkLoad | undefined;

  constructor(readonly connection: Connection) {}

  /** Records a change, and says whether it is the first to this player or team: a version rises once a transaction. */
  record(subject: Subject, id: number, kind: ChangeKind): boolean {
    const key = `${subject} ${id}`;
    const isFirst = !this.changed.has(key);
    if (isFirst ? this.changed.size < MOST_TRACKED : kind !== 'UPDATED') this.changed.set(key, { subject, id, kind });
    return isFirst;
  }

  changes(): readonly Change[] {
    return this.bulk || this.changed.size > LIMITS.waitingEvents ? REFETCH_ALL : [...this.changed.values()];
  }

  /** Notes how many players a bulk write has got through. Subscribers will be told to refetch. */
  inBulk(players: number): Promise<void> {
    this.bulk ??= new BulkLoad(this.connection);
    return this.bulk.reached(players);
  }

  /** A player may be without skills for a while, or have one twice, but not at the end. */
  noteSkills(playerId: number, skills: readonly SkillValue[], before: readonly Skill[] = []): void {
    const repeated = skills.find(
      ({ skill }, index) => skills.findIndex((other) => other.skill === skill) < index,
    )?.skill;
    if (skills.length > 0 && !repeated) this.broken.delete(playerId);
    else this.broken.set(playerId, { step: this.step, before, ...this.broken.get(playerId), repeated });
  }

  /** Lifts those rules from a player being deleted, and returns the skills to restore it with. */
  lastSkillsOf({ id, skills }: Player): readonly Skill[] {
    const before = this.broken.get(id)?.before;
    this.broken.delete(id);
    return before ?? skills;
  }

  /** Comes last before the commit. */
  async finish(): Promise<void> {
    for (const [id, { step, repeated }] of this.broken) {
      throw Object.assign(this.describe(id, repeated), { step }) satisfies LateError;
    }
    await this.bulk?.finish();
  }

  private describe(playerId: number, repeated: SkillName | undefined): TeamsheetError {
    if (repeated) {
      return errorAt('CONFLICT', {
        path: ['skill'],
        value: repeated,
        message: `Player ${playerId} already has the skill ${repeated}`,
      });
    }
    const isNew = this.changed.get(`player ${playerId}`)?.kind === 'CREATED';
    const message = `A player has at least one skill, and ${isNew ? 'this new one has none' : `player ${playerId} would lose its last`}`;
    return errorAt(isNew ? 'BAD_USER_INPUT' : 'CONFLICT', { path: ['ratings'], message });
  }
}

export function assertVersion(noun: string, item: { id: number; version: number }, expected?: number | null): void {
  if (expected == null || expected === item.version) return;
  const message = `The ${noun} ${item.id} has changed: its version is ${item.version}, not ${expected}`;
  throw errorAt('VERSION_MISMATCH', { path: ['expectedVersion'], value: expected, message }, { version: item.version });
}
