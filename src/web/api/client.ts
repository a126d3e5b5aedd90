// The GraphQL client. It has no cache: the displayed queries are refetched whenever something changes.

import {
  type AnyVariables,
  Client,
  fetchExchange,
  stringifyVariables,
  type TypedDocumentNode,
  useQuery,
} from '@urql/preact';
import { useEffect, useRef } from 'preact/hooks';
import { SharedValue } from '../shared-value.js';
import { type ApiError, toApiError } from './error.js';
import { authorization, ROOT } from './token.js';

export const client = new Client({
  url: `${ROOT}graphql`,
  exchanges: [fetchExchange],
  preferGetMethod: false,
  fetchOptions: () => ({ headers: authorization() }),
});

const changes = new SharedValue(0);

export function refetchAll(): void {
  changes.set(changes.value + 1);
}

interface Live<Data> {
  /** The latest result. It is kept during a refetch, and while the server is unreachable. */
  readonly data: Data | undefined;
  readonly problem: ApiError | undefined;
  /** Whether `data` is the result for earlier variables. */
  readonly isStale: boolean;
}

export function useLive<Data, Variables extends AnyVariables>(
  query: TypedDocumentNode<Data, Variables>,
  variables: Variables,
  { pause = false } = {},
): Live<Data> {
  const [{ data, error, fetching, operation }, refetch] = useQuery({ query, variables, pause });
  const last = useRef<Data>();
  const needsRefetch = useRef(false);
  const problem = error && toApiError(error);
  if (data || (problem && problem.code !== 'UNREACHABLE')) last.current = data ?? undefined;

  // A request in flight is not cancelled, or constant changes would keep a slow one from ever finishing.
  useEffect(() => {
    const refetchIfIdle = (): void => {
      if (!needsRefetch.current || fetching || pause) return;
      needsRefetch.current = false;
      refetch({ requestPolicy: 'network-only' });
    };
    refetchIfIdle();
    return changes.subscribe(() => {
      needsRefetch.current = true;
      refetchIfIdle();
    });
  }, [refetch, fetching, pause]);

  const isStale = operation !== undefined && stringifyVariables(operation.variables) !== stringifyVariables(variables);
  return { data: last.current, problem, isStale };
}

/** Throws an `ApiError`. */
export async function mutate<Data, Variables extends AnyVariables>(
  mutation: TypedDocumentNode<Data, Variables>,
  variables: Variables,
): Promise<Data> {
  const { data, error } = await client.mutation(mutation, variables);
  refetchAll();
  if (error) throw toApiError(error);
  return data as Data;
}
