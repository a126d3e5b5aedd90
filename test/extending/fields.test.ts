// The user's types, fields and resolvers.

import { setTimeout as sleep } from 'node:timers/promises';
import { GraphQLError, GraphQLScalarType } from 'graphql';
import { useExtendContext } from 'graphql-yoga';
import { expect, test } from 'vitest';
import { createTeamsheet } from '../../src/index.js';
import { bearer, range } from '../support/api.js';
import { freshDatabase } from '../support/database.js';
import { EXPOSED, startServer } from '../support/server.js';
import { TRANSPORTS } from '../support/subscribe.js';

const INITIALS = {
  typeDefs: 'extend type Player { "The first letter of each name." initials: String! }',
  resolvers: { Player: { initials: ({ name }) => name.replace(/(\S)\S*\s*/g, '$1') } },
};

test('an added field answers on GraphQL and JSON:API, is in OpenAPI, and survives a change of sport', async () => {
  const { data, get, jsonapi, addPlayers, setSport, rest } = await startServer({}, INITIALS);
  await addPlayers({ name: 'Ana Silva' });
  for (const sport of ['classic', 'football']) {
    await setSport(sport);
    for (const _run of range(5))
      expect(await data('{ player(id: 1) { initials } }')).toEqual({ player: { initials: 'AS' } });
    expect((await get('/players?fields[players]=initials')).data[0].attributes).toEqual({ initials: 'AS' });
    expect(JSON.stringify(await get('/openapi.json'))).toContain('The first letter of each name.');
  }
  const { data: fetched } = await get('/players/1');
  const saved = await jsonapi('PATCH', '/players/1', {
    data: { ...fetched, attributes: { ...fetched.attributes, name: 'Bo Li' } },
  });
  expect(saved.body.data.attributes.initials).toBe('BL');
  expect((await rest('GET', '/player/1')).body).not.toHaveProperty('initials');
});

test('a resolver has the caller and batched reads, which see what its mutation has written', async () => {
  const { data, get, addManyPlayers, addTeam, statements } = await startServer(
    {},
    {
      typeDefs: `extend type Player { next: Player, teamNames: [String!]!, seenBy: String!, best: Rating }
        extend type Query @requires(role: READER) { some(ids: [ID!]!): [Team]! }`,
      resolvers: {
        Player: {
          next: ({ id }, _args, { players }) => players.load(id + 1),
          teamNames: async ({ id }, _args, { teams }) => (await teams.ofPlayer(id)).map(({ name }) => name),
          seenBy: (_player, _args, { caller, request }) => `${caller.role} ${request.method}`,
          best: ({ skills }) => Math.max(...skills.map(({ value }) => value)),
        },
        Query: { some: (_root, { ids }, { teams }) => teams.loadMany(ids) },
      },
    },
  );
  await addManyPlayers(30);
  await addTeam('Reds', [1]);
  let nodes;
  const read = async () => {
    ({ nodes } = (await data('{ players(first: 20) { nodes { next { id } teamNames seenBy best } } }')).players);
  };
  expect(await statements(read)).toBe(4);
  expect(nodes[0]).toEqual({ next: { id: '2' }, teamNames: ['Reds'], seenBy: 'admin POST', best: 7 });
  expect(await data('{ some(ids: [1, 2, "x"]) { name } }')).toEqual({ some: [{ name: 'Reds' }, null, null] });
  expect((await get('/players/1?include=next')).included).toMatchObject([
    { id: '2', attributes: { seenBy: 'admin GET' } },
  ]);
  expect(
    await data('mutation { createTeam(input: { name: "Blues", players: [2] }) { players { teamNames } } }'),
  ).toEqual({
    createTeam: { players: [{ teamNames: ['Blues'] }] },
  });
});

