// Other people's plugins, as they come.

import { hash } from 'node:crypto';
import { useMaskedErrors } from '@envelop/core';
import { useGraphQLMiddleware } from '@envelop/graphql-middleware';
import { useOnResolve } from '@envelop/on-resolve';
import { useDisableIntrospection } from '@graphql-yoga/plugin-disable-introspection';
import { usePersistedOperations } from '@graphql-yoga/plugin-persisted-operations';
import { useResponseCache } from '@graphql-yoga/plugin-response-cache';
import { execute, GraphQLError } from 'graphql';
import { useErrorHandler, useExtendContext } from 'graphql-yoga';
import { Counter, register } from 'prom-client';
import { assert, expect, onTestFinished, test, vi } from 'vitest';
import { bearer, range } from '../support/api.js';
import { EXPOSED, startServer } from '../support/server.js';
import { socketClient, subscribe, subscriptionsReach, TRANSPORTS } from '../support/subscribe.js';

const JSON_BODY = { 'content-type': 'application/json' };
const NAME = '{ player(id: 1) { name } }';
const byCaller = (_request, { caller }) => `${caller.role} ${caller.id}`;

async function overSocket({ url }, query, connectionParams) {
  const results = socketClient(url, { connectionParams }).iterate({ query });
  return results.next().then(
    ({ value }) => value,
    (errors) => ({ refused: errors }),
  );
}

test('a response cache answers with no statement, is invalidated by a mutation, and keeps callers apart', async () => {
  const server = await startServer(EXPOSED, { plugins: [useResponseCache({ session: byCaller })] });
  const { data, graphql, statements, addPlayers } = server;
  await addPlayers({ name: 'Ana' });
  expect(await statements(() => data(NAME))).toBe(1);
  expect(await statements(async () => expect(await data(NAME)).toEqual({ player: { name: 'Ana' } }))).toBe(0);
  expect(await data('mutation { updatePlayer(id: 1, input: { name: "Bea" }) { version } }')).toEqual({
    updatePlayer: { version: 2 },
  });
  expect(await data(NAME)).toEqual({ player: { name: 'Bea' } });
  expect(
    await statements(async () =>
      expect(await overSocket(server, NAME, server.admin)).toEqual({ data: { player: { name: 'Bea' } } }),
    ),
  ).toBe(0);

  const secret = '{ deletedPlayers { totalCount } }';
  await data(secret);
  const reader = bearer(EXPOSED.READER_TOKEN);
  expect([(await graphql(secret, undefined, reader)).status, (await graphql(NAME)).status]).toEqual([403, 401]);
  expect((await overSocket(server, secret, reader)).errors[0].extensions).toEqual({ code: 'FORBIDDEN' });
});

test('a response cache tells persisted queries apart, answers 304, and leaves nothing of its own in a replayed write', async () => {
  const { http, graphql, addPlayers } = await startServer({}, { plugins: [useResponseCache({ session: byCaller })] });
  await addPlayers({ name: 'Ana' });
  const answers = [];
  for (const query of [NAME, '{ role }']) {
    const extensions = { persistedQuery: { version: 1, sha256Hash: hash('sha256', query) } };
    await http('POST', '/graphql', { query, extensions }, JSON_BODY);
    answers.push((await http('POST', '/graphql', { extensions }, JSON_BODY)).body.data);
  }
  expect(answers).toEqual([{ player: { name: 'Ana' } }, { role: 'EDITOR' }]);
  const { etag } = (await http('GET', '/graphql?query={role}')).headers;
  expect((await http('GET', '/graphql?query={role}', undefined, { 'if-none-match': etag })).status).toBe(304);

  const create = () =>
    graphql('mutation { createTeam(input: { name: "A" }) { name } }', {}, { 'idempotency-key': 'a' });
  expect([(await create()).body, (await create()).body]).toEqual(
    Array(2).fill({ data: { createTeam: { name: 'A' } } }),
  );
});

