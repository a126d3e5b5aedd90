import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bearer } from '../support/api.js';
import { serveNode } from '../support/mock-upstream.js';
import { EXPOSED, startServer } from '../support/server.js';
import { socketClient, subscribe, subscriptionsReach } from '../support/subscribe.js';

const PROVIDER = { JWT_ISSUER: 'https://id.example', JWT_AUDIENCE: 'teamsheet' };
const SECRET = 'a secret of at least thirty-two characters';
const claims = (more) => ({
  iss: PROVIDER.JWT_ISSUER,
  aud: PROVIDER.JWT_AUDIENCE,
  sub: 'ana',
  exp: Date.now() / 1000 + 600,
  role: 'editor',
  ...more,
});
const withSecret = (more, secret = SECRET) =>
  new SignJWT(claims(more)).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from(secret));

async function keyServer(olderKeys = []) {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const keys = JSON.stringify({ keys: [...olderKeys, { ...(await exportJWK(publicKey)), kid: 'one' }] });
  const provider = {
    isUp: true,
    fetches: 0,
    sign: (more, key = privateKey, kid = 'one') =>
      new SignJWT(claims(more)).setProtectedHeader({ alg: 'ES256', kid: kid ?? undefined }).sign(key),
  };
  const url = await serveNode((_request, response) => {
    provider.fetches++;
    response.writeHead(provider.isUp ? 200 : 500).end(keys);
  });
  return Object.assign(provider, { url: `${url}/keys` });
}

/** The statuses of a read, a write and an admin's read. */
async function rights({ jsonapi }, token) {
  const headers = bearer(await token);
  const answers = [
    await jsonapi('GET', '/teams', undefined, headers),
    await jsonapi('POST', '/teams', { data: { type: 'teams', attributes: { name: 'A' } } }, headers),
    await jsonapi('GET', '/deletedTeams', undefined, headers),
  ];
  return answers.map(({ status }) => status).join(' ');
}

test("a token signed by the provider's key has the role that it claims", async () => {
  const { url, sign } = await keyServer();
  const server = await startServer({ NODE_ENV: 'production', JWT_JWKS_URL: url, ...PROVIDER });
  expect(await rights(server, sign({ role: 'reader' }))).toBe('200 403 403');
  expect(await rights(server, sign())).toBe('200 201 403');
  expect(await rights(server, sign({ role: ['coach', 'Admin', 'reader'] }))).toBe('200 201 200');
  expect(await rights(server, sign({ role: 'coach' }))).toBe('403 403 403');
});

test('the signature, issuer, audience and expiry are all checked', async () => {
  const { url, sign } = await keyServer();
  const server = await startServer({ NODE_ENV: 'production', JWT_JWKS_URL: url, ...PROVIDER });
  const { privateKey: stranger } = await generateKeyPair('ES256');
  for (const token of [
    sign({}, stranger),
    sign({}, stranger, 'two'),
    sign({ iss: 'https://other.example' }),
    sign({ aud: 'other' }),
    sign({ exp: 1 }),
    sign({ exp: undefined }),
    sign({ nbf: Date.now() / 1000 + 300 }),
    withSecret(),
    new UnsecuredJWT(claims()).encode(),
    'a.b.c',
  ]) {
    expect(await rights(server, token)).toBe('401 401 401');
  }
});

test('keys that cannot be fetched are a 503, and are asked for less and less often until they can', async () => {
  const provider = await keyServer();
  const server = await startServer({ ...EXPOSED, JWT_JWKS_URL: provider.url, ...PROVIDER });
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const after = async (seconds) => {
    vi.setSystemTime(Date.now() + seconds * 1000);
    return [await rights(server, provider.sign()), provider.fetches];
  };
  provider.isUp = false;
  expect([await after(0), await after(1), await after(1), await after(1)]).toEqual(
    [1, 2, 2, 3].map((fetches) => ['503 503 503', fetches]),
  );
  expect(await rights(server, EXPOSED.ADMIN_TOKEN)).toBe('200 201 200');
  provider.isUp = true;
  expect(await after(4)).toEqual(['200 201 403', 4]);
});

test("a token may be a little early, as the provider's clock may be, but not late", async () => {
  const start = (more) => startServer({ NODE_ENV: 'production', JWT_SECRET: SECRET, ...PROVIDER, ...more });
  const [server, strict] = [await start(), await start({ JWT_CLOCK_TOLERANCE: '0' })];
  const now = Date.now() / 1000;
  expect(await rights(server, withSecret({ nbf: now + 20, iat: now + 20 }))).toBe('200 201 403');
  expect(await rights(strict, withSecret({ nbf: now + 20 }))).toBe('401 401 401');
  expect(await rights(server, withSecret({ exp: now - 2 }))).toBe('401 401 401');
});

