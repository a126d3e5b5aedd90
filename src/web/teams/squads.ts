import { useLive } from '../api/live.js';
import type { SelectOptions } from '../components/fields.js';
import { SquadsDocument } from '../generated/api.js';

/** The squads by name, as options. The `chosen` team is among them even if it is no squad, or has been deleted. */
export function useSquads(chosen: string): SelectOptions {
  const { data, isStale } = useLive(SquadsDocument, { chosen });
  const names = new Map(data?.teams.nodes.map(({ id, name }) => [id, name]));
  if (data && !isStale && chosen) names.set(chosen, data.chosen?.name ?? 'A team that has gone');
  return [...names];
}
