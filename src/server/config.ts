// Parses and validates the gateway's environment variables, and those that the roster shares with it. The roster's own
// are in roster/config.ts. docs/deployment.md lists them all.

import { z } from 'zod';
import type { Role } from '../domain/access.js';
import { DEFAULT_LIMITS, type GatewayLimits } from '../gateway/limits.js';
import { validateHeaders } from '../gateway/upstream/headers.js';
import { isLoopback } from './access/loopback.js';

export type Environment = Readonly<Record<string, string | undefined>>;

/** Published, and so accepted only by a local server. */
export const DEVELOPMENT_TOKEN = 'SkFabTZibXE1aE14ckpQUUxHc2dnQ2RzdlFRTTM2NFE2cGI4d3RQNjZmdEFITmdBQkE=';

/** The settings that the roster and the gateway share. */
export type SiteConfig = Readonly<ReturnType<typeof siteOf>>;
export type AccessConfig = Readonly<ReturnType<typeof accessOf>>;
export type JwtConfig = Readonly<NonNullable<AccessConfig['jwt']>>;
export type GatewayConfig = Readonly<ReturnType<typeof readGatewayConfig>>;

const TOKEN_ROLES = { ADMIN_TOKEN: 'admin', EDITOR_TOKEN: 'editor', READER_TOKEN: 'reader' } as const;
export const HOUR_MS = 3_600_000;

export function wholeNumber(min: number, max: number) {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.string().regex(/^\d+$/, error).transform(Number).pipe(z.number().min(min, error).max(max, error));
}

function oneOf<const Word extends string>(...words: [Word, ...Word[]]) {
  return z
    .string()
    .toLowerCase()
    .pipe(z.enum(words, `must be one of ${words.join(', ')}`));
}

const webUrl = z.url({ protocol: /^https?$/, error: 'must be an http or https URL', abort: true });
const token = z
  .string()
  .regex(/^[!-~]+$/, 'must be printable ASCII without spaces')
  .optional();
const origin = z
  .string()
  .refine(
    (text) => text === '*' || /^[a-z][\w+.-]*:\/\/[^/\s*]+$/.test(text),
    'must be * or a comma-separated list of origins, such as https://app.example',
  );

/** One `name=role`. An LDAP group's name holds commas and equals signs, so a pair ends only at a known role. */
const ROLE_PAIR = /\s*(.+?)\s*=\s*(reader|editor|admin)\s*(?:,|$)/giy;
const roleNames = z
  .string()
  .refine((text) => text.replace(ROLE_PAIR, '') === '', 'must be a list such as Club.Admin=admin,Coaches=editor')
  .transform(
    (text) => new Map([...text.toLowerCase().matchAll(ROLE_PAIR)].map(([, name = '', role]) => [name, role as Role])),
  );

