// Fetches the identity provider's JWKS.

import { createRemoteJWKSet, customFetch, errors, type JWTVerifyGetKey } from 'jose';
import { unavailable } from '../../domain/errors.js';

const RETRY_MS = { first: 1_000, max: 30_000 };
const TOKEN_ERRORS = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported];

/**
 * A failed fetch is a server error, not an invalid token. It is retried with exponential backoff, and cached keys that
 * are still fresh keep working meanwhile.
 */
export function remoteKeys(url: string): JWTVerifyGetKey {
  let wait = 0;
  let retryAt = 0;
  let failure: unknown;
  const keys = createRemoteJWKSet(new URL(url), {
    [customFetch]: (address, init) => (Date.now() < retryAt ? Promise.reject(failure) : fetch(address, init)),
  });

  return (header, token) =>
    keys(header, token).catch((error: unknown) => {
      if (TOKEN_ERRORS.some((type) => error instanceof type)) throw error;
      if (Date.now() >= retryAt) {
        const isNewOutage = Date.now() > retryAt + 2 * RETRY_MS.max;
        wait = isNewOutage ? RETRY_MS.first : Math.min(2 * wait, RETRY_MS.max);
        [retryAt, failure] = [Date.now() + wait, error];
      }
      throw unavailable("The identity provider's keys cannot be fetched.", error);
    });
}
