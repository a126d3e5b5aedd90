import { expect, test } from 'vitest';
import { createSchema } from '../../src/graphql/schema.js';
import { shippedSport } from '../../src/sports/shipped.js';
import { bearer, DEVELOPMENT_TOKEN, identifiers } from '../support/api.js';
import { UNNAMED } from '../support/entities.js';
import { EXPOSED, startServer, TOKENS } from '../support/server.js';
import { socketClient, subscribe } from '../support/subscribe.js';

const ROLES = ['none', 'reader', 'editor', 'admin'];
const player = { name: 'Di', position: 'forward', playerSkills: [{ skill: 'speed', value: 1 }] };
const to = (type, id) => ({ data: { type, id } });
const resource = (type, attributes, more) => ({ data: { type, attributes, ...more } });

/** Every root field: the least role, its GraphQL, and its JSON:API request and plain route if it has them. */
const OPERATIONS = [
  ['reader', 'player(id: 1) { id }', ['GET', '/players/1'], ['GET', '/player/1']],
  ['reader', 'players { totalCount }', ['GET', '/players'], ['GET', '/player']],
  ['reader', 'skill(id: 1) { id }', ['GET', '/skills/1/player']],
  ['reader', 'skills { totalCount }', ['GET', '/skills']],
  ['reader', 'team(id: 1) { id }', ['GET', '/teams/1/relationships/players']],
  ['reader', 'teams { totalCount }', ['GET', '/teams']],
  ['reader', 'membership(id: 1) { id }', ['GET', '/memberships/1']],
  ['reader', 'memberships { totalCount }', ['GET', '/memberships']],
  ['reader', '__schema { queryType { name } }', ['GET', '']],
  [
    'reader',
    'selectTeam(input: { requirements: [{ position: DEFENDER, mainSkill: SPEED, numberOfPlayers: 1 }] }) { score }',
    ['GET', '/picks?filter[requirements]=defender:speed:1'],
    ['POST', '/team/process', { position: 'defender', mainSkill: 'speed', numberOfPlayers: 1 }],
  ],
  ['reader', 'splitSides { gap }', ['GET', '/sides']],
  [
    'reader',
    'planRotation(input: { requirements: [{ position: DEFENDER, mainSkill: SPEED, numberOfPlayers: 1 }], periods: 2 }) { proven }',
    ['GET', '/periods?filter[requirements]=defender:speed:1&filter[periods]=2'],
  ],
  ['reader', 'node(nodeId: "x") { nodeId }'],
  ['reader', 'role'],
  ['editor', 'createSides(input: { names: ["A", "B"] }) { id }'],
  ['editor', 'addSamplePlayers'],
  ['reader', 'hasSamplePlayers'],
  ['admin', 'sampleRemoval { players }'],
  ['admin', 'removeSamplePlayers'],
  ['reader', 'playerTags'],
  ['reader', 'isNewRoster'],
  ['admin', 'previewSport(input: { preset: "basketball" }) { obstacles { names } }'],
  ['admin', 'convertSport(input: { scale: { max: 10 } }) { id }'],
  ['reader', 'sport { name }', ['GET', '/sports/1']],
  ['reader', 'sportPresets', ['GET', '/sports']],
  [
    'editor',
    'updateSport(input: { scale: { max: 200 } }) { id }',
    ['PATCH', '/sports/1', resource('sports', { scale: { max: 200 } }, { id: '1' })],
  ],
  ['admin', 'deletedPlayer(id: 3) { id }', ['GET', '/deletedPlayers/3']],
  ['admin', 'deletedPlayers { totalCount }', ['GET', '/deletedPlayers']],
  ['admin', 'deletedTeam(id: 2) { id }', ['GET', '/deletedTeams/2']],
  ['admin', 'deletedTeams { totalCount }', ['GET', '/deletedTeams']],
  [
    'editor',
    'createPlayer(input: { name: "Di", position: FORWARD, ratings: { speed: 1 } }) { id }',
    ['POST', '/players', resource('players', { name: 'Di', position: 'forward', ratings: { speed: 1 } })],
    ['POST', '/player', player],
  ],
  [
    'editor',
    'updatePlayer(id: 1, input: { name: "Di" }) { id }',
    ['PATCH', '/players/1', resource('players', { name: 'Di' }, { id: '1' })],
    ['PUT', '/player/1', player],
  ],
  [
    'editor',
    'createSkill(input: { player: 1, skill: DEFENSE, value: 1 }) { id }',
    [
      'POST',
      '/skills',
      resource('skills', { skill: 'defense', value: 1 }, { relationships: { player: to('players', '1') } }),
    ],
  ],
  [
    'editor',
    'updateSkill(id: 1, input: { value: 2 }) { id }',
    ['PATCH', '/skills/1', resource('skills', { value: 2 }, { id: '1' })],
  ],
  ['editor', 'deleteSkill(id: 1)', ['DELETE', '/skills/1']],
  ['editor', 'createTeam(input: { name: "B" }) { id }', ['POST', '/teams', resource('teams', { name: 'B' })]],
  [
    'editor',
    'updateTeam(id: 1, input: { players: [2] }) { id }',
    ['PATCH', '/teams/1/relationships/players', { data: identifiers('players', 2) }],
  ],
  [
    'editor',
    'createMembership(input: { team: 1, player: 2 }) { id }',
    [
      'POST',
      '/memberships',
      resource('memberships', {}, { relationships: { team: to('teams', '1'), player: to('players', '2') } }),
    ],
  ],
  [
    'editor',
    'updateMembership(id: 1, input: { number: 2 }) { id }',
    ['PATCH', '/memberships/1', resource('memberships', { number: 2 }, { id: '1' })],
  ],
  ['editor', 'deleteMembership(id: 1)', ['DELETE', '/memberships/1']],
  ['admin', 'deletePlayer(id: 1)', ['DELETE', '/players/1'], ['DELETE', '/player/1']],
  ['admin', 'deleteTeam(id: 1)', ['DELETE', '/teams/1']],
  ['admin', 'restorePlayer(id: 3) { id }', ['POST', '/deletedPlayers/3/restore']],
  ['admin', 'restoreTeam(id: 2) { id }', ['POST', '/deletedTeams/2/restore']],
  ['admin', 'erasePlayer(id: 3)', ['DELETE', '/deletedPlayers/3']],
  ['admin', 'eraseTeam(id: 1)', ['POST', '/teams/1/erase']],
];
const MUTATIONS = createSchema(shippedSport('classic')).getMutationType().getFields();
const STATUS_BY_CODE = { UNAUTHENTICATED: 401, FORBIDDEN: 403 };

