// Parses a whole query string: includes, fieldsets, filter, sort and pagination.

import { badParameter } from '../errors.js';
import type { Limits } from '../limits.js';
import type { IncludeTree, Model, ResourceType } from '../model/types.js';
import { type Fieldsets, readFieldsets } from './fieldsets.js';
import { countIds, readFilter } from './filter.js';
import { readInclude } from './include.js';
import { type Paging, readPaging } from './paging.js';
import { type Family, type Parameter, readParameters } from './parameters.js';
import { readSort } from './sort.js';

/** Determines which query parameters an endpoint accepts. */
export interface QuerySubject {
  /** The type that `include` starts from, if it can be used. */
  readonly type?: ResourceType;
  readonly isCollection?: boolean;
  readonly wantsCursors?: boolean;
}

export interface Query {
  readonly parameters: readonly Parameter[];
  readonly include: IncludeTree | undefined;
  readonly fieldsets: Fieldsets;
  readonly filter?: Record<string, unknown>;
  readonly sort?: readonly unknown[];
  readonly paging?: Paging;
}

export function readQuery(text: string, subject: QuerySubject, model: Model, limits: Limits): Query {
  const { type, isCollection, wantsCursors = false } = subject;
  const parameters = readParameters(text);
  const of = (...families: Family[]): Parameter[] => parameters.filter(({ family }) => families.includes(family));
  const forbid = (reason: string, ...families: Family[]): undefined => {
    const unwanted = of(...families).find(({ value }) => value !== '');
    if (unwanted) throw badParameter(unwanted.name, `${unwanted.name} cannot be used here: ${reason}`);
  };

  const fieldsets = readFieldsets(of('fields'), model);
  const include = type ? readInclude(of('include'), type, limits) : forbid('nothing can be included', 'include');
  if (!type || !isCollection) {
    forbid('this is not a collection that can be searched', 'filter', 'sort', 'page', 'perPage');
    return { parameters, include, fieldsets };
  }
  const filter = readFilter(of('filter'), type, model.schema, limits);
  // A client that lists ids expects all those resources, and seldom follows a next link.
  const defaultPageSize = Math.min(Math.max(limits.defaultPageSize, countIds(filter)), limits.pageSize);
  const paging = type.many?.connection
    ? readPaging(of('page', 'perPage'), type.many.connection, wantsCursors, { ...limits, defaultPageSize })
    : forbid(`${type.name} are not paged`, 'page', 'perPage');
  return {
    parameters,
    include,
    fieldsets,
    paging,
    filter,
    sort: readSort(of('sort'), type, paging?.style === 'cursor'),
  };
}
