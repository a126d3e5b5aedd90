// Who is ticked. An editor's ticks are stored as each player's `available`, and a reader's stay in the browser.

import { changes, mutate } from '../api/client.js';
import type { ApiError } from '../api/error.js';
import { releaseResults } from '../api/held.js';
import type { PlayerFilter } from '../generated/api.js';
import { toggled } from '../route.js';
import { SharedValue } from '../shared-value.js';
import { StoredValue } from '../stored-value.js';

/** Whether each player, by id, is playing. */
export type Ticks = Readonly<Record<string, boolean>>;

export interface LocalTicks {
  /** Whether `listed` are the only players who are ticked. Otherwise they are those who are not. */
  readonly isAllowList: boolean;
  readonly listed: readonly string[];
}

/** These can only leave out more players, as the server leaves out those who are not available in any case. */
export const localTicks = new StoredValue<LocalTicks>('ticks', { isAllowList: false, listed: [] }, 'browser');

export function isTickedLocally({ isAllowList, listed }: LocalTicks, id: string): boolean {
  return listed.includes(id) === isAllowList;
}

export function localFilter({ isAllowList, listed }: LocalTicks): PlayerFilter {
  if (isAllowList) return { id: { in: [...listed] } };
  return listed.length > 0 ? { id: { notIn: [...listed] } } : {};
}

export function tickLocally(ticks: Ticks): void {
  const { isAllowList, listed } = localTicks.value;
  const changed = Object.entries(ticks).reduce((ids, [id, isIn]) => toggled(ids, id, isIn === isAllowList), listed);
  localTicks.set({ isAllowList, listed: changed });
}

/** An editor's ticks that the server has not confirmed. They are on show, and are kept if saving them fails. */
export const unsavedTicks = new StoredValue<Ticks>('unsaved ticks', {});
export const tickProblem = new SharedValue<ApiError | undefined>(undefined);

/** A saved tick stays on show until a list has been loaded that was asked for after it. */
const savedTicks = new Map<string, { readonly isAvailable: boolean; readonly savedAt: number }>();

/** `asOf` is that of the query that loaded the player. */
export function isAvailable({ id, available }: { id: string; available: boolean }, asOf: number): boolean {
  const saved = savedTicks.get(id);
  return unsavedTicks.value[id] ?? (saved && asOf < saved.savedAt ? saved.isAvailable : available);
}

/** This many aliased fields are within the server's limits for one request. */
const BATCH_SIZE = 100;
let isSaving = false;

function dropUnsaved(isDropped: (id: string, isIn: boolean) => boolean): void {
  unsavedTicks.set(Object.fromEntries(Object.entries(unsavedTicks.value).filter(([id, isIn]) => !isDropped(id, isIn))));
}

type Batch = readonly (readonly [id: string, isIn: boolean])[];

/** Stores whether each player is available, in one request. Throws an `ApiError`. */
export async function storeAvailability(batch: Batch): Promise<void> {
  const fields = batch.map(
    ([id, isIn], at) => `tick${at}: updatePlayer(id: ${JSON.stringify(id)}, input: { available: ${isIn} }) { id }`,
  );
  await mutate(`mutation SaveTicks { ${fields.join(' ')} }`, {});
}

async function saveBatch(batch: Batch): Promise<void> {
  try {
    await storeAvailability(batch);
  } catch (error) {
    // A player who has been deleted needs no tick, and must not hold up the others.
    const { code, faults } = error as ApiError;
    const deleted = code === 'NOT_FOUND' && batch.find(([id]) => id === faults[0]?.value)?.[0];
    if (!deleted) throw error;
    return dropUnsaved((id) => id === deleted);
  }
  for (const [id, isIn] of batch) savedTicks.set(id, { isAvailable: isIn, savedAt: changes.value });
  releaseResults();
  dropUnsaved((id, isIn) => batch.some(([saved, wasIn]) => saved === id && wasIn === isIn));
}

/** Saves these ticks and any earlier ones, one request at a time, so that the last tick of a player wins. */
export async function saveTicks(ticks: Ticks = {}): Promise<void> {
  unsavedTicks.set({ ...unsavedTicks.value, ...ticks });
  if (isSaving) return;
  isSaving = true;
  tickProblem.set(undefined);
  try {
    while (Object.keys(unsavedTicks.value).length > 0)
      await saveBatch(Object.entries(unsavedTicks.value).slice(0, BATCH_SIZE));
  } catch (error) {
    tickProblem.set(error as ApiError);
  }
  isSaving = false;
}

export function discardUnsavedTicks(): void {
  unsavedTicks.set({});
  tickProblem.set(undefined);
}
