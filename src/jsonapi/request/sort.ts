// Reads `sort` (JSON:API 1.1, "Sorting").

import { badParameter } from '../errors.js';
import { CURSOR_PROFILE } from '../http.js';
import type { ResourceType } from '../model/types.js';
import { unknownName } from '../suggest.js';
import { type Parameter, splitValue } from './parameters.js';

/** The value of the query's `sort` argument. */
export function readSort(parameters: readonly Parameter[], type: ResourceType, byCursor: boolean): unknown[] {
  const { sorts = new Map<string, never>(), takesSeveralSorts } = type.many ?? {};
  if (!takesSeveralSorts && sorts.size > 0 && parameters.flatMap((each) => splitValue(each)).length > 1)
    throw badParameter('sort', `${type.name} can be sorted by one field only`);
  return parameters.flatMap((parameter) =>
    splitValue(parameter).map((word) => {
      const path = word.replace(/^-/, '');
      const sort = sorts.get(path);
      if (sort) return path === word ? sort.ascending : sort.descending;
      const link = byCursor ? { type: `${CURSOR_PROFILE}/unsupported-sort` } : {};
      throw badParameter(parameter.name, unknownName('sort', path, type.name, sorts.keys()), link);
    }),
  );
}
