import type { ComponentChildren, VNode } from 'preact';
import type { ListedFragment } from '../generated/api.js';
import { formatNumber } from '../numbers.js';
import { positionsOf, useSession } from '../sport.js';

interface PlayerLineProps {
  readonly player: ListedFragment;
  readonly detail?: ComponentChildren;
  readonly value?: number | null;
}

export function factsOf({ tags, cost }: ListedFragment): string[] {
  return cost == null ? tags : [...tags, `costs ${formatNumber(cost)}`];
}

/** A player in a list, by default with their positions, their tags, their price and their overall rating. */
export function PlayerLine({ player, detail, value = player.overall }: PlayerLineProps): VNode {
  const { sport } = useSession();
  return (
    <>
      <span class="who">
        <bdi>{player.name}</bdi> <small>{detail ?? [positionsOf(sport, player), ...factsOf(player)].join(' · ')}</small>
      </span>{' '}
      <span class="rating">{formatNumber(value)}</span>
    </>
  );
}
