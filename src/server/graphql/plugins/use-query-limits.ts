// Refuses a query that is too large, before it is validated.

import type { DocumentNode, GraphQLError } from 'graphql';
import { measureOf, parseWithinLimits } from '../../../graphql/measure.js';
import type { ServerPlugin } from '../context.js';

export function useQueryLimits(): ServerPlugin {
  return {
    onParse({ setParseFn }) {
      setParseFn((source) => parseWithinLimits(typeof source === 'string' ? source : source.body));
      // It is measured afterwards, so that the limits hold where a plugin has brought a parser or a document of its own.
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
