// GraphQL over HTTP has a server ignore the members that it does not know, such as the `id` that Relay sends. Yoga would
// refuse them. This comes after the user's plugins, as one of those may know them.

import { isObject } from '../../../domain/checker.js';
import type { ServerPlugin } from '../context.js';

export function useKnownParams(): ServerPlugin {
  return {
    onParams({ params, setParams }) {
      if (!isObject(params)) return;
      const { query, operationName, variables, extensions } = params;
      // Some clients send an empty name for an operation that has none.
      setParams({
        query,
        operationName: operationName === '' ? undefined : operationName,
        variables,
        extensions,
      } as typeof params);
    },
  };
}
