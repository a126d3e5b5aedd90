// Verifies a JWT, and maps it to a caller.

import { hash } from 'node:crypto';
import {
  errors,
  type JWTPayload,
  type JWTVerifyGetKey,
  type JWTVerifyOptions,
  type JWTVerifyResult,
  jwtVerify,
} from 'jose';
import { type Caller, ROLES, type Role } from '../../domain/access.js';
import { isObject } from '../../domain/checker.js';
import { TeamsheetError } from '../../domain/errors.js';
import type { JwtConfig } from '../config.js';
import { remoteKeys } from './jwt-keys.js';

const SECRET_ALGORITHMS = ['HS256', 'HS384', 'HS512'];

export function jwtVerifier(config: JwtConfig): (token: string) => Promise<Caller> {
  const { key, issuer, audience, audienceClaim, clockTolerance } = config;
  const getKey = key.secret === undefined ? remoteKeys(key.jwksUrl) : (): Uint8Array => Buffer.from(key.secret);
  const options = {
    issuer,
    audience: audienceClaim === 'aud' ? audience : undefined,
    clockTolerance,
    requiredClaims: ['exp'],
    algorithms: key.secret === undefined ? undefined : SECRET_ALGORITHMS,
  };

  return async (token) => {
    const { payload } = await verify(token, getKey, options).catch((error: unknown) => {
      if (error instanceof TeamsheetError) throw error;
      throw invalid(error instanceof errors.JOSEError ? error.message : undefined);
    });
    // The clock tolerance applies only to a token that is early. An expired one can be replaced.
    const expiresAt = (payload.exp ?? 0) * 1000;
    if (expiresAt <= Date.now()) throw invalid('"exp" claim timestamp check failed');
    if (![claimAt(payload, audienceClaim)].flat().includes(audience))
      throw invalid(`unexpected "${audienceClaim}" claim value`);
    return { id: `jwt ${hash('sha256', String(payload.sub ?? token))}`, role: roleIn(payload, config), expiresAt };
  };
}

/** A token without a `kid` may match several of the provider's keys, so each is tried. */
async function verify(token: string, getKey: JWTVerifyGetKey, options: JWTVerifyOptions): Promise<JWTVerifyResult> {
  try {
    return await jwtVerify(token, getKey, options);
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    for await (const key of error) {
      try {
        return await jwtVerify(token, key, options);
      } catch (failure) {
        if (!(failure instanceof errors.JWSSignatureVerificationFailed)) throw failure;
      }
    }
    throw new errors.JWSSignatureVerificationFailed();
  }
}

function invalid(reason: string | undefined): TeamsheetError {
  return new TeamsheetError('UNAUTHENTICATED', `The token is not valid${reason ? `: ${reason}` : ''}`);
}

/** A dot in the path may separate two keys or be part of one, as in `resource_access.api.club.roles`. */
function claimAt(holder: unknown, path: string): unknown {
  if (!isObject(holder)) return undefined;
  if (Object.hasOwn(holder, path)) return holder[path];
  return Object.keys(holder)
    .filter((key) => path.startsWith(`${key}.`))
    .map((key) => claimAt(holder[key], path.slice(key.length + 1)))
    .find((value) => value !== undefined);
}

/** The highest role that the claim names. */
function roleIn(payload: JWTPayload, { roleClaim, roleNames }: JwtConfig): Role {
  const value = claimAt(payload, roleClaim);
  const names: readonly unknown[] =
    typeof value === 'string' ? [value, ...value.split(' ')] : Array.isArray(value) ? value : [];
  const roles = names.map((name) => typeof name === 'string' && roleNames.get(name.toLowerCase()));
  return ROLES.findLast((role) => roles.includes(role)) ?? 'none';
}
