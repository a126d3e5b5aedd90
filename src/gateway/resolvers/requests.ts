// Builds a request's URL from a field's arguments.

import type { GraphQLResolveInfo } from 'graphql';
import { withParameters } from '../../client/links.js';
import { badInput } from '../errors.js';
import type { Endpoint, Paging } from '../model/types.js';
import type { RequestPlan } from '../upstream/fallbacks.js';
import { overlaps, type Pair, pagingRoleOf, toParameters } from '../upstream/parameters.js';
import type { Session } from '../upstream/session.js';
import { planFor } from './plan.js';
import { resourceNodesOf } from './selection.js';
import { cacheBySelection } from './selection-cache.js';
import { toUpstream, type Values } from './values.js';

/** The inputs of one resolver call. */
export interface FieldCall<Described extends Endpoint = Endpoint> {
  readonly session: Session;
  readonly endpoint: Described;
  readonly args: Values;
  readonly info: GraphQLResolveInfo;
}

export interface FieldRequest {
  /** Includes both the fixed parameters and the caller's. */
  readonly url: URL;
  /** The parameters that define the collection. No argument or cursor can change them. */
  readonly fixed: readonly Pair[];
  readonly supplied: readonly Pair[];
  readonly paging: Paging;
}

/** `ownerId` fills `{id}` for a resource's field. */
export function pathUrlOf({ session, args, info }: FieldCall, path: string, ownerId?: unknown): URL {
  const declared = info.parentType.getFields()[info.fieldName]?.args ?? [];
  const values = declared
    .filter(({ name }) => path.includes(`{${name}}`))
    .map(({ name, type }) => [name, toUpstream(info.schema, type, args[name])]);
  return session.urlOf(path, { id: ownerId, ...Object.fromEntries(values) });
}

/** Adds the caller's parameters to the URL of a path or link. */
export function requestOf({ session, endpoint, args, info }: FieldCall, base: URL): FieldRequest {
  const { paging, path, method } = endpoint;
  // The starting page does not define the collection, and nor does a page size that a link happens to carry.
  const fixed = (base.search === '' ? [] : [...base.searchParams]).filter(([name]) => {
    const role = pagingRoleOf(name, paging);
    return role === undefined || (role === 'size' && path !== undefined);
  });
  const supplied: Pair[] = [];
  for (const { argument, name, lists = session.conventions.lists } of endpoint.parameters) {
    // An empty page would not show whether there is a next one.
    const value = argument.name === 'first' && args.first === 0 ? 1 : args[argument.name];
    const isEmpty = Array.isArray(value) && value.length === 0;
    if (value == null || (isEmpty && /^(filter|sort|order|page|include)$/.test(name))) continue;
    if (isEmpty && method !== 'GET')
      throw badInput(argument.name, `${argument.name} is empty, which the upstream could take to mean all.`);
    const namesMembers = /^(filter|where|sort|order)$/.test(name);
    const upstreamValue = toUpstream(
      info.schema,
      argument.type,
      value,
      namesMembers ? endpoint.result?.targets[0] : undefined,
    );
    const earlier = [...fixed, ...supplied];
    for (const pair of toParameters(name, upstreamValue, { ...session.conventions, lists })) {
      if (earlier.some(([other, text]) => other === pair[0] && text === pair[1])) continue;
      const clash = fixed.find(([other]) => overlaps(other, pair[0])) ?? earlier.find(([other]) => other === pair[0]);
      if (clash)
        throw badInput(argument.name, `${argument.name} contradicts ${clash[0]}, which this field already sends.`);
      supplied.push(pair);
    }
  }
  return { url: withParameters(base, supplied), fixed, supplied, paging };
}

export function planOf({ session, endpoint, info }: FieldCall, url: URL): RequestPlan {
  const { result } = endpoint;
  const sort = url.search.includes('sort') ? (url.searchParams.get('sort') ?? '') : '';
  return cacheBySelection(info, info.fieldNodes, endpoint, `${session.name} ${sort}`, () => {
    const nodes = result ? resourceNodesOf(info, result, info.fieldNodes) : [];
    return planFor(info, session, endpoint, result?.targets ?? [], nodes, sort);
  });
}
