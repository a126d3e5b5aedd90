// The sidebar of a picked team: the next best teams, and the best of those who were not picked.

import type { ComponentChildren, VNode } from 'preact';
import type { ApiError } from '../api/error.js';
import { useLive } from '../api/live.js';
import { PlayerLine } from '../components/player-line.js';
import { Empty, Loading } from '../components/states.js';
import { type LineupFragment, type ListedFragment, PlayerListDocument } from '../generated/api.js';
import { formatNumber } from '../numbers.js';
import type { Pool } from '../pool/pool.js';
import { idsOf } from './lineup.js';

const BENCH_SIZE = 7;

interface AlternativesProps {
  readonly best: LineupFragment;
  readonly others: readonly LineupFragment[] | undefined;
  readonly problem: ApiError | undefined;
  readonly selected: LineupFragment;
  onSelect(lineup: LineupFragment): void;
}

function namesOnlyIn(one: LineupFragment, other: LineupFragment): string {
  return one.picks.flatMap(({ player }) => (idsOf(other).includes(player.id) ? [] : player.name)).join(', ');
}

export function Alternatives({ best, others, problem, selected, onSelect }: AlternativesProps): VNode {
  return (
    <section class="card" aria-label="Alternatives">
      <h2>Alternatives</h2>
      {!others && (problem ? <Empty>{problem.message}</Empty> : <Loading what="alternatives" />)}
      {others?.length === 0 && <Empty>No other team is possible.</Empty>}
      {Boolean(others?.length) && (
        <ul class="lines choices">
          {[best, ...(others ?? [])].map((lineup, index) => (
            <li key={index}>
              <button type="button" aria-pressed={lineup === selected} onClick={() => onSelect(lineup)}>
                <span class="who">
                  <bdi>{lineup === best ? 'The best team' : namesOnlyIn(lineup, best)}</bdi>{' '}
                  {lineup !== best && <small>for {namesOnlyIn(best, lineup)}</small>}
                </span>{' '}
                <span class="rating">{formatNumber(lineup.score)}</span>
              </button>
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}

interface BenchProps {
  readonly pool: Pool;
  readonly lineup: LineupFragment;
  renderActions(player: ListedFragment): ComponentChildren;
}

export function Bench({ pool, lineup, renderActions }: BenchProps): VNode {
  const filter = { and: [pool.filter, { id: { notIn: idsOf(lineup) } }] };
  const { data, problem } = useLive(PlayerListDocument, { filter, sort: ['OVERALL_DESC'], first: BENCH_SIZE });
  return (
    <section class="card bench" aria-label="Bench">
      <h2>Bench</h2>
      {!data && (problem ? <Empty>{problem.message}</Empty> : <Loading what="the bench" />)}
      {data?.players.nodes.length === 0 && <Empty>Everyone who is available plays.</Empty>}
      <ul class="lines">
        {data?.players.nodes.map((player) => (
          <li key={player.id}>
            <PlayerLine player={player} />
            {renderActions(player)}
          </li>
        ))}
      </ul>
    </section>
  );
}
