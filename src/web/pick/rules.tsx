// The rules of a pick: a budget, a limit for each club, and quotas.

import type { VNode } from 'preact';
import { Button, IconButton } from '../components/button.js';
import { DebouncedField, numberOptions, Select, type SelectOptions } from '../components/fields.js';
import type { ListedFragment, PlayerFilter, SelectionInput } from '../generated/api.js';
import { parseNumber } from '../numbers.js';
import { parseList, setParams, useRoute } from '../route.js';
import { useSquads } from '../teams/squads.js';

const MAX_QUOTAS = 20;

/** It counts the players who have the tag, or are on the squad of the id, that `value` gives. */
interface Quota {
  readonly kind: 'tag' | 'team';
  readonly value: string;
  readonly min: string;
  readonly max: string;
}

export interface Rules {
  readonly input: Pick<SelectionInput, 'budget' | 'maxPerTeam' | 'quotas'>;
  readonly isBadBudget: boolean;
}

/** A quota is `min:max:kind:value`. A tag is escaped, as it may hold a comma. */
function parseQuotas(params: URLSearchParams): Quota[] {
  return parseList(params, 'quotas').flatMap((text) => {
    const [, min = '', max = '', kind, value = ''] = /^(\d{1,3}):(\d{0,3}):(tag|team):(.+)$/s.exec(text) ?? [];
    return kind ? { min, max, kind: kind as Quota['kind'], value: value.replace(/%2C|%25/g, decodeURIComponent) } : [];
  });
}

function setQuotas(quotas: readonly Quota[]): void {
  setParams({
    quotas: quotas.map(
      ({ min, max, kind, value }) => `${min}:${max}:${kind}:${value.replace(/[,%]/g, encodeURIComponent)}`,
    ),
  });
}

export function parseRules(params: URLSearchParams): Rules {
  const budget = parseNumber(params.get('budget') ?? '');
  const isBadBudget = budget !== null && !(budget >= 0);
  const filterOf = ({ kind, value }: Quota): PlayerFilter =>
    kind === 'tag' ? { tags: { eq: value } } : { teams: { eq: value } };
  const quotas = parseQuotas(params).map((quota) => ({
    among: filterOf(quota),
    min: Number(quota.min),
    max: parseNumber(quota.max),
  }));
  return { isBadBudget, input: { budget, maxPerTeam: Number(params.get('maxPerTeam')) || null, quotas } };
}

export function BudgetField({ rules }: { rules: Rules }): VNode {
  return (
    <DebouncedField
      label="Budget"
      inputMode="decimal"
      placeholder="No limit"
      value={useRoute().params.get('budget') ?? ''}
      error={rules.isBadBudget ? 'A number, 0 or more.' : undefined}
      onChange={(text) => setParams({ budget: text })}
    />
  );
}

/** `size` is the number of places. The `players` supply the tags. */
export function ClubsAndQuotas({ size, players }: { size: number; players: readonly ListedFragment[] }): VNode {
  const { params } = useRoute();
  const quotas = parseQuotas(params);
  const maxPerTeam = params.get('maxPerTeam') ?? '';
  const tags = [
    ...players.flatMap((player) => player.tags),
    ...quotas.flatMap((q) => (q.kind === 'tag' ? q.value : [])),
  ];
  const groups = new Map<string, string>([
    ...tags.sort().map((tag) => [`tag:${tag}`, `Tagged ${tag}`] as const),
    ...useSquads('').map(([id, name]) => [`team:${id}`, `From ${name}`] as const),
  ]);
  const [firstGroup] = groups.keys();
  const upTo = (chosen: string): number => Math.min(200, Math.max(size, Number(chosen) || 0));
  const noLimit: SelectOptions = [['', 'No limit']];
  const groupOf = (text: string): Pick<Quota, 'kind' | 'value'> => ({
    kind: text.startsWith('tag:') ? 'tag' : 'team',
    value: text.slice(text.indexOf(':') + 1),
  });

  function editor(quota: Quota, at: number): VNode {
    const { kind, value, min, max } = quota;
    const change = (some: Partial<Quota>): void => setQuotas(quotas.with(at, { ...quota, ...some }));
    const group = `${kind}:${value}`;
    return (
      <fieldset key={at} class="quota">
        <legend>Quota {at + 1}</legend>
        <Select
          label="Players"
          hidesLabel
          value={group}
          options={groups.has(group) ? [...groups] : [...groups, [group, 'A team that has gone']]}
          onChange={(text) => change(groupOf(text))}
        />
        <IconButton
          icon="remove"
          label={`Remove quota ${at + 1}`}
          data-once
          onClick={() => setQuotas(quotas.toSpliced(at, 1))}
        />
        <Select
          label="At least"
          value={min}
          options={numberOptions(0, max ? Number(max) : upTo(min))}
          onChange={(text) => change({ min: text })}
        />
        <Select
          label="At most"
          value={max}
          options={[...noLimit, ...numberOptions(Number(min), upTo(max))]}
          onChange={(text) => change({ max: text })}
        />
      </fieldset>
    );
  }

  return (
    <details open={quotas.length > 0 || maxPerTeam !== '' || undefined}>
      <summary>Clubs and quotas</summary>
      <div class="stack tight">
        <Select
          label="Most from one squad"
          value={maxPerTeam}
          options={[...noLimit, ...numberOptions(1, upTo(maxPerTeam))]}
          onChange={(text) => setParams({ maxPerTeam: text })}
        />
        {quotas.map(editor)}
        {firstGroup === undefined ? (
          <p class="muted">A quota counts the players of a team or with a tag, and there are none yet.</p>
        ) : (
          quotas.length < MAX_QUOTAS && (
            <Button
              icon="add"
              label="Add a quota"
              class="quiet"
              data-once
              onClick={() => setQuotas([...quotas, { ...groupOf(firstGroup), min: '0', max: '' }])}
            />
          )
        )}
      </div>
    </details>
  );
}
