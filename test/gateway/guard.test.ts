// `--guard`: the roster's roles, tokens, JWTs and rate limit in front of the gateway.

import { SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { bearer, range } from '../support/api.js';
import { configFile, startGateway } from '../support/gateway.js';
import { spawnServer, teamsheet } from '../support/process.js';
import { EXPOSED } from '../support/server.js';
import { row, standIn } from '../support/stand-in.js';

const typeDefs = 'type Book @resource(type: "books") { id: ID!, title: String }';
const READ = '{ book(id: 1) { title } }';
const WRITE = 'mutation { updateBook(id: 1, input: { title: "Emma" }) { title } }';
const [READER, EDITOR, ADMIN] = ['reader', 'editor', 'admin'].map((role) => bearer(`${role}-secret`));
const outcomeOf = ({ status, body }) => [status, body.errors?.[0].extensions.code];
const library = () => standIn([row('books', 1, { title: 'Emma' })]);

async function start(variables, options) {
  const upstream = await library();
  const gateway = await startGateway(upstream.url, { typeDefs, guard: true, ...options }, { ...EXPOSED, ...variables });
  const batch = (queries, token) =>
    gateway.http(
      'POST',
      '/graphql',
      queries.map((query) => ({ query })),
      { 'content-type': 'application/json', ...token },
    );
  return { ...gateway, batch, requests: upstream.requests };
}

test("a reader may query and an editor may mutate, and the upstream gets only the gateway's own headers", async () => {
  const { url, requests } = await library();
  const config = configFile(`export default { typeDefs: ${JSON.stringify(typeDefs)} };`);
  const { graphql, http } = await spawnServer(
    { ...EXPOSED, UPSTREAM_HEADERS: '{"x-key":"own-key"}' },
    { args: ['gateway', '--upstream', url, '--config', config, '--guard'] },
  );
  // From the second time on, the query is known, and goes round the pipeline.
  for (const _time of range(2)) {
    expect(outcomeOf(await graphql(READ, {}, READER))).toEqual([200, undefined]);
    expect(outcomeOf(await graphql(READ))).toEqual([401, 'UNAUTHENTICATED']);
    expect(outcomeOf(await graphql(READ, {}, bearer('guess')))).toEqual([401, 'UNAUTHENTICATED']);
    expect(outcomeOf(await graphql(WRITE, {}, READER))).toEqual([403, 'FORBIDDEN']);
    expect(outcomeOf(await graphql(WRITE, {}, EDITOR))).toEqual([200, undefined]);
  }
  expect(requests.map(({ method, headers }) => [method, headers.get('authorization'), headers.get('x-key')])).toEqual(
    ['GET', 'PATCH', 'GET', 'PATCH'].map((method) => [method, null, 'own-key']),
  );
  const statusOf = async (path, token) => (await http('GET', path, undefined, token)).status;
  expect([await statusOf('/metrics', EDITOR), await statusOf('/metrics', ADMIN), await statusOf('/health')]).toEqual([
    403, 200, 200,
  ]);
});

test('a token goes no further though forward names it, and the start says so', async () => {
  const { graphql, requests, logs } = await start({}, { forward: ['Authorization'] });
  await graphql(READ, {}, READER);
  expect([requests[0].headers.get('authorization'), logs[0].msg]).toEqual([
    null,
    expect.stringContaining('is not passed on'),
  ]);
});

test("a JWT gives its role, and the user's code is told who is calling", async () => {
  const JWT = {
    JWT_SECRET: 'a secret of at least thirty-two characters',
    JWT_ISSUER: 'https://id.example',
    JWT_AUDIENCE: 'api',
  };
  const token = await new SignJWT({ iss: JWT.JWT_ISSUER, aud: 'api', sub: 'coach', role: 'reader' })
    .setExpirationTime('1h')
    .setProtectedHeader({ alg: 'HS256' })
    .sign(Buffer.from(JWT.JWT_SECRET));
  const { graphql, requests } = await start(JWT, { headers: ({ caller }) => ({ 'x-role': caller.role }) });
  for (const query of [READ, READ])
    expect(outcomeOf(await graphql(query, {}, bearer(token)))).toEqual([200, undefined]);
  expect(outcomeOf(await graphql(WRITE, {}, bearer(token)))).toEqual([403, 'FORBIDDEN']);
  expect(requests.map(({ headers }) => headers.get('x-role'))).toEqual(['reader', 'reader']);
});

test('each operation of a batch is held to the role, and counts towards the rate limit', async () => {
  const { batch, graphql, requests } = await start({ RATE_LIMIT: '3' });
  const { body } = await batch([READ, WRITE], READER);
  expect(body.map(({ errors }) => errors?.[0].extensions.code)).toEqual([undefined, 'FORBIDDEN']);
  expect((await batch([READ, READ], READER)).status).toBe(429);
  const limited = await graphql(READ, {}, READER);
  expect([...outcomeOf(limited), 'retry-after' in limited.headers, requests.length]).toEqual([
    429,
    'RATE_LIMITED',
    true,
    1,
  ]);
  expect((await graphql(READ, {}, EDITOR)).status).toBe(200);
});

test('an exposed gateway with a guard does not start without a credential', async () => {
  const config = configFile(`export default { guard: true, typeDefs: ${JSON.stringify(typeDefs)} };`);
  const { code, stderr } = await teamsheet(['gateway', '--upstream', 'https://api.example', '--config', config], {
    NODE_ENV: 'production',
  });
  expect([code, stderr]).toEqual([1, expect.stringContaining('it needs a credential')]);
});