test('the audience can be in another claim', async () => {
  const server = await startServer({
    NODE_ENV: 'production',
    JWT_SECRET: SECRET,
    JWT_AUDIENCE_CLAIM: 'client_id',
    ...PROVIDER,
  });
  expect(await rights(server, withSecret({ aud: undefined, client_id: 'teamsheet' }))).toBe('200 201 403');
  expect(await rights(server, withSecret({ client_id: 'other' }))).toBe('401 401 401');
  expect(await rights(server, withSecret())).toBe('401 401 401');
});

test("the provider's own role names can be mapped, and then only those count", async () => {
  const variables = { NODE_ENV: 'production', JWT_SECRET: SECRET, ...PROVIDER };
  const JWT_ROLE_MAP = 'Teamsheet.Admin=admin, Head Coach=editor,cn=parents,ou=club=reader';
  const server = await startServer({ ...variables, JWT_ROLE_MAP });
  expect(await rights(server, withSecret({ role: ['Teamsheet.Admin'] }))).toBe('200 201 200');
  expect(await rights(server, withSecret({ role: 'Head Coach' }))).toBe('200 201 403');
  expect(await rights(server, withSecret({ role: ['CN=Parents,OU=Club'] }))).toBe('200 403 403');
  expect(await rights(server, withSecret({ role: 'admin' }))).toBe('403 403 403');
  await expect(startServer({ ...variables, JWT_ROLE_MAP: 'Boss=owner' })).rejects.toThrow(
    'JWT_ROLE_MAP must be a list',
  );
});

test('a WebSocket is closed with 4403 when its token runs out, and its client comes back with a new one', async () => {
  const server = await startServer({ ...EXPOSED, JWT_SECRET: SECRET, ...PROVIDER });
  const lifetimes = [2, 600];
  const codes = [];
  const client = socketClient(server.url, {
    retryAttempts: 1,
    retryWait: async () => {},
    connectionParams: async () => bearer(await withSecret({ exp: Date.now() / 1000 + lifetimes.shift() })),
    on: { closed: ({ code }) => codes.push(code) },
  });
  const results = client.iterate({ query: 'subscription { teamChanged { kind } }' });
  await vi.waitFor(() => expect([codes, lifetimes]).toEqual([[4403], []]), 10_000);
  await subscriptionsReach(server, 1);
  await server.addTeam('Later');
  expect((await results.next()).value).toEqual({ data: { teamChanged: { kind: 'CREATED' } } });
});

test.each([
  ['realm_access.roles', { realm_access: { roles: ['admin'] } }],
  ['https://club.example/roles', { 'https://club.example/roles': ['admin'] }],
  ['resource_access.api.club.roles', { resource_access: { api: {}, 'api.club': { roles: ['admin'] } } }],
  ['scope', { scope: 'openid admin' }],
])('with a secret, the role can be in the claim %s', async (JWT_ROLE_CLAIM, more) => {
  const server = await startServer({ NODE_ENV: 'production', JWT_SECRET: SECRET, JWT_ROLE_CLAIM, ...PROVIDER });
  expect(await rights(server, withSecret(more))).toBe('200 201 200');
  expect(await rights(server, withSecret({ role: 'admin' }))).toBe('403 403 403');
  expect(await rights(server, withSecret(more, `not ${SECRET}`))).toBe('401 401 401');
});

test('a subscription ends when its token runs out', async () => {
  const server = await startServer({ ...EXPOSED, JWT_SECRET: SECRET, ...PROVIDER });
  const { results } = await subscribe(server, 'teamChanged { id }', 'websocket', bearer(await withSecret()));
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 601_000 });
  onTestFinished(() => void vi.useRealTimers());
  await server.addTeam('Secret');
  expect((await results.next()).value).toMatchObject({
    data: null,
    errors: [{ extensions: { code: 'UNAUTHENTICATED' } }],
  });
  expect((await results.next()).done).toBe(true);
});

test("a token that names no key is tried with each of the provider's", async () => {
  const [older, stranger] = [await generateKeyPair('ES256'), await generateKeyPair('ES256')];
  const { url, sign } = await keyServer([{ ...(await exportJWK(older.publicKey)), kid: 'older' }]);
  const server = await startServer({ NODE_ENV: 'production', JWT_JWKS_URL: url, ...PROVIDER });
  expect(await rights(server, sign({}, undefined, null))).toBe('200 201 403');
  expect(await rights(server, sign({}, older.privateKey, null))).toBe('200 201 403');
  expect(await rights(server, sign({}, stranger.privateKey, null))).toBe('401 401 401');
  expect(await rights(server, sign({ iss: 'https://other.example' }, undefined, null))).toBe('401 401 401');
});
