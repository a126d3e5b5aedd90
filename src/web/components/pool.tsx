// The players to pick from or to split: the roster or one team, with a list of exclusions or inclusions.

import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useLive } from '../api/client.js';
import { PlayerCountDocument, type PlayerFilter, PlayerListDocument, TeamNamesDocument } from '../generated/api.js';
import { formatNumber } from '../numbers.js';
import { parseList, type Settings, setParams, toggled } from '../route.js';
import { Button } from './button.js';
import { Checkbox, Search, Select } from './fields.js';
import { type Cursors, Pager, pageOf } from './pager.js';
import { PlayerLine } from './player-line.js';
import { Empty, Loading } from './states.js';

const PAGE_SIZE = 30;

export interface Pool {
  readonly team: string;
  /** Whether `listed` are the included players. Otherwise they are the excluded ones. */
  readonly isAllowList: boolean;
  readonly listed: readonly string[];
  readonly filter: PlayerFilter;
}

export function parsePool(params: URLSearchParams): Pool {
  const [team, isAllowList] = [params.get('team') ?? '', params.has('only')];
  const listed = parseList(params, isAllowList ? 'in' : 'out');
  const ids = isAllowList ? { in: listed } : listed.length > 0 ? { notIn: listed } : undefined;
  return { team, isAllowList, listed, filter: { ...inTeam(team), id: ids } };
}

export function inTeam(team: string): PlayerFilter {
  return team ? { teams: { eq: team } } : {};
}

export function isTicked({ isAllowList, listed }: Pool, id: string): boolean {
  return listed.includes(id) === isAllowList;
}

export function tickParams({ isAllowList, listed }: Pool, id: string, isIncluded: boolean): Settings {
  return { [isAllowList ? 'in' : 'out']: toggled(listed, id, isIncluded === isAllowList) };
}

interface PoolListProps {
  readonly title: string;
  readonly pool: Pool;
  /** Renders the buttons beside a player. */
  readonly renderActions?: (player: { id: string; name: string }) => ComponentChildren;
}

export function PoolList({ title, pool, renderActions }: PoolListProps): VNode {
  const [{ q, ...cursors }, setSearch] = useState<Cursors & { q: string }>({ q: '' });
  // On a phone it is above the result, which an open list would push off the screen.
  const [isOpen, setOpen] = useState(() => matchMedia('(width >= 48rem)').matches);
  const filter = { ...inTeam(pool.team), q: q.trim() || undefined };
  const { data, problem } = useLive(PlayerListDocument, { filter, sort: ['NAME_ASC'], ...pageOf(cursors, PAGE_SIZE) });
  const count = useLive(PlayerCountDocument, { filter: pool.filter }).data?.players.totalCount;
  const { chosen, teams } = useLive(TeamNamesDocument, { chosen: pool.team }).data ?? {};
  const teamNames = new Map([...(teams?.nodes ?? []), ...(chosen ? [chosen] : [])].map(({ id, name }) => [id, name]));
  if (teams && pool.team && !chosen) teamNames.set(pool.team, 'A team that has gone');

  const tickAll = (areIncluded: boolean): Settings => ({ only: areIncluded ? null : 1, in: null, out: null });
  function chooseTeam(team: string): void {
    setSearch({ q });
    setParams({ ...tickAll(true), team, lock: null });
  }

  return (
    <section class="card pool" aria-label={title}>
      <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>
          {title} <span class="count">{formatNumber(count)}</span>
        </summary>
        <div class="controls">
          {teamNames.size > 0 && (
            <Select
              label="From"
              hidesLabel
              value={pool.team}
              options={[['', 'Whole roster'], ...teamNames]}
              onChange={chooseTeam}
            />
          )}
          <Search label="Find a player" value={q} onChange={(text) => setSearch({ q: text })} />
        </div>
        <div class="actions">
          <Button label="Tick all" class="quiet" onClick={() => setParams(tickAll(true))} />
          <Button label="Clear" class="quiet" onClick={() => setParams(tickAll(false))} />
        </div>
        {!data && <Loading what="players" problem={problem} />}
        {data?.players.nodes.length === 0 && <Empty>{q ? `Nobody here matches “${q}”.` : 'Nobody is here.'}</Empty>}
        <ul class="lines">
          {data?.players.nodes.map((player) => (
            <li key={player.id} class={isTicked(pool, player.id) ? undefined : 'away'}>
              <Checkbox
                checked={isTicked(pool, player.id)}
                onChange={(isIncluded) => setParams(tickParams(pool, player.id, isIncluded))}
              >
                <PlayerLine player={player} />
              </Checkbox>
              {renderActions?.(player)}
            </li>
          ))}
        </ul>
        {data && <Pager info={data.players.pageInfo} onPage={(to) => setSearch({ q, ...to })} />}
      </details>
    </section>
  );
}
