// A line-up in a URL, as in `lineup=7:goalkeeper,3:defender:speed&bench=4,5`.

import { parseList, type Settings } from '../route.js';
import { OVERALL, type SportInfo } from '../sport.js';
import type { Lineup } from './lineup.js';

export const NO_LINEUP = { lineup: null, bench: null } satisfies Settings;

export function lineupParams({ starters, bench }: Lineup): Settings {
  return {
    lineup: starters.map(({ id, position, skill }) => `${id}:${position}${skill === OVERALL ? '' : `:${skill}`}`),
    bench,
  };
}

/** A link can outlive a position or a skill of the sport, and then its player stays without it. */
export function parseLineup(params: URLSearchParams, { positions, skills }: SportInfo): Lineup | undefined {
  if (!params.has('lineup') && !params.has('bench')) return undefined;
  const seen = new Set<string>();
  const isNew = (id: string): boolean => /^\d+$/.test(id) && seen.size < seen.add(id).size;
  return {
    starters: parseList(params, 'lineup').map((text) => {
      const [id = '', position, skill] = text.split(':');
      return {
        id: isNew(id) ? id : '',
        position: positions.find(({ name }) => name === position)?.name ?? '',
        skill: skills.find(({ name }) => name === skill)?.name ?? OVERALL,
      };
    }),
    bench: parseList(params, 'bench').filter(isNew),
  };
}
