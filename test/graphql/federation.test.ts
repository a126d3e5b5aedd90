// The roster as an Apollo Federation subgraph. test/outside/federation.test.ts puts it behind a router.

import { GraphQLError } from 'graphql';
import { expect, test } from 'vitest';
import { bearer, range } from '../support/api.js';
import { freshDatabase } from '../support/database.js';
import { UNNAMED } from '../support/entities.js';
import { configFile } from '../support/gateway.js';
import { spawnServer, teamsheet } from '../support/process.js';
import { EXPOSED, startServer } from '../support/server.js';

const KEYED = ['Player', 'Team', ...UNNAMED.filter(({ isVersioned }) => isVersioned).map(({ name }) => name)];
const SERVICE = '{ _service { sdl } }';
const NAMES = '__typename ... on Player { name } ... on Team { name }';
const entitiesQuery = (selection) => `query ($all: [_Any!]!) { _entities(representations: $all) { ${selection} } }`;
const player = (id) => ({ __typename: 'Player', id });
const team = (id) => ({ __typename: 'Team', id });
const faultsOf = ({ errors }) => errors.map(({ path, message }) => [path.join('.'), message]);

async function subgraph(options = {}, variables = {}) {
  const server = await startServer(variables, { federation: true, ...options });
  await server.addTeam('Reds', await server.addPlayers({ name: 'Ana' }, { name: 'Bo' }));
  return {
    ...server,
    sdl: async () => (await server.data(SERVICE))._service.sdl,
    entities: async (all, selection = NAMES, headers = {}) =>
      (await server.graphql(entitiesQuery(selection), { all }, headers)).body,
  };
}

