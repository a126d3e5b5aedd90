// Parses a PostgreSQL URL, and advises what to change in it when TLS fails.

import type pg from 'pg';

/** node-postgres verifies the certificate in these modes too, and prints a long warning that it does. */
const VERIFYING_MODES = /([?&]sslmode=)(prefer|require|verify-ca)(?=&|$)/;

const TLS_ADVICE: readonly (readonly [cause: RegExp, advice: string])[] = [
  [
    /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/,
    'Add sslrootcert=FILE to the URL, with the certificate of the authority that signed it. To encrypt without checking, set sslmode=no-verify.',
  ],
  [
    /ALTNAME_INVALID|CERT_HAS_EXPIRED/,
    'To encrypt without checking the certificate, set sslmode=no-verify in the URL.',
  ],
  [/does not support SSL/, 'Set sslmode=disable in the URL, or turn TLS on in the server.'],
  [/no encryption|SSL off|SSL required/, 'If the server needs TLS, add sslmode=verify-full to the URL.'],
];

/** As with Prisma's own tools, `schema` names the schema to work in, and `pgbouncer=true` declares a pooler. */
export function parameterOf(url: string, name: 'schema' | 'pgbouncer' | 'uselibpqcompat'): string | undefined {
  return new URLSearchParams(url.split('?')[1]).get(name) || undefined;
}

export function clientConfig(url: string, timeoutMs: number): pg.ClientConfig {
  return {
    connectionString:
      parameterOf(url, 'uselibpqcompat') === 'true' ? url : url.replace(VERIFYING_MODES, '$1verify-full'),
    connectionTimeoutMillis: timeoutMs,
    keepAlive: true,
    application_name: 'teamsheet',
  };
}

/** Why a connection failed, with what to do about it where that is known. */
export function describeConnectError(error: unknown): string {
  const { message, code = '' } = error as NodeJS.ErrnoException;
  const advice = TLS_ADVICE.find(([cause]) => cause.test(`${code} ${message}`))?.[1];
  return advice ? `${message}. ${advice}` : message || code;
}
