// The HTTP status of a GraphQL result. Yoga takes it from the `http` extension of the errors.

import type { ExecutionResult } from 'graphql';
import type { ErrorCode } from '../../domain/errors.js';
import { presentResult } from '../../graphql/errors.js';
import { statusOf } from '../http.js';

/** These are about the request and not about a field, so HTTP tells of them too. */
const HTTP_CODES: readonly ErrorCode[] = [
  'UNAUTHENTICATED',
  'FORBIDDEN',
  'IDEMPOTENCY_KEY_REUSED',
  'INTERNAL_SERVER_ERROR',
  'UNAVAILABLE',
];

export function presentWithStatus(result: ExecutionResult, report: (error: unknown) => void): ExecutionResult {
  const presented = presentResult(result, report);
  for (const { extensions } of presented.errors ?? []) {
    const code = HTTP_CODES.find((each) => each === extensions.code);
    // `spec` means 200 for a client that only knows plain JSON.
    const usual = 'data' in presented ? { status: 200 } : { status: 400, spec: true };
    extensions.http ??= code ? { status: statusOf(code) } : usual;
  }
  return presented;
}