test('the SDL has the link, the keys and the shareable types, and nothing private', async () => {
  const sdl = await (await subgraph()).sdl();
  expect(sdl).toContain('@link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key", "@shareable"])');
  expect(sdl.match(/^.*@key\(.*$/gm).sort()).toEqual(
    KEYED.toSorted().map((name) => `type ${name} implements Node @key(fields: "id") {`),
  );
  for (const name of ['PageInfo', 'PlayerConnection', 'TeamEdge']) expect(sdl).toContain(`type ${name} @shareable {`);
  expect(new Set(sdl.match(/(?<= )@\w+/g))).toEqual(new Set(['@link', '@key', '@shareable']));
  expect(sdl).not.toMatch(/^(directive|extend|input Resource)|_entities|_service/m);
});

test('entities come in the order asked, and an unknown id is null, whether or not the query is compiled', async () => {
  const { entities, graphql } = await subgraph();
  const inline = `query ($id: ID!) { _entities(representations: [{ __typename: "Team", id: $id }]) { ${NAMES} } }`;
  const [ana, bo] = ['Ana', 'Bo'].map((name) => ({ __typename: 'Player', name }));
  const reds = { __typename: 'Team', name: 'Reds' };
  for (const _ of range(5)) {
    expect(await entities([player('2'), team('1'), player('9'), player(1), team('x'), player('2')])).toEqual({
      data: { _entities: [bo, reds, null, ana, null, bo] },
    });
    expect((await graphql(inline, { id: '1' })).body).toEqual({ data: { _entities: [reds] } });
  }
});

test('a malformed representation is an error at its own place', async () => {
  const { entities } = await subgraph();
  const all = [{ __typename: 'Skill', id: '1' }, player('1'), { id: '1' }, player({}), 7, { __typename: 'toString' }];
  for (const _ of range(5)) {
    const body = await entities(all, '... on Player { name }');
    expect(body.data._entities).toEqual([null, { name: 'Ana' }, null, null, null, null]);
    expect(faultsOf(body)).toEqual([
      ['_entities.0', `Unknown entity type "Skill". Use one of: ${KEYED.join(', ')}.`],
      ['_entities.2', 'A representation needs a __typename, as a string.'],
      ['_entities.3', 'A representation of Player needs an id, as a string or an integer.'],
      ['_entities.4', 'A representation must be an object, not 7.'],
      ['_entities.5', `Unknown entity type "toString". Use one of: ${KEYED.join(', ')}.`],
    ]);
    expect(body.errors[0].extensions.code).toBe('BAD_USER_INPUT');
  }
  expect(faultsOf(await entities(range(51).map(() => ({}))))).toEqual([
    ['_entities', '51 representations are malformed. A representation needs a __typename, as a string.'],
  ]);
});

test('the statements do not grow with the representations', async () => {
  const { entities, statements, addManyPlayers } = await subgraph();
  await addManyPlayers(1000);
  const cost = (count, selection) =>
    statements(async () => {
      const { data, errors } = await entities([team('1'), ...range(count).map(player)], selection);
      expect([errors, data._entities.filter(Boolean).length]).toEqual([undefined, count + 1]);
    });
  const withTeams = '... on Player { teams { name } }';
  for (const count of [2, 150, 1000]) expect([await cost(count), await cost(count, withTeams)]).toEqual([2, 3]);
});

test('representations count towards the limit on objects before any is loaded, and the depth is limited', async () => {
  const { entities, statements } = await subgraph();
  const wide = `... on Player { ${range(100).map((n) => `n${n}: name`)} }`;
  const all = range(1000).map(player);
  expect((await entities(all.slice(1), wide)).errors).toBeUndefined();
  const refused = async () =>
    expect(await entities([...all, team('1')], wide)).toMatchObject({
      data: null,
      errors: [{ message: 'Too many objects with this many fields in one response: the limit is 1000' }],
    });
  expect(await statements(refused)).toBeLessThanOrEqual(1); // at most the check of the sport's version
  const deep = `... on Player { ${'teams { players { '.repeat(7)} id ${'} } '.repeat(7)} }`;
  expect((await entities([player('1')], deep)).errors[0].message).toMatch(/^Too many levels of depth/);
});

test('both fields need the reader role, and the fields within keep their own', async () => {
  const { graphql, entities } = await subgraph(
    { typeDefs: 'extend type Player { wage: Int @requires(role: EDITOR) }', resolvers: { Player: { wage: () => 5 } } },
    EXPOSED,
  );
  const [reader, editor] = [bearer('reader-secret'), bearer('editor-secret')];
  expect((await graphql(SERVICE)).status).toBe(401);
  expect((await entities([player('1')])).errors[0].extensions.code).toBe('UNAUTHENTICATED');
  expect((await graphql(SERVICE, {}, reader)).body.data._service.sdl).toContain('wage: Int\n');
  expect((await entities([player('1')], NAMES, reader)).data._entities[0].name).toBe('Ana');
  const wage = '... on Player { wage }';
  expect((await entities([player('1')], wage, reader)).errors[0].extensions.code).toBe('FORBIDDEN');
  expect(await entities([player('1')], wage, editor)).toEqual({ data: { _entities: [{ wage: 5 }] } });
});

test('added fields and a change of sport are followed, and one entity may fail alone', async () => {
  const initial = ({ name }, { strict }) => (strict && name === 'Bo' ? new GraphQLError('Too short') : name[0]);
  const { entities, sdl, setSport } = await subgraph({
    typeDefs: 'extend type Player { initial(strict: Boolean): String! }',
    resolvers: { Player: { initial } },
  });
  expect(await sdl()).not.toContain('juggling');
  await setSport({ skills: [{ name: 'speed' }, { name: 'juggling' }], formations: [] });
  expect(await sdl()).toContain('juggling: Int');
  const body = await entities(
    [player('1'), player('2')],
    '... on Player { initial(strict: true) ratings { juggling } }',
  );
  expect(body.data._entities).toEqual([{ initial: 'A', ratings: { juggling: null } }, null]);
  expect(faultsOf(body)).toEqual([['_entities.1.initial', 'Too short']]);
});

test("the user's federation directives are published, and others of theirs only if they are composed", async () => {
  const { sdl } = await subgraph({
    typeDefs: `
      extend schema @link(url: "https://specs.apollo.dev/federation/v2.7", import: ["@key"])
        @link(url: "https://example.com/audit/v1.0", import: ["@audit"]) @composeDirective(name: "@audit")
      directive @audit on FIELD_DEFINITION
      directive @secret(level: Level) on FIELD_DEFINITION
      enum Level { HIGH }
      extend type Formation @shareable
      extend type Player @key(fields: "id") @shareable { a: Int @tag(name: "public") @secret(level: HIGH) @audit }
      extend type Team { b: Int @inaccessible @deprecated, c: Club @override(from: "clubs", label: "percent(5)") }
      type Club @key(fields: "id", resolvable: false) @requires(role: READER) { id: ID! }`,
    resolvers: { Player: { a: () => 1 }, Team: { b: () => 1, c: () => ({ id: 1 }) } },
  });
  const text = await sdl();
  for (const line of [
    'federation/v2.7", import: ["@key", "@shareable", "@tag", "@inaccessible", "@override", "@composeDirective"])',
    'directive @audit on FIELD_DEFINITION',
    'type Formation @shareable {',
    'type Player implements Node @key(fields: "id") {',
    'a: Int @tag(name: "public") @audit @shareable\n',
    'b: Int @inaccessible @deprecated\n',
    'c: Club @override(from: "clubs", label: "percent(5)")\n',
    'type Club @key(fields: "id", resolvable: false) {',
  ])
    expect(text).toContain(line);
  expect(text).not.toMatch(/secret|Level|link__Import/);
});

test("a resolver gets the external fields that it requires, which cannot replace the roster's own", async () => {
  const { entities, get } = await subgraph({
    typeDefs: 'extend type Player { goals: Int! @external, tally: String! @federation__requires(fields: "goals") }',
    resolvers: { Player: { tally: ({ name, goals }) => `${name} ${goals}` } },
  });
  const all = [3, 4].map((goals) => ({ ...player('1'), goals, name: 'Eve' }));
  expect((await entities(all, '... on Player { tally }')).data._entities).toEqual([
    { tally: 'Ana 3' },
    { tally: 'Ana 4' },
  ]);
  expect(Object.keys((await get('/players/1')).data.attributes).join()).not.toMatch(/goals|tally/);
});

test("a type of the user's is an entity through __resolveReference, even if two types share an object", async () => {
  async function __resolveReference({ code }, { players }) {
    if (code === 'bad') throw new GraphQLError('No such code');
    return players.load(code);
  }
  const { entities } = await subgraph({
    typeDefs: 'type Coach @key(fields: "code") @requires(role: READER) { code: ID, name: String }',
    resolvers: { Coach: { __resolveReference } },
  });
  const coach = (code) => ({ __typename: 'Coach', code });
  const body = await entities([coach('1'), player('1'), coach('bad')], `${NAMES} ... on Coach { coach: name }`);
  expect(body.data._entities).toEqual([
    { __typename: 'Coach', coach: 'Ana' },
    { __typename: 'Player', name: 'Ana' },
    null,
  ]);
  expect(faultsOf(body)).toEqual([['_entities.2', 'No such code']]);
});

test.each([
  [{ typeDefs: 'extend type Player @key(fields: "name")' }, 'Nothing resolves Player by @key(fields: "name")'],
  [{ typeDefs: 'type Club @key(fields: "id") @requires(role: READER) { id: ID }' }, 'Nothing resolves Club'],
  [
    { typeDefs: 'type Club @requires(role: READER) { id: ID }', resolvers: { Club: { __resolveReference() {} } } },
    'Club has a __resolveReference, but no resolvable @key.',
  ],
  [
    { typeDefs: 'type Club @key(fields: "no", resolvable: false) @requires(role: READER) { id: ID }' },
    /^The schema is not a valid subgraph:\n.*Cannot query field "no" on type "Club"/,
  ],
  [{ federation: 'yes' }, 'federation must be true or false.'],
  [{ federation: false, typeDefs: 'extend type Player @key(fields: "id")' }, 'Unknown directive "@key"'],
])('the options %j stop the start', async (options, message) => {
  await expect(startServer({}, { federation: true, ...options })).rejects.toThrow(message);
});

test('without the option there is no subgraph, and with it the other surfaces are the same', async () => {
  const federated = await subgraph();
  const plain = await startServer({ DATABASE_URL: federated.databaseUrl });
  expect((await plain.graphql(SERVICE)).body.errors[0].message).toMatch(/^Cannot query field "_service"/);
  expect(await federated.everything()).toEqual(await plain.everything());
  for (const path of ['/jsonapi/openapi.json', '/jsonapi/teams?include=players', '/api/player']) {
    const read = async ({ http, url }) => {
      const { status, text } = await http('GET', path);
      return [status, text.replaceAll(url, '')];
    };
    expect(await read(federated)).toEqual([200, (await read(plain))[1]]);
  }
});

test('serve and schema take --federation, or the option in a config file', async () => {
  const variables = { DATABASE_URL: freshDatabase() };
  for (const flags of [['--federation'], ['--config', configFile('export default { federation: true };')]]) {
    const { data } = await spawnServer(variables, { args: ['serve', ...flags] });
    const { sdl } = (await data(SERVICE))._service;
    expect(await teamsheet(['schema', ...flags], variables)).toEqual({ code: 0, stderr: '', stdout: `${sdl}\n` });
  }
});

test("Apollo's library is loaded only for a subgraph", async () => {
  const file = configFile(`import { createRequire } from 'node:module';
    const loaded = () => Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes('@apollo'));
    process.on('exit', () => console.error(loaded()));
    export default {};`);
  const isLoaded = async (...flags) =>
    (await teamsheet(['schema', '--config', file, ...flags], { DATABASE_URL: freshDatabase() })).stderr;
  expect([await isLoaded(), await isLoaded('--federation')]).toEqual(['false\n', 'true\n']);
});

test("the adapter's newer settings are in the roster's schema only where added fields use them", async () => {
  const settingsIn = async (options) => {
    const { data } = await startServer({}, options);
    const { __schema } = await data('{ __schema { types { name } directives { name args { name } } } }');
    const args = __schema.directives.flatMap((directive) => directive.args);
    return [...__schema.types, ...args].map(({ name }) => name).filter((name) => /[Pp]aging|[Rr]ename|^id$/.test(name));
  };
  expect(await settingsIn({})).toEqual([]);
  const typeDefs = 'extend type Team { best(top: Int = 3): [Player!] @relationship(paging: { whole: true }) }';
  const resolvers = { Team: { best: () => [] } };
  expect(await settingsIn({ typeDefs, resolvers })).toEqual(['ResourcePaging', 'paging', 'paging']);
});
