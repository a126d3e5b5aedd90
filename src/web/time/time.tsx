// Plans who plays in each period of a game. Every setting is in the URL, and the plan changes only when its user asks.

import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useHeld } from '../api/held.js';
import { CopyButton, PrintButton } from '../components/copy-button.js';
import { Checkbox, numberOptions, Select } from '../components/fields.js';
import { Heading, Loading, NoPlayers, OutOfDate, ProblemNote, RosterChanged } from '../components/states.js';
import { toast } from '../components/toast.js';
import { RotationDocument, type RotationInput } from '../generated/api.js';
import { counted } from '../numbers.js';
import { FormationField, PlacesEditor, parseShape, toRequirements } from '../pick/places.js';
import { usePool, withTicks } from '../pool/pool.js';
import { PoolList } from '../pool/pool-list.js';
import { setParams, useRoute } from '../route.js';
import { joined } from '../sentences.js';
import { ANY, labelOf, titleOf, useSession } from '../sport.js';
import { Exceptions, parseExceptions, setException } from './exceptions.js';
import { describeProblem, isSpecialist, noticesOf, OPEN_LABEL } from './explanations.js';
import { PlanGrid } from './grid.js';
import { planOf, planText } from './plan.js';

const TITLE = 'Playing time';
const PERIOD_COUNTS = numberOptions(1, 12);

export function TimePage(): VNode {
  return useSession().anyone.nodes.length > 0 ? <Planning /> : <NoPlayers title={TITLE} />;
}

function Planning(): VNode {
  const { sport } = useSession();
  const { params } = useRoute();
  const [shape, pool, exceptions] = [parseShape(params, sport), usePool(), parseExceptions(params)];
  const periods = Number(PERIOD_COUNTS.find(([count]) => count === params.get('periods'))?.[0] ?? 4);
  const hasAny = sport.positions.some(({ name }) => name === ANY);
  const isOpen = hasAny && params.get('outfield') === ANY;
  const places = shape.places.map((place) =>
    isOpen && !isSpecialist(place.position, sport) ? { ...place, position: ANY } : place,
  );
  const input: RotationInput = {
    requirements: toRequirements({ ...shape, places }),
    periods,
    among: pool.filter,
    absent: exceptions.map(({ id, misses }) => ({ player: id, periods: misses.filter((each) => each <= periods) })),
    played: exceptions.map(({ id, played }) => ({ player: id, periods: played })),
  };
  const result = withTicks(pool, useHeld(RotationDocument, { input }));
  const { data, problem, isStale } = result;
  const section = useRef<HTMLElement>(null);

  // The periods of a player who has been deleted must not hold up the plan.
  useLayoutEffect(() => {
    const deleted = problem?.code === 'NOT_FOUND' && exceptions.find(({ id }) => id === problem.faults[0]?.value);
    if (!deleted) return;
    setException(exceptions, deleted.id);
    toast(`${problem.message} Their periods no longer count.`);
  }, [problem]);

  const plan = data && planOf(data.planRotation, new Map(exceptions.map(({ id, played }) => [id, played])), sport);
  const title = `${titleOf(shape.formation) || 'Own places'}, ${counted(periods, 'period')}`;
  const specialists = sport.positions.filter(
    ({ name, specialist }) => specialist && places.some(({ position }) => position === name),
  );
  let openHint = 'Anybody may play anywhere';
  if (!hasAny) openHint = 'This needs a position named “any” in the sport';
  else if (specialists[0]) openHint += ` but ${joined(specialists.map(({ name }) => labelOf(sport.positions, name)))}`;

  return (
    <>
      <Heading title={TITLE} />
      <div class="workbench">
        <section class="card stack tight settings game" aria-label="The game">
          <div class="controls">
            <FormationField shape={shape} />
            <Select
              label="Periods"
              value={String(periods)}
              options={PERIOD_COUNTS}
              onChange={(count) => setParams({ periods: count }, { push: true })}
            />
          </div>
          {!shape.formation && <PlacesEditor shape={shape} />}
          <Checkbox
            checked={isOpen}
            disabled={!hasAny}
            onChange={(isOn) => setParams({ outfield: isOn ? ANY : null }, { push: true })}
          >
            <span class="who">
              {OPEN_LABEL} <small>{openHint}</small>
            </span>
          </Checkbox>
          <Exceptions {...{ exceptions, periods, pool }} />
        </section>

        <PoolList pool={pool} />

        <section
          ref={section}
          class="card stack result planning"
          aria-label="The plan"
          aria-busy={isStale && !problem}
          tabIndex={-1}
        >
          {!plan &&
            (problem && !problem.isTransient && !problem.isDenied ? (
              <ProblemNote title="No plan is possible" message={describeProblem(problem, sport, hasAny && !isOpen)} />
            ) : (
              <Loading what="the plan" problem={problem} />
            ))}
          {plan && (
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
              <PlanGrid plan={plan} notices={noticesOf(data.planRotation)} />
            </>
          )}
        </section>
      </div>
    </>
  );
}
