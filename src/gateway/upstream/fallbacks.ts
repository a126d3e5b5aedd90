// The `include` and `fields[…]` of a request, and plainer ones for a server that refuses those.

import { queryOf, withParameters, withQueryText } from '../../client/links.js';
import { memoized } from '../../domain/memoized.js';
import { Refusal } from '../errors.js';
import type { GatewayResource } from '../model/types.js';
import { type Pair, SHAPING } from './parameters.js';

export interface RequestPlan {
  /** The field that it is for. */
  readonly coordinate: string;
  readonly include: readonly string[];
  /** By the upstream's type. */
  readonly fields: ReadonlyMap<string, readonly string[]>;
}

/** The statuses by which servers refuse a parameter. */
const REFUSING = new Set([400, 403, 422, 501]);

export function attributeNamesOf({ members }: GatewayResource): string[] {
  return [...members.values()].flatMap(({ name, kind, isComputed }) =>
    kind === 'attribute' && !isComputed ? name : [],
  );
}

/** Each once, without those that another path includes on its way. */
export function longestPaths(paths: Iterable<string>): string[] {
  const all = [...new Set(paths)];
  return all.filter((path) => !all.some((other) => other.startsWith(`${path}.`)));
}

function pairsIn({ include, fields }: RequestPlan): Pair[] {
  const sets = [...fields].map(([type, names]): Pair => [`fields[${type}]`, names.join()]);
  return include.length > 0 ? [['include', include.join()], ...sets] : sets;
}

const queryIn = memoized((plan: RequestPlan) => queryOf(pairsIn(plan)));

/** The same for all requests of one field that ask for the same. */
export function shapeOf(plan: RequestPlan): string {
  return `${plan.coordinate} ${queryIn(plan)}`;
}

/** What the URL has of `include` and `fields[…]` was asked for by name, so the plan only adds to it. */
export function shaped(url: URL, plan: RequestPlan): URL {
  const [given, planned] = [url.search.slice(1), queryIn(plan)];
  if (planned === '') return url;
  if (!/include|fields/.test(given)) return withQueryText(url, given === '' ? planned : `${given}&${planned}`);
  const merged = pairsIn(plan).map(([name, value]): Pair => {
    const own = url.searchParams.get(name);
    return [name, own ? [...new Set(`${own},${value}`.split(','))].filter(Boolean).join() : value];
  });
  return withParameters(url, merged);
}

/** The plan, and then plainer ones, down to none. */
export function fallbacksOf(plan: RequestPlan, needsFields: boolean): RequestPlan[] {
  const shallow = [...new Set(plan.include.map((path) => path.replace(/\..*/, '')))];
  const plans = [plan.include, shallow, []].flatMap((include) =>
    (needsFields ? [plan.fields] : [plan.fields, new Map()]).map((fields) => ({ ...plan, include, fields })),
  );
  return [...new Map(plans.map((each) => [String(pairsIn(each)), each])).values()];
}

/** The parameters that an error names as its cause. */
export function blamedBy({ objects }: Refusal): string[] {
  return objects.flatMap(({ source }) => source?.parameter ?? []).map(String);
}

/** Whether the next plan leaves out what the upstream objected to. Where it does not say what that is, any might. */
export function mayCure(error: unknown, tried: RequestPlan, next: RequestPlan): boolean {
  if (!(error instanceof Refusal)) return false;
  const includesLess = String(next.include) !== String(tried.include);
  // Some servers fail on an include that they cannot serve, instead of refusing it.
  if (error.status === 500) return includesLess;
  if (!REFUSING.has(error.status)) return false;
  const blamed = blamedBy(error);
  // A 403 is nearly always about access, but some servers refuse an empty fieldset so.
  const dropsEmptySet = next.fields.size === 0 && [...tried.fields.values()].some((names) => names.length === 0);
  if (blamed.length === 0) return error.status !== 403 || dropsEmptySet;
  return blamed.every((name) =>
    name === 'include' ? includesLess : SHAPING.test(name) && next.fields.size < tried.fields.size,
  );
}
