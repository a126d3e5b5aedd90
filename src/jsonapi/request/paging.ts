// Reads `page[…]`, as a page number, an offset or a cursor.

import { GRAPHQL_MAX_INT } from 'graphql';
import { badParameter, refuseOverLimit } from '../errors.js';
import { CURSOR_PROFILE } from '../http.js';
import type { Limits } from '../limits.js';
import type { Connection } from '../model/types.js';
import { show, unknownName } from '../suggest.js';
import type { Parameter } from './parameters.js';

export interface CountedPaging {
  readonly style: 'number' | 'offset';
  readonly size: number;
  readonly offset: number;
}
export interface CursorPaging {
  readonly style: 'cursor';
  readonly size: number;
  readonly after: string | undefined;
  readonly before: string | undefined;
}
export type Paging = CountedPaging | CursorPaging;

type PageKeyRole = 'size' | 'number' | 'offset' | 'after' | 'before';

const ROLES: ReadonlyMap<string, PageKeyRole> = new Map([
  ['page[number]', 'number'],
  ['page[size]', 'size'],
  ['page[offset]', 'offset'],
  ['page[limit]', 'size'],
  ['page[after]', 'after'],
  ['page[before]', 'before'],
  ['page', 'number'],
  ['perPage', 'size'],
]);

export function readPaging(
  parameters: readonly Parameter[],
  { isCounted, goesBack }: Connection,
  wantsCursors: boolean,
  limits: Limits,
): Paging {
  const { size, number, offset, after, before } = byRole(parameters);
  const [start, rival] = [number, offset, after ?? before].filter((each) => each !== undefined);
  if (start && rival) throw badParameter(rival.name, `${rival.name} cannot be combined with ${start.name}`);

  if (before && !goesBack) throw badParameter(before.name, 'This collection can only be paged forwards');

  const isRange = Boolean(after?.value && before);
  const count = size ? wholeNumber(size, 1) : isRange ? limits.pageSize : limits.defaultPageSize;
  if (size && count > limits.pageSize) {
    throw refuseOverLimit('items on a page', limits.pageSize, {
      parameter: size.name,
      meta: { limit: limits.pageSize, page: { maxSize: limits.pageSize } },
      type: `${CURSOR_PROFILE}/max-size-exceeded`,
    });
  }
  if (after || before || ((wantsCursors || !isCounted) && !start)) {
    return { style: 'cursor', size: count, after: after?.value || undefined, before: before?.value };
  }

  const skipped = number ? (wholeNumber(number, 1) - 1) * count : offset ? wholeNumber(offset, 0) : 0;
  // A connection that takes no offset is read from its start.
  const most = isCounted ? GRAPHQL_MAX_INT : limits.objects;
  if (start && skipped > most) throw refuseOverLimit('items to skip', most, { parameter: start.name });
  return {
    style: offset || (!number && size?.name === 'page[limit]') ? 'offset' : 'number',
    size: count,
    offset: skipped,
  };
}

function byRole(parameters: readonly Parameter[]): Partial<Record<PageKeyRole, Parameter>> {
  const found: Partial<Record<PageKeyRole, Parameter>> = {};
  for (const parameter of parameters) {
    const { name, value } = parameter;
    const role = ROLES.get(name);
    if (!role) throw badParameter(name, unknownName('query parameter', name, undefined, ROLES.keys()));
    const earlier = found[role];
    if (earlier && earlier.value !== value)
      throw badParameter(name, `${name}=${show(value)} contradicts ${earlier.name}=${show(earlier.value)}`);
    found[role] = parameter;
  }
  return found;
}

function wholeNumber({ name, value }: Parameter, least: number): number {
  if (/^\d+$/.test(value) && Number(value) >= least) return Number(value);
  throw badParameter(name, `Invalid value for ${name}: ${show(value)}. It must be a whole number of ${least} or more.`);
}
