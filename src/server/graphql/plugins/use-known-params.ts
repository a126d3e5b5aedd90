// GraphQL over HTTP requires unknown parameters to be ignored, such as the `id` that Relay sends, but Yoga rejects
// them. This drops them after the user's plugins, which may use them.

import { isObject } from '../../../domain/checker.js';
import type { ServerPlugin } from '../context.js';

export function useKnownParams(): ServerPlugin {
  return {
    onParams({ params, setParams }) {
      if (!isObject(params)) return;
      const { query, operationName, variables, extensions } = params;
      // Some clients send an empty name for an operation that has none.
      const name = operationName === '' ? undefined : operationName;
      setParams({ query, operationName: name, variables, extensions } as typeof params);
    },
  };
}