test('a field is held to its role, and JSON:API shows it unasked only to those who may read it', async () => {
  const { graphql, get, jsonapi, addPlayers } = await startServer(EXPOSED, {
    typeDefs: `extend type Player { wage: Int @requires(role: ADMIN), file: File }
      type File @requires(role: EDITOR) { note: String }`,
    resolvers: { Player: { wage: () => 9, file: () => ({ note: async () => 'Quick' }) } },
  });
  await addPlayers({});
  const reader = bearer(EXPOSED.READER_TOKEN);
  expect((await get('/players/1')).data.attributes).toMatchObject({ wage: 9, file: { note: 'Quick' } });
  expect(
    Object.keys((await get('/players/1', reader)).data.attributes).filter((name) => /wage|file/.test(name)),
  ).toEqual([]);
  expect((await jsonapi('GET', '/players/1?fields[players]=wage', undefined, reader)).status).toBe(403);
  for (const _run of range(5)) {
    expect((await graphql('{ player(id: 1) { wage } }', {}, reader)).status).toBe(403);
    const { body } = await graphql('{ player(id: 1) { file { note } } }', {}, bearer(EXPOSED.EDITOR_TOKEN));
    expect(body.data.player.file).toEqual({ note: 'Quick' });
  }
});

test.each([
  [
    'throws',
    () => {
      throw new Error('secret');
    },
  ],
  ['rejects with text', () => Promise.reject('secret')],
  ['gives what its type cannot hold', () => 'secret'],
])('a resolver that %s is masked and logged, and rolls its mutation back', async (_name, broken) => {
  const { graphql, jsonapi, data, logs, addPlayers } = await startServer(
    {},
    {
      typeDefs: 'extend type Team { broken: Int } extend type Sport { broken: Int }',
      resolvers: { Team: { broken }, Sport: { broken } },
    },
  );
  await addPlayers({});
  const answers = [
    await graphql('mutation { createTeam(input: { name: "A" }) { broken } }'),
    await jsonapi('POST', '/teams', { data: { type: 'teams', attributes: { name: 'A' } } }),
  ];
  for (const _run of range(5)) answers.push(await graphql('{ sport { broken } }'));
  for (const { status, text, headers } of answers) {
    expect([status, text.includes('Unexpected error.'), text.includes('secret')]).toEqual([500, true, false]);
    const logged = logs.filter(({ requestId, err }) => err && requestId === headers['x-request-id']);
    expect(logged.map(({ err }) => err.message)).toEqual([expect.stringContaining('secret')]);
  }
  expect(await data('{ teams { totalCount } }')).toEqual({ teams: { totalCount: 0 } });
});

test('a GraphQLError is for the caller to see, and still rolls a mutation back', async () => {
  const refuse = () => {
    throw new GraphQLError('The season is over', { extensions: { code: 'CONFLICT' } });
  };
  const { graphql, jsonapi, data, logs } = await startServer(
    {},
    { typeDefs: 'extend type Team { check: Boolean }', resolvers: { Team: { check: refuse } } },
  );
  expect((await graphql('mutation { createTeam(input: { name: "A" }) { check } }')).body).toMatchObject({
    data: null,
    errors: [{ message: 'The season is over', path: ['createTeam', 'check'], extensions: { code: 'CONFLICT' } }],
  });
  expect((await jsonapi('POST', '/teams', { data: { type: 'teams', attributes: { name: 'A' } } })).status).toBe(409);
  expect([await data('{ teams { totalCount } }'), logs.filter(({ err }) => err)]).toEqual([
    { teams: { totalCount: 0 } },
    [],
  ]);
});

test.each(['sse', 'websocket'])('an added subscription works over %s', async (transport) => {
  const { url, addPlayers } = await startServer(
    {},
    {
      typeDefs: 'extend type Subscription { parade: Player @requires(role: READER) }',
      resolvers: {
        Subscription: {
          parade: {
            async *subscribe() {
              yield* [2, 1];
              throw new Error('secret');
            },
            resolve: (id, _args, { players }) => players.load(id),
          },
        },
      },
    },
  );
  await addPlayers({ name: 'Ana' }, { name: 'Bo' });
  const results = [];
  for await (const { data, errors } of await TRANSPORTS[transport](url, 'subscription { parade { name } }'))
    results.push(data?.parade.name ?? errors[0].message);
  expect(results).toEqual(['Bo', 'Ana', 'Unexpected error.']);
});