const SITE_VARIABLES = z.object({
  NODE_ENV: z.string().optional(),
  HOST: z
    .string()
    .regex(/^[\w.:%-]+$/, 'must be a host name or an IP address')
    .default('127.0.0.1'),
  PORT: wholeNumber(0, 65_535).default(3000),
  PUBLIC_URL: webUrl.regex(/^[^?#@]+$/, 'must have no query, fragment or password').optional(),
  CORS_ORIGINS: z
    .string()
    .transform((list) =>
      list
        .toLowerCase()
        .split(',')
        .map((each) => each.trim().replace(/\/$/, ''))
        .filter(Boolean),
    )
    .pipe(z.array(origin))
    .optional(),
  TRUST_PROXY: wholeNumber(0, 10).default(0),
  REQUEST_TIMEOUT_MS: wholeNumber(50, HOUR_MS).default(30_000),
  SHUTDOWN_TIMEOUT_MS: wholeNumber(0, HOUR_MS).default(25_000),
  LOG_LEVEL: oneOf('debug', 'info', 'warn', 'error', 'silent').default('info'),
});

const GATEWAY_VARIABLES = SITE_VARIABLES.extend({
  UPSTREAM_TIMEOUT_MS: wholeNumber(50, HOUR_MS).default(DEFAULT_LIMITS.timeoutMs),
  UPSTREAM_REQUESTS: wholeNumber(1, 1e6).default(DEFAULT_LIMITS.requests),
  UPSTREAM_BYTES: wholeNumber(1, 2 ** 29).default(DEFAULT_LIMITS.bytes),
  UPSTREAM_CONCURRENCY: wholeNumber(1, 100).default(DEFAULT_LIMITS.concurrency),
  DRAFT_AUTHORIZATION: z.string().optional(),
  UPSTREAM_HEADERS: z.string().default('{}'),
  ADMIN_TOKEN: z.string().optional(),
});

export const ACCESS_VARIABLES = SITE_VARIABLES.extend({
  ADMIN_TOKEN: token,
  EDITOR_TOKEN: token,
  READER_TOKEN: token,
  ANONYMOUS_ROLE: oneOf('none', 'reader', 'editor').optional(),
  JWT_JWKS_URL: webUrl.optional(),
  JWT_SECRET: z.string().min(32, 'must be at least 32 characters long').optional(),
  JWT_ISSUER: z.string().optional(),
  JWT_AUDIENCE: z.string().optional(),
  JWT_AUDIENCE_CLAIM: z.string().default('aud'),
  JWT_ROLE_CLAIM: z.string().default('role'),
  JWT_ROLE_MAP: roleNames.prefault('reader=reader,editor=editor,admin=admin'),
  JWT_CLOCK_TOLERANCE: wholeNumber(0, 600).default(30),
  RATE_LIMIT: wholeNumber(0, 1e9).optional(),
});
type SiteVariables = z.infer<typeof SITE_VARIABLES>;
type AccessVariables = z.infer<typeof ACCESS_VARIABLES>;

/** An empty variable counts as unset. Messages name variables and never quote them, as many hold secrets. */
export function parse<Schema extends z.ZodType>(schema: Schema, environment: Environment): z.infer<Schema> {
  const result = schema.safeParse(Object.fromEntries(Object.entries(environment).filter(([, value]) => value)));
  if (result.success) return result.data;
  throw new Error(
    [...new Set(result.error.issues.map(({ path, message }) => `${String(path[0])} ${message}.`))].join('\n'),
  );
}

export function accessOf(variables: AccessVariables) {
  const exposure = exposureOf(variables);
  const tokens = readTokens(variables, exposure !== undefined);
  const jwt = readJwt(variables);
  if (exposure && tokens.size === 0 && !jwt) {
    throw new Error(
      `The server is exposed (${exposure}), so it needs a credential. Set ADMIN_TOKEN to a long random value, ` +
        'such as the output of "openssl rand -hex 32", or set EDITOR_TOKEN, READER_TOKEN, JWT_JWKS_URL or JWT_SECRET.',
    );
  }
  return {
    tokens,
    jwt,
    anonymousRole: variables.ANONYMOUS_ROLE ?? (exposure ? 'none' : 'editor'),
    /** Requests a minute for each caller; 0 for no limit. */
    rateLimit: variables.RATE_LIMIT ?? (exposure ? 6_000 : 0),
  };
}

/** An unguarded gateway needs no credential, even when exposed, as the upstream authenticates the callers. */
export function readGatewayConfig(environment: Environment, isGuarded = false) {
  const variables = parse(GATEWAY_VARIABLES, environment);
  const limits: GatewayLimits = {
    requests: variables.UPSTREAM_REQUESTS,
    bytes: variables.UPSTREAM_BYTES,
    concurrency: variables.UPSTREAM_CONCURRENCY,
    timeoutMs: variables.UPSTREAM_TIMEOUT_MS,
    operationTimeoutMs: variables.REQUEST_TIMEOUT_MS,
  };
  return {
    ...siteOf(variables),
    limits,
    draftAuthorization: variables.DRAFT_AUTHORIZATION,
    /** Sent with upstream requests. The names are in lower case. */
    upstreamHeaders: readHeaders(variables.UPSTREAM_HEADERS),
    /** Lets its bearer read the metrics of an exposed gateway. */
    adminToken: variables.ADMIN_TOKEN === DEVELOPMENT_TOKEN ? undefined : variables.ADMIN_TOKEN,
    guard: isGuarded ? accessOf(parse(ACCESS_VARIABLES, environment)) : undefined,
  };
}

function readHeaders(json: string): Record<string, string> {
  let headers: unknown;
  try {
    headers = JSON.parse(json);
  } catch {
    // The parser's own message would quote the text.
    throw new Error('UPSTREAM_HEADERS must be a JSON object, such as {"x-api-key": "…"}.');
  }
  return validateHeaders(headers, 'UPSTREAM_HEADERS');
}

export function siteOf(variables: SiteVariables) {
  return {
    host: variables.HOST,
    port: variables.PORT,
    exposed: exposureOf(variables) !== undefined,
    /** Without a trailing slash. */
    publicUrl: variables.PUBLIC_URL && new URL(variables.PUBLIC_URL).href.replace(/\/+$/, ''),
    /** If undefined, a local server allows loopback origins and an exposed one none. */
    corsOrigins: variables.CORS_ORIGINS,
    trustedProxies: variables.TRUST_PROXY,
    requestTimeoutMs: variables.REQUEST_TIMEOUT_MS,
    shutdownTimeoutMs: variables.SHUTDOWN_TIMEOUT_MS,
    logLevel: variables.LOG_LEVEL,
  };
}

/** Why the server counts as exposed, if it does. */
function exposureOf({ HOST, PUBLIC_URL, NODE_ENV }: SiteVariables): string | undefined {
  if (!isLoopback(HOST)) return 'HOST is not loopback';
  if (PUBLIC_URL) return 'PUBLIC_URL is set';
  return NODE_ENV === 'production' ? 'NODE_ENV is production' : undefined;
}

function readTokens(variables: AccessVariables, exposed: boolean): Map<Role, string> {
  const tokens = new Map<Role, string>();
  const owners = new Map<string, string>();
  for (const [name, role] of Object.entries(TOKEN_ROLES)) {
    const value =
      variables[name as keyof typeof TOKEN_ROLES] ?? (role === 'admin' && !exposed ? DEVELOPMENT_TOKEN : undefined);
    if (value === undefined) continue;
    if (exposed && value === DEVELOPMENT_TOKEN)
      throw new Error(`${name} is the published development token, which an exposed server never accepts.`);
    if (owners.has(value)) throw new Error(`${name} must differ from ${owners.get(value)}.`);
    owners.set(value, name);
    tokens.set(role, value);
  }
  return tokens;
}

function readJwt(variables: AccessVariables) {
  const { JWT_JWKS_URL, JWT_SECRET, JWT_ISSUER, JWT_AUDIENCE } = variables;
  const key = JWT_JWKS_URL ? { jwksUrl: JWT_JWKS_URL } : JWT_SECRET && { secret: JWT_SECRET };
  if (!key && !JWT_ISSUER && !JWT_AUDIENCE) return undefined;
  if (!key || (JWT_JWKS_URL && JWT_SECRET)) throw new Error('Set one of JWT_JWKS_URL and JWT_SECRET to accept JWTs.');
  if (!JWT_ISSUER || !JWT_AUDIENCE)
    throw new Error(`${JWT_ISSUER ? 'JWT_AUDIENCE' : 'JWT_ISSUER'} must be set to accept JWTs.`);
  return {
    key,
    issuer: JWT_ISSUER,
    audience: JWT_AUDIENCE,
    audienceClaim: variables.JWT_AUDIENCE_CLAIM,
    roleClaim: variables.JWT_ROLE_CLAIM,
    /** By the provider's name for it, in lower case. */
    roleNames: variables.JWT_ROLE_MAP,
    /** In seconds. */
    clockTolerance: variables.JWT_CLOCK_TOLERANCE,
  };
}
