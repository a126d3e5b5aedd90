// What a roster remembers of earlier sheets, and what it learns from this one.

import { hash } from 'node:crypto';
import { z } from 'zod';
import type { RememberedReading } from '../../domain/readings.js';
import { COLUMN_ROLES } from './columns.js';

const flag = z.boolean().optional();

/** The value of each kind of decision. One that does not parse, as from an edited backup, is not recalled. */
const KINDS = {
  column: z.object({
    role: z.enum(COLUMN_ROLES).optional(),
    skill: z.string().optional(),
    isReversed: flag,
    pivot: z.number().optional(),
    marking: z.object({ isBlankOut: flag, isCrossYes: flag }).optional(),
    reason: z.string().optional(),
    isGuess: flag,
    isMapped: flag,
    shape: z.string(),
  }),
  position: z.object({ positions: z.array(z.string()).min(1), isGuess: flag, isUnknown: flag, isMapped: flag }),
  /** Fingerprints of the rows of a sheet without a header. */
  rows: z.array(z.string()),
  /** The keys of the tags that a column has given. */
  tags: z.array(z.string()),
  /** The squads that `--team` has named, the latest first. */
  squads: z.array(z.string()),
  value: z.union([z.number(), z.boolean(), z.null()]),
  scale: z.literal('fixed'),
  confirmed: z.literal(true),
};
type Kind = keyof typeof KINDS;
export type Decision<Of extends Kind> = z.infer<(typeof KINDS)[Of]>;

/** A misread sheet can have a name or a phone number where a heading belongs, so only a digest is stored. */
function keyOf(subject: string): string {
  return hash('sha256', subject, 'base64url').slice(0, 22);
}

export class Memory {
  private readonly stored = new Map<string, Map<string, { value: string; recency: number }>>();
  private readonly used = new Map<string, RememberedReading>();

  constructor(remembered: readonly RememberedReading[]) {
    for (const [recency, { kind, key, value }] of remembered.entries())
      this.stored.set(kind, (this.stored.get(kind) ?? new Map()).set(key, { value, recency }));
  }

  /** The new decisions, and the recalled ones, which are then the last to be forgotten. */
  get learned(): RememberedReading[] {
    return [...this.used.values()];
  }

  has(kind: Kind): boolean {
    return this.stored.has(kind);
  }

  /** Gives what earlier imports decided, and never what this one has learned. */
  recall<Of extends Kind>(kind: Of, subject: string): Decision<Of> | undefined {
    if (!this.has(kind)) return undefined;
    const key = keyOf(subject);
    const value = this.stored.get(kind)?.get(key)?.value;
    if (value === undefined) return undefined;
    if (!this.used.has(kind + key)) this.used.set(kind + key, { kind, key, value });
    try {
      return KINDS[kind].parse(JSON.parse(value)) as Decision<Of>;
    } catch {
      return undefined;
    }
  }

  /** Higher for a decision that was used more recently. */
  recencyOf(kind: Kind, subject: string): number {
    return this.stored.get(kind)?.get(keyOf(subject))?.recency ?? -1;
  }

  learn<Of extends Kind>(kind: Of, subject: string, decision: Decision<Of>): void {
    const key = keyOf(subject);
    // It must come after those that were only recalled, as the later of two rivals wins.
    this.used.delete(kind + key);
    this.used.set(kind + key, { kind, key, value: JSON.stringify(decision) });
  }
}
