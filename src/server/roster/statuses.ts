// The HTTP status of a GraphQL result. Yoga takes it from the `http` extension of the errors.

import type { ExecutionResult } from 'graphql';
import type { ErrorCode } from '../../domain/errors.js';
import { presentResult } from '../../graphql/errors.js';
import { statusOf } from '../http.js';

/** These concern the request and not a field, so they set the HTTP status too. */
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
    // With `spec`, Yoga sends 200 to a client that accepts only plain JSON.
    const usual = 'data' in presented ? { status: 200 } : { status: 400, spec: true };
    extensions.http ??= code ? { status: statusOf(code) } : usual;
  }
  return presented;
}
