// The list in which a coach ticks who is playing. It is the same in every view.

import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { restarts } from '../api/client.js';
import { useLive } from '../api/live.js';
import { Button } from '../components/button.js';
import { Checkbox, Search, Select } from '../components/fields.js';
import { NeedsRole } from '../components/needs-role.js';
import { type Cursors, Pager, pageOf } from '../components/pager.js';
import { PlayerLine } from '../components/player-line.js';
import { Empty, Loading, OutOfDate } from '../components/states.js';
import { toast } from '../components/toast.js';
import { type ListedFragment, PlayerCountDocument, PlayerListDocument } from '../generated/api.js';
import { counted, formatNumber } from '../numbers.js';
import { type Settings, setParams } from '../route.js';
import { useShared } from '../shared-value.js';
import { useSession } from '../sport.js';
import { useSquads } from '../teams/squads.js';
import { AddGuest } from './guest.js';
import { inTeam, type Pool } from './pool.js';
import { discardUnsavedTicks, isAvailable, isTickedLocally, localTicks, saveTicks, type Ticks } from './ticks.js';

const PAGE_SIZE = 100;
/** A list that scrolls by itself can look complete, so a club's is shown whole. */
const UNSCROLLED = 40;

interface PoolListProps {
  readonly pool: Pool;
  /** The settings that a change of team makes obsolete. */
  readonly resets?: Settings;
  /** Renders the buttons beside a player. */
  readonly renderActions?: (player: ListedFragment) => ComponentChildren;
}

export function PoolList({ pool, resets, renderActions }: PoolListProps): VNode {
  const { mayEdit } = useSession();
  const [{ q, ...cursors }, setSearch] = useState<Cursors & { q: string }>({ q: '' });
  // On a phone it is above the result, which an open list would push off the screen.
  const [isOpen, setOpen] = useState(() => matchMedia('(width >= 48rem)').matches);
  const filter = { ...inTeam(pool.team), q: q.trim() || undefined };
  const list = useLive(PlayerListDocument, { filter, sort: ['NAME_ASC'], ...pageOf(cursors, PAGE_SIZE) });
  const count = useLive(PlayerCountDocument, { filter: pool.filter }).data?.players.totalCount;
  const squads = useSquads(pool.team);
  const local = useShared(localTicks);
  const restart = useShared(restarts);
  useEffect(() => void saveTicks(), [restart]); // Whatever retries the queries also retries the ticks.

  const { nodes: shown = [], pageInfo } = list.data?.players ?? {};
  const isTicked = (player: ListedFragment): boolean =>
    isAvailable(player, list.asOf) && isTickedLocally(local, player.id);
  const isEverybody = !q.trim() && !pageInfo?.hasNextPage && !pageInfo?.hasPreviousPage;

  function tickShown(isIn: boolean): void {
    const changed = shown.filter((player) => isTicked(player) !== isIn && (mayEdit || player.available));
    const ticksOf = (value: boolean): Ticks => Object.fromEntries(changed.map(({ id }) => [id, value]));
    if (list.isStale || changed.length === 0) return;
    pool.tick(ticksOf(isIn));
    toast(`${counted(changed.length, 'player')} ${isIn ? 'ticked' : 'cleared'}.`, async () =>
      pool.tick(ticksOf(!isIn)),
    );
  }

  return (
    <section class="card pool" aria-label="Who is playing">
      <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>
          Who is playing <span class="count">{formatNumber(count)}</span>
        </summary>
        <div class="controls">
          {squads.length > 0 && (
            <Select
              label="From"
              hidesLabel
              value={pool.team}
              options={[['', 'Whole roster'], ...squads]}
              onChange={(team) => {
                setSearch({ q });
                setParams({ ...resets, team }, { push: true });
              }}
            />
          )}
          <Search label="Find a player" value={q} onChange={(text) => setSearch({ q: text })} />
        </div>
        <div class="actions">
          <Button
            label={isEverybody ? 'Tick all' : 'Tick those shown'}
            class="quiet"
            aria-disabled={list.isStale}
            onClick={() => tickShown(true)}
          />
          <Button
            label={isEverybody ? 'Clear' : 'Clear those shown'}
            class="quiet"
            aria-disabled={list.isStale}
            onClick={() => tickShown(false)}
          />
        </div>
        {!list.data && <Loading what="players" problem={list.problem} />}
        {list.isStale && <OutOfDate live={list} />}
        {list.data && shown.length === 0 && <Empty>{q ? `Nobody here matches “${q}”.` : 'Nobody is here.'}</Empty>}
        <ul class={shown.length > UNSCROLLED ? 'lines scrolled' : 'lines'}>
          {shown.map((player) => (
            <li key={player.id} class={isTicked(player) ? undefined : 'away'}>
              <Checkbox
                checked={isTicked(player)}
                disabled={!mayEdit && !player.available}
                onChange={(isIn) => pool.tick({ [player.id]: isIn })}
              >
                <PlayerLine player={player} />
              </Checkbox>
              {renderActions?.(player)}
            </li>
          ))}
        </ul>
        {pageInfo && <Pager info={pageInfo} onPage={(to) => setSearch({ q, ...to })} />}
        {(local.isAllowList || local.listed.length > 0) && (
          <p class="needs-role">
            Some of these ticks are only in this browser.{' '}
            <Button label="Forget them" class="quiet" onClick={() => localTicks.set(localTicks.initial)} />
          </p>
        )}
        {mayEdit ? (
          <AddGuest team={pool.team} />
        ) : (
          <NeedsRole who="editor" to="share ticks, tick a player who is away, or add a guest" />
        )}
      </details>
      {pool.problem && pool.isUnsaved && (
        <div class="note bad" role="alert">
          <p>Your last ticks are not saved. {pool.problem.message}</p>
          <div class="actions">
            <Button label="Save the ticks" onClick={() => saveTicks()} />
            <Button label="Discard them" onClick={discardUnsavedTicks} />
          </div>
        </div>
      )}
    </section>
  );
}
