// The state of the view, which is all in its URL: how to deal, and who is on which side.

import type { ListedFragment } from '../generated/api.js';
import { parseNumber } from '../numbers.js';
import { MAX_PLAYERS } from '../pool/pool.js';
import { parseList, setParams, type Settings as UrlSettings, useRoute } from '../route.js';
import { useShared } from '../shared-value.js';
import { OVERALL, type SportInfo } from '../sport.js';
import { StoredValue } from '../stored-value.js';

export const MAX_SIDES = 12;
export const PAIR_KINDS = ['together', 'apart'] as const;

export type PairKind = (typeof PAIR_KINDS)[number];
/** Lists of players' ids: the sides, or the pairs of one kind. */
export type Groups = readonly (readonly string[])[];

export interface SplitSettings extends Readonly<Record<PairKind, Groups>> {
  readonly count: number;
  /** The skill to even out, in capitals, unless it is the overall rating. */
  readonly by: string | undefined;
  readonly isByAverage: boolean;
  /** Tags. */
  readonly spread: readonly string[];
  /** The ids of saved sides. */
  readonly unlike: readonly string[];
  /** It is NaN if what was typed cannot be used. */
  readonly slack: number;
  readonly seed: number;
}

/** What each control for the settings is given. */
export interface OptionProps {
  readonly settings: SplitSettings;
  readonly playing: readonly ListedFragment[];
  onChange(settings: UrlSettings): void;
}

/** A link with any of these, and without sides, asks for a deal. */
const DEALING_PARAMS = ['sides', 'by', 'deal', 'together', 'apart', 'even', 'spread', 'unlike', 'slack'];
const MAX_UNDOS = 50;

const isId = (text: string): boolean => /^[1-9]\d*$/.test(text);
const parseGroup = (text: string): string[] => [...new Set(text.split('-').filter(isId))];

export function formatGroups(groups: Groups): string {
  return groups.map((ids) => ids.join('-')).join();
}

/** A tag may hold a comma, which separates the tags of the URL. No tag holds a tab. */
export function formatTags(tags: readonly string[]): string[] {
  return tags.map((tag) => tag.replaceAll(',', '\t'));
}

export function parseSettings(params: URLSearchParams, { skills }: SportInfo): SplitSettings {
  const count = Number(params.get('sides')) | 0;
  const slack = parseNumber(params.get('slack') ?? '') ?? 0;
  const pairs = (kind: PairKind): Groups =>
    parseList(params, kind)
      .map(parseGroup)
      .filter(({ length }) => length > 1);
  return {
    count: count >= 2 && count <= MAX_SIDES ? count : 2,
    by: skills.find(({ name }) => name !== OVERALL && name === params.get('by'))?.name.toUpperCase(),
    isByAverage: params.get('even') === 'average',
    together: pairs('together'),
    apart: pairs('apart'),
    spread: parseList(params, 'spread').map((tag) => tag.replaceAll('\t', ',')),
    unlike: parseList(params, 'unlike').filter(isId),
    slack: slack >= 0 && slack === Number(slack.toFixed(2)) ? slack : Number.NaN,
    seed: Number(params.get('deal')) | 0,
  };
}

function parseSides(params: URLSearchParams): Groups | undefined {
  const sides = params.get('dealt')?.split(',').map(parseGroup) ?? [];
  const ids = sides.flat();
  const isValid = sides.length >= 2 && sides.length <= MAX_SIDES && new Set(ids).size === ids.length;
  return isValid && ids.length <= MAX_PLAYERS ? sides : undefined;
}

/** The earlier states of the URL, the latest last. */
const undoStack = new StoredValue<readonly UrlSettings[]>('earlier sides', []);

export interface SidesState {
  /** The sides on show, once some have been dealt. */
  readonly sides: Groups | undefined;
  /** Identifies the deal that they come from, whoever has been moved, added or taken out since. */
  readonly draw: string;
  /** Whether a deal has been asked for, and has not arrived. */
  readonly isDealing: boolean;
  /** Changes settings. If there are sides on show, that asks for new ones. */
  change(settings: UrlSettings): void;
  deal(settings?: UrlSettings): void;
  /** Puts these sides on show, in place of those that were dealt. */
  rearrange(sides: Groups): void;
  readonly undo: (() => void) | undefined;
}

/** The parameter `step` is `tick` until the first deal is asked for, and `deal` while one is awaited. */
export function useSidesState(): SidesState {
  const { params } = useRoute();
  const [sides, step] = [parseSides(params), params.get('step')];
  const isDealing = step ? step === 'deal' : !sides && DEALING_PARAMS.some((name) => params.has(name));
  const current = Object.fromEntries(
    [...DEALING_PARAMS, 'dealt', 'draw', 'step'].map((name) => [name, params.get(name)]),
  );
  const draw = params.get('draw') ?? formatGroups(sides ?? []);
  // The browser's Back may have returned to one of them.
  const earlier = useShared(undoStack).filter((state) => JSON.stringify(state) !== JSON.stringify(current));

  function remember(): void {
    if (sides && !isDealing) undoStack.set([...earlier, current].slice(-MAX_UNDOS));
  }
  function deal(settings: UrlSettings = {}): void {
    remember();
    setParams({ ...settings, step: 'deal' }, { push: sides !== undefined && !isDealing });
  }
  function undo(): void {
    undoStack.set(earlier.slice(0, -1));
    setParams(earlier.at(-1) ?? {});
  }

  return {
    sides,
    draw,
    isDealing,
    deal,
    change: (settings) => (sides || isDealing ? deal(settings) : setParams({ ...settings, step: 'tick' })),
    rearrange(next) {
      remember();
      setParams({ dealt: formatGroups(next), draw, step: null });
    },
    undo: earlier.length > 0 ? undo : undefined,
  };
}
