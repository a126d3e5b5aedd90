// What has changed since the sides were dealt, each with a button that settles it and moves nobody.

import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { isolatedList } from '../bidi.js';
import { ActionButton } from '../components/action-button.js';
import { Button } from '../components/button.js';
import { MAX_PLAYERS } from '../pool/pool.js';
import { withArrivals } from './arrivals.js';
import type { Attendance } from './attendance.js';
import { type Member, without } from './balance.js';
import { lastVerdict } from './deal.js';
import type { Groups, SplitSettings } from './settings.js';

interface ChangesProps {
  readonly sides: Groups;
  readonly settings: SplitSettings;
  readonly attendance: Attendance;
  readonly gone: readonly Member[];
  /** Called once a change is settled, with the new sides if they differ. The button that was pressed then goes. */
  onSettle(sides?: Groups, arrived?: readonly string[]): void;
}

export function Changes(props: ChangesProps): VNode {
  const { sides, attendance, gone, onSettle } = props;
  const { arrivals, arrivalCount, rerated } = attendance;
  const isTooMany = sides.flat().length + arrivalCount > MAX_PLAYERS;
  // A retry, or a slow answer, may come after the sides have changed or the view has closed.
  const latest = useRef<ChangesProps>();
  latest.current = props;
  useEffect(
    () => () => {
      latest.current = undefined;
    },
    [],
  );

  async function addArrivals(): Promise<void> {
    const asked = latest.current;
    if (!asked) throw new Error('The late arrivals have not been added. Go back to the sides to add them.');
    const next = await withArrivals(asked.sides, asked.attendance, asked.settings);
    const now = latest.current;
    if (!now || JSON.stringify(now.sides) !== JSON.stringify(asked.sides)) return addArrivals();
    now.onSettle(next, without(next, asked.sides.flat()).flat());
  }

  function showNewRatings(): void {
    attendance.showNewRatings();
    lastVerdict.set(undefined);
    onSettle();
  }

  const isOrAre = (count: number): string => (count === 1 ? 'is' : 'are');
  const goneIds = gone.map(({ id }) => id);
  return (
    <div class="stack tight" aria-live="polite">
      {arrivalCount > 0 && (
        <div class="note warning screen-only">
          <p>
            {isolatedList(arrivals, arrivalCount)} {isOrAre(arrivalCount)} playing, but on no side.
            {isTooMany && ` Sides hold ${MAX_PLAYERS} players in all, so choose a team or untick some.`}
          </p>
          {!isTooMany && <ActionButton icon="add" label="Add without moving anyone" onAction={addArrivals} />}
        </div>
      )}
      {gone.length > 0 && (
        <div class="note warning">
          <p>
            <strong>Out of date:</strong> {isolatedList(gone)} {isOrAre(gone.length)} no longer playing.
          </p>
          <Button
            icon="remove"
            label="Take out without moving anyone"
            class="screen-only"
            data-once
            onClick={() => onSettle(without(sides, goneIds))}
          />
        </div>
      )}
      {rerated.length > 0 && (
        <div class="note warning screen-only">
          <p>The roster now has another rating for {isolatedList(rerated)}.</p>
          <Button label="Show the new ratings" data-once onClick={showNewRatings} />
        </div>
      )}
    </div>
  );
}
