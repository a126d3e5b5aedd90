import { hash } from 'node:crypto';
import { createRemoteJWKSet, errors, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from 'jose';
import { type Caller, ROLES, type Role } from '../../domain/access.js';
import { isObject } from '../../domain/checker.js';
import { TeamsheetError, unavailable } from '../../domain/errors.js';
import type { JwtConfig } from '../config.js';

const SECRET_ALGORITHMS = ['HS256', 'HS384', 'HS512'];

export function jwtVerifier({ key, issuer, audience, roleClaim }: JwtConfig): (token: string) => Promise<Caller> {
  const getKey = 'secret' in key ? (): Uint8Array => Buffer.from(key.secret) : remoteKeys(key.jwksUrl);
  const options = {
    issuer,
    audience,
    requiredClaims: ['exp'],
    algorithms: 'secret' in key ? SECRET_ALGORITHMS : undefined,
  };

  return async (token) => {
    try {
      const { payload } = await jwtVerify(token, getKey, options);
      const id = `jwt ${hash('sha256', String(payload.sub ?? token))}`;
      return { id, role: roleIn(payload, roleClaim), expiresAt: (payload.exp ?? 0) * 1000 };
    } catch (error) {
      if (error instanceof TeamsheetError) throw error;
      throw new TeamsheetError(
        'UNAUTHENTICATED',
        `The token is not valid${error instanceof errors.JOSEError ? `: ${error.message}` : ''}`,
      );
    }
  };
}

/** Keys that cannot be fetched are the server's trouble, and no reason to tell a caller that its token is bad. */
function remoteKeys(url: string): JWTVerifyGetKey {
  const keys = createRemoteJWKSet(new URL(url));
  const tokenFaults = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported];
  return (header, token) =>
    keys(header, token).catch((error: unknown) => {
      throw tokenFaults.some((fault) => error instanceof fault)
        ? error
        : unavailable("The identity provider's keys cannot be fetched.", error);
    });
}

/** The highest role that the claim names. The claim may be nested, as in `realm_access.roles`. */
function roleIn(payload: JWTPayload, claim: string): Role {
  const value =
    payload[claim] ??
    claim.split('.').reduce((inner: unknown, name) => (isObject(inner) ? inner[name] : undefined), payload);
  const names: readonly unknown[] = typeof value === 'string' ? value.split(' ') : Array.isArray(value) ? value : [];
  return (
    ROLES.findLast((role) => names.some((name) => typeof name === 'string' && name.toLowerCase() === role)) ?? 'none'
  );
}
