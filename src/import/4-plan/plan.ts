// The input and output of stage 4: what one batch of rows will change, and what the sheet as a whole shows.

import type { Membership, Player } from '../../domain/entities.js';
import type { PlayerDraft } from '../../domain/player-input.js';
import type { RememberedReading } from '../../domain/readings.js';
import type { Connection } from '../../store/store.js';
import type { Question } from '../3-reading/question.js';
import type { ParsedRow, PlayerRow, Reading } from '../3-reading/reading.js';
import type { Choices } from './choices.js';

/** A report's counts are complete, and its lists are truncated to this length. */
export const MAX_LISTED = 100;

export function addIfRoom<Item>(list: Item[], item: () => Item): void {
  if (list.length < MAX_LISTED) list.push(item());
}

/** A player or a team. A new one has no id, and is identified by this object, which later batches may refer to again. */
export interface Ref {
  readonly id: number | undefined;
  readonly name: string;
}

/** A player, with the line of its first row. */
export interface PlayerRef extends Ref {
  readonly line: number;
}

export interface MembershipPlan {
  readonly team: Ref;
  readonly player: PlayerRef;
  readonly number: number | null;
}

export interface BatchPlan {
  /** Every row, with the plan's warnings added. A row that the plan rejected is now `invalid`. */
  readonly rows: readonly ParsedRow[];
  readonly creations: readonly { readonly row: PlayerRow; readonly ref: Ref; readonly after: PlayerDraft }[];
  /** Every row of a stored player, even if it changes nothing. */
  readonly updates: readonly {
    readonly row: PlayerRow;
    readonly before: Player;
    readonly after: PlayerDraft;
    readonly isChanged: boolean;
  }[];
  readonly newTeams: readonly Ref[];
  /** These are removed before the new memberships are added. */
  readonly removals: readonly { readonly before: Membership; readonly team: Ref; readonly name: string }[];
  readonly memberships: readonly MembershipPlan[];
  readonly renumberings: readonly (MembershipPlan & { readonly before: Membership })[];
}

export const NO_CHANGES: BatchPlan = {
  rows: [],
  creations: [],
  updates: [],
  newTeams: [],
  removals: [],
  memberships: [],
  renumberings: [],
};

export interface StoredPlayerName {
  readonly id: number;
  readonly name: string;
}

/** What the plan finds besides changes. It is complete after the last batch. */
export class Findings {
  missingCount = 0;
  readonly missing: StoredPlayerName[] = [];
  similarCount = 0;
  readonly similar: { line: number; name: string; resembles: StoredPlayerName }[] = [];
  /** The players who join a team, and are no longer listed under another of the sheet's teams. */
  readonly moved: (StoredPlayerName & { line: number; from: string[]; to: string[] })[] = [];
  readonly questions: Question[] = [];
  readonly notices: string[] = [];
  readonly learned: RememberedReading[] = [];
}

export interface PlanContext {
  /** A transaction, or for a dry run a snapshot. The plan must be the same on both. */
  readonly connection: Connection;
  readonly reading: Reading;
  readonly choices: Choices;
  readonly remembered: readonly RememberedReading[];
  readonly findings: Findings;
  /** Rows with higher ids are this import's own, which only a transaction would see. */
  readonly lastPlayerId: number;
  readonly lastMembershipId: number;
}
