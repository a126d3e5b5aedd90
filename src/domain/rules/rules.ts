// The rules of a selection, of which a split shares the groups: their validation, and their wording in errors.

import { type Checker, checked } from '../checker.js';
import type { Player } from '../entities.js';
import { invalidValue, type Path, type TeamsheetError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { listOf } from '../name-list.js';
import type { Pins } from '../selection/ranking.js';
import type { Pin } from '../selection/request.js';
import type { Position } from '../sport/sport.js';
import { conflictError } from './conflict.js';

/** `quota` rules count the candidates whose `quotas` list has their `index`. */
export type Rule =
  | { readonly kind: 'budget'; readonly budget: number }
  | { readonly kind: 'maxPerTeam'; readonly most: number }
  | { readonly kind: 'quotas'; readonly index: number; readonly min: number; readonly max: number | undefined }
  | { readonly kind: 'pinned'; readonly index: number; readonly ids: readonly [number]; readonly position: Position }
  | GroupRule;

export interface GroupRule {
  readonly kind: 'together' | 'apart' | 'require';
  readonly index: number;
  readonly ids: readonly number[];
}

export interface GroupsInput {
  readonly together?: readonly (readonly string[])[] | null;
  readonly apart?: readonly (readonly string[])[] | null;
}

interface RulesInput extends GroupsInput {
  readonly budget?: number | null;
  readonly maxPerTeam?: number | null;
  readonly quotas?: readonly { readonly min?: number | null; readonly max?: number | null }[] | null;
}

export function readRules(input: RulesInput): Rule[] {
  const { budget, maxPerTeam, quotas } = input;
  return checked((check): Rule[] => {
    check.atMost(quotas, LIMITS.quotas, 'quotas', ['quotas']);
    const costs = { min: 0, max: LIMITS.cost * 10, decimals: LIMITS.decimals };
    return [
      ...(budget == null ? [] : [{ kind: 'budget', budget: check.number(budget, ['budget'], costs) } as const]),
      ...(maxPerTeam == null
        ? []
        : [{ kind: 'maxPerTeam', most: check.wholeNumber(maxPerTeam, ['maxPerTeam'], 0) } as const]),
      ...(quotas ?? []).map(({ min, max }, index): Rule => {
        if (min == null && max == null)
          check.add(invalidValue(['quotas', index, 'min'], undefined, 'A quota has a min, a max or both.'));
        const least = check.wholeNumber(min ?? 0, ['quotas', index, 'min'], 0);
        const most = max == null ? undefined : check.wholeNumber(max, ['quotas', index, 'max'], least);
        return { kind: 'quotas', index, min: least, max: most };
      }),
      ...readGroups(check, input),
    ];
  });
}

/** `require` and `pinned` as rules for a solver, one for each player. Alone they need no integer program. */
export function requiringRules(required: readonly string[], pinned: readonly Pin[]): Rule[] {
  const rules = new Map<string, Rule>();
  for (const [index, { player, position }] of pinned.entries())
    if (!rules.has(player)) rules.set(player, { kind: 'pinned', index, ids: [Number(player)], position });
  for (const [index, id] of required.entries())
    if (!rules.has(id)) rules.set(id, { kind: 'require', index, ids: [Number(id)] });
  return [...rules.values()];
}

export function pinsIn(rules: readonly Rule[]): Pins {
  return new Map(rules.flatMap((rule) => (rule.kind === 'pinned' ? [[rule.ids[0], rule.position] as const] : [])));
}

/** A non-numeric id is kept as NaN, and is reported with the ids of players that do not exist. */
export function readGroups(check: Checker, input: GroupsInput): GroupRule[] {
  return (['together', 'apart'] as const).flatMap((kind) => {
    check.atMost(input[kind], LIMITS.groups, `groups in ${kind}`, [kind]);
    return (input[kind] ?? []).map((group, index) => {
      check.atMost(group, LIMITS.picks, 'players in a group', [kind, index]);
      const ids = [...new Set(group)].map(Number);
      if (ids.length < 2)
        check.add(invalidValue([kind, index], group, 'A group has two different players or more, as in [[1, 2]].'));
      return { kind, index, ids };
    });
  });
}

/** Each id in the groups, with its place in the input. */
export function playersNamedIn(
  input: GroupsInput & { readonly keep?: readonly (readonly string[] | null)[] | null },
): [id: string, path: Path][] {
  return (['keep', 'together', 'apart'] as const).flatMap((kind) =>
    (input[kind] ?? []).flatMap((group, index) =>
      (group ?? []).map((id, at): [string, Path] => [id, [kind, index, at]]),
    ),
  );
}

export function amount(value: number): string {
  return value.toLocaleString('en', { maximumFractionDigits: LIMITS.decimals });
}

export type NamedPlayer = Pick<Player, 'name' | 'available'>;

interface Wording {
  /** The players that the rules name, by id. */
  readonly named: ReadonlyMap<number, NamedPlayer>;
  readonly candidates: ReadonlySet<number>;
  /** How many candidates a quota counts. */
  countedBy(quota: number): number;
}

function describeRange(min: number, max: number | undefined): string {
  if (max === undefined) return `at least ${min}`;
  if (min === 0) return `at most ${max}`;
  return min === max ? `exactly ${min}` : `${min} to ${max}`;
}

function nameOf(id: number, { named, candidates }: Wording): string {
  const { name, available } = named.get(id) as NamedPlayer;
  if (candidates.has(id)) return name;
  return `${name} (who ${available ? 'cannot be picked' : 'is not available'})`;
}

function describe(rule: Rule, wording: Wording): string {
  const { countedBy } = wording;
  if (rule.kind === 'budget') return `a budget of ${amount(rule.budget)}`;
  if (rule.kind === 'maxPerTeam') return `at most ${rule.most} from any one team`;
  if (rule.kind === 'quotas')
    return `${describeRange(rule.min, rule.max)} of the ${amount(countedBy(rule.index))} in quota ${rule.index + 1}`;
  const names = listOf(rule.ids.map((id) => nameOf(id, wording)));
  if (rule.kind === 'pinned') return `${names} pinned as ${rule.position}`;
  if (rule.kind === 'require') return `${names} must play`;
  return rule.kind === 'together' ? `${names} together or not at all` : `at most one of ${names}`;
}

export function infeasibleRules(rules: readonly Rule[], wording: Wording, advice = ''): TeamsheetError {
  return conflictError('No team', rules, (rule) => describe(rule, wording), advice);
}
