// A picked team as plain rows, and as text.

import type { ComponentChildren, VNode } from 'preact';
import { PlayerLine } from '../components/player-line.js';
import type { LineupFragment, ListedFragment } from '../generated/api.js';
import { formatNumber } from '../numbers.js';
import { labelOf, OVERALL, type SportInfo, useSession } from '../sport.js';

export type Picked = LineupFragment['picks'][number];

export function idsOf({ picks }: LineupFragment): string[] {
  return picks.map(({ player }) => player.id);
}

export function valueOfPick({ player, value }: Picked): number | null {
  return player.overall == null ? null : value;
}

export function lineupText(title: string, { picks, score, cost }: LineupFragment, sport: SportInfo): string {
  const lines = [...new Set(picks.map(({ position }) => position))].map((name) => {
    const names = picks.filter(({ position }) => position === name).map(({ player }) => player.name);
    return `${labelOf(sport.positions, name)}: ${names.join(', ')}`;
  });
  return [title, ...lines, '', `Score: ${formatNumber(score)}${cost > 0 ? `, cost: ${formatNumber(cost)}` : ''}`].join(
    '\n',
  );
}

interface LineupListProps {
  readonly lineup: LineupFragment;
  renderActions(player: ListedFragment): ComponentChildren;
}

export function LineupList({ lineup, renderActions }: LineupListProps): VNode {
  const { sport } = useSession();
  const skillOf = (name: string): string => labelOf(sport.skills, name).toLowerCase();
  const detailOf = ({ position, mainSkill, ratedSkill, fallback, player }: Picked): VNode => (
    <>
      {labelOf(sport.positions, position)}
      {mainSkill.toLowerCase() !== OVERALL && `, by ${skillOf(mainSkill)}`}{' '}
      {fallback && (
        <mark>{player.overall == null ? 'fallback: unrated' : `fallback: rated by ${skillOf(ratedSkill)}`}</mark>
      )}
    </>
  );
  return (
    <ul class="lines" aria-label="Line-up">
      {lineup.picks.map((pick) => (
        <li key={pick.player.id}>
          <PlayerLine player={pick.player} detail={detailOf(pick)} value={valueOfPick(pick)} />
          {renderActions(pick.player)}
        </li>
      ))}
    </ul>
  );
}
