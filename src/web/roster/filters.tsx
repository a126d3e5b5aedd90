// Which players the roster shows. Each setting is in the URL.

import type { VNode } from 'preact';
import { useLive } from '../api/live.js';
import { optionsOf, Search, Select, type SelectOptions } from '../components/fields.js';
import { FIRST_PAGE } from '../components/pager.js';
import { type PlayerFilter, TagsInUseDocument } from '../generated/api.js';
import { setParams, useRoute } from '../route.js';
import { type SportInfo, useSession } from '../sport.js';
import { useSquads } from '../teams/squads.js';

/** The server lists this many of the commonest tags. */
const MAX_TAGS = 1_000;
/** As the `team`, it stands for the players who are on none. */
const NO_TEAM = 'none';

export const NO_FILTERS = { ...FIRST_PAGE, q: null, position: null, team: null, tag: null, available: null };

function readFilters(params: URLSearchParams, sport: SportInfo) {
  return {
    q: params.get('q') ?? '',
    position: sport.positions.find(({ name }) => name === params.get('position'))?.name ?? '',
    team: params.get('team') ?? '',
    tag: params.get('tag') ?? '',
    available: ['yes', 'no'].find((each) => each === params.get('available')) ?? '',
  };
}

export function filterOf(params: URLSearchParams, sport: SportInfo): PlayerFilter {
  const { q, position, team, tag, available } = readFilters(params, sport);
  return {
    ...(q.trim() && { q: q.trim() }),
    ...(position && { position: { eq: position.toUpperCase() } }),
    ...(team && { teams: team === NO_TEAM ? { isNull: true } : { eq: team } }),
    ...(tag && { tags: { eq: tag } }),
    ...(available && { available: { eq: available === 'yes' } }),
  };
}

export function Filters({ sort, sorts }: { sort: string; sorts: SelectOptions }): VNode {
  const { sport } = useSession();
  const values = { ...readFilters(useRoute().params, sport), sort };
  const squads = useSquads(values.team === NO_TEAM ? '' : values.team);
  const inUse = useLive(TagsInUseDocument, {}).data?.playerTags ?? [];
  const tags = [...new Set([...inUse, values.tag])].filter(Boolean);
  const select = (name: keyof typeof values, label: string, options: SelectOptions): VNode => (
    <Select
      {...{ label, options }}
      hidesLabel
      value={values[name]}
      onChange={(value) => setParams({ ...FIRST_PAGE, [name]: value }, { push: true })}
    />
  );

  return (
    <div class="controls wide-first">
      <Search label="Search players" value={values.q} onChange={(q) => setParams({ ...FIRST_PAGE, q })} />
      {select('position', 'Show position', [['', 'All positions'], ...optionsOf(sport.positions)])}
      {(squads.length > 0 || values.team) &&
        select('team', 'Show team', [['', 'All teams'], ...squads, [NO_TEAM, 'On no team']])}
      {tags.length > 0 &&
        select('tag', 'Show tag', [
          ['', inUse.length < MAX_TAGS ? 'All tags' : 'All tags (only the commonest are listed)'],
          ...tags.map((tag) => [tag, tag] as const),
        ])}
      {select('available', 'Show availability', [
        ['', 'Availability'],
        ['yes', 'Available'],
        ['no', 'Not available'],
      ])}
      {select('sort', 'Sort by', sorts)}
    </div>
  );
}
