// A request's `include` and `fields[…]`, and simpler fallbacks for a server that rejects them.

import { queryOf, withParameters, withQueryText } from '../../client/links.js';
import { memoized } from '../../domain/memoized.js';
import { StatusError } from '../errors.js';
import type { GatewayResource } from '../model/types.js';
import { INCLUDE_OR_FIELDS, type Pair } from './parameters.js';

export interface RequestPlan {
  /** The field's schema coordinate. */
  readonly coordinate: string;
  readonly include: readonly string[];
  /** Sparse fieldsets, by resource type. */
  readonly fields: ReadonlyMap<string, readonly string[]>;
}

const REJECTION_STATUSES = new Set([400, 403, 422, 501]);

export function attributeNamesOf({ members }: GatewayResource): string[] {
  return [...members.values()].flatMap(({ name, kind, isComputed }) =>
    kind === 'attribute' && !isComputed ? name : [],
  );
}

/** Removes duplicates, and paths that are a prefix of another. */
export function longestPaths(paths: Iterable<string>): string[] {
  const all = [...new Set(paths)];
  return all.filter((path) => !all.some((other) => other.startsWith(`${path}.`)));
}

function pairsIn({ include, fields }: RequestPlan): Pair[] {
  const sets = [...fields].map(([type, names]): Pair => [`fields[${type}]`, names.join()]);
  return include.length > 0 ? [['include', include.join()], ...sets] : sets;
}

export const queryIn = memoized((plan: RequestPlan) => queryOf(pairsIn(plan)));

/** An `include` or `fields[…]` that is already in the URL was requested explicitly, so the plan is merged into it. */
export function withPlan(url: URL, plan: RequestPlan): URL {
  const [existing, planned] = [url.search.slice(1), queryIn(plan)];
  if (planned === '') return url;
  if (!/include|fields/.test(existing)) return withQueryText(url, existing === '' ? planned : `${existing}&${planned}`);
  const merged = pairsIn(plan).map(([name, value]): Pair => {
    const explicit = url.searchParams.get(name);
    return [name, explicit ? [...new Set(`${explicit},${value}`.split(','))].filter(Boolean).join() : value];
  });
  return withParameters(url, merged);
}

/** The plan, followed by progressively simpler ones. */
export function fallbacksOf(plan: RequestPlan, needsFields: boolean): RequestPlan[] {
  const shallow = [...new Set(plan.include.map((path) => path.replace(/\..*/, '')))];
  const plans = [plan.include, shallow, []].flatMap((include) =>
    (needsFields ? [plan.fields] : [plan.fields, new Map()]).map((fields) => ({ ...plan, include, fields })),
  );
  return [...new Map(plans.map((each) => [String(pairsIn(each)), each])).values()];
}

export function rejectedParameters({ objects }: StatusError): string[] {
  return objects.flatMap(({ source }) => source?.parameter ?? []).map(String);
}

/** Whether the next plan drops the parameter that was rejected. If the error names none, any fallback might help. */
export function mayFix(error: unknown, tried: RequestPlan, next: RequestPlan): boolean {
  if (!(error instanceof StatusError)) return false;
  const includesLess = String(next.include) !== String(tried.include);
  // Some servers return 500 for an unsupported include.
  if (error.status === 500) return includesLess;
  if (!REJECTION_STATUSES.has(error.status)) return false;
  const rejected = rejectedParameters(error);
  // A 403 nearly always means access was denied, but some servers return it for an empty fieldset.
  const dropsEmptySet = next.fields.size === 0 && [...tried.fields.values()].some((names) => names.length === 0);
  if (rejected.length === 0) return error.status !== 403 || dropsEmptySet;
  return rejected.every((name) =>
    name === 'include' ? includesLess : INCLUDE_OR_FIELDS.test(name) && next.fields.size < tried.fields.size,
  );
}
