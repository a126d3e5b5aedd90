// Asks the server for sides. That happens once for each wish of the user's, and never because the roster has changed.

import { useLayoutEffect, useState } from 'preact/hooks';
import { query, restarts } from '../api/client.js';
import { ApiError } from '../api/error.js';
import { withNamesApart } from '../bidi.js';
import { ExistingDocument, type PlayerFilter, SidesDocument, type SplitInput } from '../generated/api.js';
import type { Pool } from '../pool/pool.js';
import { setParams } from '../route.js';
import { type Rewordings, reworded } from '../sentences.js';
import { useShared } from '../shared-value.js';
import { StoredValue } from '../stored-value.js';
import { holdPlayers } from './attendance.js';
import { formatGroups, type Groups, type SidesState, type SplitSettings } from './settings.js';

export const SLACK_LABEL = 'Extra gap allowed';
export const BAD_SLACK = 'A number, 0 or more, with two decimals at most.';

/** What the server said of its latest deal. It holds only for the sides that are `dealt`. */
interface Verdict {
  readonly dealt: string;
  readonly claim: string;
  readonly notices: readonly string[];
}

export const lastVerdict = new StoredValue<Verdict | undefined>('sides verdict', undefined);

/** The page says these itself, so that they are there for sides from a link too. */
const OWN_NOTICES = /^Nobody is rated|the median of the others\.$/;
const REWORDINGS: Rewordings = [
  [/^These are the closest sides: .*/, 'These are the closest sides. Deal again to use the extra gap.'],
  [/Set "even" to average/, 'Compare by averages'],
  [/so every seed gives/, 'so every deal gives'],
  [/(?:More|Some) "slack" may/, `Raising “${SLACK_LABEL}” may`],
];

/** The server refuses a rule that names a deleted player or team, so those are left out. */
export async function splitInput(settings: SplitSettings, among: PlayerFilter): Promise<SplitInput> {
  const { count, by, isByAverage, together, apart, spread, unlike, slack, seed } = settings;
  const named = { players: [...together, ...apart].flat(), teams: [...unlike] };
  const existing = named.players.length + unlike.length > 0 ? await query(ExistingDocument, named) : undefined;
  const remaining = (groups: Groups): string[][] =>
    groups
      .map((ids) => ids.filter((id) => existing?.players.nodes.some((player) => player.id === id)))
      .filter(({ length }) => length > 1);
  return {
    sides: count,
    among,
    by,
    even: isByAverage ? 'AVERAGE' : undefined,
    together: remaining(together),
    apart: remaining(apart),
    spread: spread.map((tag) => ({ tags: { eq: tag } })),
    unlike: existing?.teams.nodes.map(({ id }) => id),
    slack,
    seed,
  };
}

async function deal(settings: SplitSettings, among: PlayerFilter, signal: AbortSignal): Promise<void> {
  const { slack, spread } = settings;
  if (Number.isNaN(slack)) throw new ApiError(`“${SLACK_LABEL}” cannot be used. ${BAD_SLACK}`);
  const input = await splitInput(settings, among);
  const { sides, proven, notices } = (await query(SidesDocument, { input }, { signal })).splitSides;
  if (signal.aborted) return;

  const dealt = formatGroups(sides.map(({ players }) => players.map(({ id }) => id)));
  const closest = slack > 0 ? `Within ${slack} of the closest split.` : 'No split is closer.';
  const idleTag = (_match: string, number: string): string =>
    `Nobody who is playing has the tag “${spread[Number(number) - 1]}”.`;
  holdPlayers(sides.flatMap(({ players }) => players));
  lastVerdict.set({
    dealt,
    claim: proven ? closest : 'The closest that was found.',
    notices: notices
      .filter((notice) => !OWN_NOTICES.test(notice))
      .map((notice) => reworded(withNamesApart(notice), REWORDINGS).replace(/^Filter (\d+) of "spread".*/, idleTag)),
  });
  setParams({ dealt, draw: Date.now().toString(36), step: null });
}

/** Deals when the URL asks for it, and returns why that failed. */
export function useDeal({ sides, isDealing }: SidesState, settings: SplitSettings, pool: Pool): ApiError | undefined {
  const [problem, setProblem] = useState<ApiError>();
  const isReady = isDealing && !pool.isUnsaved;
  const request = JSON.stringify([settings, pool.filter, useShared(restarts)]);

  useLayoutEffect(() => {
    if (!isReady) return;
    const controller = new AbortController();
    setProblem(undefined);
    deal(settings, pool.filter, controller.signal).catch((error: ApiError) => {
      if (controller.signal.aborted) return;
      setProblem(error);
      // Otherwise the first tick that made sides possible would deal them, while the coach is still ticking.
      if (!sides && !error.mayPass) setParams({ step: 'tick' });
    });
    return () => controller.abort();
  }, [isReady, request]);

  return isDealing || !sides ? problem : undefined;
}
