// The choice of saved sides whose pairs are to be avoided.

import type { VNode } from 'preact';
import { useLive } from '../api/live.js';
import { isolated } from '../bidi.js';
import { Checkbox, Select, type SelectOptions } from '../components/fields.js';
import { SavedSidesDocument, type SavedSidesQuery } from '../generated/api.js';
import { joined } from '../sentences.js';
import type { OptionProps } from './settings.js';

/** The newest first. Sides that were saved together have the same time of creation. */
function savedSets({ nodes, pageInfo }: SavedSidesQuery['teams']): SelectOptions {
  const times = [...new Set(nodes.map(({ createdAt }) => createdAt))];
  if (pageInfo.hasNextPage && times.length > 1) times.pop(); // The oldest set may be incomplete.
  return times.map((time) => {
    const teams = nodes.filter(({ createdAt }) => createdAt === time).reverse();
    const day = new Date(time).toLocaleDateString('en-GB', { day: 'numeric', month: 'short' });
    return [teams.map(({ id }) => id).join(), `${day}: ${joined(teams.map(({ name }) => isolated(name)))}`];
  });
}

export function Unlike({ settings: { unlike }, onChange }: OptionProps): VNode {
  const { data, problem } = useLive(SavedSidesDocument, {});
  const sets = data ? savedSets(data.teams) : [];
  const chosen = unlike.join();
  const isListed = sets.some(([ids]) => ids === chosen);
  const hint = data ? (sets[0]?.[1] ?? 'Save some sides first') : (problem?.message ?? 'Loading…');
  return (
    <>
      <Checkbox
        checked={chosen !== ''}
        disabled={!chosen && !sets[0]}
        onChange={(isOn) => onChange({ unlike: isOn ? sets[0]?.[0] : null })}
      >
        <span class="who">Avoid last time’s pairs {!chosen && <small dir="auto">{hint}</small>}</span>
      </Checkbox>
      {chosen && data && (
        <Select
          label="Recent sides to differ from"
          value={chosen}
          options={isListed ? sets : [[chosen, 'Older or deleted sides'], ...sets]}
          onChange={(ids) => onChange({ unlike: ids })}
        />
      )}
      {chosen && data && !isListed && <small>Sides that have been deleted have no effect.</small>}
    </>
  );
}
