// Splits the ticked players into fair sides. Once dealt, they change only when the user asks.

import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { retryAll } from '../api/client.js';
import { Button } from '../components/button.js';
import { Heading, NoPlayers } from '../components/states.js';
import { counted } from '../numbers.js';
import { usePlaying, usePool } from '../pool/pool.js';
import { PoolList } from '../pool/pool-list.js';
import { useRoute } from '../route.js';
import { useSession } from '../sport.js';
import { Dateline } from '../time/dateline.js';
import { useDeal } from './deal.js';
import { Dealt } from './dealt.js';
import { NoSplit } from './no-split.js';
import { parseSettings, useSidesState } from './settings.js';
import { SplitOptions } from './split-options.js';

export function SidesPage(): VNode {
  return useSession().anyone.nodes.length > 0 ? <Splitting /> : <NoPlayers title="Fair sides" />;
}

function Splitting(): VNode {
  const settings = parseSettings(useRoute().params, useSession().sport);
  const [pool, state] = [usePool(), useSidesState()];
  const playing = usePlaying(pool).data?.players;
  const problem = useDeal(state, settings, pool);
  const { sides, isDealing } = state;
  const isBusy = isDealing && !problem && !pool.problem;

  // The button that deals the first sides makes way for them, and hands them the focus.
  const result = useRef<HTMLElement>(null);
  const wasDealing = useRef(false);
  useLayoutEffect(() => {
    if (sides && wasDealing.current && document.activeElement === document.body) result.current?.focus();
    wasDealing.current = isDealing;
  }, [isDealing]);

  return (
    <>
      <Heading title="Fair sides" />
      <Dateline team={pool.team} />
      <div class="workbench">
        <SplitOptions settings={settings} playing={playing?.nodes ?? []} onChange={state.change} />
        <PoolList pool={pool} />
        <section ref={result} class="stack result splitting" aria-label="The sides" aria-busy={isBusy} tabIndex={-1}>
          {sides ? (
            <Dealt groups={sides} {...{ state, settings, pool, problem }} />
          ) : (
            <div class="card stack undealt">
              <p role="status">
                {playing && <strong>{counted(playing.totalCount, 'player')} ticked.</strong>} Tick who came under “Who
                is playing”, and then deal. Anybody who comes later can be added without moving the others.
              </p>
              {problem && <NoSplit problem={problem} />}
              <Button
                icon="sides"
                label="Deal the sides"
                class="primary"
                aria-disabled={isBusy}
                data-once
                onClick={() => (isDealing ? retryAll() : state.deal())}
              />
            </div>
          )}
        </section>
      </div>
    </>
  );
}
