// Reads `page[…]`, as a page number, an offset or a cursor.

import { GRAPHQL_MAX_INT } from 'graphql';
import { badParameter, limitExceeded } from '../errors.js';
import { CURSOR_PROFILE } from '../http.js';
import type { Limits } from '../limits.js';
import type { Connection } from '../model/types.js';
import { quote, unknownName } from '../suggest.js';
import type { Parameter } from './parameters.js';

export interface OffsetPaging {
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
export type Paging = OffsetPaging | CursorPaging;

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
  { takesOffset, takesBefore }: Connection,
  wantsCursors: boolean,
  limits: Limits,
): Paging {
  const { size, number, offset, after, before } = byRole(parameters);
  const [start, conflict] = [number, offset, after ?? before].filter((each) => each !== undefined);
  if (start && conflict) throw badParameter(conflict.name, `${conflict.name} cannot be combined with ${start.name}`);

  if (before && !takesBefore) throw badParameter(before.name, 'This collection can only be paged forwards');

  const isRange = Boolean(after?.value && before);
  const count = size ? wholeNumber(size, 1) : isRange ? limits.pageSize : limits.defaultPageSize;
  if (size && count > limits.pageSize) {
    throw limitExceeded('items on a page', limits.pageSize, {
      parameter: size.name,
      meta: { limit: limits.pageSize, page: { maxSize: limits.pageSize } },
      type: `${CURSOR_PROFILE}/max-size-exceeded`,
    });
  }
  if (after || before || ((wantsCursors || !takesOffset) && !start)) {
    return { style: 'cursor', size: count, after: after?.value || undefined, before: before?.value };
  }

  const skipped = number ? (wholeNumber(number, 1) - 1) * count : offset ? wholeNumber(offset, 0) : 0;
  // A connection that takes no offset is read from its start.
  const max = takesOffset ? GRAPHQL_MAX_INT : limits.objects;
  if (start && skipped > max) throw limitExceeded('items to skip', max, { parameter: start.name });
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
      throw badParameter(name, `${name}=${quote(value)} contradicts ${earlier.name}=${quote(earlier.value)}`);
    found[role] = parameter;
  }
  return found;
}

function wholeNumber({ name, value }: Parameter, min: number): number {
  if (/^\d+$/.test(value) && Number(value) >= min) return Number(value);
  throw badParameter(name, `Invalid value for ${name}: ${quote(value)}. It must be a whole number of ${min} or more.`);
}
