// Plans who plays in each period of a game. Every setting is in the URL, and the plan changes only when its user asks.

import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useHeld } from '../api/held.js';
import { useLive } from '../api/live.js';
import { nameOf } from '../api/names.js';
import { CopyButton, PrintButton } from '../components/copy-button.js';
import { Checkbox, numberOptions, Select } from '../components/fields.js';
import { Heading, Loading, NoPlayers, OutOfDate, ProblemNote, RosterChanged } from '../components/states.js';
import { toast } from '../components/toast.js';
import { PlayerListDocument, RotationDocument, type RotationInput } from '../generated/api.js';
import { counted } from '../numbers.js';
import { FormationField, PlacesEditor, parseShape, toRequirements } from '../pick/places.js';
import { MAX_PLAYERS, usePlaying, usePool, withTicks } from '../pool/pool.js';
import { PoolList } from '../pool/pool-list.js';
import { parseList, setParams, useRoute } from '../route.js';
import { joined } from '../sentences.js';
import { ANY, labelOf, titleOf, useSession } from '../sport.js';
import { Dateline } from './dateline.js';
import { Exceptions, parseExceptions, setException } from './exceptions.js';
import { describeProblem, isSpecialist, noticesOf, OPEN_LABEL } from './explanations.js';
import { PlanGrid } from './grid.js';
import { MAX_PERIODS, parsePast, periodsOn, restingAgain, setPast, type Turns, wholeGame } from './past.js';
import { planOf, planText } from './plan.js';

const TITLE = 'Playing time';

export function TimePage(): VNode {
  return useSession().anyone.nodes.length > 0 ? <Planning /> : <NoPlayers title={TITLE} />;
}

