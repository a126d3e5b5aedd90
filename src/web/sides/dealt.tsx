// The sides on show, with their gap and all that can be done with them.

import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { ApiError } from '../api/error.js';
import { isolated, isolatedList } from '../bidi.js';
import { Button } from '../components/button.js';
import { CopyButton, PrintButton } from '../components/copy-button.js';
import { Checkbox } from '../components/fields.js';
import { Loading, Notices, OutOfDate } from '../components/states.js';
import { formatNumber } from '../numbers.js';
import type { Pool } from '../pool/pool.js';
import { useShared } from '../shared-value.js';
import { useAttendance } from './attendance.js';
import { assumptionsOf, brokenRules, formatValue, gapOf, membersOf, moved, type Side, sidesOf } from './balance.js';
import { Changes } from './changes.js';
import { lastVerdict } from './deal.js';
import { NoSplit } from './no-split.js';
import { SaveSides, useSideNames } from './save-sides.js';
import { formatGroups, type Groups, type SidesState, type SplitSettings } from './settings.js';
import { SideCards } from './side-cards.js';

function sideText({ members, total }: Side, name: string | undefined, hasRatings: boolean): string {
  const figure = (value: number | undefined, isAssumed = false): string =>
    hasRatings ? ` (${formatValue(value)}${isAssumed ? ', assumed' : ''})` : '';
  const lines = members.map((member) => `- ${isolated(member.name)}${figure(member.value, member.isAssumed)}`);
  return [`${name}${figure(total)}`, ...lines].join('\n');
}

function gapText(gap: number | undefined, { isByAverage }: SplitSettings): string {
  if (gap === undefined) return 'Nobody is rated, so these sides may not be fair.';
  if (gap < 1e-9) return 'Level.';
  if (!isByAverage) return `A gap of ${formatValue(gap)}.`;
  return `A gap of ${gap < 0.005 ? 'under 0.01' : formatNumber(gap)} between the averages.`;
}

interface DealtProps {
  readonly groups: Groups;
  readonly state: SidesState;
  readonly settings: SplitSettings;
  readonly pool: Pool;
  /** Why the deal that was last asked for has failed. */
  readonly problem: ApiError | undefined;
}

export function Dealt({ groups, state, settings, pool, problem }: DealtProps): VNode {
  const attendance = useAttendance(groups, pool, settings.by);
  const names = useSideNames(groups.length);
  const [wantsRatings, setWantsRatings] = useState(false);
  const [arrived, setArrived] = useState<{ readonly dealt: string; readonly ids: readonly string[] }>();
  const summary = useRef<HTMLParagraphElement>(null);
  const latest = useShared(lastVerdict);
  const { live, arrivals, arrivalCount, absenceOf } = attendance;
  if (!attendance.isLoaded) return <Loading what="the sides" problem={live.problem} />;

  const dealt = formatGroups(groups);
  const verdict = latest?.dealt === dealt && !state.isDealing ? latest : undefined;
  const sides = sidesOf(groups, attendance.playerOf, settings.by);
  const gap = gapOf(sides, settings);
  const hasRatings = wantsRatings && gap !== undefined;
  const gone = membersOf(sides).filter(({ id }) => absenceOf(id));
  const deleted = gone.filter(({ id }) => absenceOf(id) === 'deleted');
  const isStale = state.isDealing || live.isStale || gone.length > 0;
  const unplaced = arrivalCount > 0 ? [`Not on a side yet: ${isolatedList(arrivals, arrivalCount)}`] : [];
  const text = [...sides.map((side, at) => sideText(side, names.shown[at], hasRatings)), ...unplaced].join('\n\n');

  let obstacle: string | undefined;
  if (state.isDealing) obstacle = 'These sides are out of date. Deal again, or undo your last change.';
  else if (deleted[0]) obstacle = `A deleted player cannot be saved. Take ${isolatedList(deleted)} out first.`;
  else if (gone[0]) obstacle = `Take out those who are not playing first: ${isolatedList(gone)}.`;

  function settle(next?: Groups, ids: readonly string[] = []): void {
    if (next) state.rearrange(next);
    if (next) setArrived({ dealt: formatGroups(next), ids });
    summary.current?.focus();
  }

  return (
    <>
      <div class="card-heading screen-only">
        <p ref={summary} class="gap" role="status" tabIndex={-1}>
          <strong>{gapText(gap, settings)}</strong>{' '}
          <span class="muted">{state.isDealing && !problem ? 'Dealing…' : gap !== undefined && verdict?.claim}</span>
        </p>
        <div class="actions">
          <Button
            icon="again"
            label="Deal again"
            class="primary"
            data-once
            onClick={() => state.deal({ deal: settings.seed + 1 })}
          />
          <Button icon="undo" label="Undo" aria-disabled={!state.undo} data-once onClick={state.undo} />
        </div>
      </div>
      {problem ? <NoSplit problem={problem} hasSides /> : <OutOfDate live={{ ...live, data: groups }} />}
      <Changes sides={groups} settings={settings} attendance={attendance} gone={gone} onSettle={settle} />
      <div class="stack screen-only" aria-live="polite">
        {!state.isDealing && (
          <Notices notices={[...brokenRules(sides, settings), ...assumptionsOf(sides), ...(verdict?.notices ?? [])]} />
        )}
      </div>
      <SideCards
        sides={sides}
        names={names.shown}
        isRated={gap !== undefined}
        printsRatings={hasRatings}
        arrived={arrived?.dealt === dealt ? arrived.ids : []}
        absenceOf={absenceOf}
        onMove={(id, to) => state.rearrange(moved(groups, id, to))}
      />
      <p class="print-only">{unplaced}</p>
      <p class="muted hint screen-only">Tap a player to move them to another side.</p>
      <div class="actions">
        <CopyButton text={text} isStale={isStale} />
        <PrintButton isStale={isStale} />
        {gap !== undefined && (
          <Checkbox checked={wantsRatings} onChange={setWantsRatings}>
            Include ratings
          </Checkbox>
        )}
      </div>
      <SaveSides draw={state.draw} sides={groups} names={names} obstacle={obstacle} />
    </>
  );
}
