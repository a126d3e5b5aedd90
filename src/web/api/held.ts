// A computed result, such as a pick, that changes only when its user asks. Somebody else's edit merely offers a newer one.

import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { SharedValue, useShared } from '../shared-value.js';
import { StoredValue } from '../stored-value.js';
import { changes, type Operation } from './client.js';
import { type Live, useLive } from './live.js';
import { rememberNames } from './names.js';

interface HeldResult {
  readonly key: string;
  readonly data: unknown;
}

/** By operation. They outlast a reload, which a phone may do by itself in the middle of a game. */
const heldResults = new StoredValue<Readonly<Record<string, HeldResult | undefined>>>('held results', {});
rememberNames(heldResults.value); // After a reload, they may be all that names a player who has since been deleted.
/** A result that was asked for before this count of `changes` lacks the user's own latest change. */
const releasedAt = new SharedValue(0);

/** Call this once the user has changed who is playing, which asks for every result to be computed again. */
export function releaseResults(): void {
  releasedAt.set(changes.value);
  heldResults.set({});
}

export interface Held<Data> extends Live<Data> {
  /** Whether the roster has changed so that asking again would give something else. */
  readonly hasNewer: boolean;
  showNewer(): void;
  /** As `releaseResults`, for this one alone. It also serves while the query is paused. */
  release(): void;
}

/** Holds the first result for these variables. */
export function useHeld<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: Variables,
  { pause = false } = {},
): Held<Data> {
  const live = useLive(operation, variables, { pause });
  const name = String(operation);
  const key = JSON.stringify(variables);
  const stored = useShared(heldResults)[name];
  const held = stored?.key === key ? (stored.data as Data) : undefined;
  const [ownReleaseAt, setOwnReleaseAt] = useState(0);
  const isCurrent =
    live.asOf >= Math.max(useShared(releasedAt), ownReleaseAt) && !live.isStale && !live.problem?.isTransient;
  const hold = (data: Data | undefined): void =>
    heldResults.set({ ...heldResults.value, [name]: data && { key, data } });

  const shown = useRef<Data>();
  shown.current = held ?? (isCurrent ? live.data : shown.current);
  useLayoutEffect(() => {
    if (!held && isCurrent && live.data) hold(live.data);
  });

  return {
    data: shown.current,
    problem: held || (!isCurrent && !live.problem?.mayPass) ? undefined : live.problem,
    isStale: !held && !isCurrent,
    hasNewer: held !== undefined && isCurrent && JSON.stringify(held) !== JSON.stringify(live.data),
    showNewer: () => hold(live.data),
    release() {
      setOwnReleaseAt(changes.value);
      hold(undefined);
    },
  };
}