test('introspection can be disabled, over WebSockets and in a batch too', async () => {
  const server = await startServer({}, { plugins: [useDisableIntrospection()] });
  const query = '{ __schema { description } }';
  const errors = [{ message: expect.stringContaining('introspection has been disabled') }];
  for (const _run of range(4)) expect((await server.graphql(query)).body).toMatchObject({ errors });
  expect(await overSocket(server, query)).toMatchObject({ refused: errors });
  expect((await server.http('POST', '/graphql', [{ query }, { query: '{ role }' }], JSON_BODY)).body).toMatchObject([
    { errors },
    { data: { role: 'EDITOR' } },
  ]);
});

const shouting = {
  'in place': () =>
    useOnResolve(({ info, context }) => ({ result, setResult }) => {
      if (info.parentType.name === 'Player' && info.fieldName === 'name') setResult(result + context.mark);
    }),
  'in a copy of the schema': () =>
    useGraphQLMiddleware([
      {
        Player: {
          name: async (resolve, root, args, context, info) => (await resolve(root, args, context, info)) + context.mark,
        },
      },
    ]),
};

test.each(Object.keys(shouting))(
  'a plugin that wraps resolvers %s holds on every surface, once, with the context, and after a change of sport',
  async (kind) => {
    // The names that Teamsheet's own resolvers use are free for a plugin to take.
    const extend = useExtendContext(({ request }) => ({
      mark: request.headers.get('x-mark') ?? '?',
      store: 1,
      loaders: 2,
    }));
    const server = await startServer({}, { plugins: [extend, shouting[kind]()] });
    const { graphql, get, rest, http, addPlayers, setSport, data } = server;
    await addPlayers({ name: 'Ana' });
    const mark = { 'x-mark': '!' };
    for (const sport of ['classic', 'football']) {
      await setSport(sport);
      for (const _run of range(5)) expect((await graphql(NAME, {}, mark)).body.data.player.name).toBe('Ana!');
      expect((await get('/players/1', mark)).data.attributes.name).toBe('Ana!');
      expect((await rest('GET', '/player/1', undefined, mark)).body.name).toBe('Ana!');
      expect((await http('GET', '/export/players.csv', undefined, mark)).text).toContain('Ana!');
      expect((await overSocket(server, NAME)).data.player.name).toBe('Ana?');
    }
    const { next } = await subscribe(server, 'playerChanged { player { name } }');
    await data('mutation { updatePlayer(id: 1, input: { name: "Bea" }) { id } }');
    expect(await next()).toEqual({ player: { name: 'Bea?' } });
    expect((await (await startServer({ DATABASE_URL: server.databaseUrl })).data(NAME)).player.name).toBe('Bea');
  },
);

test('a plugin sees one execution of an operation that is retried, and one context throughout', async () => {
  const contexts = new Set();
  const seen = [];
  const watching = {
    onParams: ({ context }) => void contexts.add(context),
    onExecute: () => ({ onExecuteDone: ({ result }) => void seen.push(result.errors ?? 'data') }),
  };
  const calls = [];
  const wrapping = useOnResolve(({ context, info }) => {
    if (info.operation.name?.value !== 'Save') return;
    contexts.add(context);
    calls.push(info.fieldName);
  });
  const { addManyPlayers, data } = await startServer({}, { plugins: [watching, wrapping] });
  await addManyPlayers(4);
  const selection = '{ requirements: [{ position: DEFENDER, mainSkill: SPEED, numberOfPlayers: 2 }], apart: [[3, 4]] }';
  await data(`mutation Save { createTeam(input: { name: "A", selection: ${selection} }) { id } }`);
  expect([calls, seen, contexts.size]).toEqual([['createTeam', 'createTeam', 'id'], ['data'], 1]);
});

test('an executor that a plugin brings still runs in the transaction, and under the limits and the roles', async () => {
  const own = { onExecute: ({ setExecuteFn }) => setExecuteFn(execute) };
  const { graphql, data } = await startServer({}, { plugins: [own] });
  const { body } = await graphql('mutation { createTeam(input: { name: "A" }) { id } deleteSkill(id: 9) }');
  expect([body.data, await data('{ teams { totalCount } }')]).toEqual([null, { teams: { totalCount: 0 } }]);
  expect((await graphql('{ deletedTeams { totalCount } }')).status).toBe(401);
});

