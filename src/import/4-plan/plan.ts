// The output of stage 4: what one batch of rows will change.

import type { Player } from '../../domain/entities.js';
import type { PlayerDraft } from '../../domain/player-input.js';
import type { ParsedRow, PlayerRow } from '../3-reading/reading.js';

/** A player or a team. A new one has no id, and is identified by this object, which later batches may refer to again. */
export interface Ref {
  readonly id: number | undefined;
}

export interface TeamRef extends Ref {
  readonly name: string;
}

export interface BatchPlan {
  /** Every row, with the plan's warnings added. A row that the plan rejected is now `invalid`. */
  readonly rows: readonly ParsedRow[];
  readonly creations: readonly { readonly row: PlayerRow; readonly ref: Ref; readonly after: PlayerDraft }[];
  readonly updates: readonly { readonly row: PlayerRow; readonly before: Player; readonly after: PlayerDraft }[];
  readonly newTeams: readonly TeamRef[];
  readonly memberships: readonly { readonly team: Ref; readonly player: Ref }[];
  /** The folded names of those `creations` that a stored player has too. */
  readonly existingNames: ReadonlySet<string>;
}
