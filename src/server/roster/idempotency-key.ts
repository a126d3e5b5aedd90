// The `Idempotency-Key` header.

import { hash } from 'node:crypto';
import type { Caller } from '../../domain/access.js';
import { TeamsheetError } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import type { IdempotencyKey } from '../../store/write/idempotency.js';
import type { HttpRequest } from '../request.js';

/** Scopes a request's key, if it has one, to its caller, and fingerprints its content. */
export function idempotencyKeyOf(
  { header, method, path, query, replyHeaders }: HttpRequest,
  caller: Caller,
  content: Buffer | string,
): IdempotencyKey | undefined {
  const key = header('idempotency-key')?.replace(/^"(.*)"$/, '$1');
  if (key === undefined) return undefined;
  if (key === '' || key.length > LIMITS.idempotencyKeyLength)
    throw new TeamsheetError(
      'BAD_REQUEST',
      `An Idempotency-Key is 1 to ${LIMITS.idempotencyKeyLength} characters long`,
    );
  return {
    id: hash('sha256', JSON.stringify([caller.id ?? null, key])),
    fingerprint: hash('sha256', JSON.stringify([method, path, query, hash('sha256', content)])),
    onReplay() {
      replyHeaders['idempotency-replayed'] = 'true';
    },
  };
}
