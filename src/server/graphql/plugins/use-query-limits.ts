// Rejects a query that is too large, before it is validated.

import type { DocumentNode, GraphQLError } from 'graphql';
import { measureOf, parseWithinLimits } from '../../../graphql/measure.js';
import type { ServerPlugin } from '../context.js';

export function useQueryLimits(): ServerPlugin {
  return {
    onParse({ setParseFn }) {
      setParseFn((source) => parseWithinLimits(typeof source === 'string' ? source : source.body));
      // Measured afterwards, so that the limits also apply if a plugin supplies its own parser or document.
      return ({ result, replaceParseResult }) => {
        try {
          if (!(result instanceof Error)) measureOf(result as DocumentNode);
        } catch (error) {
          replaceParseResult(error as GraphQLError);
        }
      };
    },
  };
}
