// Reads `include` (JSON:API 1.1, "Inclusion of Related Resources").

import { badParameter, limitExceeded } from '../errors.js';
import type { Limits } from '../limits.js';
import type { IncludeTree, ResourceType } from '../model/types.js';
import { unknownName } from '../suggest.js';
import { type Parameter, splitValue } from './parameters.js';

export function readInclude(
  parameters: readonly Parameter[],
  root: ResourceType,
  limits: Limits,
): IncludeTree | undefined {
  if (parameters.length === 0) return undefined;
  const tree: IncludeTree = new Map();
  let branches = 0;

  for (const parameter of parameters) {
    for (const path of splitValue(parameter)) {
      const names = path.split('.');
      const source = { parameter: parameter.name };
      if (names.length > limits.includeDepth)
        throw limitExceeded('levels of depth in an include', limits.includeDepth, source);

      let [type, branch] = [root, tree];
      for (const name of names) {
        const relationship = type.relationships.get(name);
        if (!relationship)
          throw badParameter(parameter.name, unknownName('include', name, type.name, type.relationships.keys()));
        if (!branch.has(relationship) && ++branches > limits.includePaths)
          throw limitExceeded('paths to include', limits.includePaths, source);
        const next: IncludeTree = branch.get(relationship) ?? new Map();
        branch.set(relationship, next);
        [type, branch] = [relationship.target, next];
      }
    }
  }
  return tree;
}