test('a list of trusted queries supplies its own, by any id, and no caller can add to it or spoil it', async () => {
  const id = hash('sha256', NAME);
  const list = { [id]: NAME, short: '{ role }' };
  const plugin = usePersistedOperations({
    getPersistedOperation: (key) => list[key] ?? null,
    extractPersistedOperationId: (params) => params.doc_id ?? params.extensions?.persistedQuery.sha256Hash ?? null,
  });
  const { http, rest } = await startServer({}, { plugins: [plugin] });
  const post = async (body) => (await http('POST', '/graphql', body, JSON_BODY)).body;
  const extensions = { persistedQuery: { version: 1, sha256Hash: id } };
  expect((await post({ query: NAME, extensions })).errors[0].message).toBe('PersistedQueryOnly');
  expect(await post({ extensions })).toEqual({ data: { player: null } });
  expect(await post({ doc_id: 'short' })).toEqual({ data: { role: 'EDITOR' } });
  expect((await rest('GET', '/player')).status).toBe(200);
});

test.each([
  'onRequest',
  'onRequestParse',
  'onParams',
  'onParse',
  'onValidate',
  'onContextBuilding',
  'onExecute',
  'onResponse',
])('what a plugin throws in %s is masked and logged, unless it is a GraphQLError', async (hook) => {
  let thrown = new Error('secret');
  const failing = {
    [hook]() {
      throw thrown;
    },
  };
  const server = await startServer({}, { plugins: [failing] });
  const { status, body, headers } = await server.graphql(NAME);
  expect([status, body]).toEqual([
    500,
    { errors: [{ message: 'Unexpected error.', extensions: { code: 'INTERNAL_SERVER_ERROR' } }] },
  ]);
  expect(server.logs.filter(({ err }) => err)).toMatchObject([
    { requestId: headers['x-request-id'], err: { message: 'secret' } },
  ]);
  expect(JSON.stringify(await overSocket(server, NAME))).toMatch(/"message":"Unexpected error."/);

  thrown = new GraphQLError('Not today', { extensions: { code: 'FORBIDDEN' } });
  expect(await server.graphql(NAME)).toMatchObject({ status: 403, body: { errors: [{ message: 'Not today' }] } });
  const elsewhere = [await server.rest('GET', '/player'), await server.jsonapi('GET', '/players')];
  expect(elsewhere.map(({ status }) => status)).toEqual(Array(2).fill(hook === 'onContextBuilding' ? 403 : 200));
});

test('a plugin may answer a request itself, set cookies, see errors as they were thrown, and be disposed of', async () => {
  const events = [];
  const plugin = {
    onRequest({ request, endResponse }) {
      if (request.headers.get('authorization'))
        endResponse(Response.json({ errors: [{ message: 'Closed' }] }, { status: 423 }));
    },
    onResponse({ response }) {
      for (const cookie of ['a=1; Expires=Wed, 21 Oct 2026 07:28:00 GMT', 'b=2'])
        response.headers.append('set-cookie', cookie);
    },
    onDispose: () => void events.push('disposed'),
  };
  const server = await startServer(
    {},
    {
      plugins: [plugin, false, useErrorHandler(({ errors }) => events.push(errors[0].message))],
      typeDefs: 'extend type Query { broken: Int @requires(role: READER) }',
      resolvers: { Query: { broken: () => Promise.reject(new Error('secret')) } },
    },
  );
  expect((await server.graphql(NAME, {}, server.admin)).status).toBe(423);
  expect(await overSocket(server, NAME, server.admin)).toEqual({ refused: [{ message: 'Closed' }] });
  const { headers, text } = await server.graphql('{ broken }');
  expect([headers['set-cookie'].length, text.includes('secret')]).toEqual([2, false]);
  await server.close();
  expect(events).toEqual(['secret', 'disposed']);
});