test('a field that JSON:API cannot serve is served by GraphQL, and the log says so', async () => {
  const { data, get, logs, addPlayers } = await startServer(
    {},
    {
      typeDefs: 'extend type Player { plus(n: Int!): Int! }',
      resolvers: { Player: { plus: ({ id }, { n }) => id + n } },
    },
  );
  expect(logs).toMatchObject([
    { level: 40, msg: expect.stringMatching(/^Player.plus is served only by GraphQL.*argument n/) },
  ]);
  await addPlayers({});
  expect(await data('{ player(id: 1) { plus(n: 2) } }')).toEqual({ player: { plus: 3 } });
  expect((await get('/players/1')).data.attributes).not.toHaveProperty('plus');
});

test('an added union, scalar and enum answer alike however often they are asked', async () => {
  const { data } = await startServer(
    {},
    {
      typeDefs: `union Prize = Cup | Shield  scalar Loud  enum Metal { GOLD }
        type Cup @requires(role: READER) { name: Loud, metal: Metal } type Shield @requires(role: READER) { size: Int }
        extend type Query { prizes: [Prize!]! @requires(role: READER) }`,
      resolvers: {
        Prize: { __resolveType: async () => 'Cup' },
        Loud: new GraphQLScalarType({ name: 'Loud', serialize: (text) => text.toUpperCase() }),
        Metal: { GOLD: 79 },
        Query: { prizes: () => new Set([{ name: 'Jug', metal: 79 }]) },
      },
    },
  );
  for (const _run of range(5))
    expect(await data('{ prizes { ... on Cup { name metal } } }')).toEqual({
      prizes: [{ name: 'JUG', metal: 'GOLD' }],
    });
});

test('a resolver that never ends is given up on at the deadline, and its mutation is rolled back', async () => {
  const forEver = () => new Promise(() => {});
  const { graphql, jsonapi, data } = await startServer(
    { REQUEST_TIMEOUT_MS: '500' },
    {
      typeDefs: 'extend type Team { slow: Int } extend type Mutation { wait: Int @requires(role: EDITOR) }',
      resolvers: { Team: { slow: forEver }, Mutation: { wait: forEver } },
    },
  );
  const answers = [
    await graphql('mutation { createTeam(input: { name: "A" }) { slow } }'),
    await graphql('mutation { createTeam(input: { name: "A" }) { id } wait }'),
    await jsonapi('POST', '/teams', { data: { type: 'teams', attributes: { name: 'A' } } }),
  ];
  for (const { status, text } of answers) expect([status, text]).toEqual([503, expect.stringContaining('500 ms"')]);
  await data('mutation { createTeam(input: { name: "B" }) { id } }');
  expect(await data('{ teams { nodes { name } } }')).toEqual({ teams: { nodes: [{ name: 'B' }] } });
});

test('reads outside a resolver are fresh: while the context is built, and in a subscription that polls', async () => {
  const { url, addPlayers, data } = await startServer(
    {},
    {
      plugins: [useExtendContext(async ({ players }) => ({ first: await players.load(1) }))],
      typeDefs: 'extend type Subscription { renamed: String @requires(role: READER) }',
      resolvers: {
        Subscription: {
          renamed: {
            async *subscribe(_root, _args, { players, first }) {
              yield { renamed: first.name };
              while ((await players.load(1)).name === first.name) await sleep(10);
              yield { renamed: (await players.load(1)).name };
            },
          },
        },
      },
    },
  );
  await addPlayers({ name: 'Ana' });
  const results = await TRANSPORTS.sse(url, 'subscription { renamed }');
  expect((await results.next()).value).toEqual({ data: { renamed: 'Ana' } });
  await data('mutation { updatePlayer(id: 1, input: { name: "Bea" }) { id } }');
  expect((await results.next()).value).toEqual({ data: { renamed: 'Bea' } });
});

