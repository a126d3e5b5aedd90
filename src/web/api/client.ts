// The GraphQL client. It has no cache: the displayed queries are refetched whenever something changes.

import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
import { SharedValue } from '../shared-value.js';
import { ROOT } from '../stored-value.js';
import { type ServerError, TIMEOUT, toApiError, UNREACHABLE } from './error.js';
import { withIdempotencyKey } from './idempotency.js';
import { rememberNames } from './names.js';
import { authorization } from './token.js';

/** Twice the server's default limit for a solve. */
export const TIMEOUT_MS = 20_000;

/** The text of an operation, with the types that were generated for it. */
export type Operation<Data, Variables> = DocumentTypeDecoration<Data, Variables> & { toString(): string };

interface RequestOptions {
  readonly headers?: Record<string, string>;
  readonly signal?: AbortSignal;
}

/** Counts the times that the roster may have changed. */
export const changes = new SharedValue(0);
/** Counts the times that the requests in flight were given up, to be sent again. */
export const restarts = new SharedValue(0);

export function refetchAll(): void {
  changes.set(changes.value + 1);
}

/** As `refetchAll`, but it does not wait for a request that may hang. */
export function retryAll(): void {
  restarts.set(restarts.value + 1);
}

/** Throws an `ApiError`. */
export async function query<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: Variables,
  { headers, signal }: RequestOptions = {},
): Promise<Data> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, TIMEOUT_MS);
  signal?.addEventListener('abort', abort);
  const [status, text] = await fetch(`${ROOT}graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', accept: 'application/json', ...authorization(), ...headers },
    body: JSON.stringify({ query: String(operation), variables }),
    signal: controller.signal,
  })
    .then(async (response) => [response.status, await response.text()] as const)
    .catch(() => Promise.reject(controller.signal.aborted ? TIMEOUT : UNREACHABLE))
    .finally(() => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    });

  const { data, errors } = parseResult<Data>(text);
  if (!data || errors) throw toApiError(status, errors?.[0]);
  rememberNames(data);
  return data;
}

function parseResult<Data>(text: string): { data?: Data; errors?: readonly ServerError[] } {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {}; // A proxy has answered in the server's place.
  }
}

/** Throws an `ApiError`. A form that creates something gives its name as `form`: see `withIdempotencyKey`. */
export function mutate<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: Variables,
  { form }: { form?: string } = {},
): Promise<Data> {
  return withIdempotencyKey({ content: `${operation} ${JSON.stringify(variables)}`, form }, (headers) =>
    query(operation, variables, { headers }),
  ).finally(refetchAll);
}
