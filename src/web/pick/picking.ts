// The state of the Pick view. It shows the best team until its user changes that, and from then on the line-up in its URL.

import { useRef } from 'preact/hooks';
import { type Held, useHeld } from '../api/held.js';
import { type Live, useLive } from '../api/live.js';
import { toastError } from '../components/toast.js';
import { BestDocument, type BestQuery, type BestQueryVariables, type RatedPlayersQuery } from '../generated/api.js';
import { idsOf, keeping, type Lineup, type Players } from '../lineup/lineup.js';
import { lineupParams, parseLineup } from '../lineup/link.js';
import { type Pool, usePlaying, usePool, withTicks } from '../pool/pool.js';
import { setParams, useRoute } from '../route.js';
import { useSession } from '../sport.js';
import { inLockedPlaces, type Lock, lockOf, lockParams, locksAfterEdit, parseLocks } from './locks.js';
import { parseShape, type TeamShape, toRequirements } from './places.js';
import { usePlayers } from './players.js';
import { parseRules, type Rules } from './rules.js';
import { brokenRules, checkOf, inLockWords, lineupOf, selectionOf } from './selection.js';

/** Of a larger pool, the rest are listed as not selected. */
const DEFAULT_SUBSTITUTES = 20;

export interface Picking {
  readonly shape: TeamShape;
  readonly rules: Rules;
  readonly pool: Pool;
  readonly playing: Live<RatedPlayersQuery>;
  readonly locks: readonly Lock[];
  /** What is asked of the server, and its answer. */
  readonly variables: BestQueryVariables;
  readonly best: Held<BestQuery>;
  /** Whether the line-up is the user's own: an alternative, a saved one, or one that was changed by hand. */
  readonly isOwn: boolean;
  /** What is on show. Its `problem` is why that is missing or out of date. */
  readonly shown: Live<{ readonly lineup: Lineup; readonly players: Players; readonly formation: string }>;
  readonly notices: readonly string[];
  edit(lineup: Lineup): void;
  toggleLock(id: string): void;
}

export function usePicking(): Picking {
  const { sport } = useSession();
  const { params } = useRoute();
  const [shape, rules] = [parseShape(params, sport), parseRules(params)];
  const locks = parseLocks(
    params,
    shape.places.map(({ position }) => position),
  );
  const setLocks = (changed: readonly Lock[]): void => setParams(lockParams(changed));
  const everybody = usePool();
  const pool: Pool = {
    ...everybody,
    tick(ticks) {
      everybody.tick(ticks);
      const kept = locks.filter(({ id }) => ticks[id] !== false);
      if (kept.length < locks.length) setLocks(kept);
    },
  };

  const places = shape.formation ? { formation: shape.formation } : { requirements: toRequirements(shape) };
  // The best of those whom a budget leaves out are those whom it cannot afford.
  const usualBench = rules.input.budget === null ? DEFAULT_SUBSTITUTES : 0;
  const bench = /^\d+$/.test(params.get('subs') ?? '') ? Number(params.get('subs')) : usualBench;
  const variables = { input: { ...places, ...selectionOf(pool.filter, locks, rules) }, bench };
  const own = parseLineup(params, sport);
  const best = withTicks(pool, useHeld(BestDocument, variables, { pause: rules.isBadBudget || own !== undefined }));
  const picked = rules.isBadBudget ? undefined : best.data?.selectTeam;
  const asked = own ?? (picked && inLockedPlaces(lineupOf(picked), locks));

  const isStale = !own && best.isStale;

  const formation = useRef(shape.formation);
  if (!isStale) formation.current = shape.formation; // A team that is out of date keeps its own formation's name.

  const playing = usePlaying(pool);
  const { data: players, deleted, problem } = usePlayers(asked ? idsOf(asked) : [], playing);
  const lineup = asked && keeping(asked, (id) => !deleted.includes(id));
  const check = own && lineup && !rules.isBadBudget ? checkOf(lineup, rules, sport) : undefined;
  const checked = useLive(BestDocument, { input: check ?? {}, bench: 0 }, { pause: !check });
  const ownNotices = !check || checked.isStale ? [] : checked.data?.selectTeam.notices;
  const notices = (
    own ? (ownNotices ?? (checked.problem ? brokenRules(checked.problem) : [])) : (picked?.notices ?? [])
  )
    .filter((notice) => !/ not available, but /.test(notice)) // The view says so itself, with a way to replace them.
    .map((notice) => inLockWords(notice, sport, own ? 'placed' : 'locked'));

  return {
    ...{ shape, rules, pool, playing, locks, variables, best, notices },
    isOwn: own !== undefined,
    shown: {
      data: lineup && players && { lineup, players, formation: formation.current },
      problem: (own ? undefined : best.problem) ?? (players ? undefined : problem),
      isStale,
    },
    edit(changed) {
      // The edit would make the old team the user's own, under settings that it was not picked for.
      if (isStale)
        return toastError(new Error('This team is out of date. You can change it once it has been picked again.'));
      const moved = lineup ? locksAfterEdit(locks, lineup, changed) : locks;
      setParams({ ...lineupParams(changed), ...lockParams(moved) }, { push: true });
    },
    toggleLock(id) {
      const others = locks.filter((lock) => lock.id !== id);
      setLocks(others.length < locks.length ? others : [...others, lockOf(id, lineup)]);
    },
  };
}
