// Picks a team, and lets the coach change it. Every setting is in the URL.

import type { VNode } from 'preact';
import { Button } from '../components/button.js';
import { Heading, Loading, NoPlayers, OutOfDate, ProblemNote } from '../components/states.js';
import { formatDay } from '../lineup/dated-name.js';
import { idsOf, swapped } from '../lineup/lineup.js';
import { NO_LINEUP } from '../lineup/link.js';
import { sheetOf } from '../lineup/sheet.js';
import { useSquadsOf } from '../lineup/squads.js';
import { PrintedSheet, ShareSheet } from '../lineup/team-sheet.js';
import { counted } from '../numbers.js';
import { PoolList } from '../pool/pool-list.js';
import { setParams } from '../route.js';
import { useSession } from '../sport.js';
import { useUndo } from './history.js';
import { type Picking, usePicking } from './picking.js';
import { FormationField, PlacesEditor } from './places.js';
import { LockButton, PlayerList } from './player-list.js';
import { LineupEditor } from './result.js';
import { BudgetField, ClubsAndQuotas } from './rules.js';
import { NO_SOURCE, SaveTeam, useSaving } from './save-team.js';
import { describeError } from './selection.js';
import { Alternatives, NotSelected } from './sidebar.js';
import { useSwapping } from './swap.js';

export function PickPage(): VNode {
  return useSession().anyone.nodes.length > 0 ? <PickView /> : <NoPlayers title="Pick a team" />;
}

function PickView(): VNode {
  const { sport } = useSession();
  const picking = usePicking();
  const { shape, pool, shown, edit } = picking;
  const { lineup, players } = shown.data ?? {};
  const saving = useSaving();
  const { source, isEditing } = saving;
  const squads = useSquadsOf(lineup ? idsOf(lineup) : [], pool.team);
  const swapping = useSwapping((one, other) => lineup && edit(swapped(lineup, one, other)));
  const undo = useUndo();

  const worn = [
    ...(source?.memberships.map(({ player, number }) => ({ playerId: player.id, number })) ?? []),
    ...(squads.main?.memberships ?? []),
  ];
  const heading = {
    name: saving.title.name.trim() || 'Team sheet',
    date: saving.title.date ? formatDay(saving.title.date) : `Picked on ${formatDay(new Date())}`,
  };
  const numberOf = (id: string): number | null | undefined => worn.find(({ playerId }) => playerId === id)?.number;
  const sheet = shown.data && sheetOf({ ...heading, ...shown.data, numberOf }, sport);
  const isStale = shown.isStale || squads.live.isStale || saving.isLoading;
  const isShown = lineup && players && sheet;

  return (
    <>
      <Heading title="Pick a team" detail={source && `${isEditing ? 'Editing' : 'A copy of'} ${source.name}`}>
        {source && (
          <Button
            label={isEditing ? 'Stop editing' : 'Drop the copy'}
            data-once
            onClick={() => setParams({ ...NO_SOURCE, ...NO_LINEUP }, { push: true })}
          />
        )}
      </Heading>
      <div class="workbench picking">
        <Settings picking={picking} />
        <PoolList pool={pool} renderActions={(player) => <LockButton picking={picking} player={player} />} />
        <section
          class="card stack result"
          aria-label="The team"
          aria-busy={isShown && isStale && !shown.problem && !squads.live.problem}
        >
          {isShown ? (
            <>
              <LineupEditor {...{ picking, lineup, players, sheet, swapping, undo }} />
              {squads.live.isStale && !shown.isStale && <OutOfDate live={{ ...squads.live, data: sheet }} />}
              <SaveTeam {...{ saving, lineup, sheet, isStale }} formation={shape.formation} />
              <ShareSheet sheet={sheet} isStale={isStale} />
              <PlayerList {...{ picking, lineup, players, sheet, squads }} />
            </>
          ) : (
            <NoTeam picking={picking} />
          )}
        </section>
        {lineup && (
          <div class="stack beside">
            <Alternatives picking={picking} lineup={lineup} />
            <NotSelected picking={picking} lineup={lineup} swapping={swapping} />
          </div>
        )}
      </div>
      {sheet && <PrintedSheet sheet={sheet} isStale={isStale} />}
    </>
  );
}

function Settings({ picking: { shape, rules, locks, playing } }: { picking: Picking }): VNode {
  const size = shape.places.reduce((sum, { count }) => sum + count, 0);
  return (
    <section class="card stack tight settings" aria-label="Formation and rules">
      <div class="controls">
        <FormationField shape={shape} resets={NO_LINEUP} />
        <BudgetField rules={rules} />
      </div>
      {!shape.formation && <PlacesEditor shape={shape} resets={NO_LINEUP} />}
      <ClubsAndQuotas size={size} players={playing.data?.players.nodes ?? []} />
      {locks.length > 0 && (
        <Button
          label={`Unlock ${counted(locks.length, 'player')}`}
          class="quiet"
          data-once
          onClick={() => setParams({ lock: null })}
        />
      )}
    </section>
  );
}

function NoTeam({ picking: { shown, rules, shape, edit } }: { picking: Picking }): VNode {
  const { sport } = useSession();
  const { problem } = shown;
  if (rules.isBadBudget) return <ProblemNote title="No team" message="The budget is not a number." />;
  if (!problem || problem.mayPass) return <Loading what="the team" problem={problem} />;
  const starters = shape.places.flatMap(({ position, skill, count }) =>
    Array.from({ length: Math.min(count, 200) }, () => ({ position, skill, id: '' })),
  );
  return (
    <>
      <ProblemNote title="No team is possible" message={describeError(problem, sport)} />
      <Button label="Fill the places by hand" data-once onClick={() => edit({ starters, bench: [] })} />
    </>
  );
}
