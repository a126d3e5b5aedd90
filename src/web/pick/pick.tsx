// Picks a team. Every setting is in the URL, and each change picks the team again.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ApiError } from '../api/error.js';
import { useLive } from '../api/live.js';
import { Button, IconButton } from '../components/button.js';
import { CopyButton, PrintButton } from '../components/copy-button.js';
import { DebouncedField } from '../components/fields.js';
import { Heading, Loading, NoPlayers, ProblemNote } from '../components/states.js';
import { AlternativesDocument, BestDocument, type SelectionInput } from '../generated/api.js';
import { counted, formatNumber, parseNumber } from '../numbers.js';
import { usePool } from '../pool/pool.js';
import { PoolList } from '../pool/pool-list.js';
import { parseList, setParams, toggled, useRoute } from '../route.js';
import { labelOf, type SportInfo, titleOf, useSession } from '../sport.js';
import { idsOf, LineupList, lineupText } from './lineup.js';
import { PitchDrawing } from './pitch.js';
import { FormationField, PlacesEditor, parseShape, toRequirements } from './places.js';
import { SaveTeam } from './save-team.js';
import { Alternatives, Bench } from './sidebar.js';

export function PickPage(): VNode {
  return useSession().anyone.nodes.length > 0 ? <Picking /> : <NoPlayers title="Pick a team" />;
}

interface Shortage {
  readonly position: string;
  readonly positions?: readonly string[];
  readonly needed: number;
  readonly available: number;
}

/** A shortage of players is described with the sport's labels. */
function describeError({ code, message, details }: ApiError, sport: SportInfo): string {
  if (code !== 'INSUFFICIENT_PLAYERS') return message;
  const { position, positions = [position], needed, available } = details as unknown as Shortage;
  const labels = positions.map((name) => labelOf(sport.positions, name)).join(' and ');
  return `${labels}: ${counted(needed, 'place')} to fill, and ${counted(available, 'player')} available. Tick more players, give somebody that position on the roster, or change the formation.`;
}

function Picking(): VNode {
  const { sport, mayEdit } = useSession();
  const { params } = useRoute();
  const [shape, pool] = [parseShape(params, sport), usePool()];
  const locked = parseList(params, 'lock');
  const budget = parseNumber(params.get('budget') ?? '');
  const isBadBudget = budget !== null && !(budget >= 0);
  const requirements = toRequirements(shape);
  const places = shape.formation ? { formation: shape.formation } : { requirements };
  const input: SelectionInput = { ...places, strategy: 'OPTIMAL', among: pool.filter, require: locked, budget };

  const best = useLive(BestDocument, { input }, { pause: isBadBudget });
  const team = isBadBudget ? undefined : best.data?.selectTeam;
  const others = useLive(AlternativesDocument, { input }, { pause: !team || best.isStale });
  const alternatives = others.isStale || best.isStale ? undefined : others.data?.selectTeam.alternatives;
  const [chosen, setChosen] = useState('');
  const lineup = alternatives?.find((each) => idsOf(each).join() === chosen) ?? team;

  const lockButton = ({ id, name }: { id: string; name: string }): VNode => (
    <IconButton
      icon="lock"
      label={`Lock ${name} in`}
      aria-pressed={locked.includes(id)}
      onClick={() => setParams({ lock: toggled(locked, id, !locked.includes(id)) })}
    />
  );
  const title = titleOf(shape.formation) || 'Line-up';

  return (
    <>
      <Heading title="Pick a team" />
      <div class="workbench picking">
        <section class="card stack settings" aria-label="Formation and budget">
          <div class="controls">
            <FormationField shape={shape} />
            <DebouncedField
              label="Budget"
              inputMode="decimal"
              placeholder="No limit"
              value={params.get('budget') ?? ''}
              error={isBadBudget ? 'A number, 0 or more.' : undefined}
              onChange={(text) => setParams({ budget: text })}
            />
          </div>
          {!shape.formation && <PlacesEditor shape={shape} />}
          {locked.length > 0 && (
            <Button
              label={`Unlock ${counted(locked.length, 'player')}`}
              class="quiet"
              onClick={() => setParams({ lock: null })}
            />
          )}
        </section>

        <PoolList pool={pool} renderActions={lockButton} />

        <section class="card stack result" aria-label="The team" aria-busy={best.isStale}>
          {!lineup && isBadBudget && <ProblemNote title="No team" message="The budget is not a number." />}
          {!lineup &&
            !isBadBudget &&
            (best.problem ? (
              <ProblemNote title="No team is possible" message={describeError(best.problem, sport)} />
            ) : (
              <Loading what="the team" />
            ))}
          {lineup && (
            <>
              <div class="card-heading">
                <h2>{lineup === team ? title : `${title}, alternative`}</h2>
                <p role="status">
                  Score <strong>{formatNumber(lineup.score)}</strong>
                  {lineup.cost > 0 && ` · cost ${formatNumber(lineup.cost)}`}
                </p>
              </div>
              {!lineup.proven && <p class="note warning">Time ran out. This is the best team that was found.</p>}
              <PitchDrawing picks={lineup.picks} formation={shape.formation} locked={locked} />
              <div class="actions">
                <CopyButton text={lineupText(title, lineup, sport)} />
                <PrintButton />
              </div>
              {mayEdit && <SaveTeam formation={shape.formation} requirements={requirements} lineup={lineup} />}
              <LineupList
                lineup={lineup}
                renderActions={(player) => (
                  <>
                    {lockButton(player)}
                    <IconButton
                      icon="remove"
                      label={`Leave ${player.name} out`}
                      onClick={() => pool.tick({ [player.id]: false })}
                    />
                  </>
                )}
              />
            </>
          )}
        </section>

        {team && lineup && (
          <div class="stack beside">
            <Alternatives
              best={team}
              others={alternatives}
              problem={others.problem}
              selected={lineup}
              onSelect={(each) => setChosen(idsOf(each).join())}
            />
            <Bench pool={pool} lineup={lineup} renderActions={lockButton} />
          </div>
        )}
      </div>
    </>
  );
}
