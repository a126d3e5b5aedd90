// The sidebar of a picked team: the next best teams, and those who were not selected.

import type { VNode } from 'preact';
import { useHeld } from '../api/held.js';
import { IconButton } from '../components/button.js';
import { numberOptions, Select } from '../components/fields.js';
import { PlayerLine } from '../components/player-line.js';
import { Empty, Loading, OutOfDate, RosterChanged } from '../components/states.js';
import { AlternativesDocument, type PickedFragment } from '../generated/api.js';
import { idsOf, type Lineup, starterIds } from '../lineup/lineup.js';
import { lineupParams, NO_LINEUP } from '../lineup/link.js';
import { counted, formatNumber } from '../numbers.js';
import { MAX_PLAYERS } from '../pool/pool.js';
import { setParams } from '../route.js';
import { useSession } from '../sport.js';
import { inLockedPlaces } from './locks.js';
import type { Picking } from './picking.js';
import { describeError, lineupOf } from './selection.js';
import type { Swapping } from './swap.js';

interface SidebarProps {
  readonly picking: Picking;
  readonly lineup: Lineup;
}

function namesOnlyIn(one: PickedFragment, other: PickedFragment): string {
  const others = starterIds(lineupOf(other));
  return one.picks.flatMap(({ player }) => (others.includes(player.id) ? [] : player.name)).join(', ');
}

function placesOf({ starters }: Lineup): string {
  return starters
    .map(({ id, position }) => `${id} ${position}`)
    .sort()
    .join();
}

export function Alternatives({ picking: { variables, rules, locks }, lineup }: SidebarProps): VNode {
  const { sport } = useSession();
  const held = useHeld(AlternativesDocument, variables, { pause: rules.isBadBudget });
  const best = held.isStale ? undefined : held.data?.selectTeam;
  const isOnShow = (team: PickedFragment): boolean => placesOf(lineupOf(team)) === placesOf(lineup);
  const choose = (team: PickedFragment): void =>
    setParams(team === best && !held.hasNewer ? NO_LINEUP : lineupParams(inLockedPlaces(lineupOf(team), locks)), {
      push: true,
    });

  return (
    <section class="card stack tight" aria-label="Alternatives">
      <h2>Alternatives</h2>
      {!best &&
        (held.problem ? (
          <Empty>{describeError(held.problem, sport)}</Empty>
        ) : (
          !rules.isBadBudget && <Loading what="alternatives" />
        ))}
      {best && held.hasNewer && <RosterChanged action="Look again" onClick={held.showNewer} />}
      {best && (
        <ul class="lines choices">
          {[best, ...best.alternatives].map((team, index) => (
            <li key={index}>
              <button type="button" aria-pressed={isOnShow(team)} onClick={() => choose(team)}>
                <span class="who">
                  <bdi>{team === best ? 'The best team' : namesOnlyIn(team, best)}</bdi>{' '}
                  {team !== best && <small>for {namesOnlyIn(best, team)}</small>}
                </span>{' '}
                <span class="rating">{formatNumber(team.score)}</span>
              </button>
            </li>
          ))}
        </ul>
      )}
      {best?.alternatives.length === 0 && <p class="muted">No other team is possible.</p>}
    </section>
  );
}

export function NotSelected({ picking, lineup, swapping }: SidebarProps & { swapping: Swapping }): VNode {
  const { playing, isOwn, edit } = picking;
  const { nodes = [], totalCount = 0 } = playing.data?.players ?? {};
  const selected = idsOf(lineup);
  const others = nodes.filter(({ id }) => !selected.includes(id));
  const candidates = [...lineup.bench, ...others.map(({ id }) => id)].slice(0, MAX_PLAYERS - lineup.starters.length);

  return (
    <section class="card stack tight" aria-label="Not selected">
      <h2>Not selected</h2>
      <OutOfDate live={playing} />
      <Select
        label="Number of substitutes"
        value={String(lineup.bench.length)}
        options={numberOptions(0, Math.max(candidates.length, lineup.bench.length))}
        onChange={(subs) =>
          isOwn ? edit({ ...lineup, bench: candidates.slice(0, Number(subs)) }) : setParams({ subs })
        }
      />
      {playing.data && others.length === 0 && <p class="muted">Everybody who is playing is on the sheet.</p>}
      <ul class="lines">
        {others.map((player) => (
          <li key={player.id} data-seat={player.id}>
            <PlayerLine player={player} />
            <IconButton
              icon="swap"
              label={`Swap ${player.name} in`}
              {...swapping.attributesOf({ seat: player.id, name: player.name })}
            />
            <IconButton
              icon="add"
              label={`Put ${player.name} on the bench`}
              data-once
              onClick={() => edit({ ...lineup, bench: [...lineup.bench, player.id] })}
            />
          </li>
        ))}
      </ul>
      {totalCount > nodes.length && (
        <p class="muted">
          And {counted(totalCount - nodes.length, 'more player')}, rated lower. To use one, lock them in under “Who is
          playing”.
        </p>
      )}
    </section>
  );
}