const one = () => 1;

test.each([
  [
    {
      typeDefs: 'extend type Query { a: Int, b: B @requires(role: READER) } type B { c: Int }',
      resolvers: { Query: { a: one, b: one } },
    },
    /Query.a is covered by no @requires.*\nB.c is covered/,
  ],
  [{ typeDefs: 'extend type Player { name: String! }' }, 'Field "Player.name" already exists'],
  [{ typeDefs: 'type Team { a: Int }' }, 'Type "Team" already exists'],
  [{ typeDefs: 'extend type Plyer { a: Int }' }, 'Did you mean "Player"'],
  [{ typeDefs: 'extend type Player { a: Nope }' }, 'Unknown type "Nope"'],
  [{ typeDefs: 'extend type Player { a: Int }' }, 'Player.a has no resolver'],
  [{ typeDefs: 'extend type Player {\n a: }' }, 'typeDefs, line 2: Syntax Error'],
  [
    { typeDefs: 'extend type Ratings { total: Int }' },
    'Ratings cannot be extended, as its members come from the sport',
  ],
  [{ typeDefs: 'extend input CreateTeamInput { colour: String }' }, 'CreateTeamInput cannot be extended'],
  [{ typeDefs: 'extend type Player @requires(role: ADMIN)' }, 'An extension of Player cannot change'],
  [{ typeDefs: 'extend type Player { a(in: Position! = FORWARD): Int }' }, 'in cannot have the default FORWARD'],
  [
    { typeDefs: 'extend type Player { a(f: PlayerFilter = { or: [{ position: { eq: FORWARD } }] }): Int }' },
    'f cannot have the default',
  ],
  [
    { typeDefs: 'extend type Player { a: Int @requires(role: admin) }' },
    'The role that Player.a requires must be READER',
  ],
  [
    { typeDefs: 'scalar Stamp', resolvers: { Stamp: new GraphQLScalarType({ name: 'DateTime' }) } },
    'a scalar named DateTime',
  ],
  [{ resolvers: { Player: { name: one } } }, "Player.name has Teamsheet's own resolver"],
  [{ resolvers: { DateTime: { serialize: one } } }, "DateTime has Teamsheet's own resolver"],
  [{ resolvers: { Player: { nope: one } } }, 'Player.nope defined in resolvers, but not in schema'],
  [{ resolvers: { Player: one } }, 'resolvers.Player must be an object'],
  [{ plugins: [function useThing() {}] }, 'plugins[0] is a function. Call it, as in useThing().'],
  [{ plugins: {} }, 'plugins must be a list'],
  [{ logger: { info: one } }, 'logger must have the methods debug, info, warn, error'],
])('%j stops the start', async (options, message) => {
  await expect(createTeamsheet({ env: { DATABASE_URL: freshDatabase() }, ...options })).rejects.toThrow(message);
});

test("the user's logger gets every line, with errors described and not whole", async () => {
  const lines = [];
  const logger = Object.fromEntries(
    ['debug', 'info', 'warn', 'error'].map((level) => [
      level,
      (fields, message) => lines.push({ level, fields, message }),
    ]),
  );
  const { fetch, close } = await createTeamsheet({
    env: { DATABASE_URL: freshDatabase() },
    logger,
    plugin: [],
    typeDefs: 'extend type Query { broken: Int @requires(role: READER) }',
    resolvers: { Query: { broken: () => Promise.reject(Object.assign(new Error('No'), { password: 'secret' })) } },
  });
  await fetch('http://localhost/graphql?query={broken}');
  await close();
  expect(lines).toMatchObject([
    { level: 'warn', message: 'Unknown option "plugin". Did you mean "plugins"?' },
    { level: 'error', message: 'request failed', fields: { err: { message: 'No' } } },
    { level: 'info', message: 'request', fields: { status: 500 } },
  ]);
  expect(JSON.stringify(lines)).not.toContain('secret');
});
