// What has been typed into each player's form and not yet saved, and how it is saved on top of the stored player.

import { mutate, query } from '../api/client.js';
import { ApiError } from '../api/error.js';
import { releaseResults } from '../api/held.js';
import { CreatePlayerDocument, type EditableFragment, OnePlayerDocument } from '../generated/api.js';
import type { SportInfo } from '../sport.js';
import { StoredValue } from '../stored-value.js';
import {
  type FormValues,
  fieldsThatDiffer,
  isSkillField,
  isSquadField,
  toFormValues,
  toInput,
} from './player-values.js';

export interface PlayerDraft {
  /** The player as it was when the typing began. A new player has none. */
  readonly base?: EditableFragment;
  /** Only the fields that were changed here. */
  readonly edits: FormValues;
  /** The edits of each save whose answer may have been lost. They are the user's own, so they are no conflict. */
  readonly attempts: readonly FormValues[];
  /** Tells one new player from the next, for its idempotency key. */
  readonly startedAt: number;
}

/** In place of an id, for the player that is being added. */
export const NEW = 'new';

export const playerDrafts = new StoredValue<Readonly<Record<string, PlayerDraft>>>('player drafts', {});

export function setPlayerDraft(id: string, draft: PlayerDraft | undefined): void {
  const { [id]: _replaced, ...others } = playerDrafts.value;
  playerDrafts.set(draft ? { ...others, [id]: draft } : others);
}

/** Returns the new player's id. */
export async function createPlayer(values: FormValues, { startedAt }: PlayerDraft, sport: SportInfo): Promise<string> {
  const teams = Object.keys(values).filter((field) => isSquadField(field) && values[field]);
  const input = { ...toInput(values, sport), teams };
  return (await mutate(CreatePlayerDocument, { input }, { form: `player ${startedAt}` })).createPlayer.id;
}

/** What somebody else has changed, and the user should see before saving. Ticks and squads are merged without asking. */
export function conflictingFields({ base, edits, attempts }: PlayerDraft, latest: EditableFragment): string[] {
  const stored = toFormValues(latest);
  const isOwn = (field: string, mine: FormValues): boolean =>
    field in mine && !fieldsThatDiffer(stored, { ...stored, ...mine }).includes(field);
  return fieldsThatDiffer(toFormValues(base ?? latest), stored).filter(
    (field) =>
      field !== 'available' && !isSquadField(field) && ![edits, ...attempts].some((mine) => isOwn(field, mine)),
  );
}

const MAX_TRIES = 3;

/** Saves the fields that were edited. If there is a conflict, it saves nothing, and returns the stored player. */
export async function updatePlayer(
  { id, name }: EditableFragment,
  draft: PlayerDraft,
  sport: SportInfo,
  triesLeft = MAX_TRIES,
): Promise<EditableFragment | undefined> {
  const { player: latest } = await query(OnePlayerDocument, { id });
  if (!latest) throw new ApiError(`Somebody has deleted ${name}. An admin can restore them from Deleted.`, 'NOT_FOUND');
  if (conflictingFields(draft, latest).length > 0) return latest;

  const stored = toFormValues(latest);
  const values = { ...stored, ...draft.edits };
  const changed = fieldsThatDiffer(stored, values);
  if (changed.length === 0) return undefined;
  const members = changed.map((field) => (isSkillField(field) ? 'skills' : field));
  const input = Object.fromEntries(Object.entries(toInput(values, sport)).filter(([key]) => members.includes(key)));
  // The input's `teams` would replace every membership, and so undo one that was added a moment ago.
  const squadWrites = changed.filter(isSquadField).map((team) => {
    const membership = latest.memberships.find(({ teamId }) => teamId === team);
    return values[team]
      ? `squad${team}: createMembership(input: { team: "${team}", player: $id }) { id }`
      : `squad${team}: deleteMembership(id: "${membership?.id}")`;
  });
  const operation = `mutation UpdatePlayer($id: ID!, $input: UpdatePlayerInput!, $version: Int!) {
    updatePlayer(id: $id, input: $input, expectedVersion: $version) { id } ${squadWrites.join(' ')} }`;
  try {
    await mutate(operation, { id, input, version: latest.version });
    if (changed.includes('available')) releaseResults();
    return undefined;
  } catch (error) {
    if ((error as ApiError).code !== 'VERSION_MISMATCH' || triesLeft <= 1) throw error;
    return updatePlayer(latest, draft, sport, triesLeft - 1);
  }
}
