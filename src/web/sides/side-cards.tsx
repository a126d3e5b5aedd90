// The sides, in which a player is moved by choosing it and then another side.

import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Button } from '../components/button.js';
import { counted, formatNumber } from '../numbers.js';
import { ANY, positionsOf, useSession } from '../sport.js';
import type { Absence } from './attendance.js';
import { formatValue, type Side } from './balance.js';

interface SideCardsProps {
  readonly sides: readonly Side[];
  readonly names: readonly string[];
  readonly isRated: boolean;
  readonly printsRatings: boolean;
  /** The ids of the late arrivals who were placed last. */
  readonly arrived: readonly string[];
  absenceOf(id: string): Absence | undefined;
  onMove(id: string, to: number): void;
}

export function SideCards(props: SideCardsProps): VNode {
  const { sides, names, isRated, printsRatings, arrived, absenceOf, onMove } = props;
  const { sport } = useSession();
  const [chosen, setChosen] = useState<string>();
  const cards = useRef<HTMLDivElement>(null);
  const toFocus = useRef<string>();
  useLayoutEffect(() => {
    if (toFocus.current) cards.current?.querySelector<HTMLElement>(`[data-player="${toFocus.current}"]`)?.focus();
    toFocus.current = undefined;
  });

  // The buttons may open below the fold, or behind a phone's tabs.
  useLayoutEffect(() => {
    cards.current?.querySelector('.actions')?.scrollIntoView({ block: 'nearest' });
  }, [chosen]);

  function close(): void {
    toFocus.current = chosen;
    setChosen(undefined);
  }

  return (
    <div ref={cards} class={printsRatings ? 'sides with-ratings' : 'sides'}>
      {sides.map(({ members, total, average }, at) => (
        <section key={at} class="card side" aria-label={names[at]} onKeyDown={({ key }) => key === 'Escape' && close()}>
          <div class="card-heading">
            <h2 dir="auto">{names[at]}</h2>
            {isRated && <strong class="total figure">{formatValue(total)}</strong>}
          </div>
          <p class="muted">
            {counted(members.length, 'player')}
            {isRated && members.length > 0 && <span class="figure">, average&nbsp;{formatNumber(average)}</span>}
          </p>
          <ul class="lines">
            {members.map(({ id, name, player, value, isAssumed }) => (
              <li key={id} class={absenceOf(id) && 'gone'}>
                <button
                  type="button"
                  class="member"
                  data-player={id}
                  aria-expanded={chosen === id}
                  onClick={() => setChosen(chosen === id ? undefined : id)}
                >
                  <span class="sr-only screen-only">Move </span>
                  <span class="who">
                    <bdi>{name}</bdi>{' '}
                    <small>
                      {player && (
                        <span
                          class={
                            player.position.toLowerCase() === ANY && !player.otherPositions[0]
                              ? 'screen-only'
                              : undefined
                          }
                        >
                          {positionsOf(sport, player)}
                        </span>
                      )}
                      <span class="screen-only">{player?.tags.map((tag) => ` · ${tag}`)}</span>{' '}
                      {isAssumed && <mark class="figure">assumed</mark>} {absenceOf(id) && <mark>{absenceOf(id)}</mark>}
                      {arrived.includes(id) && <mark class="screen-only">just added</mark>}
                    </small>
                  </span>{' '}
                  {isRated && <span class="rating figure">{formatValue(value)}</span>}
                </button>
                {chosen === id && (
                  <div class="actions">
                    {names.map(
                      (sideName, to) =>
                        to !== at && (
                          <Button
                            key={to}
                            label={`To ${sideName}`}
                            class="primary"
                            data-once
                            onClick={() => {
                              onMove(id, to);
                              close();
                            }}
                          />
                        ),
                    )}
                  </div>
                )}
              </li>
            ))}
          </ul>
        </section>
      ))}
    </div>
  );
}
