// Splits the selected players into fair sides.

import type { VNode } from 'preact';
import type { ApiError } from '../api/error.js';
import { useLive } from '../api/live.js';
import { Button } from '../components/button.js';
import { CopyButton } from '../components/copy-button.js';
import { numberOptions, optionsOf, Select } from '../components/fields.js';
import { PlayerLine } from '../components/player-line.js';
import { Empty, Heading, Loading, NoPlayers, ProblemNote } from '../components/states.js';
import { SidesDocument, type SidesQuery } from '../generated/api.js';
import { counted, formatNumber } from '../numbers.js';
import { usePool } from '../pool/pool.js';
import { PoolList } from '../pool/pool-list.js';
import { setParams, useRoute } from '../route.js';
import { OVERALL, useSession } from '../sport.js';
import { Pairs, parsePairs } from './pairs.js';

const COUNTS = numberOptions(2, 12);

type SplitResult = SidesQuery['splitSides'];

export function SidesPage(): VNode {
  return useSession().anyone.nodes.length > 0 ? <Splitting /> : <NoPlayers title="Fair sides" />;
}

function splitText({ sides }: SplitResult): string {
  return sides
    .map(({ id, total, players }) =>
      [`Side ${id} (${formatNumber(total)})`, ...players.map(({ name }) => `- ${name}`)].join('\n'),
    )
    .join('\n\n');
}

function NoSplit({ problem }: { problem: ApiError }): VNode {
  const { code, details } = problem;
  if (code === 'INSUFFICIENT_PLAYERS')
    return <Empty>Tick who came. It takes {String(details.needed)} players at least.</Empty>;
  if (code === 'LIMIT_EXCEEDED' && problem.faults[0]?.path[0] === 'among')
    return (
      <Empty>
        Sides are made from {String(details.limit)} players at most. Choose a team, or clear the list and tick who came.
      </Empty>
    );
  return <ProblemNote title="No sides are possible" message={problem.message} />;
}

function Splitting(): VNode {
  const { sport } = useSession();
  const { params } = useRoute();
  const pool = usePool();
  const count = COUNTS.find(([value]) => value === params.get('sides'))?.[0] ?? '2';
  const skills = sport.skills.filter(({ name }) => name !== OVERALL);
  const by = skills.find(({ name }) => name === params.get('by'))?.name.toUpperCase();
  const seed = Number(params.get('deal')) | 0;
  const pairs = parsePairs(params);
  const input = { sides: Number(count), among: pool.filter, by, seed, ...pairs };
  const { data, problem, isStale } = useLive(SidesDocument, { input });
  const split = data?.splitSides;
  const ratingOf = ({ skills, overall }: SplitResult['sides'][number]['players'][number]) =>
    by ? (skills.find(({ skill }) => skill === by)?.value ?? null) : overall;

  return (
    <>
      <Heading title="Fair sides" />
      <div class="workbench">
        <section class="card stack settings" aria-label="How to split">
          <div class="controls">
            <Select label="Number of sides" value={count} options={COUNTS} onChange={(sides) => setParams({ sides })} />
            {skills.length > 0 && (
              <Select
                label="Even out"
                value={by?.toLowerCase() ?? ''}
                options={[['', 'Overall'], ...optionsOf(skills)]}
                onChange={(name) => setParams({ by: name })}
              />
            )}
          </div>
          <Pairs pool={pool} pairs={pairs} />
        </section>

        <PoolList pool={pool} />

        <section class="stack result" aria-label="The sides" aria-busy={isStale}>
          {!split && (problem ? <NoSplit problem={problem} /> : <Loading what="the sides" />)}
          {split && (
            <>
              <div class="card-heading">
                <p role="status">
                  <strong>{split.gap === 0 ? 'Level.' : `A gap of ${formatNumber(split.gap)}.`}</strong>{' '}
                  <span class="muted">{split.proven ? 'No split is closer.' : 'The closest that was found.'}</span>
                </p>
                <div class="actions">
                  <Button
                    icon="again"
                    label="Deal again"
                    class="primary"
                    onClick={() => setParams({ deal: seed + 1 }, { push: true })}
                  />
                  <CopyButton text={splitText(split)} />
                </div>
              </div>
              <div class="sides">
                {split.sides.map(({ id, total, average, players }) => (
                  <section key={id} class="card side" aria-label={`Side ${id}`}>
                    <div class="card-heading">
                      <h2>Side {id}</h2>
                      <strong class="total">{formatNumber(total)}</strong>
                    </div>
                    <p class="muted">
                      {counted(players.length, 'player')}, average {formatNumber(average)}
                    </p>
                    <ul class="lines">
                      {players.map((player) => (
                        <li key={player.id}>
                          <PlayerLine player={player} value={ratingOf(player)} />
                        </li>
                      ))}
                    </ul>
                  </section>
                ))}
              </div>
            </>
          )}
        </section>
      </div>
    </>
  );
}