async function overSocket({ url }, query, headers) {
  const { value } = await socketClient(url, { connectionParams: headers })
    .iterate({ query })
    .next()
    .catch(({ code }) => ({ value: { closed: code } }));
  return { status: value.closed === 4403 ? 401 : value.errors ? STATUS_BY_CODE[value.errors[0].extensions.code] : 200 };
}

/** Each way to do each operation, as [name, least role, whether it writes, how to send it]. */
const CASES = [
  ...OPERATIONS.flatMap(([least, field, [method, path, body] = [], plain]) => {
    const writes = /^\w+/.exec(field)[0] in MUTATIONS;
    const query = `${writes ? 'mutation' : 'query'} { ${field} }`;
    const op = !/restore|erase$/.test(path) && { POST: 'add', PATCH: 'update', DELETE: 'remove' }[method];
    const ways = {
      graphql: (server, headers) => server.graphql(query, {}, headers),
      websocket: (server, headers) => overSocket(server, query, headers),
      jsonapi: method && ((server, headers) => server.jsonapi(method, path, body, headers)),
      atomic: op && ((server, headers) => server.atomic([{ op, href: path, ...body }], headers)),
      api: plain && ((server, headers) => server.rest(plain[0], plain[1], plain[2], headers)),
    };
    return Object.entries(ways).flatMap(([surface, send]) =>
      send ? [[`${/\w+/.exec(field)} on ${surface}`, least, writes, send]] : [],
    );
  }),
  ['import', 'editor', true, (server, headers) => server.importCsv('name,position,speed\nDi,forward,1', '', headers)],
  ['export', 'reader', false, (server, headers) => server.http('GET', '/export/players.csv', undefined, headers)],
  ['metrics', 'admin', false, (server, headers) => server.http('GET', '/metrics', undefined, headers)],
];

