// The line-up that is on show, with the ways to change it, share it and save it.

import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { ActionButton } from '../components/action-button.js';
import { Button } from '../components/button.js';
import { Notices, OutOfDate, RosterChanged } from '../components/states.js';
import { costOf, idsOf, type Lineup, type Players, starterIds } from '../lineup/lineup.js';
import { NO_LINEUP } from '../lineup/link.js';
import { type Sheet, sharedNumbers } from '../lineup/sheet.js';
import { formatNumber } from '../numbers.js';
import { setParams } from '../route.js';
import { useSession } from '../sport.js';
import type { Picking } from './picking.js';
import { withVacanciesFilled } from './selection.js';
import { Board, type Swapping } from './swap.js';

interface ResultProps {
  readonly picking: Picking;
  readonly lineup: Lineup;
  readonly players: Players;
  readonly sheet: Sheet;
  readonly swapping: Swapping;
  readonly undo: (() => void) | undefined;
}

export function LineupEditor({ picking, lineup, players, sheet, swapping, undo }: ResultProps): VNode {
  const { sport } = useSession();
  const { isOwn, best, shown, pool, rules, locks, notices, edit } = picking;
  // A button that replaces the line-up goes from the page, and hands the focus to this.
  const heading = useRef<HTMLHeadingElement>(null);
  const nameOf = (id: string): string => players.get(id)?.name ?? 'somebody';
  const absent = idsOf(lineup).filter((id) => !pool.isPlaying(players.get(id) ?? { id, available: false }));
  const vacancies = lineup.starters.filter(({ id, position }) => !id && position).length;
  const cost = costOf(lineup, players);
  const { budget, maxPerTeam, quotas } = rules.input;
  const isRuled = budget !== null || maxPerTeam !== null || Boolean(quotas?.length);
  const unruled = isRuled && lineup.bench.length > 0 ? ['Substitutes do not count towards the rules.'] : [];
  const unmetLocks = locks
    .filter(({ id }) => isOwn && !starterIds(lineup).includes(id))
    .map(({ id }) => `A lock on ${nameOf(id)} will count when you pick again.`);

  async function fillGaps(): Promise<void> {
    const starters = lineup.starters.map((starter) => (absent.includes(starter.id) ? { ...starter, id: '' } : starter));
    const opened = { starters, bench: lineup.bench.filter((id) => !absent.includes(id)) };
    const hasGaps = starters.some(({ id, position }) => !id && position);
    edit(hasGaps ? await withVacanciesFilled(opened, pool.filter, rules, sport) : opened);
    heading.current?.focus();
  }

  return (
    <>
      <div class="card-heading">
        <h2 ref={heading} tabIndex={-1}>
          {sheet.formation || 'Line-up'}
          {isOwn && ', your own'}
        </h2>
        <p role="status">
          Score <strong>{formatNumber(sheet.score)}</strong>
          {cost > 0 && ` · cost ${formatNumber(cost)}`}
        </p>
      </div>
      <OutOfDate live={shown} />
      {!isOwn && best.hasNewer && (
        <RosterChanged
          action="Pick again"
          onClick={() => {
            best.showNewer();
            heading.current?.focus();
          }}
        />
      )}
      {!isOwn && best.data?.selectTeam.proven === false && (
        <p class="note warning">Time ran out. This is the best team that was found.</p>
      )}
      <div class={swapping.chosen ? 'board-tools choosing' : 'board-tools'}>
        <p class="muted" role="status">
          {swapping.chosen ? (
            <>
              Swap <bdi>{swapping.chosen.name}</bdi> with whom?
            </>
          ) : (
            'To swap two, press each, or hold and drag.'
          )}
        </p>
        <Button
          icon="undo"
          label="Undo"
          aria-label="Undo the last change"
          aria-disabled={!undo}
          data-once
          onClick={undo}
        />
      </div>
      <Board sheet={sheet} swapping={swapping} locked={locks.map(({ id }) => id)} absent={absent} />
      {(absent.length > 0 || vacancies > 0) && !shown.isStale && (
        <div class="note warning" role="status">
          {absent.length > 0 && <p>Not playing: {absent.map(nameOf).join(', ')}.</p>}
          {vacancies > 0 && <p>{vacancies === 1 ? 'A place is' : `${vacancies} places are`} vacant.</p>}
          <ActionButton label="Fill the gaps, and move nobody else" onAction={fillGaps} />
        </div>
      )}
      <Notices notices={[...notices, ...unmetLocks, ...unruled, ...sharedNumbers(sheet)]} />
      {isOwn && (
        <Button
          icon="again"
          label="Pick again"
          data-once
          onClick={() => {
            best.release();
            setParams(NO_LINEUP, { push: true });
            heading.current?.focus();
          }}
        />
      )}
    </>
  );
}