test('a hook that never ends holds up neither its caller nor a shutdown', async () => {
  let calls = 0;
  const plugins = [{ onContextBuilding: () => new Promise(() => calls++) }];
  const brief = await startServer({ REQUEST_TIMEOUT_MS: '100' }, { plugins });
  const answers = await Promise.all([brief.graphql(NAME), brief.rest('GET', '/player')]);
  expect(answers.map(({ status }) => status)).toEqual([503, 503]);

  const patient = await startServer({ REQUEST_TIMEOUT_MS: '600000', SHUTDOWN_TIMEOUT_MS: '0' }, { plugins });
  const cutOff = expect(patient.graphql(NAME)).rejects.toThrow('socket hang up');
  await vi.waitUntil(() => calls === 3);
  await Promise.all([patient.close(), cutOff]);
});

test("a plugin's time-out is a failure, and its plain errors are shown", async () => {
  const plugin = {
    onParams({ params, setResult }) {
      if (params.query === NAME) throw new DOMException('Too slow', 'TimeoutError');
      setResult({ errors: [{ message: 'Denied' }] });
    },
  };
  const { graphql, logs } = await startServer({}, { plugins: [plugin] });
  expect([(await graphql(NAME)).status, logs[0].err.message]).toEqual([500, expect.stringContaining('TimeoutError')]);
  expect((await graphql('{ role }')).body).toEqual({ errors: [{ message: 'Denied' }] });
});

test('a schema that a plugin has thrown on is never served without the plugins after it', async () => {
  let schemas = 0;
  const flaky = {
    onSchemaChange() {
      if (++schemas === 2) throw new Error('Not now');
    },
  };
  const plugins = [useExtendContext(() => ({ mark: '!' })), flaky, shouting['in place']()];
  const { graphql, addPlayers, setSport } = await startServer({}, { plugins });
  await addPlayers({ name: 'Ana' });
  await setSport('football');
  const names = [];
  for (const _run of range(3)) names.push((await graphql(NAME)).body.data?.player.name);
  expect([names.includes('Ana'), names.at(-1), schemas]).toEqual([false, 'Ana!', 3]);
});

test.each(['sse', 'websocket'])('a subscription over %s that a plugin throws on is closed', async (transport) => {
  const plugin = { onSubscribe: () => ({ onSubscribeResult: () => assert.fail('No') }) };
  const server = await startServer({}, { plugins: [plugin] });
  const results = await TRANSPORTS[transport](server.url, 'subscription { teamChanged { id } }');
  expect((await results.next()).value.errors).toMatchObject([{ message: 'Unexpected error.' }]);
  await subscriptionsReach(server, 0);
});

test("a plugin that masks errors leaves Teamsheet's refusals as they are", async () => {
  const [plain, masking] = [await startServer(), await startServer({}, { plugins: [useMaskedErrors()] })];
  for (const query of [
    'mutation { deleteSkill(id: 9) }',
    '{ deletedTeams { totalCount } }',
    '{ teams(first: -1) { totalCount } }',
  ]) {
    const { status, body } = await plain.graphql(query);
    expect(await masking.graphql(query)).toMatchObject({ status, body });
  }
});

test('a refusal that has a status but no code keeps its status on every surface', async () => {
  const refusing = useExtendContext(() => {
    throw new GraphQLError('Who?', { extensions: { http: { status: 401 } } });
  });
  const { graphql, rest, jsonapi } = await startServer({}, { plugins: [refusing] });
  for (const answer of [await graphql(NAME), await rest('GET', '/player'), await jsonapi('GET', '/players')])
    expect(answer).toMatchObject({ status: 401, text: expect.stringContaining('Who?') });
});

test("a plugin's metrics are served beside the server's", async () => {
  const executions = new Counter({ name: 'plugin_executions_total', help: 'Executions.' });
  onTestFinished(() => register.clear());
  const { data, metric } = await startServer({}, { plugins: [{ onExecute: () => executions.inc() }] });
  await data(NAME);
  expect([await metric('plugin_executions_total'), await metric('teamsheet_solves')]).toEqual([1, 0]);
});
