import type { VNode } from 'preact';
import { formatDay } from '../lineup/dated-name.js';
import { useSquads } from '../teams/squads.js';

/** Says on paper which team a sheet is for, if one is chosen, and the day of printing. */
export function Dateline({ team }: { team: string }): VNode {
  const name = useSquads(team).find(([id]) => id === team)?.[1];
  return (
    <p class="print-only dateline">
      {name && <bdi>{name}</bdi>}
      {name && ' · '}
      {formatDay(new Date())}
    </p>
  );
}
