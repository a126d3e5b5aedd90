import { expect, test } from 'vitest';
import { readConfig } from '../../src/server/roster/config.js';
import { DEVELOPMENT_TOKEN } from '../support/api.js';
import { sqliteDatabase } from '../support/database.js';
import { teamsheet } from '../support/process.js';
import { startServer } from '../support/server.js';

const JWT = { JWT_SECRET: 's'.repeat(32), JWT_ISSUER: 'i', JWT_AUDIENCE: 'a' };

test.each([
  [{ PORT: 'abc' }, 'PORT must be a whole number from 0 to 65535.'],
  [{ PORT: '70000' }, 'PORT must be'],
  [{ HOST: 'http://localhost' }, 'HOST must be'],
  [{ DATABASE_URL: 'mysql://user:hunter2@db/x' }, 'DATABASE_URL must be file:PATH or postgresql://….'],
  [{ DATABASE_URL: 'file::memory:' }, 'DATABASE_URL must be'],
  [{ PUBLIC_URL: 'club.example', ADMIN_TOKEN: 'a' }, 'PUBLIC_URL must be an http or https URL'],
  [{ PUBLIC_URL: 'https://club.example/?a', ADMIN_TOKEN: 'a' }, 'PUBLIC_URL must have no query'],
  [{ ANONYMOUS_ROLE: 'admin' }, 'ANONYMOUS_ROLE must be one of none, reader, editor.'],
  [{ CORS_ORIGINS: 'app.example' }, 'CORS_ORIGINS must be'],
  [{ RATE_LIMIT: '-1' }, 'RATE_LIMIT must be'],
  [{ TRUST_PROXY: 'true' }, 'TRUST_PROXY must be'],
  [{ LOG_LEVEL: 'loud' }, 'LOG_LEVEL must be'],
  [{ ADMIN_TOKEN: 'two words' }, 'ADMIN_TOKEN must be'],
  [{ ADMIN_TOKEN: 'same', READER_TOKEN: 'same' }, 'READER_TOKEN must differ from ADMIN_TOKEN.'],
  [{ HOST: '0.0.0.0' }, /HOST is not loopback.*Set ADMIN_TOKEN/],
  [{ PUBLIC_URL: 'https://club.example', ANONYMOUS_ROLE: 'reader' }, /PUBLIC_URL is set.*Set ADMIN_TOKEN/],
  [{ NODE_ENV: 'production', ADMIN_TOKEN: '' }, /NODE_ENV is production.*Set ADMIN_TOKEN/],
  [{ NODE_ENV: 'production', EDITOR_TOKEN: DEVELOPMENT_TOKEN }, 'EDITOR_TOKEN is the published development token'],
  [{ ...JWT, JWT_SECRET: 'short' }, 'JWT_SECRET must be at least 32'],
  [{ ...JWT, JWT_ISSUER: undefined }, 'JWT_ISSUER must be set'],
  [{ ...JWT, JWT_AUDIENCE: undefined }, 'JWT_AUDIENCE must be set'],
  [{ ...JWT, JWT_JWKS_URL: 'https://id.example/keys' }, 'Set one of JWT_JWKS_URL and JWT_SECRET'],
])('%j stops the start, and names the variable', (variables, message) => {
  expect(() => readConfig(variables)).toThrow(message);
});

test('the defaults are local, and every loopback HOST stays so', () => {
  expect(readConfig({})).toMatchObject({
    host: '127.0.0.1',
    port: 3000,
    database: { url: 'file:./teamsheet.db' },
    exposed: false,
    rateLimit: 0,
  });
  for (const HOST of ['localhost', '::1', '127.0.0.2']) expect(readConfig({ HOST }).exposed).toBe(false);
  expect(readConfig({ HOST: '::', ...JWT })).toMatchObject({ exposed: true, anonymousRole: 'none', rateLimit: 6000 });
});

test('the command says why it cannot start in one line, without a password', async () => {
  const { url, close } = await startServer();
  const { port } = new URL(url);
  const serve = (variables) => teamsheet(['serve'], { DATABASE_URL: sqliteDatabase(), ...variables });
  expect(await serve({ PORT: port })).toEqual({
    code: 1,
    stdout: '',
    stderr: `Port ${port} is in use. Set PORT to another.\n`,
  });
  await close();
  const { code, stderr } = await serve({ DATABASE_URL: `postgresql://user:hunter2@127.0.0.1:${port}/x` });
  expect([code, stderr]).toEqual([
    1,
    `Cannot open the database in DATABASE_URL: connect ECONNREFUSED 127.0.0.1:${port}\n`,
  ]);
});