async function start(variables = EXPOSED) {
  const server = await startServer(variables);
  await server.addPlayers({ speed: 1, attack: 1 }, {}, {});
  await server.addTeam('Reds', [1]);
  await server.addTeam('Gone');
  await server.data('mutation { deletePlayer(id: 3) deleteTeam(id: 2) }');
  return server;
}
const headersOf = (role) => (role === 'none' ? {} : bearer(TOKENS[`${role.toUpperCase()}_TOKEN`]));

test('the table has every query and mutation, apart from those that test/entities.test.ts covers alone', () => {
  const schema = createSchema(shippedSport('classic'));
  const fields = [schema.getQueryType(), schema.getMutationType()].flatMap((type) => Object.keys(type.getFields()));
  const generic = UNNAMED.flatMap(({ name, one, many, deleted }) =>
    [one, many, deleted.one, deleted.many].concat(
      ['create', 'update', 'delete', 'restore', 'erase'].map((verb) => verb + name),
    ),
  );
  const expected = ['__schema', ...fields.filter((field) => !generic.includes(field))];
  expect(OPERATIONS.map(([, field]) => /\w+/.exec(field)[0]).sort()).toEqual(expected.sort());
});

test('every role below the least one is refused, on every surface, and changes nothing', async () => {
  const server = await start();
  const before = await server.everything();
  for (const [name, least, , send] of CASES) {
    for (const role of ROLES.slice(0, ROLES.indexOf(least))) {
      const { status, headers } = await send(server, headersOf(role));
      expect(status, `${name} as ${role}`).toBe(role === 'none' ? 401 : 403);
      if (headers) expect(headers['www-authenticate']).toBe(role === 'none' ? 'Bearer realm="Teamsheet"' : undefined);
    }
  }
  expect(await server.everything()).toEqual(before);
});

test.each(ROLES.slice(1))(
  'the %s may do all that its role allows, on every surface',
  { timeout: 180_000 },
  async (role) => {
    let server = await start();
    for (const [name, least, writes, send] of CASES.filter((each) => ROLES.indexOf(each[1]) <= ROLES.indexOf(role))) {
      const { status, body } = await send(server, headersOf(role));
      expect([status < 300, body?.errors ?? []], `${name}, which needs ${least}`).toEqual([true, []]);
      if (writes) server = await server.close().then(() => start());
    }
  },
);

test('subscriptions need a reader, on both transports', async () => {
  const server = await start();
  for (const field of ['playerChanged', 'teamChanged']) {
    const query = `subscription { ${field} { id } }`;
    expect((await server.graphql(query, {}, { accept: 'text/event-stream' })).status).toBe(401);
    for (const headers of [{}, bearer('wrong')]) expect((await overSocket(server, query, headers)).status).toBe(401);
    for (const role of ROLES.slice(1)) {
      const both = [
        await subscribe(server, `${field} { id }`, 'sse', headersOf(role)),
        await subscribe(server, `${field} { id }`, 'websocket', headersOf(role)),
      ];
      await server.data(
        `mutation { updatePlayer(id: 1, input: { name: "${field} ${role}" }) { id } updateTeam(id: 1, input: { name: "${field} ${role}" }) { id } }`,
      );
      for (const { next } of both) expect(await next()).toEqual({ id: '1' });
    }
  }
});