function Planning(): VNode {
  const { sport } = useSession();
  const { params } = useRoute();
  const [shape, pool, exceptions] = [parseShape(params, sport), usePool(), parseExceptions(params)];
  const [past, deleted] = [parsePast(params), parseList(params, 'deleted')];
  const periodCounts = numberOptions(past.count + 1, MAX_PERIODS);
  const periods = Number(
    periodCounts.find(([count]) => count === params.get('periods'))?.[0] ?? Math.max(4, past.count + 1),
  );
  const hasAny = sport.positions.some(({ name }) => name === ANY);
  const isOpen = hasAny && params.get('outfield') === ANY;
  const places = shape.places.map((place) =>
    isOpen && !isSpecialist(place.position, sport) ? { ...place, position: ANY } : place,
  );
  const earlier = new Map(exceptions.map(({ id, played }) => [id, played]));
  const named = [...new Set([...earlier.keys(), ...past.turns.keys()])];
  const input: RotationInput = {
    requirements: toRequirements({ ...shape, places }),
    periods: periods - past.count,
    among: pool.filter,
    absent: exceptions.map(({ id, misses }) => ({
      player: id,
      periods: misses.flatMap((each) => (each > past.count && each <= periods ? each - past.count : [])),
    })),
    played: named
      .filter((id) => !deleted.includes(id))
      .map((id) => ({ player: id, periods: (earlier.get(id) ?? 0) + periodsOn(past.turns.get(id)) })),
  };
  const held = useHeld(RotationDocument, { input });
  const result = withTicks(pool, held);
  const filter = { or: [pool.filter, { id: { in: named } }] };
  const listed = useLive(PlayerListDocument, { filter, sort: ['NAME_ASC'], first: MAX_PLAYERS });
  const playing = usePlaying(pool).data?.players;
  const { data, problem, isStale } = result;
  const section = useRef<HTMLElement>(null);

  // The periods of a player who has been deleted must not hold up the plan.
  useLayoutEffect(() => {
    const id = problem?.code === 'NOT_FOUND' && named.find((each) => each === problem.faults[0]?.value);
    if (!id) return;
    setException(exceptions, id);
    if (past.turns.has(id)) setParams({ deleted: [...deleted, id] });
    else toast(`${problem.message} Their periods no longer count.`);
  }, [problem]);

  // A stale rotation may follow another past than the URL's, so the game stays as it was last shown.
  const shown = useRef<Turns>();
  if (!held.isStale || !data) shown.current = data && wholeGame(past, data.planRotation);
  const turns = shown.current;
  const nameFor = (id: string): string =>
    nameOf('player', id) ?? (listed.data && !listed.isStale ? 'A deleted player' : '…');
  const plan = turns && planOf(turns, nameFor, earlier, sport);
  const resting = turns ? restingAgain(turns, past.count).map((id) => ({ name: nameFor(id) })) : [];
  const title = `${titleOf(shape.formation) || 'Own places'}, ${counted(periods, 'period')}${past.count > 0 ? `, ${past.count} played` : ''}`;
  const game = {
    sport,
    mayOpen: hasAny && !isOpen,
    pastCount: past.count,
    placeCount: places.reduce((sum, { count }) => sum + count, 0),
    ticked: playing?.totalCount,
    missing: (period: number) =>
      exceptions.filter(
        ({ id, misses }) => misses.includes(period) && playing?.nodes.some((player) => player.id === id),
      ).length,
  };
  const specialists = sport.positions.filter(
    ({ name, specialist }) => specialist && places.some(({ position }) => position === name),
  );
  let openHint = 'Anybody may play anywhere';
  if (!hasAny) openHint = 'This needs a position named “any” in the sport';
  else if (specialists[0]) openHint += ` but ${joined(specialists.map(({ name }) => labelOf(sport.positions, name)))}`;

  return (
    <>
      <Heading title={TITLE} />
      <Dateline team={pool.team} />
      <div class="workbench">
        <section class="card stack tight settings game" aria-label="The game">
          <div class="controls">
            <FormationField shape={shape} />
            <Select
              label="Periods"
              value={String(periods)}
              options={periodCounts}
              onChange={(count) => setParams({ periods: count }, { push: true })}
            />
          </div>
          {!shape.formation && <PlacesEditor shape={shape} />}
          <Select
            label="Periods played so far"
            value={String(past.count)}
            options={numberOptions(0, Math.max(past.count, Math.min(periods - 1, plan?.periods.length ?? 0)))}
            onChange={(count) => setPast(Number(count) > past.count && turns ? turns : past.turns, Number(count))}
          />
          <small>Set this only before you change who is playing: the other periods are planned again.</small>
          <Checkbox
            checked={isOpen}
            disabled={!hasAny}
            onChange={(isOn) => setParams({ outfield: isOn ? ANY : null }, { push: true })}
          >
            <span class="who">
              {OPEN_LABEL} <small>{openHint}</small>
            </span>
          </Checkbox>
          <Exceptions {...{ exceptions, periods }} pastCount={past.count} players={listed.data?.players} />
        </section>

        <PoolList pool={pool} resets={{ past: null, deleted: null }} />

        <section
          ref={section}
          class="card stack result planning"
          aria-label="The plan"
          aria-busy={isStale && !problem}
          tabIndex={-1}
        >
          {!plan &&
            (problem && !problem.mayPass ? (
              <ProblemNote title="No plan is possible" message={describeProblem(problem, game)} />
            ) : (
              <Loading what="the plan" problem={problem} />
            ))}
          {data && plan && (
            <>
              <div class="card-heading">
                <h2>{isStale ? (problem ? 'The earlier plan' : 'Planning…') : title}</h2>
                <div class="actions">
                  <CopyButton text={planText(`${TITLE}: ${title}`, plan)} isStale={isStale} />
                  <PrintButton isStale={isStale} />
                </div>
              </div>
              <OutOfDate live={result} />
              {result.hasNewer && (
                <RosterChanged
                  action="Plan again"
                  onClick={() => {
                    result.showNewer();
                    section.current?.focus();
                  }}
                />
              )}
              <PlanGrid plan={plan} notices={noticesOf(data.planRotation, past.count, resting)} />
            </>
          )}
        </section>
      </div>
    </>
  );
}