test('a refusal undoes the steps before it, and a write that would change nothing is refused too', async () => {
  const { graphql, atomic, jsonapi, everything } = await start();
  const before = await everything();
  expect(
    (await graphql('mutation { createTeam(input: { name: "A" }) { id } deleteTeam(id: 1) }', {}, headersOf('editor')))
      .status,
  ).toBe(403);
  expect(
    (
      await atomic(
        [
          { op: 'add', ...resource('teams', { name: 'A' }) },
          { op: 'remove', href: '/teams/1' },
        ],
        headersOf('editor'),
      )
    ).status,
  ).toBe(403);
  expect(
    (await jsonapi('POST', '/teams/1/relationships/players', { data: identifiers('players', 1) }, headersOf('reader')))
      .status,
  ).toBe(403);
  expect(await everything()).toEqual(before);
});

test.each([
  ['local', {}, [200, 201, 401]],
  ['local, with ANONYMOUS_ROLE=reader', { ANONYMOUS_ROLE: 'reader' }, [200, 401, 401]],
  ['exposed', EXPOSED, [401, 401, 401]],
  ['exposed, with ANONYMOUS_ROLE=editor', { ...EXPOSED, ANONYMOUS_ROLE: 'editor' }, [200, 201, 401]],
])('an anonymous caller, when %s', async (_mode, variables, expected) => {
  const { rest } = await start(variables);
  expect(
    [await rest('GET', '/player'), await rest('POST', '/player', player), await rest('DELETE', '/player/1')].map(
      ({ status }) => status,
    ),
  ).toEqual(expected);
});

test('the development token works only on a local server without its own, and a wrong token is never anonymous', async () => {
  for (const variables of [
    EXPOSED,
    { ADMIN_TOKEN: 'own' },
    { NODE_ENV: 'production', READER_TOKEN: 'r', ANONYMOUS_ROLE: 'reader' },
  ]) {
    const { rest } = await startServer(variables);
    for (const headers of [bearer(DEVELOPMENT_TOKEN), { authorization: 'Basic YTpi' }])
      expect((await rest('GET', '/player', undefined, headers)).status).toBe(401);
  }
});

test('health checks, preflights and the static pages are always open', async () => {
  const { http } = await startServer(EXPOSED);
  for (const path of [
    '/',
    '/health',
    '/ready',
    '/graphql',
    '/jsonapi/docs',
    '/jsonapi/docs/swagger-ui.css',
    '/jsonapi/openapi.json',
  ]) {
    expect((await http('GET', path, undefined, { accept: 'text/html' })).status, path).toBe(200);
  }
  expect(
    (
      await http('OPTIONS', '/jsonapi/players', undefined, {
        origin: 'https://app.example',
        'access-control-request-method': 'POST',
      })
    ).status,
  ).toBe(204);
});

test('a reader cannot open a write transaction, even one that does nothing', async () => {
  const { graphql } = await startServer(EXPOSED);
  expect(
    (await graphql('mutation { __typename }', {}, { ...headersOf('reader'), 'idempotency-key': 'k' })).status,
  ).toBe(403);
});

test("a caller is told its role, and an editor may choose a new roster's sport once", async () => {
  const { graphql } = await startServer(EXPOSED);
  const asEditor = async (query) => (await graphql(query, {}, headersOf('editor'))).body;
  const choose = (name) => asEditor(`mutation { updateSport(input: { preset: "${name}" }) { name } }`);
  expect([await asEditor('{ role }'), await choose('basketball'), await choose('football')]).toMatchObject([
    { data: { role: 'EDITOR' } },
    { data: { updateSport: { name: 'basketball' } } },
    { errors: [{ extensions: { code: 'FORBIDDEN' } }] },
  ]);
});
